package core

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/approach"
	"github.com/bramble-sdp/bramble/core/internal/lowrank"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/referee"
)

const (
	// The forecast for a first-order method can be far too low, on a degenerate
	// program, and the one for IPM cannot. So it must look this many times
	// cheaper to go first, or steadyAdvantage times if its own is steady.
	firstOrderAdvantage = 4
	steadyAdvantage     = 2

	// IPM gets no forecast at first beyond doubtfulWidth, or beyond hopelessWidth
	// beside the sweeps, which need no help with any other. It gets one when a
	// first-order method has taken surveyAfter times its own.
	doubtfulWidth = 100
	hopelessWidth = referee.HopelessWidth
	surveyAfter   = 3

	// A pattern with more entries than this for each row is only ordered quickly at first.
	denseEntries = 8

	// A method gives way once it has used giveWayShare of the next one's forecast,
	// unless it seems to need under finishShare more. That share is small, as a slow
	// tail always seems nearly done. If it seems to need more than longShare,
	// earlyShare is enough, and so is a rank that makes its own forecast the worse.
	// The sweeps have a steadier rate, and go on to longShare.
	giveWayShare = 0.4
	finishShare  = 0.1
	earlyShare   = 0.25
	longShare    = 0.6

	// After a stall, the next method may take takeoverFactor times the work so far,
	// and its allowance in nanoseconds. None does better than a gap of noiseGap.
	takeoverFactor      = 20
	firstOrderAllowance = 30e9
	treeAllowance       = 300e9
	noiseGap            = 1e-10
)

// race is the work of Auto.
type race struct {
	*run
	arbiter
	m        *model.Model
	bySweeps bool

	waiting []contender // in order; IPM has a time of NaN until it is surveyed
	work    float64     // by the first-order methods
	best    *Result     // describes the run that came closest
	last    contender   // to have run
	refusal *MemoryError
}

func (r *race) start(ctx context.Context) error {
	search := referee.FirstLook()
	if !r.bySweeps {
		search = referee.Search{Quick: len(r.m.Coefs) > denseEntries*int(r.m.Vertices()[len(r.m.Blocks)]), MaxWidth: doubtfulWidth}
	}
	tree, err := r.survey(ctx, search)
	if err != nil {
		return err
	}
	r.waiting = []contender{{method: IPM, time: tree}}
	if tree == 0 || !r.bySweeps && tree < firstOrderAdvantage*lowrank.LeastTime(r.m) {
		// No other need be looked at, unless this one is refused.
		if done, err := r.next(ctx); done || err != nil {
			return r.finish(err)
		}
	}
	if err := r.enlist(); err != nil {
		return err
	}
	for len(r.waiting) > 0 {
		if done, err := r.next(ctx); done || err != nil {
			return r.finish(err)
		}
	}
	return r.finish(nil)
}

// enlist adds the first-order methods. LowRank goes before ADMM unless it cannot
// win, since its first steps are cheap, and show the rank that the optimum has.
func (r *race) enlist() error {
	f, refereed := r.arbiter.(*refereed)
	mended := refereed && f.referee.Terms().Mends
	folded := approach.Fold(r.m)
	if lowrank.Obstacle(folded.Model) != "" {
		return nil // the rows looked short only while their slacks counted as variables
	}
	thin, err := r.foldedContender(folded, LowRank, mended)
	if err != nil {
		return err
	}
	r.waiting = append([]contender{thin}, r.waiting...)
	if !r.bySweeps {
		full, err := r.foldedContender(folded, ADMM, mended)
		if err != nil {
			return err
		}
		r.waiting = append(r.waiting, full)
	}
	r.sort()
	return nil
}

func (r *race) sort() {
	rank := func(c contender) float64 {
		switch {
		case math.IsNaN(c.time):
			return math.Inf(1)
		case c.method == IPM:
			return c.time / firstOrderAdvantage
		case c.steady:
			return c.time * steadyAdvantage / firstOrderAdvantage
		}
		return c.time
	}
	slices.SortStableFunc(r.waiting, func(x, y contender) int { return cmp.Compare(rank(x), rank(y)) })
}

// surveyFully gives IPM its forecast, if it is waiting without one.
func (r *race) surveyFully(ctx context.Context) {
	i := slices.IndexFunc(r.waiting, func(c contender) bool { return math.IsNaN(c.time) })
	if i < 0 {
		return
	}
	time, err := r.survey(ctx, referee.Search{MaxWidth: hopelessWidth})
	if err != nil || math.IsNaN(time) {
		time = math.Inf(1) // an error comes again if the method is run
	}
	r.waiting[i].time = time
	r.sort()
}

// giveWay decides whether a running method should stop for the next.
func (r *race) giveWay(ctx context.Context, c contender, e approach.Estimate, left float64) bool {
	if !r.bySweeps && e.Work > surveyAfter*c.time {
		r.surveyFully(ctx)
	}
	next := math.Inf(1)
	for _, other := range r.waiting {
		if other.time < next && memory.Check(other.memory, r.MaxMemory) == nil {
			next = other.time
		}
	}
	switch {
	case r.bySweeps && !c.steady:
		return e.Work >= longShare*next
	case left < finishShare*next && e.Work < next:
		return false
	case c.steady:
		return e.Work >= longShare*next || left > next && e.Work >= earlyShare*next
	}
	return e.Work >= giveWayShare*next || left > longShare*next && (e.Forecast > next || e.Work >= earlyShare*next)
}

// next runs the first method that is waiting, and reports whether the race is over.
func (r *race) next(ctx context.Context) (done bool, err error) {
	if r.best != nil {
		r.surveyFully(ctx)
	}
	c := r.waiting[0]
	if r.waiting = r.waiting[1:]; r.best != nil && !r.worthTrying(c) {
		return false, nil
	}
	before, spent := r.verdict(), r.work
	r.result.Method, r.result.Iterations, r.result.Notes = c.method, 0, nil
	if c.method == IPM {
		err = r.alongTree(ctx)
	} else {
		work := 0.0
		err = r.approach(ctx, r.arbiter, c, func(e approach.Estimate, left float64) bool {
			work = e.Work
			return r.giveWay(ctx, c, e, left)
		})
		r.work += work
	}
	if refusal := (*MemoryError)(nil); errors.As(err, &refusal) {
		if r.refusal == nil || refusal.Need < r.refusal.Need {
			r.refusal = refusal
		}
		return false, nil
	}
	if err != nil && (r.best == nil || !errors.Is(err, ctx.Err())) {
		return true, err
	}
	switch after := r.verdict(); {
	case r.best == nil:
		r.best = new(r.result)
	case after.Gap < before.Gap || after.Met || r.result.Ray != nil:
		// Giving way at an early stage is only how the choice is made.
		if c.method == IPM || spent > longShare*c.time {
			r.result.Notes = append(r.result.Notes, fmt.Sprintf("%s, so %v took over", r.last.slowness(), c.method))
		}
		r.best = new(r.result)
	}
	if r.last, r.best.Status = c, r.result.Status; ctx.Err() != nil && !r.verdict().Met {
		r.best.Status = StatusOf(ctx)
	}
	// A limit on the iterations that stops a first-order method may be ample for IPM.
	goOn := r.best.Status == Inaccurate || r.best.Status == IterationLimit && !r.bySweeps
	return !goOn || r.verdict().Met || r.futile || c.method == IPM, nil
}

// worthTrying decides on a method after another has fallen short.
func (r *race) worthTrying(c contender) bool {
	allowance := firstOrderAllowance
	if c.method == IPM {
		allowance = treeAllowance
	}
	return r.verdict().Gap > noiseGap && c.time <= takeoverFactor*r.work+allowance
}

func (r *race) finish(err error) error {
	switch {
	case err != nil:
		return err
	case r.best == nil:
		return r.refusal
	}
	r.result = *r.best
	return nil
}

func isRefusal(err error) bool {
	refusal := (*MemoryError)(nil)
	return errors.As(err, &refusal)
}
