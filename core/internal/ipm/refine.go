package ipm

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/bramble-sdp/bramble/internal/dense"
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

// missGrowth is far more than a miss grows by in one iteration, while no pivot fails.
const missGrowth = 1000

func (s *solver) wantedMiss() float64 {
	wanted := missOfTolerance * s.strictness * s.opt.Tolerance * (1 + s.bMax)
	if s.opt.Accept != nil {
		wanted *= missReserve
	}
	if s.polishing {
		wanted = min(wanted, polishedMiss*(1+s.bMax))
	}
	return wanted
}

// refine repairs a direction that the ill-conditioned normal matrix has left
// short of A·dx = b − Ax, by iterative refinement against the operator itself.
// It reports whether the direction is then sound.
func (s *solver) refine(ctx context.Context, now measures, aim target, t step) (step, bool) {
	remainder := s.base // which has served
	if s.startedFeasible {
		remainder = s.residual
	}
	enough := max(s.wantedMiss(), missOfResidual*now.primalResidual)
	miss := s.measureMiss(ctx, remainder)
	for range refinements {
		if miss <= enough || ctx.Err() != nil {
			break
		}
		if s.raise > 0 {
			s.conjugate(ctx, aim, remainder, enough)
		} else {
			s.factor.Solve(remainder)
		}
		t = s.amend(ctx, aim, remainder)
		before := miss
		if miss = s.measureMiss(ctx, remainder); miss > before && s.raise > 0 {
			return s.amend(ctx, aim, floats.ScaleTo(remainder, -1, s.krylov.best)), false
		} else if miss > before/2 {
			break
		}
	}
	return t, miss <= unsound*enough
}

// amend adds a correction to dy, and its consequences to the direction.
func (s *solver) amend(ctx context.Context, aim target, correction []float64) step {
	return s.probe(ctx, longestStep, func(w *worker, c *chunk, t *step) {
		dense.Axpy(1, c.slots.of(correction), c.slots.of(s.dy))
		for k := c.cones.from; k < c.cones.to; k++ {
			s.refineCone(w, &s.cones[k], correction, t)
		}
		s.refineScalars(c.columns, aim, correction, t)
	})
}

// measureMiss sets the remainder to b − Ax − A·dx and returns its size.
func (s *solver) measureMiss(ctx context.Context, remainder []float64) float64 {
	s.eachChunk(ctx, func(_ *worker, _ int, c *chunk) {
		if s.startedFeasible { // the remainder has taken the residual's place
			copy(c.slots.of(remainder), c.slots.of(s.b))
			s.applyBlocks(c, -1, s.x, c.slots.of(remainder))
			for j := c.columns.from; j < c.columns.to; j++ {
				s.addColumn(j, -s.scalars[j].x, remainder)
			}
		} else {
			copy(c.slots.of(remainder), c.slots.of(s.residual))
		}
		s.applyBlocks(c, -1, s.dx, c.slots.of(remainder))
		for j := c.columns.from; j < c.columns.to; j++ {
			s.addColumn(j, -s.delta[j].x, remainder)
		}
	})
	s.layout.Collect(remainder)
	return s.largest(remainder)
}

func (s *solver) refineCone(w *worker, c *cone, correction []float64, t *step) {
	change := s.negatedAdjoint(w, c, correction)
	var ds []float64
	if s.startedFeasible {
		ds = s.dualDirection(w, c)
	} else {
		ds = c.of(s.ds)
		dense.Axpy(1, change, ds)
	}
	_, product := s.sandwich(w, c, change)
	dense.Symmetrize(int(c.order), -1, product, 1, c.of(s.dx))
	s.shorten(w, c, ds, t)
}
