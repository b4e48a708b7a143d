package bramble

import (
	"context"
	"math"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/sideline"
	"github.com/bramble-sdp/bramble/rounding"
)

// earlyEntries is the mean size of the exact programme's tables, for each vertex, up
// to which it is sure to run, and takes no longer than setting up the solve.
const earlyEntries = 1 << 10

// earlyCut finds the best cut of a narrow graph while its relaxation is set up.
// The exact programme needs no start, so it need not wait for the rounding.
type earlyCut struct {
	*sideline.Work
	best *rounding.Cut
}

func (r *run) planEarlyCut(ctx context.Context, g *graph.Graph, k int) *earlyCut {
	opts := rounding.ImproveOptions{Mode: r.opts.Improve, MaxMemory: r.opts.ExactMemory, Threads: 1}
	suits := func(d *treedec.Decomposition) bool {
		sizes, entries := make([]int, d.Width()+2), 0.0
		for i := range d.Len() {
			sizes[len(d.Bag(i))]++
		}
		for size, count := range sizes {
			entries += float64(count) * math.Pow(float64(k), float64(size))
		}
		return (opts.Mode == rounding.Auto || opts.Mode == rounding.Exact) && entries <= earlyEntries*float64(g.NumVertices())
	}
	e := &earlyCut{}
	e.Work = sideline.New(ctx, g, r.opts.Threads, suits, func(ctx context.Context, d *treedec.Decomposition) {
		opts.Decomposition = d
		// Whatever goes wrong here goes wrong again in the usual improvement.
		e.best, _ = rounding.ImproveCut(ctx, g, &rounding.Cut{K: k, Parts: make([]int, g.NumVertices())}, &opts)
	})
	return e
}

// improve is [rounding.ImproveCut], spared the exact programme where that has run.
func (e *earlyCut) improve(ctx context.Context, g *graph.Graph, rounded *rounding.Cut, opts *rounding.ImproveOptions) (*rounding.Cut, error) {
	look := &rounding.ImproveOptions{Mode: rounding.None, Bound: opts.Bound}
	cut, err := rounding.ImproveCut(ctx, g, rounded, look)
	if cut == nil || cut.Optimal() {
		return cut, err
	}
	if e.Finish(); e.best == nil || !e.best.Optimal() {
		return rounding.ImproveCut(ctx, g, rounded, opts)
	}
	if e.best.Weight >= cut.Weight {
		cut.Parts = e.best.Parts
	}
	if cut, _ = rounding.ImproveCut(ctx, g, cut, look); !cut.Optimal() { // only ctx can fail
		cut.Proof = e.best.Proof
	}
	return cut, nil
}
