package bramble

import (
	"context"
	"fmt"

	"github.com/bramble-sdp/bramble/core"
)

// Solve solves any semidefinite or linear program, such as the packages
// core/sdpa and core/mps read. The result has a [Result.Program]. It has a proved
// bound only where the data allow one, and no certificate.
func Solve(ctx context.Context, p *core.Problem, opts *Options) (*Result, error) {
	r := start("solve", programInput(p), opts)
	o := &r.opts
	sol, err := core.Solve(ctx, p, &core.Settings{
		Tolerance: o.Tolerance, Method: o.Method, MaxIterations: o.MaxIterations,
		Threads: o.Threads, MaxMemory: o.MaxMemory, Seed: o.Seed, Progress: r.progress(1),
	})
	if err != nil {
		return nil, err
	}
	res := r.result
	res.Status, res.Method, res.Width, res.Iterations = sol.Status, sol.Method, Width(sol.Width), sol.Iterations
	res.Program, res.Robust, res.BagSizes = sol, (*Robust)(sol.Robust), sol.BagSizes
	res.OnFace = sol.OnFace
	r.warn(sol.Notes...)
	if sol.Status != core.Infeasible && sol.Status != core.Unbounded {
		r.recordPoint(sol, p.Maximize)
	}
	return r.finish(), nil
}

// Residuals are the relative violations of a program and of its dual.
type Residuals struct {
	Primal Number `json:"primal"`
	Dual   Number `json:"dual"`
	// DualValue is the dual objective, which is an estimate and no bound.
	DualValue Number `json:"dual_value"`
}

func (r *run) recordPoint(sol *core.Result, maximize bool) {
	res := r.result
	if res.Certified = sol.Certified; res.Certified {
		res.Bound = Number(sol.Bound)
	}
	if res.Value, res.Gap = Number(sol.Value), Number(sol.Gap); !res.Value.Finite() {
		return
	}
	res.Residuals = &Residuals{Primal: Number(sol.PrimalResidual), Dual: Number(sol.DualResidual), DualValue: Number(sol.DualValue)}
	pastBound := sol.Certified && (sol.Value > sol.Bound) == maximize
	if sol.Status != core.Optimal && (sol.PrimalResidual > res.Tolerance || pastBound) {
		r.warn(fmt.Sprintf("the point misses the constraints by %.2g, relative, so its objective may be better than the optimum", sol.PrimalResidual))
	}
}
