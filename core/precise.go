package core

import (
	"context"
	"time"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/core/internal/precise"
	"github.com/bramble-sdp/bramble/internal/memory"
)

// The precise stage runs only within a budget. Its time is a forecast, so the
// machine does not change the answer.
const (
	// lastResort is for a program that would otherwise end Inaccurate. One that
	// takes at most lastResortRatio times an ordinary attempt may take longer.
	lastResort      = 10 * time.Second
	lastResortRatio = 50

	// secondOpinion is for an optimum that is not quite settled. With more than
	// smallProgram coefficients, it is not worth the forecast.
	secondOpinion = 50 * time.Millisecond
	smallProgram  = 1000

	// closeLook is for a side that has shown no interior, where a wrong status may
	// hide. Beyond modestProgram coefficients, that is out of reach.
	closeLook     = time.Second
	modestProgram = 20_000
)

// executePrecisely is execute for the precise stage. It returns nil if that would
// take more than the budget, or would not fit.
func (r *run) executePrecisely(ctx context.Context, way route, opt block.Options, budget time.Duration, floor float64) (*block.Solution, error) {
	built, err := way.plan.Build(r.team)
	if err != nil {
		return nil, err
	}
	program, err := precise.Compile(built)
	if err != nil {
		return nil, err
	}
	allowed := float64(budget)
	if budget == lastResort {
		allowed = max(allowed, lastResortRatio*typicalIterations*way.plan.Time)
	}
	if fits := memory.Check(memory.Bytes(program.Bytes()+way.plan.Bytes+way.held), r.MaxMemory) == nil; !fits || program.Time(way.last != nil) > allowed {
		return nil, nil
	}
	sol := program.Solve(ctx, opt, way.last, floor)
	r.result.Iterations += sol.Iterations
	return sol, nil
}
