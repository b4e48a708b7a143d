package branch

import (
	"context"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/internal/cuttree"
)

// visit is a short spell of work on one node. It only reads the search, and
// changes a copy of the node.
type visit struct {
	*search
	original *node
	node
	problem *cuttree.Problem
	steps   []*cuttree.Step // from the piece to the problem, without the problems between

	// The best cut of the piece.
	parts []int
	value float64
	err   error
}

func (s *search) visit(ctx context.Context, n *node) *visit {
	v := &visit{search: s, original: n, node: *n, parts: n.piece.parts, value: n.piece.value}
	if ctx.Err() != nil {
		return v
	}
	defer func() { v.visits, v.problem, v.steps = v.visits+1, nil, nil }()
	v.problem = n.piece.Problem
	if v.err = v.descend(ctx, n); v.err != nil {
		return v
	}
	if v.visits == 0 {
		v.own = v.problem.Floor(math.Inf(1))
		if v.problem.NumEdges() == 0 {
			v.offer(make([]int, v.problem.NumVertices()))
		}
		if v.settled() || v.solveExactly(ctx) {
			return v
		}
	}
	v.tighten(ctx)
	return v
}

// accept takes the outcome of a visit into the search.
func (s *search) accept(v *visit) {
	n := v.original
	if v.value > n.piece.value {
		n.piece.parts, n.piece.value = v.parts, v.value
	}
	if s.Discard {
		v.dual, v.order = nil, nil
	}
	s.update(n, func() { *n = v.node })
	if s.raise(n); n.closed() {
		s.update(n, func() { n.state = nil })
	} else {
		s.reopen(n)
	}
}

// descend takes the steps from the piece down to n. At a first visit it reduces
// the problem, and carries the parent's state along.
func (v *visit) descend(ctx context.Context, n *node) error {
	take := func(step *cuttree.Step) {
		if n.visits == 0 && v.state != nil {
			v.state = v.state.Carry(v.problem, step)
		}
		v.problem, v.steps, step.Problem = step.Problem, append(v.steps, step), nil
	}
	if n.parent != nil {
		if err := v.descend(ctx, n.parent); err != nil {
			return err
		}
		step, err := v.problem.Contract(n.ties)
		if err != nil {
			return err
		}
		take(step)
	}
	var step *cuttree.Step
	var err error
	if n.visits > 0 {
		step, err = v.problem.Remove(n.remove)
	} else {
		step, v.remove = v.problem.Reduce(ctx)
	}
	if err == nil {
		take(step)
	}
	return err
}

func (v *visit) settled() bool { return v.own <= v.piece.enough(v.value) }

// target returns the value under which a bound settles the node.
func (v *visit) target() float64 { return v.problem.Above(v.piece.enough(v.value)) }

// offer takes a cut of the node's problem if it is the best so far.
func (v *visit) offer(parts []int) {
	if value := v.problem.Value(parts); value > v.value {
		for _, step := range slices.Backward(v.steps) {
			parts = step.Lift(parts)
		}
		v.parts, v.value = parts, value
	}
}

func (v *visit) seed() uint64 { return v.Seed + uint64(v.node.serial)<<20 + uint64(v.visits) }
