package core

import (
	"context"
	"errors"
	"math"

	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/grace"
	"github.com/bramble-sdp/bramble/internal/memory"
)

// solveChecked presolves, and lets only the model's own data decide the status.
func (r *run) solveChecked(ctx context.Context, m *model.Model) error {
	if need := memory.Bytes(checkedBytes(m)); memory.Check(need, r.MaxMemory) != nil {
		return &MemoryError{Width: r.result.Width, Need: need, Limit: r.MaxMemory}
	}
	q := r.inquire(m)
	decide := q.decide
	if r.Method == Robust {
		decide = q.decideByRobust
	}
	status, err := decide(ctx)
	return r.conclude(ctx, q, status, err)
}

// conclude reports how an inquiry ended.
func (r *run) conclude(ctx context.Context, q *inquiry, status Status, err error) error {
	r.result.Notes, r.result.Ray, r.result.OnFace = append(r.result.Notes, q.notes...), q.ray.export(), q.onFace
	switch {
	case status != Inaccurate:
	case ctx.Err() != nil:
		status = StatusOf(ctx)
	case r.spent():
		status = IterationLimit
	case errors.Is(err, ErrNoInterior), err != nil && q.best.point == nil:
		return err
	case err != nil:
		r.result.Notes = append(r.result.Notes, "a further attempt was given up: "+err.Error())
	case q.best.optimal():
		r.result.Notes = append(r.result.Notes, "the point meets the tolerance, but the program is so ill-posed that "+
			"its optimum may be far from this value, or it may have no feasible point at all")
	}
	if r.result.Status = status; q.ray == nil && q.best.point != nil {
		r.setIncumbent(ctx, q.best)
	}
	return nil
}

// setIncumbent reports a point, with the bound that its multipliers prove. A
// bound too weak to show an optimal point to be so is left out.
func (r *run) setIncumbent(ctx context.Context, best *incumbent) {
	report := best.report
	r.setIterate(Iterate{
		Primal: r.sense * report.Value, Dual: r.sense * report.DualValue,
		PrimalResidual: report.PrimalResidual, DualResidual: report.DualResidual,
	})
	finish, cancel := grace.Extend(ctx)
	defer cancel()
	if !math.IsNaN(report.DualResidual) {
		if bound, ok := best.checker.Bound(finish, best.point.Y, report); ok && (!best.optimal() || report.Gap(bound) <= r.Tolerance) {
			r.result.Bound, r.result.Certified, r.result.Gap = r.sense*bound, true, report.Gap(bound)
		}
	}
	r.setPoint(best.point)
}
