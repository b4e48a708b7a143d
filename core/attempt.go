package core

import (
	"context"
	"errors"
	"time"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/core/internal/convert"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/core/internal/presolve"
	"github.com/bramble-sdp/bramble/internal/grace"
)

// tactic is one way to go at a model.
type tactic struct {
	presolve.Options
	patient bool // see block.Options
	silent  bool // the model is not the caller's, so there is no progress to show

	precise time.Duration // if not zero, the budget of the precise stage, which is then the method
	resume  *route        // if not nil, the precise stage goes on from where this stopped
	floor   float64       // if not zero, the residual at which it stops

	tolerance float64
	signs     *signs // if not nil, gathers what the method sees of the model

	// visit is shown candidates, as points of the model, until it takes one. The
	// last is the method's best, whatever its quality.
	visit func(ctx context.Context, p *model.Point) block.Verdict
}

// route leads from a model to a block program.
type route struct {
	reduction *presolve.Reduction
	plan      *convert.Plan
	held      float64         // bytes, beside those of the plan
	last      *block.Solution // where a method stopped on it, if one has run
}

// side returns BagForm if the model is the primal of the block program, and EntryForm if it is the dual.
func (way route) side() convert.Form {
	if (way.plan.Form == convert.EntryForm) != way.reduction.Dual {
		return convert.EntryForm
	}
	return convert.BagForm
}

// ending is how the method ended. Its status is a claim that nobody has checked.
type ending struct {
	status   Status
	conflict []float64 // presolve's, if the method never ran
	note     string
	route    *route        // nil if no method ran
	courses  block.Courses // of the model
	skipped  bool          // the precise stage was over its budget
}

func (e ending) diverged() bool { return e.status == Infeasible || e.status == Unbounded }

var errSpent = errors.New("the iterations have run out")

func (r *run) spent() bool { return r.MaxIterations > 0 && r.result.Iterations >= r.MaxIterations }

// attempt reduces a model, solves it and shows the tactic what comes back.
func (r *run) attempt(ctx context.Context, m *model.Model, t tactic) (ending, error) {
	if r.spent() {
		return ending{}, errSpent
	}
	if t.resume != nil {
		return r.follow(ctx, *t.resume, t)
	}
	red := r.reduce(ctx, m, t.Options)
	if red.Model == nil {
		return ending{status: Infeasible, conflict: red.Conflict}, ctx.Err()
	}
	if red.Patterns != nil && !t.silent {
		r.describe(red.Patterns)
	}
	if len(red.Model.Blocks)+len(red.Model.Scalars) == 0 {
		finish, cancel := grace.Extend(ctx)
		defer cancel()
		p := &model.Point{Y: make([]float64, len(red.Model.Rows))}
		red.Restore(p)
		t.visit(finish, p)
		return ending{status: Optimal, note: red.Note()}, nil
	}
	if t.signs != nil && len(red.Model.Blocks) > 0 && presolve.HasParallelColumns(ctx, red.Model) {
		t.signs.add(signs{parallel: block.Sides{Dual: true}}, red.Dual)
	}
	plan, err := r.plan(ctx, red.Model, checkedBytes(m))
	if err != nil {
		return ending{note: red.Note()}, err
	}
	return r.follow(ctx, route{reduction: red, plan: plan, held: checkedBytes(m)}, t)
}

// follow runs a method along a route.
func (r *run) follow(ctx context.Context, way route, t tactic) (end ending, err error) {
	finish, cancel := grace.Extend(ctx)
	defer cancel()
	red, plan := way.reduction, way.plan
	opt, accepted := r.options(way.side(), red.Unit), false
	opt.Tolerance, opt.Patient = t.tolerance, t.patient
	opt.Accept = func(sol *block.Solution) block.Verdict {
		if t.signs != nil {
			t.signs.add(signs{interior: sol.Interior, parallel: block.Sides{Primal: sol.Parallel}}, way.side() == convert.EntryForm)
		}
		p := plan.Recover(finish, r.team, sol)
		if len(p.Factors) < len(red.Model.Blocks) {
			return block.ResidualTooLarge
		}
		red.Restore(p)
		verdict := t.visit(finish, p)
		accepted = verdict == block.Taken
		return verdict
	}
	if t.silent {
		opt.Progress = nil
	}
	if t.precise > 0 {
		way.last, err = r.executePrecisely(ctx, way, opt, t.precise, t.floor)
	} else {
		way.last, err = r.execute(ctx, plan, opt)
	}
	if end.note, end.skipped = red.Note(), way.last == nil; end.skipped {
		return end, err
	}
	if !accepted {
		opt.Accept(way.last)
	}
	end.status, end.route = status(ctx, way.last.Outcome, way.side()), &way
	if end.courses = way.last.Courses; way.side() == convert.EntryForm {
		end.courses.Primal, end.courses.Dual = end.courses.Dual, end.courses.Primal
	}
	return end, nil
}
