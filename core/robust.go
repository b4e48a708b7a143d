package core

import (
	"cmp"
	"context"
	"errors"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/core/internal/robust"
	"github.com/bramble-sdp/bramble/internal/memory"
)

// ErrNoInterior is how the Robust method refuses a program that has no central
// path: one that is infeasible, unbounded or without a strictly feasible point.
var ErrNoInterior = robust.ErrNoInterior

// robustReserve tightens the tolerance of a further attempt of the Robust method,
// which stops there whatever the verdict.
const robustReserve = 32

// decideByRobust is decide for the Robust method. The point is always that method's
// own, but it cannot settle an optimum or find a ray, so that is asked of IPM, which takes far less time.
func (q *inquiry) decideByRobust(ctx context.Context) (Status, error) {
	refused := false
	for k, t := range [...]tactic{plain, patient, literal} {
		t.tolerance, t.visit = q.Tolerance, q.best.visit
		if q.best.point != nil {
			t.tolerance /= robustReserve
		}
		end, err := q.attempt(ctx, q.m, t)
		if k == 0 && end.note != "" {
			q.notes = append(q.notes, end.note)
		}
		switch {
		case errors.Is(err, ErrNoInterior):
			refused = true
		case err != nil:
			return Inaccurate, err
		case end.conflict != nil && q.separates(ctx, end.conflict):
			return Infeasible, nil
		}
		if q.best.optimal() || q.best.miss() <= attainable || k > 0 && q.best.miss() <= nearlySolved {
			break
		}
	}
	if q.best.miss() <= nearlySolved && !q.best.optimal() {
		return Inaccurate, nil
	}
	other := q.inquireAside(q.m)
	status, err := other.decide(ctx)
	switch {
	case err != nil:
		return Inaccurate, err
	case other.ray != nil && q.best.point == nil && refused:
		return Inaccurate, ErrNoInterior
	case other.ray != nil:
		q.ray, q.onFace = other.ray, other.onFace
		return status, nil
	case q.best.optimal():
		return statusIf(status == Optimal && q.best.agrees(other.best), Optimal), nil
	case q.best.point != nil:
		return Inaccurate, nil
	}
	if err := other.seekInterior(ctx); err != nil || status == Optimal && !other.interior.Primal {
		return Inaccurate, cmp.Or(err, ErrNoInterior)
	}
	q.notes = append(q.notes, "method robust found no point to start from, which may be due to the scale of the data alone; use method ipm")
	return Inaccurate, nil
}

func (r *run) runRobust(ctx context.Context, p *block.Program, opt block.Options) (*block.Solution, error) {
	if r.MaxMemory > 0 {
		if err := memory.Check(memory.Bytes(robust.Memory(p)), r.MaxMemory); err != nil {
			return nil, err
		}
	}
	sol, stats, err := robust.Solve(ctx, p, opt)
	counts := RobustStats(stats)
	r.result.Robust = &counts
	return sol, err
}
