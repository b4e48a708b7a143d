package bramble

import (
	"context"
	"encoding/json"
	"fmt"
	"iter"
	"slices"

	"github.com/bramble-sdp/bramble/certificate"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/par"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/internal/sideline"
	"github.com/bramble-sdp/bramble/relax"
	"github.com/bramble-sdp/bramble/rounding"
)

// MaxCut splits the vertices in two so that the edges between them weigh the
// most, and proves how heavy any cut can be. It solves and rounds the relaxation
// of Goemans and Williamson. The result has a [Result.Cut].
func MaxCut(ctx context.Context, g *graph.Graph, opts *Options) (*Result, error) {
	return maxCut(ctx, certificate.MaxCut, g, 2, opts)
}

// MaxKCut is [MaxCut] for at most k ≥ 2 parts, after Frieze and Jerrum.
func MaxKCut(ctx context.Context, g *graph.Graph, k int, opts *Options) (*Result, error) {
	if k < 2 {
		return nil, fmt.Errorf("a cut needs at least 2 parts, not %d", k)
	}
	return maxCut(ctx, certificate.MaxKCut, g, k, opts)
}

func maxCut(ctx context.Context, problem certificate.Problem, g *graph.Graph, k int, opts *Options) (*Result, error) {
	r := start(string(problem), graphInput(g), opts)
	if problem == certificate.MaxKCut {
		r.result.K = k
	}

	early := r.planEarlyCut(ctx, g, k)
	defer early.Close()
	sol, err := relax.MaxKCut(g, k).Solve(sideline.With(ctx, early.Work), r.settings(proof.CutFloor(g)))
	if err != nil {
		return nil, err
	}
	r.record(sol)

	roundCtx, cancel := r.startRounding(ctx, g)
	defer cancel()
	var rounded, cut *rounding.Cut
	var expected *Number
	par.Both(r.opts.Threads, func() {
		rounded = rounding.FriezeJerrumContext(roundCtx, g, sol.Vectors, k, r.roundingOptions())
		r.enter(PhaseImprove)
		cut, err = early.improve(roundCtx, g, rounded, r.improveOptions(sol))
	}, func() {
		if k == 2 {
			expected = new(Number(rounding.Expected(g, sol.Vectors)))
		}
	})
	if err := r.settle(ctx, rounded.Rounded, err); err != nil {
		return nil, err
	}
	r.keepSamples(rounded.Rounded.Values, func(o *rounding.Options) iter.Seq[[]int] { return rounding.CutSamples(g, sol.Vectors, k, o) })
	search := &branching{cut: cut, bound: cutBound(g, cut, sol.Bound)}
	if r.opts.Prove && problem == certificate.MaxCut {
		if err := r.branch(ctx, g, sol.Bound, search); err != nil {
			return nil, err
		}
	}
	r.result.Cut = describeCut(g, search.cut, sol.Bound, expected)
	r.result.Cut.Bound, r.result.Cut.Nodes, r.result.Cut.StoppedBy = Number(search.bound), search.nodes, search.stop

	r.prove(sol.Proof, g, func() *certificate.Certificate { return search.certificate(problem, g, sol.Bound) })
	return r.finish(), nil
}

// Cut is a partition of the vertices.
type Cut struct {
	// Parts holds the part of each vertex, from 0.
	Parts []int `json:"-"`
	// Value is the weight of the edges between parts, and Ratio that over the
	// bound. A cut of 0 reaches all of a bound of 0.
	Value Number `json:"value"`
	Ratio Number `json:"ratio"`
	// Bound is the best proved limit on any cut: the relaxation's, rounded down if
	// the weights are whole, or what a proof of optimality or [Options.Prove] made
	// of that. It is missing in a result of the first release.
	Bound Number `json:"bound"`
	Optimality
	// Nodes counts, with [Options.Prove], the root and two for each branching.
	// StoppedBy is empty unless that ended short of a proof.
	Nodes     int  `json:"nodes,omitzero"`
	StoppedBy Stop `json:"stopped_by,omitzero"`
	Rounded
	// Expected is the exact mean of a trial. It is nil for more than two parts.
	Expected *Number `json:"expected,omitzero"`
	// Guarantee is the share of the relaxation's value that a trial reaches on
	// average. It is zero if a weight is negative, as none then holds.
	Guarantee float64 `json:"guarantee,omitzero"`
	// BestKnown is set for two parts of a graph that [datasets.Recognise] knows.
	BestKnown *BestKnown `json:"best_known,omitzero"`
}

// UnmarshalJSON implements [json.Unmarshaler].
func (c *Cut) UnmarshalJSON(data []byte) error {
	type plain Cut
	c.Bound = none()
	return json.Unmarshal(data, (*plain)(c))
}

// BestKnown is the published record for a benchmark graph.
type BestKnown struct {
	Graph  string  `json:"graph"`
	Value  float64 `json:"value"`
	Credit string  `json:"credit"`
}

func describeCut(g *graph.Graph, cut *rounding.Cut, bound float64, expected *Number) *Cut {
	described := &Cut{
		Parts: cut.Parts, Value: Number(cut.Weight), Ratio: 1,
		Optimality: provedBy(cut.Proof), Rounded: roundedFrom(cut.Rounded), Expected: expected,
	}
	if cut.Weight != bound {
		described.Ratio = Number(cut.Weight / bound)
	}
	if !slices.ContainsFunc(g.Edges(), func(e graph.Edge) bool { return e.Weight < 0 }) {
		described.Guarantee = rounding.Guarantee(cut.K)
	}
	if cut.K > 2 {
		return described
	}
	if known, ok := datasets.Recognise(g); ok {
		described.BestKnown = &BestKnown{Graph: known.Name, Value: known.BestKnownCut, Credit: known.Credit}
	}
	return described
}
