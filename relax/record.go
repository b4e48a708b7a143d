package relax

import (
	"cmp"
	"math"
	"sync"

	"gonum.org/v1/gonum/mat"
)

// finding is one side of a gap.
type finding struct {
	objective float64
	side      side
	likely    bool       // it rests on a likely bound on an eigenvalue
	vectors   *mat.Dense // of a value
	proof     *Proof     // of a bound; nil if it is only the trivial one, or likely
	edge      []float64  // the edge multipliers of a cut's bound, even a likely one
}

type side int

const (
	valueSide side = iota
	boundSide
)

// record keeps the best value and the best bound of a solve. A stopped solve may
// still be adding to it while it is read.
type record struct {
	outline
	kind BoundKind

	mutex                sync.Mutex
	value, bound, likely *finding
	ordering             *ordering // of the best bound, or else the latest
}

func (r *record) describe(o *ordering) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.bound == nil {
		r.ordering = o
	}
}

func (r *record) width() int {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.ordering == nil {
		return 0
	}
	return r.ordering.shown.Width()
}

// add keeps a finding unless there is a better one of its kind.
func (r *record) add(f finding, o *ordering) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.keep(f, o, false)
}

// addPair is add for both sides of one candidate. If they meet the tolerance by
// themselves, they are the answer, whatever came before.
func (r *record) addPair(f, g finding, o *ordering, tolerance float64) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if f.side == boundSide {
		f, g = g, f
	}
	enough := r.gapBetween(f.objective, g.objective) <= tolerance
	r.keep(f, o, enough)
	r.keep(g, o, enough)
}

func (r *record) keep(f finding, o *ordering, always bool) {
	slot := &r.value
	switch {
	case f.side == valueSide:
	case f.likely:
		slot = &r.likely
	case f.proof == nil:
		return
	default:
		slot = &r.bound
	}
	if old := *slot; old != nil && !always {
		gain := f.objective - old.objective
		if r.minimum == (f.side == valueSide) {
			gain = -gain
		}
		if !(gain >= 0) {
			return
		}
	}
	if *slot = &f; slot == &r.bound {
		r.ordering = o
	}
}

func (r *record) likelyBound() *finding {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.likely
}

// target returns the bound that the tolerance is met against, or nil.
func (r *record) target() *finding {
	if r.kind == Likely && r.likely != nil {
		return r.likely
	}
	return r.bound
}

// gap is +Inf until there is both a value and a bound.
func (r *record) gap() float64 {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.value == nil || r.target() == nil {
		return math.Inf(1)
	}
	return r.gapBetween(r.within(r.value.objective, r.target().objective), r.target().objective)
}

// within mends a value that rounding error has put beyond its bound.
func (o outline) within(value, bound float64) float64 {
	if o.minimum {
		return max(value, bound)
	}
	return min(value, bound)
}

func (o outline) gapBetween(value, bound float64) float64 {
	if bound == value {
		return 0
	}
	return math.Abs(bound-value) / o.size(bound)
}

// size returns what a gap to a bound is relative to.
func (o outline) size(bound float64) float64 { return max(math.Abs(bound), cmp.Or(o.floor, o.scale)) }

// solution fills in all that the findings say.
func (r *record) solution(f form) *Solution {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	value := r.value
	if value == nil {
		value = new(f.fromFactor(nil))
	}
	sol := &Solution{Bound: r.trivial, Vectors: value.vectors, Width: -1}
	if value.likely {
		sol.Notes = []string{"here the bound needs no factorisation, and is proved; it is the value that is only likely"}
	}
	if r.bound != nil {
		sol.Bound, sol.Proof, sol.Certified = r.bound.objective, r.bound.proof, true
	}
	if r.likely != nil {
		sol.Likely = &LikelyBound{Value: r.likely.objective, FailureProbability: failure}
	}
	target := sol.Bound
	if r.target() != nil {
		target = r.target().objective
	}
	sol.Value = r.within(value.objective, target)
	sol.Gap = r.gapBetween(sol.Value, target)
	if r.ordering != nil {
		sol.describe(r.ordering)
	}
	return sol
}

func (s *Solution) describe(o *ordering) {
	if s.Width, s.Decomposition = max(o.shown.Width(), 0), nil; o.ofInput {
		s.Decomposition = o.shown
	}
	s.BagSizes = make([]int, s.Width+2)
	for k := range o.shown.Len() {
		s.BagSizes[len(o.shown.Bag(k))]++
	}
}
