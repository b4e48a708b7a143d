package branch

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/branch/planes"
	"github.com/bramble-sdp/bramble/internal/cuttree"
	"github.com/bramble-sdp/bramble/internal/parity"
	"github.com/bramble-sdp/bramble/rounding"
)

// margins are those of roundShares, which take turns. A root tries them
// all, unless it has over manyEdges.
var margins = [...]float32{0.45, 0.1, 0.3, 0.02}

const manyEdges = 50_000

// seek rounds the node's point to cuts, and improves them.
func (v *visit) seek(ctx context.Context) {
	if v.problem.Constant > v.value {
		v.offer(make([]int, v.problem.NumVertices()))
	}
	tries := 1
	if v.parent == nil && v.problem.NumEdges() <= manyEdges {
		tries = len(margins)
	}
	for try := 0; try < tries && !v.settled() && ctx.Err() == nil; try++ {
		seed := v.seed() + uint64(try)<<50
		if v.state.Method == planes.Linear {
			v.offer(v.improve(ctx, v.problem, v.roundShares(ctx, margins[(try+v.visits+v.node.serial)%len(margins)], seed), rounding.Local, seed))
		} else {
			cut := rounding.HyperplaneContext(ctx, v.problem.Graph, v.state.Vectors(), &rounding.Options{Trials: 64, Seed: seed, Threads: 1})
			v.offer(v.improve(ctx, v.problem, cut.Parts, rounding.Local, seed))
		}
	}
}

func (v *visit) improve(ctx context.Context, p *cuttree.Problem, parts []int, mode rounding.Mode, seed uint64) []int {
	// With any error that these arguments can bring, the cut is the best found.
	cut, _ := rounding.ImproveCut(ctx, p.Graph, &rounding.Cut{K: 2, Parts: parts}, &rounding.ImproveOptions{Mode: mode, Seed: seed, Threads: 1, MaxMemory: v.exactMemory()})
	return cut.Parts
}

// roundShares follows a spanning forest of the edges whose shares are nearest to 0
// or 1. It then holds those within a margin of that, and searches what is left,
// which is small and often narrow.
func (v *visit) roundShares(ctx context.Context, margin float32, seed uint64) []int {
	p, shares := v.problem, v.state.Shares()
	doubt := func(e int) float32 { return min(shares[e], 1-shares[e]) }
	order := make([]int, len(shares))
	for e := range order {
		order[e] = e
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(doubt(a), doubt(b)) })
	sets := parity.New(p.NumVertices())
	var held []cuttree.Tie
	for _, e := range order {
		tie := cuttree.Tie{U: int32(p.Edges()[e].U), V: int32(p.Edges()[e].V), Apart: shares[e] > 0.5}
		if sets.Join(tie.U, tie.V, tie.Apart) >= 0 && doubt(e) < margin {
			held = append(held, tie)
		}
	}
	parts := make([]int, p.NumVertices())
	image, _ := cuttree.Merge(sets, len(parts))
	for u, l := range image {
		if l.Opposite() {
			parts[u] = 1
		}
	}
	step, err := p.Contract(held)
	if err != nil {
		return parts
	}
	mode := rounding.Auto
	if v.NoExact {
		mode = rounding.Local
	}
	return step.Lift(v.improve(ctx, step.Problem, step.Restrict(parts), mode, seed))
}

// exactWork is the entries of the exact programme's tables that cost about as much as
// bounding a node of a hundred vertices.
const exactWork = 4e6

// solveExactly closes a node that is narrow, and reports whether it did.
func (v *visit) solveExactly(ctx context.Context) bool {
	const widest = 24
	p := v.problem
	n := p.NumVertices()
	if v.NoExact || n > widest && p.NumEdges() > n*widest/3 {
		return false
	}
	d, err := treedec.Decompose(ctx, p.Graph, &treedec.Options{Goal: treedec.MinWidth, Effort: 1e-9, Threads: 1, MaxWidth: widest})
	if err != nil {
		return false
	}
	work := 0.0
	for i := range d.Len() {
		work += math.Ldexp(1, len(d.Bag(i)))
	}
	if work > exactWork*max(1, float64(n)/100) {
		return false
	}
	start := &rounding.Cut{K: 2, Parts: make([]int, n)}
	cut, err := rounding.ImproveCut(ctx, p.Graph, start, &rounding.ImproveOptions{Mode: rounding.Exact, Decomposition: d, MaxMemory: v.exactMemory(), Threads: 1})
	if err != nil || !cut.Optimal() {
		return false
	}
	v.offer(cut.Parts)
	v.own, v.order = p.Value(cut.Parts), d.Order()
	return true
}
