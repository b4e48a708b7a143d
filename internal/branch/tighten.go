package branch

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/branch/planes"
	"github.com/bramble-sdp/bramble/internal/cuttree"
	"github.com/bramble-sdp/bramble/internal/parity"
)

const (
	// Every node gains by the work on the root. One that may not branch has nothing
	// better to do.
	rootPatience = 2.0
	lastPatience = 30.0

	// The linear method is tried first on up to sparseEdges for each vertex. It is
	// kept if it leaves under smallGap of the trivial bound's gap.
	sparseEdges = 6
	smallGap    = 0.02

	// The whole matrix serves up to wholeVertices, and on a dense graph up to denseVertices.
	wholeVertices = 400
	denseVertices = 1000
)

// tighten bounds the node, looks for a better cut, and decides what comes next.
func (v *visit) tighten(ctx context.Context) {
	p := v.problem
	if v.state == nil {
		v.state = &planes.State{Method: v.firstMethod(p)}
		v.chosen = v.state.Method != planes.Linear || v.method != nil
	}
	last := v.MaxNodes > 0 && v.nodes+2 > v.MaxNodes
	goal := planes.Goal{Target: v.target(), Patience: 1, MaxMemory: v.workMemory(), Seed: v.seed()}
	if v.parent == nil {
		goal.Patience = rootPatience
	}
	if last && v.chosen && v.nodes == 1 {
		goal.Patience = lastPatience
	}
	out := planes.Tighten(ctx, p, v.state, goal)
	v.state = out.State
	adopted := out.Dual != nil && p.Floor(out.Bound) <= v.own
	if adopted {
		v.dual, v.own, v.estimate = out.Dual, p.Floor(out.Bound), min(v.estimate, out.Bound)
	}
	if !v.settled() && ctx.Err() == nil {
		v.seek(ctx)
	}
	switch {
	case v.settled() || ctx.Err() != nil:
	case out.Dual == nil && v.state.Method != planes.Linear: // no factor fits
		v.state, v.chosen = &planes.State{Method: planes.Linear}, true
	case adopted && v.state.Method == planes.Linear && v.fix(out):
	case !v.chosen:
		v.choose(out)
	case !out.Stalled || v.target() > goal.Target: // a better cut has brought the target nearer
	default:
		v.next, v.pairs = cuttree.Branch, []cuttree.Tie{{U: out.Pair[0], V: out.Pair[1]}}
	}
}

func (s *search) firstMethod(p *cuttree.Problem) planes.Method {
	if s.method != nil {
		return *s.method
	}
	if method := s.semidefinite(p); p.NumEdges() > sparseEdges*p.NumVertices() && s.fits(method.Bytes(p)) {
		return method
	}
	return planes.Linear
}

func (s *search) semidefinite(p *cuttree.Problem) planes.Method {
	n := p.NumVertices()
	if (n <= wholeVertices || n <= denseVertices && p.NumEdges() > n*n/16) && s.fits(planes.Whole.Bytes(p)) {
		return planes.Whole
	}
	return planes.Thin
}

// choose keeps the linear method or leaves it, for the whole subtree. While that
// method is still closing in, it puts off the choice.
func (v *visit) choose(out *planes.Outcome) {
	p := v.problem
	gap, before := out.Bound-v.value, v.linearGap
	v.linearGap = gap
	switch rival := v.semidefinite(p); {
	case gap <= smallGap*(p.Ceiling()-v.value) || !v.fits(rival.Bytes(p)):
		v.chosen = out.Stalled
	case out.Stalled || before > 0 && gap > before/2:
		v.state, v.chosen = &planes.State{Method: rival}, true
	}
}

// fix ties the edges whose new weights show that no better cut goes against them,
// if there are enough to be worth a node.
func (v *visit) fix(out *planes.Outcome) bool {
	const worthwhile, noise = 0.1, 1e-12 // as shares of the vertices, and of the bound
	p := v.problem
	room, sets := out.Bound-v.target()+noise*math.Abs(out.Bound), parity.New(p.NumVertices())
	edges := slices.DeleteFunc(slices.Clone(out.Reweighed.Edges()), func(e graph.Edge) bool { return math.Abs(e.Weight) <= room })
	slices.SortStableFunc(edges, func(a, b graph.Edge) int { return cmp.Compare(math.Abs(b.Weight), math.Abs(a.Weight)) })
	var pairs [][2]int32
	for _, e := range edges {
		if sets.Join(int32(e.U), int32(e.V), false) >= 0 {
			pairs = append(pairs, [2]int32{int32(e.U), int32(e.V)})
		}
	}
	if float64(len(pairs)) < worthwhile*float64(p.NumVertices()) {
		return false
	}
	ties, others, err := out.Reweighed.Fix(pairs)
	if err != nil || p.Floor(others) > v.piece.enough(v.value) {
		return false
	}
	v.next, v.pairs, v.others = cuttree.Fix, ties, p.Floor(others)
	return true
}
