package sets

import (
	"cmp"
	"context"
	"errors"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/rounding/internal/cuts"
)

// Problem is the search for a largest set of one kind.
type Problem interface {
	// Local improves a set with a small, fixed amount of work.
	Local(ctx context.Context, members []int32) []int32
	// Search improves a set until the deadline of ctx, or until enough accepts
	// its weight.
	Search(ctx context.Context, members []int32, threads int, enough func(weight int64) bool) []int32
	// Exact returns a largest set, given a known one. Order is the elimination
	// order of a tree decomposition, or nil. The error is a *cuts.TooWideError
	// or that of ctx.
	Exact(ctx context.Context, known, order []int32, limits cuts.Limits) ([]int32, error)
}

type independentSet struct {
	g    *graph.Graph
	w    Weights
	seed uint64
	*reduction
}

// NewIndependent returns the problem of a largest independent set. It reduces g
// as far as it can before ctx ends.
func NewIndependent(ctx context.Context, g *graph.Graph, w Weights, seed uint64) Problem {
	return &independentSet{g: g, w: w, seed: seed, reduction: reduce(ctx, g, w)}
}

func (p *independentSet) Local(ctx context.Context, members []int32) []int32 {
	parts := heuristic(p.kernel, p.weights, p.seed).Local(ctx, toParts(p.kernel, restricted(p.kept, members)))
	return Swap(ctx, p.g, p.w, false, p.lift(fromParts(p.kernel, p.weights, parts)))
}

func (p *independentSet) Search(ctx context.Context, members []int32, threads int, enough func(weight int64) bool) []int32 {
	parts := heuristic(p.kernel, p.weights, p.seed).Search(ctx, toParts(p.kernel, restricted(p.kept, members)), threads, func(parts []int32) bool {
		return enough(p.w.sum(p.forced) + p.weights.sum(fromParts(p.kernel, p.weights, parts)))
	})
	return p.lift(fromParts(p.kernel, p.weights, parts))
}

// Exact gives branch and bound a short try before the dynamic programme, whose
// tables are mostly wasted on a dense graph, and a long one if they do not fit.
func (p *independentSet) Exact(ctx context.Context, known, order []int32, limits cuts.Limits) ([]int32, error) {
	if !p.worthBranching(limits) {
		return p.eliminate(ctx, order, limits)
	}
	complement, short := peel(p.kernel.Complement()), limits
	short.Work = min(short.Work, shortBranchWork)
	best, done := branchAndBound(ctx, complement, p.weights, restricted(p.kept, known), short)
	if done {
		return p.lift(best), nil
	}
	members, err := p.eliminate(ctx, order, limits)
	if err == nil {
		return members, nil
	}
	if best, done = branchAndBound(ctx, complement, p.weights, best, limits); done {
		return p.lift(best), nil
	}
	return nil, cmp.Or(ctx.Err(), err)
}

// eliminate runs the dynamic programme.
func (p *independentSet) eliminate(ctx context.Context, order []int32, limits cuts.Limits) ([]int32, error) {
	if order != nil {
		order = append(restricted(p.kept, order), int32(len(p.kept)))
	}
	parts, err := cuts.Exact(ctx, asCut(p.kernel, p.weights), order, limits)
	if wide := new(cuts.TooWideError); errors.As(err, &wide) {
		wide.Width-- // the apex is no part of the graph
	}
	if err != nil {
		return nil, err
	}
	return p.lift(fromParts(p.kernel, p.weights, parts)), nil
}

// worthBranching reports whether the complement of the kernel is affordable,
// and sparse enough for branch and bound to have a chance.
func (p *independentSet) worthBranching(limits cuts.Limits) bool {
	const (
		bytesPerPair = 24  // of a graph that holds half of them as edges
		smallKernel  = 256 // up to here, any density may be feasible
		sparseShare  = 4   // and beyond, only with one pair in so many adjacent
	)
	n := float64(p.kernel.NumVertices())
	return bytesPerPair*n*n <= min(limits.Bytes, limits.Work) && (n <= smallKernel || sparseShare*2*float64(p.kernel.NumEdges()) >= n*n)
}
