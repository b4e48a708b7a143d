package core

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/bramble-sdp/bramble/core/internal/approach"
	"github.com/bramble-sdp/bramble/core/internal/convert"
	"github.com/bramble-sdp/bramble/core/internal/lowrank"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/grace"
	"github.com/bramble-sdp/bramble/internal/par"
	"github.com/bramble-sdp/bramble/internal/referee"
)

// The tolerance is shared between an interior-point method and the shift that
// certifies its answer. If the certified gap still misses, the method runs
// again, tighter.
const (
	methodShare = 0.75
	tightening  = 0.03
	attempts    = 3
)

// reservedIterations is the time, in iterations of IPM, that is kept before a
// deadline to end the step, factor the point and prove its bound.
const reservedIterations = 3

const (
	// narrowBulk is the sum of the fourth powers of the bag sizes, for each
	// vertex, up to which IPM is so cheap that it needs no forecast.
	narrowBulk = 2500

	// At settledWidth or below, no better ordering would repay its search.
	settledWidth = 7
)

// refereed is the arbiter of a program whose caller proves its own bounds. It is
// solved as it is stated, and the Result has no point.
type refereed struct {
	*run
	m       *model.Model
	referee referee.Referee

	settled bool          // the block has the decomposition that IPM should use
	putOff  bool          // the first survey was, as the program is soft
	planned *convert.Plan // along it, by the survey
	latest  *referee.Verdict
}

// decompose leaves the block without a decomposition if the search gives up.
func (f *refereed) decompose(ctx context.Context, search referee.Search) (*treedec.Decomposition, error) {
	d, err := f.referee.Decompose(ctx, search)
	if d == nil {
		return nil, cmp.Or(err, ctx.Err())
	}
	f.m.Blocks[0].Decomposition, f.planned = d, nil
	f.result.Width, f.settled = d.Width(), !search.Quick || d.Width() <= settledWidth
	return d, err
}

func (f *refereed) survey(ctx context.Context, search referee.Search) (float64, error) {
	// Soft rows make LowRank quick unless the pattern is deep, and give IPM a block
	// each, so that even its forecast would take longer. That waits until LowRank has
	// fallen short, and is then only for a narrow pattern.
	switch {
	case f.putOff:
		search.MaxWidth = doubtfulWidth
	case f.m.Softness > 0 && lowrank.Time(f.m) < 2*lowrank.LeastTime(f.m):
		f.putOff = true
		return math.NaN(), nil
	}
	d, err := f.decompose(ctx, search)
	switch {
	case isRefusal(err):
		return math.Inf(1), nil
	case d == nil:
		return math.NaN(), err
	case isNarrow(d):
		return 0, nil
	}
	plan, err := f.forecastPlan(ctx, f.m.Hardened(), 0)
	if isRefusal(err) {
		return math.Inf(1), nil
	} else if err != nil {
		return 0, err
	}
	if f.settled {
		f.planned = plan
	}
	return typicalIterations * plan.Time, nil
}

func isNarrow(d *treedec.Decomposition) bool {
	bulk := 0.0
	for k := range d.Len() {
		size := float64(len(d.Bag(k)))
		bulk += size * size * size * size
	}
	return bulk <= narrowBulk*float64(d.NumVertices())
}

func (f *refereed) alongTree(ctx context.Context) error {
	if !f.settled {
		if _, err := f.decompose(ctx, referee.Search{}); err != nil {
			return err
		}
	}
	tolerance := methodShare * f.Tolerance
	if f.Method != Robust {
		tolerance *= f.referee.Aim()
	}
	var work RobustStats
	for range attempts {
		c, err := f.iterateAlongTree(ctx, tolerance)
		if err != nil {
			return err
		}
		if stats := f.result.Robust; stats != nil {
			stats.Steps, stats.Restarts = stats.Steps+work.Steps, stats.Restarts+work.Restarts
			stats.BlockUpdates, stats.Recoveries = stats.BlockUpdates+work.BlockUpdates, stats.Recoveries+work.Recoveries
			work = *stats
		}
		finish, cancel := grace.Extend(ctx)
		err = f.submit(finish, c)
		if cancel(); err != nil || f.verdict().Met || f.result.Status != Optimal {
			return err
		}
		if f.result.Status = Inaccurate; f.spent() {
			f.result.Status = IterationLimit
			break
		}
		tolerance *= tightening
	}
	return nil
}

func (f *refereed) iterateAlongTree(ctx context.Context, tolerance float64) (_ *referee.Candidate, err error) {
	plan := f.planned
	if f.planned = nil; plan == nil {
		if plan, err = f.plan(ctx, f.m.Hardened(), 0); err != nil {
			return nil, err
		}
	}
	opt := f.options(plan.Form, 1)
	opt.Tolerance = tolerance
	steps, stop := sooner(ctx, reservedIterations*plan.Time)
	defer stop()
	sol, err := f.execute(steps, plan, opt)
	if err != nil && errors.Is(err, steps.Err()) && ctx.Err() == nil {
		f.result.Status = TimeLimit
		return &referee.Candidate{Insist: true}, nil
	}
	if err != nil {
		return nil, err
	}
	f.result.Status = status(steps, sol.Outcome, plan.Form)
	if f.result.Status == Infeasible || f.result.Status == Unbounded {
		f.result.Status = Inaccurate // no relaxation is
	}
	point, complete := plan.Read(f.team, sol)
	c := &referee.Candidate{Multipliers: point.Y[:min(len(point.Y), len(f.m.Rows))], Insist: true} // without the rows that hardening added
	c.Later = func() dense.Matrix {
		team := par.NewTeam(f.Threads)
		defer team.Close()
		finish, cancel := grace.Extend(ctx)
		defer cancel()
		if factors := complete(finish, team); len(factors) > 0 {
			return matrixOf(factors[0])
		}
		return dense.Matrix{}
	}
	if ctx.Err() != nil { // the proof then needs a last moment of its own
		c.Factor, c.Later = c.Later(), nil
	}
	return c, nil
}

func (f *refereed) prepare(ctx context.Context, held int64) (referee.Outlook, error) {
	return f.referee.Prepare(ctx, f.team, held)
}

func (f *refereed) price() approach.Price {
	return func(u model.Factor) float64 { return f.sense * f.referee.Price(matrixOf(u)) }
}

func (f *refereed) judge(ctx context.Context, offer *approach.Offer) error {
	c := &referee.Candidate{
		Multipliers: offer.Y, Lift: offer.Lift, Excess: offer.Excess,
		Spare: offer.Spare, ProofTime: offer.ProofTime, Insist: offer.Insist, Gap: offer.Gap,
	}
	if len(offer.Factors) > 0 {
		c.Factor = matrixOf(offer.Factors[0])
	}
	return f.submit(ctx, c)
}

func (f *refereed) submit(ctx context.Context, c *referee.Candidate) error {
	for i := range c.Multipliers {
		c.Multipliers[i] *= f.sense
	}
	verdict, err := f.referee.Judge(ctx, f.team, c)
	f.latest = &verdict
	return err
}

func (f *refereed) verdict() referee.Verdict {
	if f.latest == nil {
		return referee.Verdict{Gap: math.Inf(1)}
	}
	return *f.latest
}

func matrixOf(u model.Factor) dense.Matrix {
	return dense.Matrix{Rows: len(u.Data) / u.Rank, Cols: u.Rank, Stride: u.Rank, Data: u.Data}
}
