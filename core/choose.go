package core

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/approach"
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

const (
	// The forecast for a first-order method can be far too low, on a degenerate
	// program, and the one for IPM cannot. So it must look this many times
	// cheaper to go first.
	firstOrderAdvantage = 4

	// A method gives way once it has used this share of the next one's forecast.
	giveWayShare = 0.6

	// At hopelessWidth, IPM has fronts of a hundred thousand rows, or one dense
	// bag, and is not worth a forecast unless the other methods fail.
	hopelessWidth = 400
)

// choose runs the method that the settings name, or else each in the order of
// their predicted cost until one meets the tolerance.
func (r *run) choose(ctx context.Context, m *model.Model, a arbiter) error {
	switch r.Method {
	case IPM, Robust:
		return a.alongTree(ctx)
	case LowRank:
		c, err := r.contender(m, r.Method)
		if err != nil {
			return err
		}
		return r.approach(ctx, a, c, nil)
	}
	if !sweeps.Takes(m) {
		return a.alongTree(ctx)
	}
	tree, err := a.survey(ctx, referee.Search{Quick: true, MaxWidth: hopelessWidth})
	if err != nil {
		return err
	}
	var refusal error
	if tree == 0 {
		if refusal = a.alongTree(ctx); !isRefusal(refusal) {
			return refusal
		}
		tree = math.Inf(1)
	}
	if math.IsNaN(tree) {
		tree = math.Inf(1)
	}
	c, err := r.contender(m, LowRank)
	if err != nil {
		return err
	}
	queue := []contender{c, {method: IPM, time: tree}}
	slices.SortStableFunc(queue, func(x, y contender) int { return cmp.Compare(x.rank(), y.rank()) })
	return r.race(ctx, a, queue)
}

// race runs the contenders in turn. The result describes the run that came closest.
func (r *run) race(ctx context.Context, a arbiter, queue []contender) error {
	var best *Result
	var refusal error
	for i, c := range queue {
		before := a.verdict()
		r.result.Method, r.result.Iterations = c.method, 0
		var err error
		if c.method == IPM {
			err = a.alongTree(ctx)
		} else {
			err = r.approach(ctx, a, c, func(work, _ float64) bool { return i+1 < len(queue) && work >= giveWayShare*queue[i+1].time })
		}
		switch {
		case isRefusal(err) && best != nil:
			best.Notes = append(best.Notes, fmt.Sprintf("%v stalled, and %v cannot take over: %v", best.Method, c.method, err))
			continue
		case isRefusal(err):
			refusal = err
			continue
		case err != nil && (best == nil || !errors.Is(err, ctx.Err())):
			return err
		case best == nil:
			best = new(r.result)
		case a.verdict().Gap < before.Gap:
			r.result.Notes = append(best.Notes, fmt.Sprintf("%s, so %v took over", queue[i-1].slowness(), c.method))
			best = new(r.result)
		}
		if best.Status = r.result.Status; best.Status != Inaccurate || a.verdict().Met || r.futile {
			break
		}
	}
	if best == nil {
		return refusal
	}
	r.result = *best
	return nil
}

func isRefusal(err error) bool {
	refusal := (*MemoryError)(nil)
	return errors.As(err, &refusal)
}
