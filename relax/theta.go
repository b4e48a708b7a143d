package relax

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/proof"
)

// ThetaRelaxation is the Lovász number, for which α(G) ≤ ϑ(G) ≤ χ(Ḡ). Edge weights
// play no part. There is a program with the sparsity of G, which has an added
// vertex o,
//
//	maximise Σ (2X_io − X_ii)  subject to  X ⪰ 0, X_oo = 1, X_ij = 0 on the edges of G
//
// and one with the sparsity of Ḡ,
//
//	minimise t  subject to  X ⪰ 0, X_ii = t − 1, X_ij = −1 on the edges of Ḡ
//
// and the sparser is solved.
type ThetaRelaxation struct {
	g          *graph.Graph
	complement bool
	weights    *proof.Weights // a pointer, so that relaxations can be compared
}

// Theta returns the relaxation ϑ(g), which bounds the independent sets of g.
func Theta(g *graph.Graph) *ThetaRelaxation { return &ThetaRelaxation{g: g} }

// ThetaComplement returns the relaxation ϑ of the complement of g, which bounds
// the cliques of g from above and its chromatic number from below.
func ThetaComplement(g *graph.Graph) *ThetaRelaxation {
	return &ThetaRelaxation{g: g, complement: true}
}

// Weighted returns the relaxation with a weight of at least 0 for each vertex, which
// bounds the weight of a set. The first program then has the objective Σ w_i(2X_io − X_ii),
// and the second has X_ii = t − w_i and X_ij = −√(w_i·w_j). Nil weights are all 1.
func (r *ThetaRelaxation) Weighted(weights []float64) *ThetaRelaxation {
	return &ThetaRelaxation{g: r.g, complement: r.complement, weights: new(proof.Weights(weights))}
}

// vertexWeights is nil if there are none, or no vertices.
func (r *ThetaRelaxation) vertexWeights() proof.Weights {
	if r.weights == nil || len(*r.weights)+r.g.NumVertices() == 0 {
		return nil
	}
	return *r.weights
}

// pattern returns the graph to work on, and whether ϑ is that of its complement.
func (r *ThetaRelaxation) pattern(keep bool) (g *graph.Graph, colouring bool) {
	if n := r.g.NumVertices(); keep || 4*r.g.NumEdges() <= n*(n-1) {
		return r.g, r.complement && n > 0
	}
	return r.g.Complement(), !r.complement
}

// Problem returns the sparser program, unreduced. Its optimum is ϑ. The row and
// column of o are scaled by a power of two near √n. Without that the multiplier
// of X_oo is ϑ itself, and CSDP diverges from its start on large graphs.
func (r *ThetaRelaxation) Problem() *core.Problem {
	g, colouring := r.pattern(false)
	if colouring {
		return colouringForm{g, r.vertexWeights(), 1}.problem()
	}
	return stableProblem(newKernel(g, nil), 0, r.vertexWeights().Root, math.Ldexp(1, bits.Len(uint(g.NumVertices()))/2))
}

// Solve computes ϑ and proves an upper bound on it.
func (r *ThetaRelaxation) Solve(ctx context.Context, settings *Settings) (*Solution, error) {
	set, err := settings.withDefaults()
	if err != nil {
		return nil, err
	}
	weights := r.vertexWeights()
	if err := weights.Check(r.g.NumVertices(), r.g.Label); err != nil {
		return nil, err
	}
	var f form
	g, colouring := r.pattern(set.Decomposition != nil)
	switch {
	case colouring && weights.Largest() > 0:
		f = colouringForm{g, weights, weightScale(weights)}
	case weights != nil: // if all are zero, no edge matters
		f = newWeightedForm(g, weights, set)
	default:
		f = newStableForm(g, set)
	}
	sol, err := solve(ctx, f, set)
	if err != nil {
		return nil, err
	}
	if g != r.g {
		sol.Decomposition = nil
	}
	if slices.ContainsFunc(r.g.Edges(), func(e graph.Edge) bool { return e.Weight != 1 }) {
		sol.Notes = append(sol.Notes, "edge weights play no part in theta, and were ignored")
	}
	return sol, nil
}
