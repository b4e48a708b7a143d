// Package planes tightens the bound on a cut problem with cutting planes.
//
// There are three methods, all of the first order. Each takes in violated
// inequalities and drops idle ones as it goes, and ends in a [cuttree.Dual] and a
// proved bound.
package planes

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/bramble-sdp/bramble/internal/cuttree"
)

// Method is a relaxation, and the way in which it is solved.
type Method int

// The methods.
const (
	// Linear is the linear program on the edges, with cycle inequalities.
	Linear Method = iota
	// Whole is the semidefinite program on all pairs, with clique inequalities.
	Whole
	// Thin is the semidefinite program on a thin factor, with cycles along the edges.
	Thin
)

// Bytes returns about the most memory that the method takes on p, without the
// factor of its proof.
func (m Method) Bytes(p *cuttree.Problem) int64 {
	n, edges := int64(p.NumVertices()), int64(p.NumEdges())
	switch m {
	case Whole:
		return 200*n*n + 40_000*n
	case Thin:
		return 100*n*int64(rankOf(p)) + 1000*edges
	}
	return 1000 * edges
}

// Goal says when to stop.
type Goal struct {
	// Target is the value under which a bound is good enough.
	Target float64
	// Patience multiplies the rounds within which the bound must look likely to
	// reach the target. At 1, a round is worth about as much as branching.
	Patience float64
	// MaxMemory limits the bytes of the proof's factor, if it is positive.
	MaxMemory int64
	Seed      uint64
}

// Outcome is where a call of [Tighten] ended.
type Outcome struct {
	// Dual proves Bound. It is nil, and Bound infinite, if there was no time or
	// no memory for a proof.
	Dual  *cuttree.Dual
	Bound float64
	// Reweighed is the problem under Dual.
	Reweighed *cuttree.Reweighed

	// Stalled says that another call would not pay.
	Stalled bool
	// Pair is the best one to branch on.
	Pair [2]int32
	// State is the point that was reached.
	State *State
}

// solver is a method at work on one problem.
type solver interface {
	// round adds and drops inequalities, and iterates. To settle, it adds none and
	// only closes in on the proof. It returns an estimate of the bound.
	round(ctx context.Context, settle bool) float64
	// prove returns the best proof that it has or, unless it must insist, nil in
	// place of one that is dear and would not reach the target.
	prove(ctx context.Context, target float64, insist bool) *Outcome
	pace() pace
	save(*State)
	pair() [2]int32
}

// pace is in rounds.
type pace struct {
	call    int     // the most in one call
	window  int     // over which progress is measured
	horizon float64 // that are worth as much as branching, on a small problem
}

// While the estimate is under the target, only one round in settleEvery adds
// inequalities. If the proof lags for mostSettling rounds, the node is left.
const (
	settleEvery  = 3
	mostSettling = 20
)

// Tighten works on from a state for a short while, which depends on the problem
// alone. A new State starts afresh. The problem must have an edge.
func Tighten(ctx context.Context, p *cuttree.Problem, from *State, goal Goal) *Outcome {
	var s solver
	switch random := rand.New(rand.NewPCG(goal.Seed, 0)); from.Method {
	case Linear:
		s = newLinear(p, from, random)
	case Whole:
		s = newWhole(ctx, p, from, random, goal.MaxMemory)
	case Thin:
		s = newThin(ctx, p, from, random, goal.MaxMemory)
	}
	state := &State{Method: from.Method, estimates: slices.Clone(from.estimates)}
	pace, prize := s.pace(), branchGain*rowLength(p)
	pace.horizon *= goal.Patience * max(1, float64(p.NumVertices())/100)
	stalled, settle := false, false
	for round := 0; round < pace.call && !stalled && ctx.Err() == nil; round++ {
		estimate := s.round(ctx, settle)
		if estimate < goal.Target {
			if out := s.prove(ctx, goal.Target, false); out != nil && out.Bound < goal.Target {
				s.save(state)
				out.State = state
				return out
			}
		}
		state.estimates = append(state.estimates, estimate)
		stalled, settle = pace.stalls(state.estimates, goal.Target, prize), estimate < goal.Target && round%settleEvery != 0
	}
	pair, out := s.pair(), s.prove(ctx, goal.Target, true)
	if s.save(state); out == nil {
		out, stalled = &Outcome{Bound: math.Inf(1)}, true
	}
	out.Stalled, out.Pair, out.State = stalled, pair, state
	return out
}

// Lowering a bound by branchGain times the length of a row of weights is worth as
// much as branching, even where the target is still far.
const branchGain = 1.0

// stalls reports whether the estimates, at their latest rate, would neither reach
// the target within the horizon nor fall by the prize. The window grows with the
// rounds, since progress gets slower and less even.
func (p pace) stalls(estimates []float64, target, prize float64) bool {
	last, window := len(estimates)-1, max(p.window, len(estimates)/4)
	switch now := estimates[last]; {
	case last < window:
		return false
	case now < target:
		return last >= mostSettling && estimates[last-mostSettling] < target
	default:
		return !((estimates[last-window]-now)*p.horizon > min(now-target, prize)*float64(window))
	}
}

// rowLength returns the root mean square length of the weights at a vertex.
func rowLength(p *cuttree.Problem) float64 {
	squares := 0.0
	for _, e := range p.Edges() {
		squares += 2 * e.Weight * e.Weight
	}
	return math.Sqrt(squares / float64(p.NumVertices()))
}

// typicalWeight returns a mean size of the weights that a few heavy ones hardly move.
func typicalWeight(p *cuttree.Problem) float64 {
	total := 0.0
	for _, e := range p.Edges() {
		total += math.Sqrt(math.Abs(e.Weight))
	}
	mean := total / float64(p.NumEdges())
	return mean * mean
}
