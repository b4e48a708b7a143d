package ipm

import (
	"context"

	"github.com/bramble-sdp/bramble/internal/dense"
)

// sampled is about how many small blocks the predictor's step is tried on. It only
// sets σ, and among more the rarest would decide.
const sampled = 1024

// predict completes the affine direction from dy, and finds how far it leads.
// It leaves the second-order term T in dx.
func (s *solver) predict(ctx context.Context, now measures) step {
	aim, every := target{mu: s.mu}, int32(1)
	if s.startedFeasible {
		every += int32(len(s.cones) / sampled)
	}
	affine := s.probe(ctx, 1, func(w *worker, c *chunk, t *step) {
		for _, r := range c.runs {
			copy(s.dx[r.from:r.to], s.x[r.from:r.to])
		}
		for k := c.cones.from; k < c.cones.to; k++ {
			cone := &s.cones[k]
			n, dx, ds := int(cone.order), cone.of(s.dx), s.dualDirection(w, cone)
			scaled, product := s.sandwich(w, cone, ds)
			dense.Symmetrize(n, -1, product, -1, dx)
			if k%every == 0 || n > plainOrder {
				s.shorten(w, cone, ds, t)
			}
			if !s.startedFeasible {
				t.dxS += dense.Dot(dx, cone.of(s.s))
				t.xDs += dense.Dot(cone.of(s.x), ds)
				t.dxDs += dense.Dot(dx, ds)
			}
			dense.Mul(w.team, n, dx, scaled, product)
			dense.Symmetrize(n, 1+s.rule.overshoot, product, 0, dx)
		}
		s.directScalars(c.columns, aim, t)
		if dy := c.slots.of(s.dy); s.startedFeasible { // dS = −Aᵀdy, and A(dX) is the residual
			t.dxDs = -dense.Dot(c.slots.of(s.residual), dy)
			t.xDs = -dense.Dot(c.slots.of(s.b), dy) - t.dxDs
		}
	})
	if s.startedFeasible {
		affine.dxS = -now.gap - affine.xDs
	}
	return affine
}

// correct finds the direction towards the point of the central path at aim.centre.
func (s *solver) correct(ctx context.Context, aim target) step {
	if s.setSide(ctx, aim); ctx.Err() == nil {
		s.factor.Solve(s.dy)
	}
	return s.probe(ctx, longestStep, func(w *worker, c *chunk, t *step) {
		if c.axpy(1, s.x, s.dx); !s.startedFeasible {
			c.axpy(-aim.centre, s.z, s.dx)
		}
		for k := c.cones.from; k < c.cones.to; k++ {
			cone := &s.cones[k]
			ds := s.dualDirection(w, cone)
			_, product := s.sandwich(w, cone, ds)
			dense.Symmetrize(int(cone.order), -1, product, -1, cone.of(s.dx))
			if s.startedFeasible && cone.liftable && s.lift(w, cone, aim, t.primal) {
				s.shortenDual(w, cone, ds, t)
			} else {
				s.shorten(w, cone, ds, t)
			}
		}
		s.directScalars(c.columns, aim, t)
	})
}

// setSide puts the right-hand side in dy. After a feasible start it takes σμ·Z from T
// first, which saves a pass. Other programs may be too ill-conditioned to mix the two.
func (s *solver) setSide(ctx context.Context, aim target) {
	s.eachChunk(ctx, func(w *worker, _ int, c *chunk) {
		side := c.slots.of(s.dy)
		switch copy(side, c.slots.of(s.base)); {
		case aim.corrector && s.startedFeasible:
			c.axpy(-aim.centre, s.z, s.dx)
			s.applyBlocks(c, 1, s.dx, side)
		case aim.corrector:
			barrier := room(&w.barrier, len(side))
			clear(barrier)
			s.applyBlocks(c, 1, s.z, barrier)
			s.applyBlocks(c, 1, s.dx, side)
			dense.Axpy(-aim.centre, barrier, side)
		}
		s.addScalarsToSide(c.columns, aim)
	})
}

// applyBlocks adds scale·A(m), for the blocks of a chunk, to its part of a vector by slot.
func (s *solver) applyBlocks(c *chunk, scale float64, m, out []float64) {
	for k := c.cones.from; k < c.cones.to; k++ {
		cone := &s.cones[k]
		cone.apply(scale, m[cone.offset:], out[s.layout.Start[cone.node]-c.slots.from:])
	}
}

// dualDirection sets a block of dS from dy. It may be in the worker's space.
func (s *solver) dualDirection(w *worker, c *cone) (ds []float64) {
	if s.startedFeasible {
		ds = room(&w.change, c.size())
	} else if ds = c.of(s.ds); !c.feasible {
		s.dualResidual(c, ds)
		c.subtractAdjoint(s.front(s.dy, c.node), ds)
		return ds
	}
	c.negatedAdjoint(s.front(s.dy, c.node), ds)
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
func (s *solver) shorten(w *worker, c *cone, ds []float64, t *step) {
	t.primal = dense.MaxStep(w.team, int(c.order), c.of(s.x), c.of(s.dx), t.primal, w.work)
	s.shortenDual(w, c, ds, t)
}

func (s *solver) shortenDual(w *worker, c *cone, ds []float64, t *step) {
	t.dual = dense.MaxStep(w.team, int(c.order), s.slackOf(w, c), ds, t.dual, w.work)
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
