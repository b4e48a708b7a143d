package ipm

import (
	"context"
	"math"

	"github.com/bramble-sdp/bramble/internal/dense"
)

// A block's dual residual counts as zero, which saves two matrix products, when
// it is under roundingLevel of S and worth under negligibleShare of X•S.
const roundingLevel, negligibleShare = 1e-14, 0.01

// measures describes an iterate, or one chunk of it.
type measures struct {
	primal, dual                 float64 // the objectives, without the offset
	gap                          float64 // X•S
	primalResidual, dualResidual float64 // the largest elements
	boundResidual                float64 // of x + w = u
	outside                      bool    // a block of S failed to factor
}

// advance takes a step, measures the new iterate, and prepares the parts of
// the right-hand side that depend on it alone. The step is always taken whole,
// but the measures are void if ctx ends.
func (s *solver) advance(ctx context.Context, t step) measures {
	s.eachChunk(context.WithoutCancel(ctx), func(w *worker, index int, c *chunk) {
		b, y := c.slots.of(s.b), c.slots.of(s.y)
		dense.Axpy(t.dual, c.slots.of(s.dy), y)
		copy(c.slots.of(s.residual), b)
		c.axpy(t.primal, s.dx, s.x)
		if !s.startedFeasible {
			copy(c.slots.of(s.base), b)
			c.axpy(t.dual, s.ds, s.s)
		}
		m := measures{dual: dense.Dot(b, y)}
		for k, going := c.cones.from, ctx.Err() == nil; k < c.cones.to && going; k++ {
			s.measureCone(w, &s.cones[k], &m)
		}
		s.advanceScalars(c.columns, t, &m)
		s.measured[index] = m
	})
	s.layout.Collect(s.residual)
	all := measures{primalResidual: s.largest(s.residual)}
	for _, m := range s.measured {
		all.primal += m.primal
		all.dual += m.dual
		all.gap += m.gap
		all.dualResidual = max(all.dualResidual, m.dualResidual)
		all.boundResidual = max(all.boundResidual, m.boundResidual)
		all.outside = all.outside || m.outside
	}
	return all
}

func (s *solver) measureCone(w *worker, c *cone, m *measures) {
	n := int(c.order)
	w.reserve(n)
	x, slack, z := c.of(s.x), s.slackOf(w, c), c.of(s.z)
	if !dense.Inverse(w.team, n, slack, z, w.work) {
		m.outside = true
		return
	}
	m.primal += inner(c.cost, n, x)
	gap := dense.Dot(x, slack)
	m.gap += gap
	c.apply(-1, x, s.front(s.residual, c.node))
	if s.startedFeasible {
		return
	}
	if s.opt.Patient {
		s.easeSides(c)
	}
	r, product := w.left[:n*n], w.right[:n*n]
	s.dualResidual(c, r)
	size := maxAbs(r)
	m.dualResidual = max(m.dualResidual, size)
	if c.feasible = size <= roundingLevel*maxAbs(slack) && math.Abs(dense.Dot(r, x)) <= negligibleShare*gap; c.feasible {
		return
	}
	dense.Mul(w.team, n, r, z, product)
	dense.Mul(w.team, n, x, product, r)
	dense.Symmetrize(n, 1, r, 0, product)
	c.apply(1, product, s.front(s.base, c.node))
}

// largest returns the largest magnitude in a vector by slot.
func (s *solver) largest(v []float64) float64 {
	s.opt.Team.Run(len(s.chunks), func(_, i int) { s.peaks[i] = maxAbs(s.chunks[i].slots.of(v)) })
	return maxAbs(s.peaks)
}
