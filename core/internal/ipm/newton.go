package ipm

import (
	"context"

	"github.com/bramble-sdp/bramble/internal/dense"
)

// Near an optimum, rounding can leave the normal matrix indefinite. Dropping
// the pivots that fail is free, and mostly harmless. Once it has spoilt a
// direction, the diagonal is raised instead, by a share that grows until no
// pivot fails, and conjugate gradients make up the difference.
const firstRaise, raiseFactor, lastRaise = 0x1p-51, 4, 1e-9

// From then on X•S is not pushed below restingShare of what is wanted. The
// directions shrink as the iterate settles there, and their errors with them.
const restingShare = 0.4

// newton factors the normal matrix and returns the step of one iteration.
func (s *solver) newton(ctx context.Context, now measures) step {
	for {
		s.setSide(ctx, target{mu: s.mu})
		floor := pivotFloor
		if s.opt.Accept != nil && !s.searched && len(s.cones) > 0 {
			floor, s.searched = parallelPivot, true
		}
		replaced, err := s.factor.ComputeAndSolve(ctx, s.assemble, floor, s.dy)
		if err != nil {
			return step{}
		}
		if replaced > 0 && floor == parallelPivot {
			s.parallel = true
			continue
		}
		if replaced > 0 && s.raise > 0 && s.raise < lastRaise {
			s.raise *= raiseFactor
			continue
		}
		affine := s.predict(ctx, now)
		aim := target{mu: s.mu, centre: s.rule.centring(now, affine) * now.gap / s.degree, corrector: true}
		if s.raise > 0 {
			aim.centre = max(aim.centre, min(s.mu, restingShare*s.wantedGap/s.degree))
		}
		t, sound := s.correct(ctx, aim), true
		if s.needsChecking(now, replaced) {
			t, sound = s.refine(ctx, now, aim, t)
		}
		if sound || s.raise > 0 || ctx.Err() != nil {
			s.rule.learn(t)
			return s.rule.damped(t)
		}
		s.raise = firstRaise
		s.forgetDirection()
		s.advance(ctx, step{})
	}
}

// needsChecking reports whether a direction is worth testing against the
// operator. Without blocks that costs next to nothing. After a feasible start the
// misses grow slowly, and the residual shows the last one.
func (s *solver) needsChecking(now measures, replaced int) bool {
	switch {
	case s.raise > 0 || len(s.cones) == 0:
		return true
	case !s.startedFeasible:
		return s.best < refineBelow || replaced > 0
	}
	return s.best < refineBelow && (replaced > 0 || missGrowth*now.primalResidual > s.wantedMiss())
}

// forgetDirection clears a direction, which may hold numbers that are not finite.
func (s *solver) forgetDirection() {
	clear(s.dx)
	clear(s.ds)
	clear(s.dy)
	clear(s.delta)
}

func (s *solver) raiseDiagonal(front *dense.Front) {
	if s.raise > 0 {
		for i := range front.Size {
			front.Row(i)[0] *= 1 + s.raise
		}
	}
}
