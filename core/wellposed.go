package core

import (
	"context"
	"fmt"

	"github.com/bramble-sdp/bramble/core/internal/check"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/core/internal/slater"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/referee"
)

const (
	// A proved bound within looseBound tolerances leaves no room for a descent that
	// the dual residual hides.
	looseBound = 100

	// A search for a point inside gets twice the steps that the solve took, or leastSteps.
	leastSteps = 500
)

// wellPosed settles the optimum of a first-order method, which cannot bring its
// residuals down to rounding, by what the program shows on each side.
func (o *ownData) wellPosed(ctx context.Context) bool {
	// Residuals at rounding level excuse one side, but not both: there may be a duality gap.
	if report, rounding := o.first.report, o.first.checker.Rounding(); report.PrimalBackward > rounding {
		return (report.DualBackward <= rounding || o.boundedBelow(ctx)) && o.hasRoom(ctx)
	}
	return o.boundedBelow(ctx)
}

// boundedBelow reports whether a bound near the value can be proved. Multipliers on
// the boundary prove one only if the variables have upper ends, so they are mixed
// with a little of some that are inside: zero, or those of a program with lower costs.
func (o *ownData) boundedBelow(ctx context.Context) bool {
	report, y := o.first.report, o.first.point.Y
	proves := func(y []float64, shift check.Report) bool {
		bound, ok := o.first.checker.Bound(ctx, y, shift)
		return ok && report.Gap(bound) <= looseBound*o.Tolerance
	}
	mixed := func(share float64, inside []float64) []float64 {
		out := make([]float64, len(y))
		dense.Axpy(1-share, y, out)
		dense.Axpy(share, inside, out)
		return out
	}
	if proves(y, report) || proves(mixed(looseBound/2*o.Tolerance, make([]float64, len(y))), check.Report{}) {
		return true
	}
	cheaper, share := slater.Cheapened(o.m, report.DualResidual)
	return o.rerun(ctx, cheaper, func(p *model.Point) bool { return proves(mixed(share, p.Y), check.Report{}) })
}

// hasRoom reports whether some point is well inside the feasible set.
func (o *ownData) hasRoom(ctx context.Context) bool {
	search := slater.New(o.m, o.first.point)
	return search != nil && (search.Ends(o.first.point) || o.rerun(ctx, search.Narrow, search.Ends))
}

// rerun sets the method to another model, until some iterate will do.
func (o *ownData) rerun(ctx context.Context, m *model.Model, enough func(*model.Point) bool) bool {
	c, err := o.contender(m, o.result.Method)
	if err != nil {
		return false
	}
	method, limit := c.start(nil, o.MaxMemory), max(2*o.result.Iterations, leastSteps)
	for before, steps := -1, 0; before < steps && steps < limit && ctx.Err() == nil; {
		if before, steps = steps, method.Advance(ctx, limit).Steps; enough(method.Offer(0).Point) {
			return true
		}
	}
	return false
}

// consult leaves an optimum that a first-order method could not settle to IPM, if that
// is affordable. Auto takes its answer whole. A method that was named keeps its point.
func (o *ownData) consult(ctx context.Context) error {
	method := o.result.Method
	time, err := o.survey(ctx, referee.Search{})
	status, agreed := Inaccurate, false
	other := o.inquireAside(o.m)
	if err == nil && time <= treeAllowance {
		status, err = other.decide(ctx)
		agreed = status == Optimal && o.first.agrees(other.best)
	}
	switch {
	case err != nil && ctx.Err() == nil && !isRefusal(err):
		return err
	case other.ray != nil || status == Optimal && !agreed && o.Method == Auto:
		o.result.Method, o.result.Iterations = IPM, other.result.Iterations
		o.result.Notes = append(o.result.Notes, fmt.Sprintf("%v came within the tolerance at a false optimum, so ipm took over", method))
		o.result.forgetPoint()
		return o.conclude(ctx, other, status, nil)
	case agreed:
	case ctx.Err() != nil:
		o.result.Status = StatusOf(ctx)
	case status == Optimal:
		o.result.Status = Inaccurate
		o.result.Notes = append(o.result.Notes, fmt.Sprintf("the point meets the tolerance, but ipm finds the optimum at %.9g", o.sense*other.best.report.Value))
	default:
		o.result.Status = Inaccurate
		o.result.Notes = append(o.result.Notes, "the point meets the tolerance, but the program could not be shown to be well posed, "+
			"so its optimum may be far from this value")
	}
	o.setIncumbent(ctx, o.first)
	return nil
}
