package ipm

import (
	"context"

	"github.com/bramble-sdp/bramble/internal/dense"
)

// predict completes the affine direction from dy, and finds how far it leads.
// It leaves the second-order term T in dx, and adds A(T) to the base of the
// right-hand side.
func (s *solver) predict(ctx context.Context) step {
	aim := target{mu: s.mu}
	return s.probe(ctx, 1, func(w *worker, c *chunk, t *step) {
		for k := c.cones.from; k < c.cones.to; k++ {
			cone := &s.cones[k]
			n := int(cone.order)
			x, dx, slack, ds := cone.of(s.x), cone.of(s.dx), s.slackOf(w, cone), s.dualDirection(w, cone)
			scaled, product := s.sandwich(w, cone, ds)
			copy(dx, x)
			dense.Symmetrize(n, -1, product, -1, dx)
			s.shorten(w, cone, slack, ds, t)
			t.dxS += dense.Dot(dx, slack)
			t.xDs += dense.Dot(x, ds)
			t.dxDs += dense.Dot(dx, ds)

			dense.Mul(w.team, n, dx, scaled, product)
			dense.Symmetrize(n, 1+s.rule.overshoot, product, 0, dx)
			cone.apply(1, dx, s.front(s.base, cone.node))
		}
		s.directScalars(c.columns, aim, t)
	})
}

// correct finds the direction towards the point of the central path at aim.centre.
func (s *solver) correct(ctx context.Context, aim target) step {
	if s.setSide(ctx, aim); ctx.Err() == nil {
		s.factor.Solve(s.dy)
	}
	return s.probe(ctx, longestStep, func(w *worker, c *chunk, t *step) {
		for k := c.cones.from; k < c.cones.to; k++ {
			cone := &s.cones[k]
			dx, ds := cone.of(s.dx), s.dualDirection(w, cone)
			_, product := s.sandwich(w, cone, ds)
			dense.Axpy(1, cone.of(s.x), dx)
			dense.Axpy(-aim.centre, cone.of(s.z), dx)
			dense.Symmetrize(int(cone.order), -1, product, -1, dx)
			s.shorten(w, cone, s.slackOf(w, cone), ds, t)
		}
		s.directScalars(c.columns, aim, t)
	})
}

// setSide puts the right-hand side in dy.
func (s *solver) setSide(ctx context.Context, aim target) {
	s.eachChunk(ctx, func(_ *worker, _ int, c *chunk) {
		copy(c.slots.of(s.dy), c.slots.of(s.base))
		for k := c.cones.from; k < c.cones.to && aim.corrector; k++ {
			cone := &s.cones[k]
			cone.apply(-aim.centre, cone.of(s.z), s.front(s.dy, cone.node))
		}
		s.addScalarsToSide(c.columns, aim)
	})
}

// dualDirection sets a block of dS from dy. It may be in the worker's space.
func (s *solver) dualDirection(w *worker, c *cone) (ds []float64) {
	switch {
	case s.startedFeasible:
		ds = room(&w.change, int(c.order))
		clear(ds)
	case c.feasible:
		ds = c.of(s.ds)
		clear(ds)
	default:
		ds = c.of(s.ds)
		s.dualResidual(c, ds)
	}
	c.subtractAdjoint(s.front(s.dy, c.node), ds)
	return ds
}

// sandwich returns m·Z and X·m·Z. The second may take the place of m.
func (s *solver) sandwich(w *worker, c *cone, m []float64) (scaled, product []float64) {
	n := int(c.order)
	w.reserve(n)
	scaled, product = w.left[:n*n], w.right[:n*n]
	dense.Mul(w.team, n, m, c.of(s.z), scaled)
	dense.Mul(w.team, n, c.of(s.x), scaled, product)
	return scaled, product
}

// shorten cuts the running step lengths down to what a block allows.
func (s *solver) shorten(w *worker, c *cone, slack, ds []float64, t *step) {
	n := int(c.order)
	t.primal = dense.MaxStep(w.team, n, c.of(s.x), c.of(s.dx), t.primal, w.work)
	t.dual = dense.MaxStep(w.team, n, slack, ds, t.dual, w.work)
}

// probe runs a pass in which each chunk shortens a step of its own.
func (s *solver) probe(ctx context.Context, limit float64, pass func(w *worker, c *chunk, t *step)) step {
	s.eachChunk(ctx, func(w *worker, index int, c *chunk) {
		t := step{primal: limit, dual: limit}
		pass(w, c, &t)
		s.probed[index] = t
	})
	all := step{primal: limit, dual: limit}
	for _, t := range s.probed {
		all.primal, all.dual = min(all.primal, t.primal), min(all.dual, t.dual)
		all.dxS += t.dxS
		all.xDs += t.xDs
		all.dxDs += t.dxDs
	}
	return all
}
