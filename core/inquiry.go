package core

import (
	"context"
	"math"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/core/internal/check"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/core/internal/presolve"
)

const (
	// nearlySolved is the miss under which a stall is put down to rounding, and
	// no ray is sought.
	nearlySolved = 1e-4

	// attainable is the least miss that a further attempt could hope to improve.
	attainable = 1e-11

	// A linear program is in doubt if its backward error stalls above linearStall,
	// and any other if that of its rows of scalars does above scalarStall.
	linearStall, scalarStall = 1e-12, 1e-10

	// polishings is how many candidates in a row may fail to halve the residuals.
	polishings = 2
)

// inquiry finds out what is true of one model.
//
// A point within the tolerance is not enough. A violation that is small in its own
// row can be worth anything in the objective, where rows are nearly parallel, a
// coefficient is huge or the cones have no interior, and the multipliers learn that
// price only as the violation falls. So an optimum must also be settled: on each
// side, either a strictly feasible point was met or the residual is down to rounding.
type inquiry struct {
	*run
	m    *model.Model
	best *incumbent

	signs
	attained bool // in some attempt of the precise stage, the signs covered both sides
	feasible bool // a feasible point is known to exist
	ray      *ray
	reduced  bool // a face has been sought
	onFace   bool // best and ray have the multipliers of a face
	notes    []string
}

func (r *run) inquire(m *model.Model) *inquiry {
	return &inquiry{run: r, m: m, best: &incumbent{checker: check.New(m, r.team), tolerance: r.Tolerance}}
}

// inquireAside is for asking IPM about the answer of another method. It shows no
// progress, and its iterations do not count.
func (r *run) inquireAside(m *model.Model) *inquiry {
	aside := &run{Settings: r.Settings, sense: r.sense, team: r.team}
	aside.Method, aside.MaxIterations, aside.Progress = IPM, 0, nil
	return aside.inquire(m)
}

// The ways to go at a model, in the order in which they are tried.
var (
	plain   = tactic{}
	patient = tactic{Options: presolve.Options{Fitted: true}, patient: true}
	literal = tactic{Options: presolve.Options{Literal: true}} // presolve may have been at fault
	afresh  = tactic{Options: presolve.Options{Literal: true}, precise: lastResort}
)

// decide returns the status that it can show, or else Inaccurate.
func (q *inquiry) decide(ctx context.Context) (Status, error) {
	status, err := q.persist(ctx)
	if err != nil || q.spent() {
		return status, err
	}
	return q.decideRationally(ctx, status), nil
}

// persist makes attempts until one shows a status.
func (q *inquiry) persist(ctx context.Context) (Status, error) {
	for first, queue := true, []tactic{plain, patient, literal, afresh}; len(queue) > 0; first, queue = false, queue[1:] {
		t := queue[0]
		end, err := q.try(ctx, t)
		if first && end.note != "" {
			q.notes = append(q.notes, end.note)
		}
		switch {
		case err != nil:
			return Inaccurate, err
		case end.skipped:
			continue
		case q.settled() || !end.diverged() && q.stalledHarmlessly():
			return q.confirm(ctx, t)
		case !q.best.optimal() && q.best.miss() <= attainable:
			return Inaccurate, nil
		case first && q.best.checker.Linear() && q.best.optimal():
			// As a rule only the last digits are missing, which no other attempt in float64 brings.
			queue = []tactic{t, afresh, patient, literal}
			continue
		}
		// Large terms can make an infeasible program look nearly solved.
		near := !end.diverged() && q.best.miss() <= nearlySolved && !q.best.checker.Linear()
		if !near || len(queue) == 1 {
			if status, err := q.diagnose(ctx, end, t); status != Inaccurate || err != nil {
				return status, err
			}
		}
		if first {
			if status, err := q.decideOnFace(ctx); status != Inaccurate || err != nil {
				return status, err
			}
		}
		// Near a solution, more digits are likelier to help than fewer reductions.
		if near && len(queue) > 2 && queue[len(queue)-2].resume == nil && end.route != nil {
			queue[len(queue)-2] = tactic{precise: lastResort, resume: end.route}
		}
	}
	return Inaccurate, nil
}

// try makes an attempt at the model itself. Within the tolerance it goes on until
// the point is settled, or its residuals stop falling.
func (q *inquiry) try(ctx context.Context, t tactic) (ending, error) {
	milestone, failures := math.Inf(1), 0
	t.tolerance, t.signs = q.Tolerance, &q.signs
	t.visit = func(ctx context.Context, p *model.Point) block.Verdict {
		verdict := q.best.visit(ctx, p)
		if verdict != block.Taken || q.settled() {
			return verdict
		}
		if failures++; q.doubt() < milestone/2 {
			milestone, failures = q.doubt(), 0
		}
		if failures >= polishings && (t.precise == 0 || q.interior.Dual && q.stalledHarmlessly()) && q.best.latestReport.Miss() <= q.Tolerance {
			return block.Taken
		}
		return block.Unsettled
	}
	end, err := q.attempt(ctx, q.m, t)
	q.attained = q.cover(end.courses, block.Slowing) && t.precise > 0 || q.attained
	return end, err
}

// doubt returns the backward error of the best point, on the sides that have not
// shown an interior. Rows of scalars have no such excuse: the interior is that of
// what presolve left, and it may have taken ends that barely cross for equal.
func (q *inquiry) doubt() float64 {
	doubt := q.best.report.ScalarBackward
	if !q.interior.Primal || q.best.checker.Linear() {
		doubt = q.best.report.PrimalBackward
	}
	if !q.interior.Dual || q.best.checker.Linear() {
		doubt = max(doubt, q.best.report.DualBackward)
	}
	return doubt
}

func (q *inquiry) settled() bool {
	return q.best.optimal() && q.doubt() <= q.best.checker.Rounding() && q.meetsParallels()
}

// meetsParallels reports whether the best point meets any nearly dependent equations to rounding.
func (q *inquiry) meetsParallels() bool {
	return q.allow(q.best.report.PrimalBackward, q.best.report.DualBackward)
}

// stalledHarmlessly reports whether an optimum that is not settled is as near to it
// as float64 commonly gets.
func (q *inquiry) stalledHarmlessly() bool {
	if q.best.checker.Linear() {
		return q.best.optimal() && q.doubt() <= linearStall
	}
	return q.best.optimal() && q.meetsParallels() && (q.interior.Primal || q.best.report.ScalarBackward <= scalarStall)
}

// confirm takes the last looks at a point that attempt t left within the tolerance.
func (q *inquiry) confirm(ctx context.Context, t tactic) (Status, error) {
	if !q.settled() && t.precise == 0 && len(q.m.Coefs) <= smallProgram {
		t = tactic{Options: presolve.Options{Literal: true}, precise: secondOpinion}
		end, err := q.try(ctx, t)
		if err != nil {
			return Inaccurate, err
		}
		scalarsInDoubt := q.best.checker.Linear() || q.best.report.ScalarBackward > linearStall
		if !end.skipped && !q.settled() && (end.diverged() || scalarsInDoubt || !q.best.optimal()) {
			return q.diagnose(ctx, end, t)
		}
	}
	if q.best.checker.Linear() {
		return Optimal, nil
	}
	if shown, err := q.hasSolution(ctx); shown || err != nil {
		return statusIf(shown && q.best.optimal(), Optimal), err
	}
	return q.decideOnFace(ctx)
}

func statusIf(shown bool, status Status) Status {
	if shown {
		return status
	}
	return Inaccurate
}
