package ipm

import (
	"math"

	"github.com/bramble-sdp/bramble/internal/dense"
)

// scalar is a variable x with its dual slack s and, if it is boxed, its room
// w = u − x with the multiplier z. A free variable has x alone.
type scalar struct {
	x, s, w, z float64
}

// target is what a direction aims at.
type target struct {
	mu        float64 // the present mean complementarity
	centre    float64 // σμ
	corrector bool    // delta holds the predictor
}

// leastFreeMu stops the weight of a free variable from drowning the rest of its
// rows. What that leaves of its dual residual goes as its step shrinks.
const leastFreeMu = 1e-7

// weight is θ in dx = θ(aᵀdy − g). A free variable gets the weight that it
// would have on the central path as the difference of two nonnegative ones.
func (c *column) weight(v scalar, mu float64) float64 {
	switch {
	case c.free:
		return (1 + v.x*v.x) / max(mu, leastFreeMu)
	case c.boxed():
		return 1 / (v.s/v.x + v.z/v.w)
	}
	return v.x / v.s
}

// shortfalls returns what the products xs and wz lack of the target.
func (s *solver) shortfalls(j int32, aim target) (lower, upper float64) {
	v := s.scalars[j]
	lower, upper = aim.centre-v.x*v.s, aim.centre-v.w*v.z
	if d := s.delta[j]; aim.corrector {
		lower, upper = lower-d.x*d.s, upper-d.w*d.z
	}
	return lower, upper
}

// pull is g in dx = θ(aᵀdy − g).
func (s *solver) pull(j int32, aim target) float64 {
	c, v, g := &s.columns[j], s.scalars[j], s.scalarResidual[j]
	if c.free {
		return g
	}
	lower, upper := s.shortfalls(j, aim)
	g -= lower / v.x
	if c.boxed() {
		g += (upper - v.z*(c.upper-v.x-v.w)) / v.w
	}
	return g
}

// columnDot returns aᵀv for column j.
func (s *solver) columnDot(j int32, v []float64) float64 {
	front, sum := s.front(v, s.columns[j].node), 0.0
	for _, a := range s.columns[j].coefs {
		sum += a.Value * front[a.Row]
	}
	return sum
}

// addColumn adds a multiple of column j to v.
func (s *solver) addColumn(j int32, scale float64, v []float64) {
	front := s.front(v, s.columns[j].node)
	for _, a := range s.columns[j].coefs {
		front[a.Row] += scale * a.Value
	}
}

func (v scalar) moved(d scalar, primal, dual float64) scalar {
	return scalar{x: v.x + primal*d.x, s: v.s + dual*d.s, w: v.w + primal*d.w, z: v.z + dual*d.z}
}

func (s *solver) advanceScalars(columns span, t step, m *measures) {
	for j := columns.from; j < columns.to; j++ {
		c, v := &s.columns[j], s.scalars[j].moved(s.delta[j], t.primal, t.dual)
		s.scalars[j] = v
		s.addColumn(j, -v.x, s.residual)
		s.scalarResidual[j] = c.cost - s.columnDot(j, s.y) - v.s + v.z
		if s.opt.Patient {
			s.easeScalar(j)
		}
		m.dualResidual = max(m.dualResidual, math.Abs(s.scalarResidual[j]))
		m.primal += c.cost * v.x
		m.gap += v.x*v.s + v.w*v.z
		if c.boxed() {
			m.dual -= c.upper * v.z
			m.boundResidual = max(m.boundResidual, math.Abs(c.upper-v.x-v.w))
		}
	}
}

func (s *solver) addScalarsToSide(columns span, aim target) {
	for j := columns.from; j < columns.to; j++ {
		v := s.scalars[j]
		s.addColumn(j, s.columns[j].weight(v, aim.mu)*s.pull(j, aim)-v.x, s.dy)
	}
}

func (s *solver) directScalars(columns span, aim target, t *step) {
	for j := columns.from; j < columns.to; j++ {
		c, v := &s.columns[j], s.scalars[j]
		d := scalar{x: c.weight(v, aim.mu) * (s.columnDot(j, s.dy) - s.pull(j, aim))}
		lower, upper := s.shortfalls(j, aim)
		if !c.free {
			d.s = (lower - v.s*d.x) / v.x
		}
		if c.boxed() {
			d.w = c.upper - v.x - v.w - d.x
			d.z = (upper - v.z*d.w) / v.w
		}
		s.delta[j] = d
		t.admit(c, v, d)
		t.dxS += d.x*v.s + d.w*v.z
		t.xDs += v.x*d.s + v.w*d.z
		t.dxDs += d.x*d.s + d.w*d.z
	}
}

func (s *solver) refineScalars(columns span, aim target, correction []float64, t *step) {
	for j := columns.from; j < columns.to; j++ {
		c, v, d := &s.columns[j], s.scalars[j], &s.delta[j]
		change := c.weight(v, aim.mu) * s.columnDot(j, correction)
		d.x += change
		if !c.free {
			d.s -= v.s * change / v.x
		}
		if c.boxed() {
			d.w -= change
			d.z += v.z * change / v.w
		}
		t.admit(c, v, *d)
	}
}

// admit cuts the step lengths down to what keeps a scalar in its cone.
func (t *step) admit(c *column, v, d scalar) {
	if c.free {
		return
	}
	limit := func(length *float64, value, change float64) {
		if value+*length*change < 0 {
			*length = -value / change
		}
	}
	limit(&t.primal, v.x, d.x)
	limit(&t.primal, v.w, d.w)
	limit(&t.dual, v.s, d.s)
	limit(&t.dual, v.z, d.z)
}

func (s *solver) assembleScalars(node int, front *dense.Front) {
	for j := s.columnStart[node]; j < s.columnStart[node+1]; j++ {
		c := &s.columns[j]
		weight := c.weight(s.scalars[j], s.mu)
		for i, a := range c.coefs {
			row, scale := front.Row(int(a.Row)), weight*a.Value
			for _, b := range c.coefs[i:] {
				row[b.Row-a.Row] += scale * b.Value
			}
		}
	}
}
