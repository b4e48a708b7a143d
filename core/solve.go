package core

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/core/internal/convert"
	"github.com/bramble-sdp/bramble/core/internal/ipm"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/grace"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/par"
	"github.com/bramble-sdp/bramble/internal/referee"
)

// Solve solves a problem. An error means that it is malformed or too large.
// Any other ending, the context's included, is a Result with its Status.
//
// Once ctx has ended, Solve returns within a second. On a very large program
// the step in progress may take longer. It is then left to finish in the
// background, and the Result has no point.
func Solve(ctx context.Context, p *Problem, settings *Settings) (*Result, error) {
	set, err := settings.withDefaults()
	if err != nil {
		return nil, err
	}
	m, err := p.flatten()
	if err != nil {
		return nil, err
	}
	r := &run{Settings: set, sense: p.sense(), idle: p.idleEntries(), result: Result{Method: max(set.Method, IPM)}}
	r.result.forgetPoint()
	if note := emptyRange(m); note != "" {
		r.result.Status, r.result.Notes = Infeasible, []string{note}
		return &r.result, nil
	}
	if ctx.Done() == nil {
		return r.solve(ctx, m)
	}
	return r.supervise(ctx, func() (*Result, error) { return r.solve(ctx, m) })
}

func (r *run) solve(ctx context.Context, m *model.Model) (*Result, error) {
	r.team = par.NewTeam(r.Threads)
	defer r.team.Close()
	var err error
	if judge := referee.From(ctx); judge != nil {
		terms := judge.Terms()
		m.Softness, m.Start = terms.Softness, model.Factor{Rank: terms.Start.Cols, Data: terms.Start.Data}
		err = r.choose(ctx, m, &refereed{run: r, m: m, referee: judge})
	} else {
		err = r.solveAlone(ctx, m)
	}
	if err != nil && errors.Is(err, ctx.Err()) {
		r.result.Status, err = StatusOf(ctx), nil
	}
	if err != nil {
		return nil, err
	}
	return &r.result, nil
}

// solveAlone is for a program that has no referee.
func (r *run) solveAlone(ctx context.Context, m *model.Model) (err error) {
	if r.result.Width, err = decompose(ctx, r.team, m, &r.Settings); err != nil {
		return err
	}
	r.result.BagSizes = bagSizes(m, r.result.Width)
	if r.Raw && r.Method != LowRank && r.Method != ADMM {
		return r.solveRaw(ctx, m)
	}
	return r.solveByOwnData(ctx, m)
}

// run is one call of Solve. Its methods return the context's error if that
// ends before they have an iterate.
type run struct {
	Settings
	sense   float64
	team    *par.Team
	convert convert.Options // zero, unless a test forces a form
	result  Result
	idle    []model.Coef // the objective's entries that were given as zero
	futile  bool         // no proof fits in memory, so no other method would do better

	forecasted restatement
}

// solveRaw takes the method's word for the status and the residuals.
func (r *run) solveRaw(ctx context.Context, m *model.Model) error {
	plan, err := r.plan(ctx, m, 0)
	if err != nil {
		return err
	}
	sol, err := r.execute(ctx, plan, r.options(plan.Form, 1))
	if err != nil {
		return err
	}
	r.result.Status = status(ctx, sol.Outcome, plan.Form)
	r.setIterate(r.iterate(sol.At, plan.Form, 1))

	finish, cancel := grace.Extend(ctx)
	defer cancel()
	point := plan.Recover(finish, r.team, sol)
	if len(point.Factors) < len(m.Blocks) {
		r.result.Status = StatusOf(ctx)
	}
	r.setPoint(point)
	return nil
}

// conversion completes the options of a conversion. They are the same for IPM and
// Robust, since the form that is cheaper for one is as a rule cheaper for the other.
func (s *Settings) conversion(opt convert.Options) convert.Options {
	opt.Threads, opt.MaxMemory = s.Threads, s.MaxMemory
	return opt
}

// forecastPlan chooses a conversion, and refuses one that will not fit beside the
// bytes that are held.
func (r *run) forecastPlan(ctx context.Context, m *model.Model, held float64) (*convert.Plan, error) {
	plan := convert.Choose(ctx, m, r.conversion(r.convert))
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if need := forecast(m, plan, held).Memory; memory.Check(need, r.MaxMemory) != nil {
		return plan, &MemoryError{Width: r.result.Width, Need: need, Limit: r.MaxMemory}
	}
	return plan, nil
}

// plan is forecastPlan for a method that is about to run. The forecast can miss
// updates that wait in a bushy tree, so a refusal counts them, if it can afford to
// build the program. Else a user who raised the limit would be refused again.
func (r *run) plan(ctx context.Context, m *model.Model, held float64) (*convert.Plan, error) {
	const affordable = 100e6 // under any limit
	plan, err := r.forecastPlan(ctx, m, held)
	refusal := (*MemoryError)(nil)
	if !errors.As(err, &refusal) || r.Method == Robust || plan.Bytes-plan.Factor > max(float64(r.MaxMemory)/2, affordable) {
		return plan, err
	}
	program, err := plan.Build(r.team)
	if err != nil {
		return nil, refusal
	}
	if need, err := ipm.Need(program, r.options(plan.Form, 1)); err == nil {
		refusal.Need = max(refusal.Need, need)
	}
	return nil, refusal
}

// execute builds the block program, runs the method and counts its iterations.
func (r *run) execute(ctx context.Context, plan *convert.Plan, opt block.Options) (*block.Solution, error) {
	program, err := plan.Build(r.team)
	if err != nil {
		return nil, err
	} else if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	var sol *block.Solution
	if r.Method == Robust {
		sol, err = r.runRobust(ctx, program, opt)
	} else {
		sol, err = ipm.Solve(ctx, program, opt, r.MaxMemory)
	}
	if refusal := (*memory.Error)(nil); errors.As(err, &refusal) {
		return nil, &MemoryError{Width: r.result.Width, Need: refusal.Need, Limit: refusal.Limit}
	} else if err != nil {
		return nil, err
	}
	r.result.Iterations += sol.Iterations
	return sol, nil
}

// options is for a program whose objective counts in the given unit.
func (r *run) options(form convert.Form, unit float64) block.Options {
	opt := block.Options{Tolerance: r.Tolerance, GapFloor: min(1, 1/unit), Seed: r.Seed, Team: r.team}
	if r.MaxIterations > 0 {
		opt.MaxIterations = r.MaxIterations - r.result.Iterations
	}
	if r.Progress != nil {
		opt.Progress = func(p block.Progress) {
			p.Iteration += r.result.Iterations
			r.Progress(r.iterate(p, form, unit))
		}
	}
	return opt
}

// iterate restates a method's progress for the problem, which in the entry
// form is the dual side of the block program.
func (r *run) iterate(p block.Progress, form convert.Form, unit float64) Iterate {
	if form == convert.EntryForm {
		p.Primal, p.Dual, p.PrimalResidual, p.DualResidual = -p.Dual, -p.Primal, p.DualResidual, p.PrimalResidual
	}
	p.Primal, p.Dual = r.sense*unit*p.Primal, r.sense*unit*p.Dual
	return Iterate(p)
}

func status(ctx context.Context, outcome block.Outcome, form convert.Form) Status {
	switch outcome {
	case block.Converged:
		return Optimal
	case block.IterationLimit:
		return IterationLimit
	case block.Cancelled:
		return StatusOf(ctx)
	case block.PrimalInfeasible, block.DualInfeasible:
		if (outcome == block.PrimalInfeasible) == (form == convert.BagForm) {
			return Infeasible
		}
		return Unbounded
	}
	return Inaccurate
}

func (r *run) setIterate(at Iterate) {
	r.result.Value, r.result.DualValue = at.Primal, at.Dual
	r.result.Gap = math.Abs(at.Primal-at.Dual) / max(1, math.Abs(at.Dual))
	r.result.PrimalResidual, r.result.DualResidual = at.PrimalResidual, at.DualResidual
}

func (r *run) setPoint(point *model.Point) {
	for i := range point.Y {
		point.Y[i] *= r.sense
	}
	r.result.Factors, r.result.Scalars, r.result.Multipliers = matrices(point.Factors), point.Scalars, point.Y
}

func matrices(factors []model.Factor) []*mat.Dense {
	var all []*mat.Dense
	for _, u := range factors {
		all = append(all, mat.NewDense(len(u.Data)/u.Rank, u.Rank, u.Data))
	}
	return all
}
