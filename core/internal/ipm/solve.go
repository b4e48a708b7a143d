// Package ipm is Mehrotra's predictor-corrector method in the HKM direction,
// for a block program. With Z = S⁻¹ and R = C − S − Aᵀy, a direction solves
//
//	A(X (Aᵀdy) Z) = b − σμ·A(Z) + A(X R Z) + A(T)
//	dS = R − Aᵀdy
//	dX = σμ·Z − X − sym(X dS Z) − T
//
// where T is zero in the predictor, and sym(dX dS Z) of the predictor in the
// corrector. The matrix on the left is factored along the program's tree.
package ipm

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/sideline"
)

const (
	defaultIterations = 200

	// pivotFloor is the share of its diagonal below which a pivot is noise.
	// Overlapping bags make the optimum degenerate, so such pivots are normal.
	pivotFloor = 1e-15

	refineBelow = 1e-4 // the error under which steps are checked against the true operator
	refinements = 3
)

// Solve runs the method. It fails only if it would need more than maxMemory
// bytes; zero sets no limit.
func Solve(ctx context.Context, p *block.Program, opt block.Options, maxMemory int64) (*block.Solution, error) {
	s, err := compile(p, opt)
	if err != nil {
		return nil, err
	}
	need := s.bytes()
	if err := memory.Check(need, maxMemory); err != nil {
		return nil, err
	}
	sideline.Wait(ctx)
	memory.Tidy(need)
	defer memory.Tidy(need)
	s.allocate()
	s.start(ctx)
	s.rule, s.strictness = s.chooseRule(), 1
	outcome, iterations := s.iterate(ctx)
	return s.solution(outcome, iterations), nil
}

// Need returns the least maxMemory that Solve accepts.
func Need(p *block.Program, opt block.Options) (int64, error) {
	s, err := compile(p, opt)
	if err != nil {
		return 0, err
	}
	return s.bytes(), nil
}

func (s *solver) iterate(ctx context.Context) (block.Outcome, int) {
	limit := s.opt.MaxIterations
	if limit <= 0 {
		limit = defaultIterations
	}
	var taken step
	for iteration := 0; ; iteration++ {
		s.ease()
		now := s.advance(ctx, taken)
		if ctx.Err() != nil {
			s.keepPrevious(taken)
			return block.Cancelled, iteration
		}
		if outcome, stop := s.judge(iteration, now, taken); stop {
			return outcome, iteration
		}
		if iteration >= limit {
			return block.IterationLimit, iteration
		}
		taken = s.newton(ctx, now)
		if ctx.Err() != nil {
			return block.Cancelled, iteration
		}
		if !s.finite(taken) {
			return block.Stalled, iteration
		}
	}
}

// finite reports whether a step can be taken and, if need be, taken back.
func (s *solver) finite(t step) bool {
	s.opt.Team.Run(len(s.chunks), func(_, i int) {
		dy := s.chunks[i].slots.of(s.dy)
		s.peaks[i] = dense.Dot(dy, dy)
	})
	sum := t.primal + t.dual + floats.Sum(s.peaks)
	return !math.IsNaN(sum) && !math.IsInf(sum, 0)
}

// step holds the step lengths of a direction, and what it does to X•S.
type step struct {
	primal, dual   float64
	dxS, xDs, dxDs float64
}
