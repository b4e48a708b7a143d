package ipm

import (
	"context"

	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/memory"
)

// A direction is good enough when it misses Ax = b by less than these shares
// of the tolerance or of the present residual. A caller that judges iterates
// itself does so in other units, which calls for a reserve.
const (
	missOfTolerance = 0.01
	missOfResidual  = 0.05
	missReserve     = 0.01
)

// polishedMiss is the relative miss that is good enough at any tolerance.
const polishedMiss = 1e-15

// unsound is how many times good enough a miss must be to spoil a direction.
const unsound = 10

// refine repairs a direction that the ill-conditioned normal matrix has left
// short of A·dx = b − Ax, by iterative refinement against the operator itself.
// It reports whether the direction is then sound.
func (s *solver) refine(ctx context.Context, now measures, aim target, t step) (step, bool) {
	if s.remainder == nil {
		s.remainder, s.correction = memory.Make[float64](len(s.b)), memory.Make[float64](len(s.b))
	}
	wanted := missOfTolerance * s.strictness * s.opt.Tolerance * (1 + s.bMax)
	if s.opt.Accept != nil {
		wanted *= missReserve
	}
	if s.polishing {
		wanted = min(wanted, polishedMiss*(1+s.bMax))
	}
	enough := max(wanted, missOfResidual*now.primalResidual)
	miss := s.measureMiss(ctx)
	for range refinements {
		if miss <= enough || ctx.Err() != nil {
			break
		}
		if s.raise > 0 {
			s.conjugate(ctx, aim, enough)
		} else {
			s.factor.Solve(s.remainder)
		}
		s.correction, s.remainder = s.remainder, s.correction
		t = s.amend(ctx, aim)
		before := miss
		if miss = s.measureMiss(ctx); miss > before && s.raise > 0 {
			for i := range s.correction {
				s.correction[i] = -s.correction[i]
			}
			return s.amend(ctx, aim), false
		} else if miss > before/2 {
			break
		}
	}
	return t, miss <= unsound*enough
}

// amend adds the correction to dy, and its consequences to the direction.
func (s *solver) amend(ctx context.Context, aim target) step {
	return s.probe(ctx, longestStep, func(w *worker, c *chunk, t *step) {
		dense.Axpy(1, c.slots.of(s.correction), c.slots.of(s.dy))
		for k := c.cones.from; k < c.cones.to; k++ {
			s.refineCone(w, &s.cones[k])
			s.shorten(w, &s.cones[k], t)
		}
		s.refineScalars(c.columns, aim, t)
	})
}

// measureMiss sets the remainder to b − Ax − A·dx and returns its size.
func (s *solver) measureMiss(ctx context.Context) float64 {
	s.eachChunk(ctx, func(_ *worker, _ int, c *chunk) {
		copy(c.slots.of(s.remainder), c.slots.of(s.residual))
		for k := c.cones.from; k < c.cones.to; k++ {
			cone := &s.cones[k]
			cone.apply(-1, cone.of(s.dx), s.front(s.remainder, cone.node))
		}
		for j := c.columns.from; j < c.columns.to; j++ {
			s.addColumn(j, -s.delta[j].x, s.remainder)
		}
	})
	s.layout.Collect(s.remainder)
	return s.largest(s.remainder)
}

func (s *solver) refineCone(w *worker, c *cone) {
	change := s.negatedAdjoint(w, c, s.correction)
	dense.Axpy(1, change, c.of(s.ds))
	_, product := s.sandwich(w, c, change)
	dense.Symmetrize(int(c.order), -1, product, 1, c.of(s.dx))
}
