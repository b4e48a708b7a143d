package core

import (
	"context"

	"github.com/bramble-sdp/bramble/core/internal/approach"
	"github.com/bramble-sdp/bramble/core/internal/lowrank"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/core/internal/sweeps"
	"github.com/bramble-sdp/bramble/internal/referee"
)

// arbiter stands between the methods and whoever proves their answers.
type arbiter interface {
	// survey forecasts the nanoseconds of IPM. That is 0 if it is too cheap to
	// need a forecast, +Inf if it does not fit, and NaN if the search gave up.
	survey(ctx context.Context, search referee.Search) (float64, error)

	// alongTree runs an interior-point method.
	alongTree(ctx context.Context) error

	// The first-order methods need the rest.
	prepare(ctx context.Context, held int64) (referee.Outlook, error)
	price() approach.Price
	judge(ctx context.Context, offer *approach.Offer) error

	// verdict speaks of the best answer so far.
	verdict() referee.Verdict
}

// choose runs the method that the settings name, or else each in the order of
// their predicted cost until one meets the tolerance.
func (r *run) choose(ctx context.Context, m *model.Model, a arbiter) error {
	switch r.Method {
	case IPM, Robust:
		return a.alongTree(ctx)
	case LowRank, ADMM:
		c, err := r.contender(m, r.Method)
		if err != nil {
			return err
		}
		return r.approach(ctx, a, c, nil)
	}
	if lowrank.Obstacle(m) != "" {
		return a.alongTree(ctx)
	}
	race := &race{run: r, m: m, arbiter: a, bySweeps: sweeps.Takes(m)}
	return race.start(ctx)
}
