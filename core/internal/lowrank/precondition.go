package lowrank

import (
	"math"

	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/kernel"
)

const (
	// An inequality that does not bind may soon, so idleShare of its penalty counts.
	idleShare = 0.15

	// The diagonal of the slack vanishes on a degenerate program. So each element
	// also gets these shares of its row's costs, and of its row's mean.
	costShare = 0.05
	meanShare = 0.1

	// amplification keeps the squares of a small gradient within single precision.
	amplification = 0x1p24
	firstGamma    = 0.5 / (amplification * amplification)
)

// precondition scales each element of the factor by the inverse root of its own
// second derivative. The columns are principal axes, so this evens out the sizes
// of both rows and columns.
func (s *Solver) precondition() {
	curvature := make([]float64, len(s.x))
	stiffness := func(r model.Range, value, shift, penalty float64) float64 {
		if !r.IsPoint() && distance(r, value, shift) == 0 {
			return idleShare * penalty
		}
		return penalty
	}
	for e, penalty := range s.Penalty {
		curvature[e] = stiffness(s.entryRange(e), s.x[e], s.Shift[e], penalty)
	}
	for _, r := range s.general {
		for _, c := range s.cells[r.from:r.to] {
			curvature[c.entry] += stiffness(r.Range, r.value, r.shift, r.penalty) * c.value * c.value
		}
	}
	squares := s.trial
	s.eachRun(func(_, _, from, to int) {
		for at := from * s.rank; at < to*s.rank; at++ {
			squares[at] = s.u[at] * s.u[at]
		}
	})
	s.eachRun(func(worker, _, from, to int) {
		sums := s.tasks.scratch[worker].sums
		kernel.Sums(squares, s.rank, s.start[from:to+1], s.arcs, curvature, sums)
		for v := from; v < to; v++ {
			own, mean, base := 4*curvature[v], 0.0, 2*s.slope[v]
			if s.inverseSquare[v] > 0 {
				own, base = 0, s.multiple[v]
			}
			row := sums[(v-from)*s.rank:][:s.rank]
			for k := range row {
				row[k] += own * squares[v*s.rank+k]
				mean += row[k] / float64(s.rank)
			}
			base = math.Abs(base) + costShare*s.strength[v] + meanShare*mean
			if !(base > 0) {
				base = 1
			}
			for k, h := range row {
				s.scale[v*s.rank+k] = amplification / float32(math.Sqrt(float64(float32(base+h))))
			}
		}
	})
}
