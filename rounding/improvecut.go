package rounding

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/rounding/internal/cuts"
)

// ImproveCut returns a cut that is at least as heavy as the given one, which it
// leaves unchanged. It reads K and Parts, copies Rounded, and works out Weight
// and Proof afresh. To check a claim of optimality, pass the cut with the mode
// Exact, or with None and a Bound: the result must be optimal and no heavier.
//
// The cut is nil only if the arguments do not fit g. With any other error it is
// the best found: the error is then that of ctx, or in the mode Exact a
// [*TooWideError] or [ErrPrecision]. A proved cut comes with no error.
func ImproveCut(ctx context.Context, g *graph.Graph, cut *Cut, opts *ImproveOptions) (*Cut, error) {
	opts, err := opts.checked(g)
	if err != nil {
		return nil, err
	}
	if err := cut.check(g); err != nil {
		return nil, err
	}
	result := &Cut{K: cut.K, Parts: slices.Clone(cut.Parts), Weight: CutWeight(g, cut.Parts), Rounded: cut.Rounded}
	result.Proof = proveCut(g, result, opts.Bound)
	return result, improve(ctx, g, &cutImprover{Cut: result, g: g, opts: opts}, opts)
}

func (c *Cut) check(g *graph.Graph) error {
	if c.K < 2 {
		return fmt.Errorf("a cut needs at least 2 parts, not %d", c.K)
	}
	if len(c.Parts) != g.NumVertices() {
		return fmt.Errorf("the cut has %d vertices, but the graph has %d", len(c.Parts), g.NumVertices())
	}
	if v := slices.IndexFunc(c.Parts, func(part int) bool { return part < 0 || part >= c.K }); v >= 0 {
		return fmt.Errorf("vertex %q is in part %d, but the parts are 0 to %d", g.Label(v), c.Parts[v], c.K-1)
	}
	return nil
}

// offer takes a partition unless it is lighter. A tie counts, since float64 may
// be too coarse to show a gain.
func (c *Cut) offer(g *graph.Graph, parts []int32, bound float64) {
	rival := convert[int](parts)
	if weight := CutWeight(g, rival); weight >= c.Weight {
		c.Parts, c.Weight = rival, weight
		c.Proof = proveCut(g, c, bound)
	}
}

type cutImprover struct {
	*Cut
	g         *graph.Graph
	opts      *ImproveOptions
	reduction *cuts.Reduction // for the heuristics, once one has run
}

// exactSlack is the share of a cut's weight by which rounding the weights may
// hide a better cut, for each edge up to exactSlackEdges. That is what adding
// the weights in float64 may lose anyway, and under 1e-12 in all.
const (
	exactSlack      = 0x1p-53
	exactSlackEdges = 1 << 13
)

func (c *cutImprover) exact(ctx context.Context, limits cuts.Limits) error {
	// Numbered in the order of their elimination, the vertices that meet lie together in memory.
	order := c.opts.order()
	names := slices.Clone(order)
	for i, v := range order {
		names[v], order[i] = int32(i), int32(i)
	}
	in, lost := cuts.ForExact(c.g, usefulParts(c.g, c.K), names)
	parts, err := cuts.Exact(ctx, in, order, limits)
	if err != nil {
		return err
	}
	if names != nil {
		for v, name := range names {
			names[v] = parts[name]
		}
		parts = names
	}
	if c.offer(c.g, parts, c.opts.Bound); c.Optimal() {
		return nil
	}
	if math.IsInf(c.Weight, 0) || lost > exactSlack*float64(min(c.g.NumEdges(), exactSlackEdges))*c.Weight {
		return ErrPrecision
	}
	c.Proof = ProofExact
	return nil
}

// heuristic returns the search on the reduced graph, and the cut to start from.
func (c *cutImprover) heuristic(ctx context.Context) (cuts.Heuristic, []int32) {
	k := usefulParts(c.g, c.K)
	if c.reduction == nil {
		c.reduction = cuts.Reduce(ctx, cuts.FromGraph(c.g, k))
	}
	parts := c.Parts
	if k < c.K {
		parts = renumbered(parts)
	}
	return cuts.Heuristic{Instance: c.reduction.Kernel, Seed: c.opts.Seed}, c.reduction.Restrict(convert[int32](parts))
}

func (c *cutImprover) local(ctx context.Context) {
	heuristic, start := c.heuristic(ctx)
	c.offer(c.g, c.reduction.Lift(heuristic.Local(ctx, start)), c.opts.Bound)
}

func (c *cutImprover) search(ctx context.Context) {
	heuristic, start := c.heuristic(ctx)
	heuristic.Search(ctx, start, c.opts.Threads, func(parts []int32) bool {
		c.offer(c.g, c.reduction.Lift(parts), c.opts.Bound)
		return c.Optimal()
	})
}
