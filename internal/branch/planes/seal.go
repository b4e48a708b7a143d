package planes

import (
	"context"
	"errors"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/cuttree"
	"github.com/bramble-sdp/bramble/internal/grace"
	"github.com/bramble-sdp/bramble/internal/proof"
)

// prover proves the bounds of the semidefinite methods, by a Cholesky factorisation.
type prover struct {
	maxMemory     int64
	full          bool    // any pair may have a weight, and not just the edges
	shift         float64 // of the last proof
	decomposition *treedec.Decomposition
}

// resolution returns how finely multipliers must be kept for their rounding to
// cost a semidefinite bound next to nothing.
func resolution(p *cuttree.Problem) float64 { return min(p.Spacing(), typicalWeight(p)) / (1 << 17) }

// seal completes a dual. The slack is a quarter of the new weights, and on its
// diagonal of unit times the given one. That is raised by shares of a shift which, if
// insist is true, doubles until the slack is PSD.
func (p *prover) seal(ctx context.Context, problem *cuttree.Problem, dual *cuttree.Dual, diagonal, shares []float64, unit, shift float64, insist bool) *Outcome {
	ctx, cancel := grace.Extend(ctx)
	defer cancel()
	r, err := dual.Reweigh(problem)
	if err != nil {
		return nil
	}
	cholesky, err := p.plan(ctx, problem, r.Graph)
	if err != nil {
		return nil
	}
	vertex := make([]float64, len(diagonal))
	for ; shift > 0 && shift < 1e30*unit; shift *= 2 {
		for v := range vertex {
			_, weights := r.Neighbors(v)
			vertex[v] = unit*diagonal[v]/4 + shift*shares[v]
			for _, w := range weights {
				vertex[v] += w / 4
			}
		}
		sealed, cuts, err := cholesky.Seal(ctx, proof.Multipliers{Vertex: vertex})
		if err == nil {
			p.shift, dual.Vertex, dual.Order = shift, sealed.Vertex, slices.Clone(cholesky.Order())
			return &Outcome{Dual: dual, Bound: r.Bound(cuts), Reweighed: r}
		}
		if !insist || !errors.Is(err, proof.ErrIndefinite) {
			break
		}
	}
	return nil
}

// plan returns a prover for the reweighed graph.
func (p *prover) plan(ctx context.Context, problem *cuttree.Problem, reweighed *graph.Graph) (*proof.Prover, error) {
	var err error
	switch n := problem.NumVertices(); {
	case p.decomposition != nil:
	case p.full:
		bag := make([]int32, n)
		for v := range bag {
			bag[v] = int32(v)
		}
		p.decomposition, err = treedec.New(n, [][]int32{bag}, []int32{-1})
	default:
		p.decomposition, err = treedec.Decompose(ctx, problem.Graph, &treedec.Options{Goal: treedec.MinFill, Threads: 1, Effort: 1e-9, MaxMemory: p.maxMemory})
	}
	if err != nil {
		return nil, err
	}
	return proof.NewProver(proof.Cut{Graph: reweighed, K: 2}, p.decomposition, nil, p.maxMemory)
}
