package core

import (
	"context"
	"fmt"
	"math"

	"github.com/bramble-sdp/bramble/core/internal/face"
	"github.com/bramble-sdp/bramble/core/internal/model"
)

// decideOnFace decides the model on a face of its cones, if it finds one. It looks only once.
func (q *inquiry) decideOnFace(ctx context.Context) (Status, error) {
	if q.reduced || q.best.checker.Linear() {
		return Inaccurate, nil
	}
	q.reduced = true
	f := face.Find(ctx, q.m)
	if f == nil {
		return Inaccurate, nil
	}
	if _, err := decompose(ctx, q.team, f.Model, &q.Settings); err != nil {
		return Inaccurate, err
	}
	inner := q.inquire(f.Model)
	inner.reduced = true
	status, err := inner.decide(ctx)
	switch status {
	case Optimal:
		f.Restore(inner.best.point.Factors)
		status = statusIf(q.adoptOptimum(ctx, f, inner.best), Optimal)
	case Infeasible:
		if !eachLift(1/q.best.checker.Rounding(), func(t float64) bool { return q.separates(ctx, f.Lift(q.m, inner.ray.Y, t)) }) {
			q.ray, q.onFace = inner.ray, true
		}
	case Unbounded:
		f.Restore(inner.ray.Factors)
		q.ray = inner.ray
	}
	if status != Inaccurate {
		note := fmt.Sprintf("the program has no interior, and facial reduction took %d of the rows out of its blocks", f.Dimensions)
		if q.onFace {
			note += "; the multipliers hold only for what is left, and are no solution of the dual as stated"
		}
		q.notes = append(q.notes, note)
	}
	return status, err
}

// eachLift tries weights for the rows that expose a face, up to a limit.
func eachLift(limit float64, try func(t float64) bool) bool {
	for t := 1.0; t <= limit; t *= 10 {
		if try(t) {
			return true
		}
	}
	return false
}

// adoptOptimum makes the optimum of a face, whose factors are restored, the best
// point. It has multipliers for the whole cone if there are any to be found.
//
// A large enough weight brings any slack within the tolerance, even where the dual
// has no such solution. So a large one counts only if it leaves no residual at all.
func (q *inquiry) adoptOptimum(ctx context.Context, f *face.Face, inner *incumbent) bool {
	modest := max(1, math.Abs(inner.report.Value)) / math.Sqrt(q.Tolerance)
	primalResidual := 0.0
	if eachLift(modest/math.Sqrt(q.Tolerance)/q.Tolerance, func(t float64) bool {
		p := &model.Point{Factors: inner.point.Factors, Scalars: inner.point.Scalars, Y: f.Lift(q.m, inner.point.Y, t)}
		report, _ := q.best.checker.Measure(ctx, p, q.Tolerance) // if it fails, the miss is infinite
		if primalResidual = report.PrimalResidual; report.Miss() > q.Tolerance || t > modest && report.DualResidual > 0 {
			return false
		}
		q.best.point, q.best.report = p, report
		return true
	}) {
		return true
	}
	if primalResidual > q.Tolerance {
		return false
	}
	inner.report.PrimalResidual = primalResidual
	q.best, q.onFace = inner, true
	return true
}
