package core

import "github.com/bramble-sdp/bramble/core/internal/block"

// signs are what has been seen of each side of a model.
type signs struct {
	interior block.Sides // a strictly feasible point
	parallel block.Sides // equations so nearly dependent that a residual can hide their difference
	chained  block.Sides // faces that hide behind one another
}

// add takes in the signs of another form of the model, whose sides may be swapped.
func (s *signs) add(seen signs, swapped bool) {
	merge := func(to *block.Sides, from block.Sides) {
		if swapped {
			from.Primal, from.Dual = from.Dual, from.Primal
		}
		to.Primal, to.Dual = to.Primal || from.Primal, to.Dual || from.Dual
	}
	merge(&s.interior, seen.interior)
	merge(&s.parallel, seen.parallel)
	// A point that looks strictly feasible meets only the equations that the method can tell apart.
	s.interior.Primal, s.interior.Dual = s.interior.Primal && !s.parallel.Primal, s.interior.Dual && !s.parallel.Dual
}

// cover takes in the courses of a run, and reports whether each side has either shown an
// interior or come to rest. A course from the least one on will do too, unless the
// side has shown a chain in some run.
func (s *signs) cover(c block.Courses, least block.Course) bool {
	s.chained.Primal, s.chained.Dual = s.chained.Primal || c.Primal == block.Chained, s.chained.Dual || c.Dual == block.Chained
	rests := func(c block.Course, chained bool) bool { return c == block.AtRest || c >= least && !chained }
	return (s.interior.Primal || rests(c.Primal, s.chained.Primal)) && (s.interior.Dual || rests(c.Dual, s.chained.Dual))
}

// parallelStall is the backward error to which nearly dependent equations must be met.
const parallelStall = 1e-13

// allow reports whether backward errors are small enough for any nearly dependent equations.
func (s *signs) allow(primal, dual float64) bool {
	return (!s.parallel.Primal || primal <= parallelStall) && (!s.parallel.Dual || dual <= parallelStall)
}
