package core

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/core/internal/check"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/core/internal/presolve"
)

// A least trace has converged when it is known to traceTolerance, at a point with
// a backward error under traceResidual.
const traceTolerance, traceResidual = 1e-3, 1e-9

// roundedResidual is as far as the precise stage follows data that are rounded. Below
// it, the path would lead to whatever their last bits happen to say.
const roundedResidual = 1e-14

// hasSolution reports whether the best point of an SDP stands for a true optimum. An
// interior on one side rules out a duality gap, but the other side may still have no
// feasible point. Only a program of modest size can afford to look into that.
func (q *inquiry) hasSolution(ctx context.Context) (bool, error) {
	q.interior.Dual = q.interior.Dual || q.best.checker.InsideDual(ctx, q.best.point.Y)
	switch {
	case !q.interior.Primal && !q.interior.Dual:
		return q.reaches(ctx)
	case q.interior.Primal && q.interior.Dual, len(q.m.Coefs) > modestProgram:
		return true, nil
	}
	if err := q.seekInterior(ctx); err != nil || q.interior.Primal && q.interior.Dual {
		return err == nil, err
	}
	least := block.Slowing
	if len(q.m.Coefs) > smallProgram { // its steps lose their digits before it can come to rest
		least = block.Unclear
	}
	attained, skipped, err := q.attains(ctx, closeLook, least)
	return attained || skipped, err
}

// seekInterior heads for the centre of a feasible set, until it meets a point inside. That
// is the primal one, unless it has shown such a point already.
func (q *inquiry) seekInterior(ctx context.Context) error {
	m, inside := withoutObjective(q.m), &q.interior.Primal
	if *inside {
		m, inside = recessionCone(q.m), &q.interior.Dual
	}
	t := tactic{tolerance: auxiliaryTolerance, silent: true, signs: &q.signs}
	t.visit = until(func(context.Context, *model.Point) bool { return *inside })
	_, err := q.attempt(ctx, m, t)
	return err
}

// reaches reports whether the best point's value is that of a feasible point, to the
// tolerance. Without an interior a small residual does not show that: points can
// come ever closer to the constraints and never meet them. Such points must grow as
// their residual falls. The precise stage sees that, or the chain of faces that hides it.
// A least trace is cheaper for a large program, but sees only the growth.
func (q *inquiry) reaches(ctx context.Context) (bool, error) {
	if len(q.m.Coefs) <= modestProgram {
		if attained, skipped, err := q.attains(ctx, closeLook, block.Slowing); !skipped || err != nil {
			return attained, err
		}
	}
	if q.attained {
		return true, nil
	}
	if bounded, err := q.hasLeastTrace(ctx); bounded || err != nil {
		return bounded, err
	}
	attained, _, err := q.attains(ctx, lastResort, block.Slowing)
	return attained, err
}

// attains follows the precise stage far below rounding, to see if it comes to rest.
func (q *inquiry) attains(ctx context.Context, budget time.Duration, least block.Course) (attained, skipped bool, err error) {
	var limit, doubt float64
	t := tactic{precise: budget, silent: true}
	if !q.m.Digits().Unrounded() {
		t.floor = roundedResidual
	}
	t.visit = func(ctx context.Context, p *model.Point) block.Verdict {
		// A best point that the limit bears out is kept, as its smaller multipliers may prove a bound.
		report, _ := q.best.checker.Measure(ctx, p, q.Tolerance) // the value never fails
		if limit, doubt = report.Value, 0; report.Miss() <= witnessMiss && q.best.report.Backward() <= report.Backward() {
			doubt = report.Miss() // a point that stopped short cannot refute a more exact one by less
		}
		if !q.best.optimal() || q.best.report.Gap(limit) > q.Tolerance/2 {
			q.best.visit(ctx, p)
		}
		return block.Taken
	}
	for _, t.Options = range [...]presolve.Options{{}, {Fitted: true}, {Literal: true}} {
		end, err := q.attempt(ctx, q.m, t)
		if attained = q.cover(end.courses, least) && q.best.report.Gap(limit) <= q.Tolerance+doubt; attained || end.skipped || err != nil || budget > closeLook {
			return attained, end.skipped, err
		}
	}
	return false, false, nil
}

// hasLeastTrace seeks the point of least trace among those that are as good as the
// best. If that grows, its drift stays a fixed share of its trace.
func (q *inquiry) hasLeastTrace(ctx context.Context) (found bool, err error) {
	value := q.best.report.Value
	m := leastTraceBelow(q.m, value+2*q.Tolerance*max(1, math.Abs(value)))
	checker := check.New(m, q.team)
	for _, t := range [...]tactic{plain, patient} {
		t.silent, t.tolerance = true, 100*traceResidual
		t.visit = until(func(ctx context.Context, p *model.Point) bool {
			report, _ := checker.Measure(ctx, p, traceTolerance) // if it fails, the miss is infinite
			found = report.Miss() <= traceTolerance && report.PrimalBackward <= traceResidual
			return found
		})
		if _, err = q.attempt(ctx, m, t); found || err != nil {
			break
		}
	}
	return found, err
}

// leastTraceBelow returns the program that minimises the trace of the blocks, in
// their natural units, among the points of m with an objective of at most level.
func leastTraceBelow(m *model.Model, level float64) *model.Model {
	out := &model.Model{Blocks: m.Blocks, Scalars: m.Scalars, Rows: slices.Clip(m.Rows), RowStart: slices.Clip(m.RowStart), Coefs: slices.Clip(m.Coefs)}
	sizes := presolve.DiagonalSizes(m)
	for b, block := range m.Blocks {
		for i := range int32(block.Order) {
			out.Objective = append(out.Objective, model.Coef{Block: int32(b), I: i, J: i, Value: 1 / sizes[len(out.Objective)]})
		}
	}
	if len(m.Objective) > 0 {
		out.Coefs = append(out.Coefs, m.Objective...)
		out.EndRow(model.Range(AtMost(level - m.Offset)))
	}
	return out
}
