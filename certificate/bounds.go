package certificate

import (
	"context"
	"errors"
	"fmt"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/observed"
)

func (k *checker) parts() int { return max(k.K, 2) }

func (k *checker) cutBound(ctx context.Context, g *graph.Graph) (float64, error) {
	if k.proof.kind == Trivial {
		return proof.ExactPositiveWeight(g), nil
	}
	dual, err := k.multipliers(0)
	if err != nil {
		return 0, err
	}
	edges, program := g.Edges(), proof.Cut{Graph: g, K: k.parts()}
	if err := dual.spread(len(edges), func(e int) (int, int) { return edges[e].U, edges[e].V }); err != nil {
		return 0, err
	}
	return k.verify(ctx, program, dual)
}

// thetaBound bounds ϑ(H), where H is g or its complement as the problem says.
// The certificate has no say in which graph its proof is applied to.
func (k *checker) thetaBound(ctx context.Context, g *graph.Graph) (float64, error) {
	switch k.proof.kind {
	case Trivial:
		return k.weights.Total(g.NumVertices()), nil
	case Factor:
		return k.factorBound(ctx, g)
	}
	dual, err := k.multipliers(1)
	if err != nil {
		return 0, err
	}
	// Dropping edges can only raise ϑ, so the listed ones stand in for H.
	for _, e := range dual.listed.Edges() {
		if _, joined := g.Weight(e.U, e.V); joined == k.Complement {
			return 0, errStray
		}
		dual.Edge = append(dual.Edge, e.Weight)
	}
	return k.verify(ctx, proof.Theta{Graph: dual.listed, Weights: k.weights}, dual)
}

// factorBound needs every pair that is not an edge of H.
func (k *checker) factorBound(ctx context.Context, g *graph.Graph) (float64, error) {
	n, given := g.NumVertices(), k.proof.factor
	if given.Rows != n {
		return 0, fmt.Errorf("its factor has %d rows for %d vertices", given.Rows, n)
	}
	if !k.Complement {
		// No solver works on a complement that is larger than the graph.
		const smallGraph, bytesPerEdge = 1 << 16, 48
		pairs := int64(n)*int64(n-1)/2 - int64(g.NumEdges())
		if pairs > int64(max(g.NumEdges(), smallGraph)) {
			return 0, fmt.Errorf("a factor is no proof for a sparse graph: it would have to be checked on %d pairs", pairs)
		}
		if err := memory.Check(bytesPerEdge*pairs, k.MaxMemory); err != nil {
			return 0, refusal(err)
		}
		g = g.Complement()
	}
	if err := memory.Check(2*8*int64(len(given.Data)), k.MaxMemory); err != nil {
		return 0, refusal(err)
	}
	u := dense.Matrix{Rows: n, Cols: given.Cols, Stride: given.Cols, Data: make([]float64, n*given.Cols)}
	for position, v := range k.row {
		copy(u.Data[int(v)*u.Stride:], given.Data[position*given.Stride:][:u.Cols])
	}
	if k.Exact {
		return proof.ExactGramBound(ctx, g, k.weights, u)
	}
	return proof.GramBound(g, k.weights, u)
}

func (k *checker) completionBound(ctx context.Context, m *observed.Matrix) (float64, error) {
	m, err := k.centred(m)
	switch {
	case err != nil:
		return 0, err
	case k.proof.kind == Trivial && k.Lambda > 0:
		return 0, nil
	case k.proof.kind == Trivial:
		return proof.LargestObservation(m), nil
	}
	dual, err := k.multipliers(0)
	if err != nil {
		return 0, err
	}
	if err := dual.spread(len(m.Entries), func(e int) (int, int) { return m.Entries[e].Row, m.Rows + m.Entries[e].Col }); err != nil {
		return 0, err
	}
	return k.verify(ctx, proof.OfCompletion(m, k.Lambda), dual)
}

var errStray = errors.New("its proof has a multiplier for a pair that the problem does not constrain")
