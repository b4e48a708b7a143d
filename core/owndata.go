package core

import (
	"context"
	"math"

	"github.com/bramble-sdp/bramble/core/internal/approach"
	"github.com/bramble-sdp/bramble/core/internal/check"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/referee"
)

// quickEnough is the forecast, in nanoseconds, under which IPM takes any program. It
// is more accurate, and only it can tell why a program has no solution.
const quickEnough = 0.5e9

// ownData is the arbiter of a program that only its own data can judge.
type ownData struct {
	*run
	m     *model.Model
	first *incumbent // of the first-order methods
	tree  bool       // an interior-point method has run, and the result is its own
}

func (r *run) solveByOwnData(ctx context.Context, m *model.Model) error {
	o := &ownData{run: r, m: m}
	if err := r.choose(ctx, m, o); err != nil {
		return err
	}
	if r.result.Method != LowRank && r.result.Method != ADMM || o.first == nil || o.first.point == nil {
		return nil
	}
	if r.result.Status == Optimal && !r.Raw && !o.wellPosed(ctx) {
		return o.consult(ctx)
	}
	r.setIncumbent(ctx, o.first)
	return nil
}

func (o *ownData) survey(ctx context.Context, _ referee.Search) (float64, error) {
	narrow := true
	for _, b := range o.m.Blocks {
		narrow = narrow && isNarrow(b.Decomposition)
	}
	if narrow {
		return 0, nil
	}
	plan, err := o.forecastPlan(ctx, o.restated(ctx, o.m), checkedBytes(o.m))
	switch {
	case isRefusal(err):
		return math.Inf(1), nil
	case err != nil || typicalIterations*plan.Time < quickEnough:
		return 0, err
	}
	return typicalIterations * plan.Time, nil
}

func (o *ownData) alongTree(ctx context.Context) error {
	err := o.solveChecked(ctx, o.m)
	o.tree = err == nil
	return err
}

func (o *ownData) prepare(context.Context, int64) (referee.Outlook, error) {
	if o.first == nil {
		o.first = &incumbent{checker: check.New(o.m, o.team), tolerance: o.Tolerance}
	}
	return referee.Outlook{}, nil
}

func (o *ownData) price() approach.Price { return nil }

func (o *ownData) judge(ctx context.Context, offer *approach.Offer) error {
	o.first.visit(ctx, offer.Point)
	return nil
}

// verdict gives an interior-point method the last word, unless that was cut short.
// Then its point must be the better one.
func (o *ownData) verdict() referee.Verdict {
	switch status := o.result.Status; {
	case o.tree && (status == IterationLimit || status == TimeLimit || status == Interrupted):
		return referee.Verdict{Gap: max(o.result.Gap, o.result.PrimalResidual, o.result.DualResidual)}
	case o.tree:
		return referee.Verdict{Met: o.result.Status == Optimal}
	case o.first == nil:
		return referee.Verdict{Gap: math.Inf(1)}
	}
	return referee.Verdict{Met: o.first.optimal(), Gap: o.first.miss()}
}
