// Package approach runs the first-order methods. They share one loop: advance,
// estimate the gap, and offer the point for a proof once that looks likely to
// succeed. Nothing here is a proof.
package approach

import (
	"context"
	"math"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/core/internal/model"
)

// Method is a first-order method at work on a model.
type Method interface {
	// Advance takes a batch of steps, up to a total of limit, and measures the
	// result. It cuts the batch short if ctx ends.
	Advance(ctx context.Context, limit int) Estimate

	// Offer returns a copy of the point, with a lift that costs so much excess.
	Offer(excess float64) *Offer

	// Reconsider is told the relative gap, and how many offers have failed since
	// it last returned true. It reports whether it has changed course.
	Reconsider(gap float64, failures int) bool
}

// Settler is a Method whose momentum disturbs its multipliers, most of all in a few
// places. So it comes to rest before an offer, and leaves the proof room to mend those.
type Settler interface {
	// Settle is Advance, with steps that take the momentum out.
	Settle(ctx context.Context, limit int) Estimate
}

// Estimate describes a point in the units of the model, which is a minimum.
type Estimate struct {
	Steps int
	Work  float64 // predicted nanoseconds so far, on one core

	// Value is the objective once the point is made feasible. It lies Defect
	// above the dual objective, which a proof lowers by at least Excess.
	Value, Defect, Excess float64

	Violation float64 // of the constraints, relative

	// Forecast is the work of a whole solve, if the method has learnt more of that.
	// Wanted is the bytes that it would have liked to grow to, if they were refused.
	Forecast float64
	Wanted   int64
}

// Offer is a point, and what the diagonal of its slack needs to be definite.
type Offer struct {
	*model.Point
	Lift   []float64 // for the rows of all the blocks
	Excess float64   // what Lift costs in the dual objective
	Insist bool      // a bound is wanted at any loss
	Gap    float64   // and this is the relative gap that can be expected

	Spare, ProofTime float64 // see referee.Candidate
}

// Price returns the objective at the feasible point that the factor of a model's
// one block leads to. Where it is nil, a method estimates that.
type Price func(u model.Factor) float64

// Options steers Run.
type Options struct {
	Tolerance float64
	MaxSteps  int

	// Patience is the least number of steps without a halving of the gap that
	// counts as a stall.
	Patience int

	// GiveWay, if not nil, is told each estimate and the work that seems to be
	// left, and may end the run in favour of another method.
	GiveWay func(e Estimate, left float64) bool

	// ProofWork, if positive, is the work of a proof that a stopped run would
	// have no time for. Such proofs are made now and then along the way.
	ProofWork float64

	Progress func(block.Progress)

	// Judge reports whether the best point and bound so far meet the tolerance.
	// If it is nil, Run ends as soon as it would have made an offer.
	Judge func(*Offer) (bool, error)
}

const (
	// An offer is made once the excess is under this share of the room that the
	// defect leaves in the tolerance. Each failure asks that share of it again.
	firstTrial = 0.35

	// An offer is lifted by excessFactor times the estimate, and by at least
	// minExcess of the room.
	excessFactor = 2
	minExcess    = 0.35

	// The offer of a Settler is lifted by settledLift of the room, and settledSpare
	// of it is for mending, which may take mendingWork of the work so far. Its gap falls
	// slowly, so after a failure it is offered again at settledRetry of that gap.
	settledLift  = 0.72
	settledSpare = 0.26
	mendingWork  = 0.12
	settledRetry = 0.7

	// Where a Settler has had no time to settle, its excess is taken to be so many
	// times the estimate, so that the first factorisation is likely to succeed.
	hurriedExcess = 4

	// A method has stalled when the gap reaches noise, or has not halved since
	// there were stallFactor times fewer steps.
	noiseGap    = 1e-14
	stallFactor = 3

	// The gap of a degenerate program can rise again. So after this share of its
	// patience, a run keeps its best offer, in case it ends in a stall.
	keepAfter = 0.1

	// The first proof along the way comes after proofSpacing times its own work,
	// and each later one after proofGrowth times the work of the one before.
	proofSpacing = 5
	proofGrowth  = 2.5
)

// size is what the tolerance is relative to.
func (e Estimate) size() float64 { return max(math.Abs(e.Value), 1) }

func (e Estimate) gap() float64 { return (max(e.Defect, 0) + e.Excess) / e.size() }

// Trial returns the least tolerance at which the point would be offered.
func (e Estimate) Trial() float64 { return (max(e.Defect, 0) + e.Excess/firstTrial) / e.size() }

// Run advances a method until an offer is taken, and otherwise returns why it
// gave up. It also returns the last estimate.
func Run(ctx context.Context, method Method, opt Options) (block.Outcome, Estimate, error) {
	var record course
	var kept *Offer
	record.restart()
	settler, settles := method.(Settler)
	settled := func(e Estimate) Estimate {
		if !settles {
			return e
		}
		return settler.Settle(ctx, opt.MaxSteps)
	}
	hurried := func(e Estimate) Estimate {
		if settles {
			e.Excess *= hurriedExcess
		}
		return e
	}
	trial, nextProof := math.Inf(1), proofSpacing*opt.ProofWork
	for failures := 0; ; {
		e := method.Advance(ctx, opt.MaxSteps)
		gap, excess, room := e.gap(), e.Excess/e.size(), opt.Tolerance-max(e.Defect, 0)/e.size()
		ready := excess <= firstTrial*room && gap <= trial
		if ready && ctx.Err() == nil {
			e = settled(e)
		}
		if opt.Progress != nil {
			opt.Progress(block.Progress{Iteration: e.Steps, Primal: e.Value, Dual: e.Value - e.Defect - e.Excess, PrimalResidual: e.Violation})
		}
		if ctx.Err() != nil {
			return block.Cancelled, hurried(e), nil //nolint:nilerr // a stop is an outcome
		}
		var offer *Offer
		switch {
		case ready && opt.Judge == nil:
			return block.Stalled, e, nil
		case ready && settles:
			offer = method.Offer(settledLift * room * e.size())
			offer.Spare, offer.ProofTime = settledSpare*room*e.size(), mendingWork*e.Work
			trial, failures = settledRetry*gap, failures+1
		case ready:
			offer = method.Offer(max(excessFactor*excess, minExcess*room) * e.size())
			trial, failures = firstTrial*gap, failures+1
		case opt.ProofWork > 0 && e.Work >= nextProof:
			offer, nextProof = Insisting(method, hurried(e)), proofGrowth*e.Work
		}
		if offer != nil {
			if met, err := opt.Judge(offer); met || err != nil {
				return block.Converged, e, err
			}
		}
		if opt.Judge != nil && !settles && float64(e.Steps) > keepAfter*float64(opt.Patience) && (kept == nil || gap < kept.Gap/2) {
			kept = Insisting(method, e)
		}
		record.note(e)
		switch {
		case e.Steps >= opt.MaxSteps:
			return block.IterationLimit, e, nil
		case opt.GiveWay != nil && opt.GiveWay(e, record.workLeft(opt.Tolerance)):
			return block.Stalled, e, nil
		case method.Reconsider(gap, failures):
			record.restart()
			trial, failures = max(trial, firstTrial*firstTrial*opt.Tolerance), 0
		case !(gap > noiseGap) || e.Steps > stallFactor*record.halvedAt+opt.Patience, e.Steps > opt.Patience && record.hopeless(opt.Tolerance):
			if kept == nil || gap < 2*kept.Gap {
				return block.Stalled, settled(e), nil
			}
			_, err := opt.Judge(kept)
			return block.Stalled, e, err
		}
	}
}

// Insisting returns the offer of a point that has not converged.
func Insisting(method Method, e Estimate) *Offer {
	const factor = 1.25 // a proof that insists raises the lift by itself
	offer := method.Offer(factor * e.Excess)
	offer.Insist, offer.Gap = true, e.gap()
	return offer
}
