package lowrank

import (
	"context"
	"math"

	"github.com/bramble-sdp/bramble/internal/kernel"
)

const (
	sufficientDecrease = 1e-4

	// Where the objective changes by under objectiveNoise of its size, the slope
	// at the end of a step decides instead (Hager and Zhang).
	objectiveNoise = 1e-12
	steepestEnd    = 0.9

	maxBacktracks = 20
)

// descend takes L-BFGS steps until there have been end evaluations.
func (s *Solver) descend(ctx context.Context, end int) {
	for s.steps < end && ctx.Err() == nil {
		weights, slope := s.Direction()
		if !(slope < 0) {
			s.Forget(s.Gamma)
			weights, slope = s.Direction()
		}
		if !(slope < 0) || !s.step(&weights, slope) {
			s.steps = max(s.steps, end)
		}
	}
}

// step searches along a direction. If it fails, the point stays as it was.
func (s *Solver) step(weights *[kernel.Basis + 1]float32, slope float64) bool {
	slot, length, before := s.Vacate(), s.Gamma, s.objective
	direction := s.Vector(slot)
	for try := range maxBacktracks {
		s.eachRun(func(_, _, from, to int) {
			rows, at := s.rows(s.u, from, to), from*s.rank
			if try == 0 {
				s.Vectors.Combine(at, s.Gradient[at:to*s.rank], weights, direction[at:])
			}
			rows.Move(length, direction[at:], s.trial[at:], s.x[from:])
		})
		s.penalise(s.trial)
		after := s.differentiate(s.trial, s.Vector(kernel.Depth+slot))
		s.steps++
		rise := s.objective - before
		if rise <= sufficientDecrease*length*slope || rise <= objectiveNoise*math.Abs(before) && after[slot] <= -steepestEnd*slope {
			s.u, s.trial = s.trial, s.u
			s.Remember(slot, length, slope, after)
			return true
		}
		// The least of the parabola, within limits that also catch a NaN.
		if share := -length * slope / (2 * (rise - length*slope)); share > 0.1 {
			length *= min(share, 0.5)
		} else {
			length *= 0.1
		}
	}
	clear(s.Vectors.Data)
	s.restart()
	return false
}
