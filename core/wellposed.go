package core

import (
	"context"
	"fmt"

	"github.com/bramble-sdp/bramble/core/internal/slater"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/referee"
)

const (
	// A proved bound within looseBound tolerances leaves no room for a descent that
	// the dual residual hides.
	looseBound = 10

	// The search for a point inside gets as many steps as the solve took, or leastSteps.
	leastSteps = 500
)

// wellPosed settles the optimum of a first-order method, which cannot bring its
// residuals down to rounding, by what the program shows on each side.
func (o *ownData) wellPosed(ctx context.Context) bool {
	return o.boundedBelow(ctx) && (o.first.report.PrimalBackward <= o.first.checker.Rounding() || o.hasRoom(ctx))
}

// boundedBelow reports whether a bound near the value can be proved. Where no variable
// has an upper end but the cost is definite, slightly smaller multipliers prove one.
func (o *ownData) boundedBelow(ctx context.Context) bool {
	report, y := o.first.report, o.first.point.Y
	if bound, ok := o.first.checker.Bound(ctx, y, report); ok && report.Gap(bound) <= looseBound*o.Tolerance {
		return true
	}
	smaller := make([]float64, len(y))
	dense.Axpy(1-looseBound/2*o.Tolerance, y, smaller)
	return o.first.checker.InsideDual(ctx, smaller)
}

// hasRoom runs the method again, in search of a point well inside the feasible set.
func (o *ownData) hasRoom(ctx context.Context) bool {
	search := slater.New(o.m, o.first.point)
	if search == nil {
		return false
	}
	c, err := o.contender(search.Narrow, o.result.Method)
	if err != nil {
		return false
	}
	method, limit := c.start(nil, o.MaxMemory), max(o.result.Iterations, leastSteps)
	for steps := 0; steps < limit && ctx.Err() == nil; {
		before := steps
		if steps = method.Advance(ctx, limit).Steps; search.Ends(method.Offer(0).Point) {
			return true
		} else if steps == before {
			break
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
