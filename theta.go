package bramble

import (
	"context"
	"iter"

	"github.com/bramble-sdp/bramble/certificate"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/relax"
	"github.com/bramble-sdp/bramble/rounding"
)

// Theta computes the Lovász number ϑ, which no independent set exceeds, and finds
// a large independent set. With [Options.Complement] it is ϑ of the complement,
// and a clique. Edge weights play no part. The result has a [Result.Set].
func Theta(ctx context.Context, g *graph.Graph, opts *Options) (*Result, error) {
	r := start(string(certificate.Theta), graphInput(g), opts)
	relaxation, round := relax.Theta, rounding.IndependentSetContext
	if r.result.Complement = r.opts.Complement; r.opts.Complement {
		relaxation, round = relax.ThetaComplement, rounding.CliqueContext
	}

	sol, err := relaxation(g).Solve(ctx, r.settings(1))
	if err != nil {
		return nil, err
	}
	r.record(sol)

	roundCtx, cancel := r.startRounding(ctx, g)
	defer cancel()
	rounded := round(roundCtx, g, sol.Vectors, r.roundingOptions())

	r.enter(PhaseImprove)
	set, err := rounding.ImproveSet(roundCtx, g, rounded, r.improveOptions(sol))
	if err := r.settle(ctx, rounded.Rounded, err); err != nil {
		return nil, err
	}
	r.keepSamples(rounded.Rounded.Values, func(o *rounding.Options) iter.Seq[[]int] { return rounding.SetSamples(g, sol.Vectors, set.Clique, o) })
	r.result.Set = &Set{Members: set.Members, Size: len(set.Members), Optimality: provedBy(set.Proof), Rounded: roundedFrom(set.Rounded)}

	r.prove(sol.Proof, g, func() *certificate.Certificate { return certificate.OfSet(g, sol.Bound, set) })
	return r.finish(), nil
}

// Set is an independent set. That of the complement is a clique of the input.
type Set struct {
	// Members lists its vertices in ascending order, and Size counts them.
	Members []int `json:"-"`
	Size    int   `json:"size"`
	Optimality
	Rounded
}
