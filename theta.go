package bramble

import (
	"context"
	"iter"

	"github.com/bramble-sdp/bramble/certificate"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/relax"
	"github.com/bramble-sdp/bramble/rounding"
)

// Theta computes the Lovász number ϑ, which no independent set exceeds, and finds
// a large independent set. With [Options.Complement] it is ϑ of the complement,
// and a clique. With [Options.VertexWeights] it bounds and seeks weight, not size. Edge
// weights play no part. The result has a [Result.Set].
func Theta(ctx context.Context, g *graph.Graph, opts *Options) (*Result, error) {
	r := start(string(certificate.Theta), graphInput(g), opts)
	relaxation, weights := relax.Theta, r.opts.VertexWeights
	if r.result.Complement = r.opts.Complement; r.opts.Complement {
		relaxation = relax.ThetaComplement
	}

	sol, err := relaxation(g).Weighted(weights).Solve(ctx, r.settings(proof.Weights(weights).Largest()))
	if err != nil {
		return nil, err
	}
	r.record(sol)

	roundCtx, cancel := r.startRounding(ctx, g)
	defer cancel()
	rounded := rounding.HeavySet(roundCtx, g, weights, sol.Vectors, r.opts.Complement, r.roundingOptions())

	r.enter(PhaseImprove)
	set, err := rounding.ImproveSet(roundCtx, g, rounded, r.improveOptions(sol))
	if err := r.settle(ctx, rounded.Rounded, err); err != nil {
		return nil, err
	}
	r.keepSamples(rounded.Rounded.Values, func(o *rounding.Options) iter.Seq[[]int] { return rounding.SetSamples(g, sol.Vectors, set.Clique, o) })
	r.result.Set = &Set{Members: set.Members, Size: len(set.Members), Optimality: provedBy(set.Proof), Rounded: roundedFrom(set.Rounded)}
	if r.result.Weighted = weights != nil; r.result.Weighted {
		r.result.Set.Weight = new(Number(set.Weight))
	}

	r.prove(sol.Proof, g, func() *certificate.Certificate { return certificate.OfSet(g, sol.Bound, set) })
	return r.finish(), nil
}

// Set is an independent set. That of the complement is a clique of the input.
type Set struct {
	// Members lists its vertices in ascending order, and Size counts them.
	Members []int `json:"-"`
	Size    int   `json:"size"`
	// Weight is theirs, and is nil without [Options.VertexWeights].
	Weight *Number `json:"weight,omitzero"`
	Optimality
	Rounded
}
