package core

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/bramble-sdp/bramble/core/internal/approach"
	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/core/internal/convert"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/core/internal/sweeps"
	"github.com/bramble-sdp/bramble/internal/grace"
	"github.com/bramble-sdp/bramble/internal/memory"
)

// contender is a method that can take a model, with its forecast.
type contender struct {
	method Method
	time   float64 // nanoseconds on one core
	sweeps bool    // it is the form of LowRank for a fixed diagonal

	// The rest is for a first-order method.
	memory   int64
	patience int // see approach.Options
	start    func(price approach.Price, room int64) approach.Method
}

// rank orders the contenders.
func (c contender) rank() float64 {
	if c.method == IPM {
		return c.time
	}
	return firstOrderAdvantage * c.time
}

func (c contender) slowness() string {
	if c.sweeps {
		return "the low-rank sweeps were slow on this graph"
	}
	return c.method.String() + " was slow on this input"
}

// contender returns an error if the method cannot take the model.
func (r *run) contender(m *model.Model, method Method) (contender, error) {
	if !sweeps.Takes(m) {
		return contender{}, errors.New("method lowrank solves only MaxCut: use auto or ipm")
	}
	p, err := sweeps.NewProgram(m, r.idle)
	if err != nil {
		return contender{}, err
	}
	return contender{
		method: method, sweeps: true, time: p.Time(), memory: p.Memory(), patience: sweeps.Patience,
		start: func(approach.Price, int64) approach.Method { return sweeps.New(p, r.Seed, r.team) },
	}, nil
}

// approach runs a first-order method.
func (r *run) approach(ctx context.Context, a arbiter, c contender, giveWay func(work, left float64) bool) error {
	if memory.Check(c.memory, r.MaxMemory) != nil {
		return &MemoryError{Width: r.result.Width, Need: c.memory, Limit: r.MaxMemory}
	}
	outlook, err := a.prepare(ctx, c.memory)
	if err != nil || ctx.Err() != nil {
		return cmp.Or(err, ctx.Err())
	}
	opt := approach.Options{Tolerance: r.Tolerance, MaxSteps: cmp.Or(r.MaxIterations, math.MaxInt), Patience: c.patience, GiveWay: giveWay}
	if r.Progress != nil {
		opt.Progress = func(p block.Progress) { r.Progress(r.iterate(p, convert.BagForm, 1)) }
	}
	finish, cancel := grace.Extend(ctx)
	defer cancel()
	if r.futile = outlook.Futile; !r.futile {
		opt.Judge = func(offer *approach.Offer) (bool, error) {
			err := a.judge(finish, offer)
			return a.verdict().Met, err
		}
	}
	method := c.start(a.price(), r.MaxMemory-outlook.Bytes)
	outcome, last, err := approach.Run(ctx, method, opt)
	r.result.Status, r.result.Iterations = status(ctx, outcome, convert.BagForm), last.Steps
	if err != nil || outcome == block.Converged {
		return err
	}
	return a.judge(finish, approach.Insisting(method, last))
}
