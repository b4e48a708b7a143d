package lowrank

import (
	"context"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/kernel"
)

// depth is how many steps L-BFGS remembers.
const depth = kernel.Basis / 2

// products holds the inner products of a gradient with each direction of the
// history, then with each change of gradient, and last with itself.
type products [kernel.Basis + 1]float64

func (p *products) square() float64 { return p[kernel.Basis] }

// history is the memory of L-BFGS, in scaled coordinates. Its vectors only steer,
// so they are single precision, which halves the traffic. The two-loop recursion
// runs on their inner products, so a step reads each vector just twice.
type history struct {
	vectors         kernel.Vectors // the directions d, and then the changes y
	gradient, fresh []float32
	products        products // of gradient

	live   []int          // slots, the oldest first
	length [depth]float64 // of the step, in units of d
	dy, yy [depth][depth]float64
	gamma  float64 // the inverse curvature to start from
}

func (h *history) vector(k int) []float32 {
	return h.vectors.Data[k*h.vectors.Stride:][:len(h.gradient)]
}

func (h *history) forget() { h.live, h.gamma = h.live[:0], firstGamma }

// adopt makes the fresh gradient the current one.
func (h *history) adopt(p products) { h.gradient, h.fresh, h.products = h.fresh, h.gradient, p }

// direction returns the weights of the quasi-Newton step over gamma, and the
// derivative along it.
func (h *history) direction() (weights [kernel.Basis + 1]float32, slope float64) {
	var a, e [depth]float64
	for i, k := range slices.Backward(h.live) {
		a[k] = h.products[k]
		for _, newer := range h.live[i+1:] {
			a[k] -= a[newer] * h.dy[k][newer]
		}
		a[k] /= h.dy[k][k]
	}
	weights[kernel.Basis] = -1
	for i, k := range h.live {
		along := h.products[depth+k]
		for _, j := range h.live {
			along -= a[j] * h.yy[k][j]
		}
		for _, older := range h.live[:i] {
			along += e[older] * h.dy[older][k]
		}
		e[k] = a[k]*h.length[k]/h.gamma - along/h.dy[k][k]
		weights[k], weights[depth+k] = float32(-e[k]), float32(a[k])
	}
	for k, w := range weights {
		if w != 0 {
			slope += float64(w) * h.products[k]
		}
	}
	return weights, slope
}

// vacate returns a slot for the next step, which is the oldest if all are live.
func (h *history) vacate() (slot int) {
	if len(h.live) == depth {
		slot = h.live[0]
		h.live = slices.Delete(h.live, 0, 1)
		return slot
	}
	for slices.Contains(h.live, slot) {
		slot++
	}
	return slot
}

// remember records a step, given the slope before it and the products after it.
// One along which the objective is not convex only lengthens the next.
func (h *history) remember(slot int, length, slope float64, after products) {
	before := &h.products
	dy, yy := after[slot]-slope, before.square()-after.square()+2*after[depth+slot]
	if dy > -1e-4*slope && yy > 0 {
		for _, k := range h.live {
			h.dy[k][slot], h.yy[k][slot] = after[k]-before[k], after[depth+k]-before[depth+k]
			h.yy[slot][k] = h.yy[k][slot]
		}
		h.dy[slot][slot], h.yy[slot][slot], h.length[slot], h.gamma = dy, yy, length, length*dy/yy
		h.live = append(h.live, slot)
	} else {
		h.gamma = 2 * length
	}
	h.adopt(after)
}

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
		weights, slope := s.direction()
		if !(slope < 0) {
			s.live = s.live[:0]
			weights, slope = s.direction()
		}
		if !(slope < 0) || !s.step(&weights, slope) {
			s.steps = max(s.steps, end)
		}
	}
}

// step searches along a direction. If it fails, the point stays as it was.
func (s *Solver) step(weights *[kernel.Basis + 1]float32, slope float64) bool {
	slot, length, before := s.vacate(), s.gamma, s.objective
	direction := s.vector(slot)
	for try := range maxBacktracks {
		s.eachRun(func(_, _, from, to int) {
			rows, at := s.rows(s.u, from, to), from*s.rank
			if try == 0 {
				s.vectors.Combine(at, s.gradient[at:to*s.rank], weights, direction[at:])
			}
			rows.Move(length, direction[at:], s.trial[at:], s.x[from:])
		})
		s.penalise(s.trial)
		after := s.differentiate(s.trial, s.vector(depth+slot))
		s.steps++
		rise := s.objective - before
		if rise <= sufficientDecrease*length*slope || rise <= objectiveNoise*math.Abs(before) && after[slot] <= -steepestEnd*slope {
			s.u, s.trial = s.trial, s.u
			s.remember(slot, length, slope, after)
			return true
		}
		// The least of the parabola, within limits that also catch a NaN.
		if share := -length * slope / (2 * (rise - length*slope)); share > 0.1 {
			length *= min(share, 0.5)
		} else {
			length *= 0.1
		}
	}
	clear(s.vectors.Data)
	s.restart()
	return false
}
