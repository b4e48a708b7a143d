package sets

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/rounding/internal/cuts"
)

// NewClique returns the problem of a largest clique. It forms the complement
// only if at least a quarter of the pairs are edges.
func NewClique(ctx context.Context, g *graph.Graph, w Weights, seed uint64) Problem {
	if n := g.NumVertices(); 8*g.NumEdges() >= n*(n-1) {
		return denseClique{NewIndependent(ctx, g.Complement(), w, seed)}
	}
	return sparseClique{peel(g), w, seed}
}

// denseClique seeks an independent set of the complement.
type denseClique struct{ Problem }

// Exact drops the order, which says nothing about the complement.
func (p denseClique) Exact(ctx context.Context, known, _ []int32, limits cuts.Limits) ([]int32, error) {
	return p.Problem.Exact(ctx, known, nil, limits)
}

// sparseClique works on the later neighbours of one vertex at a time.
type sparseClique struct {
	*peeling
	w    Weights
	seed uint64
}

func (p sparseClique) Local(ctx context.Context, members []int32) []int32 {
	members, _ = branchAndBound(ctx, p.peeling, p.w, members, cuts.Limits{Work: shortBranchWork, Bytes: shortBranchWork})
	return Swap(ctx, p.g, p.w, true, members)
}

func (p sparseClique) Exact(ctx context.Context, known, _ []int32, limits cuts.Limits) ([]int32, error) {
	members, done := branchAndBound(ctx, p.peeling, p.w, known, limits)
	if done {
		return members, nil
	}
	width := float64(slices.Max(p.core))
	return nil, cmp.Or[error](ctx.Err(), &cuts.TooWideError{Width: int(width), Work: math.Inf(1), Bytes: math.Exp2(width)})
}

// searchSlice is how long Search stays in one neighbourhood, for each pair of
// its vertices. That is some ten times the cost of forming its complement.
const searchSlice = 300 * time.Nanosecond

// Search anneals in random neighbourhoods that are large enough to hold a
// better clique.
func (p sparseClique) Search(ctx context.Context, members []int32, threads int, enough func(weight int64) bool) []int32 {
	random := rand.New(rand.NewPCG(p.seed, 0))
	for ctx.Err() == nil && !enough(p.w.sum(members)) {
		hopefuls := p.hopefuls(p.w.fewest(members))
		if len(hopefuls) == 0 {
			break
		}
		v := hopefuls[random.IntN(len(hopefuls))]
		later := p.later(v)
		if p.w.of(v)+p.w.sum(later) <= p.w.sum(members) {
			continue
		}
		slice, stop := context.WithTimeout(ctx, time.Millisecond+searchSlice*time.Duration(len(later)*len(later)/2))
		inner := NewIndependent(slice, induced(p.g, later).Complement(), p.w.on(later), random.Uint64())
		found := inner.Search(slice, nil, threads, func(weight int64) bool { return enough(weight + p.w.of(v)) })
		stop()
		if found = append(lifted(later, found), v); p.w.sum(found) > p.w.sum(members) {
			members = found
		}
	}
	return members
}
