package core

import (
	"context"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/core/internal/presolve"
	"github.com/bramble-sdp/bramble/core/internal/simplex"
)

// wideSpan is how many binary places the data must cover before a few rows together
// can hide more than rounding shows.
const wideSpan = 16

// decideRationally has the last word on a small linear program: if it is still
// Inaccurate, if its optimum is not settled, or if its data are unrounded and wide.
// Rounded data keep their status unless the exact answer passes the usual checks,
// since that answer may be an accident of their last bits.
func (q *inquiry) decideRationally(ctx context.Context, status Status) Status {
	if !q.best.checker.Linear() || !simplex.Fits(len(q.m.Rows), len(q.m.Scalars)+int(q.m.Vertices()[len(q.m.Blocks)])) {
		return status
	}
	digits := q.m.Digits()
	for _, c := range q.m.Objective {
		digits.Add(c.Value)
	}
	sure, wide := status != Inaccurate && (status != Optimal || q.settled()), digits.Unrounded() && digits.Span() >= wideSpan
	if sure && !wide {
		return status
	}
	red := presolve.Reduce(ctx, q.m, presolve.Options{Literal: true})
	if red.Model == nil {
		return status
	}
	p, outcome := simplex.Solve(ctx, red.Model)
	if p == nil {
		return status
	}
	red.Restore(p)
	exact := q.inquire(q.m)
	truth, shown := Optimal, false
	switch outcome {
	case block.PrimalInfeasible:
		truth, shown = Infeasible, exact.separates(ctx, p.Y)
	case block.DualInfeasible:
		truth, shown = Unbounded, exact.descends(p)
	default:
		shown = exact.best.visit(ctx, p) == block.Taken
	}
	switch {
	case status == truth && (truth != Optimal || q.best.report.Gap(exact.best.report.Value) <= q.Tolerance):
		return status
	case !shown && !digits.Unrounded():
		return status
	case truth == Optimal:
		q.best = exact.best
	}
	q.ray = exact.ray
	return statusIf(shown, truth)
}
