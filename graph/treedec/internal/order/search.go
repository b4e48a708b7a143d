package order

import (
	"cmp"
	"context"
	"math"

	"github.com/bramble-sdp/bramble/internal/par"
)

// Search says what order to look for, and how hard.
type Search struct {
	Goal    Goal
	Effort  float64 // multiplies the budget
	Threads int

	// MaxWidth, if positive, is the most that the first order may have.
	MaxWidth int
}

// leastEffort is the effort below which only the quickest method runs.
const leastEffort = 1e-4

// cheapDegree is the degree up to which the reductions run under Work, whatever
// the treewidth: so small a bag costs little more than its overhead.
const cheapDegree = 5

// A kernel with under 1/smallKernel of the vertices stays in the cache, so
// earnedWork times the work of the reductions takes less time than they did.
const smallKernel, earnedWork = 8, 4

// Run returns the tree of the best order found. If ctx ends, that is the best
// so far, or nil if there is none. It is nil too beyond MaxWidth.
func (s Search) Run(ctx context.Context, g *Graph) *Tree {
	meter := NewMeter(ctx, Unlimited)
	switch {
	case s.Effort < leastEffort:
		return s.quickest(g, meter)
	case s.Goal == Fill:
		return s.improve(ctx, &kernel{graph: g}, 0, 0)
	}
	floor, bound := 0, cheapDegree
	if s.Goal == Width {
		floor = MinorMinWidth(g, meter)
		bound = floor
	}
	k := reduce(g, bound, meter)
	if k == nil {
		return nil
	}
	earned := 0.0
	if smallKernel*k.graph.Len() <= g.Len() {
		earned = earnedWork * float64(meter.used)
	}
	t := s.improve(ctx, k, int32(floor), earned)
	if t == nil {
		return nil
	}
	return k.expand(t)
}

// patience is the work for each entry of the graph after which, under Work, a
// hopelessly wide order is finished in haste.
const patience = 100

// quickest returns the tree of a minimum degree order, or nil if the meter
// stops it or it is too wide.
func (s Search) quickest(g *Graph, meter *Meter) *Tree {
	var order []int32
	widest := int32(min(cmp.Or(max(s.MaxWidth, 0), math.MaxInt32), math.MaxInt32))
	switch {
	case g.isDense():
		order = denseMinDegree(g, widest, meter)
	case s.Goal == Work:
		order = degreeRun{patience: patience * int64(g.size()), widest: widest}.order(g, meter)
	default:
		order = degreeRun{widest: widest}.order(g, meter)
	}
	if order == nil {
		return nil
	}
	if t := Analyse(g, order, meter); t != nil && t.Width() <= int(widest) {
		return t
	}
	return nil
}

// searcher holds the best order of a kernel so far.
type searcher struct {
	Search
	objective
	graph  *Graph
	fixed  score // of the vertices that the reductions removed
	earned float64
	best   *Tree
	score  score

	random random
	team   *par.Team
	meter  *Meter // counts all the work on the kernel
}

// teamWork is the least budget that repays starting threads.
const teamWork = 3e6

// improve returns the best tree of the kernel that it finds within the budget.
// No order of the whole graph is narrower than floor. Earned is how much of the
// full budget it may use at any effort.
func (s Search) improve(ctx context.Context, k *kernel, floor int32, earned float64) *Tree {
	x := &searcher{Search: s, graph: k.graph, earned: earned, meter: NewMeter(ctx, Unlimited)}
	if x.best = s.quickest(k.graph, x.meter); x.best == nil || k.graph.Len() == 0 {
		return x.best
	}
	for i := range k.removed {
		x.fixed.add(s.Goal, k.higher.degree(int32(i)))
	}
	x.objective = newObjective(s.Goal, k.graph.Len()+len(k.removed), max(floor, x.fixed.width))
	x.score = s.Goal.score(x.best.Higher)
	if x.left() > teamWork {
		x.team = par.NewTeam(s.Threads)
		defer x.team.Close()
	}
	x.run()
	return x.best
}

// Budgets, for each entry of the graph, that allow a sweep, and a second one
// after the first has lost.
const sweepWork, ampleWork = 40, 1000

func (s *searcher) run() {
	// A sweep seldom wins, but then by much, and where it loses it soon gives up.
	for _, thrift := range [...]float32{0.4, 8} {
		if before := s.score; s.budget() > sweepWork*float64(s.graph.size()) {
			s.attempt(Unlimited, func(meter *Meter) []int32 { return sweep(s.graph, thrift, 3*int(before.width)/2, meter) })
			if s.score == before && s.left() < ampleWork*float64(s.graph.size()) {
				break
			}
		}
	}
	if s.left() > s.fillWork() {
		s.attempt(s.left(), func(meter *Meter) []int32 { return minFill(s.graph, meanFill, nil, s.random.fork(), meter) })
	}
	// Annealing mends narrow orders best, and is slow to move a wide separator.
	s.restart(min(max(float64(s.score.width)/120, 0.15), 0.8) * s.left())
	s.polish()
}

// attempt runs a method within a limit, and keeps its order unless that is
// worse. Equal ones are kept, since a change of tree gives the next pass new
// regions.
func (s *searcher) attempt(limit float64, method func(*Meter) []int32) {
	meter := NewMeter(s.meter.ctx, int64(limit))
	order := method(meter)
	if !s.meter.spend(int(meter.used)) || order == nil {
		return
	}
	if t := Analyse(s.graph, order, s.meter); t != nil {
		if score := s.Goal.score(t.Higher); s.gain(s.score, score) >= 0 {
			s.best, s.score = t, score
		}
	}
}
