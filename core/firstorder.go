package core

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/bramble-sdp/bramble/core/internal/admm"
	"github.com/bramble-sdp/bramble/core/internal/approach"
	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/core/internal/convert"
	"github.com/bramble-sdp/bramble/core/internal/lowrank"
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
	steady bool    // and the graph is deep, where its forecast is surer

	// The rest is for a first-order method.
	memory   int64
	patience int // see approach.Options
	start    func(price approach.Price, room int64) approach.Method
}

func (c contender) slowness() string {
	if c.sweeps {
		return "the low-rank sweeps were slow on this graph"
	}
	return c.method.String() + " was slow on this input"
}

// contender returns an error if the method cannot take the model.
func (r *run) contender(m *model.Model, method Method) (contender, error) {
	return r.foldedContender(approach.Fold(m), method, false)
}

// foldedContender is told whether the proofs will use what an offer has to spare.
func (r *run) foldedContender(folded *approach.Folded, method Method, mended bool) (contender, error) {
	c, err := r.plainContender(folded.Model, method, mended)
	if start := c.start; err == nil {
		c.start = func(price approach.Price, room int64) approach.Method { return folded.Unfolding(start(price, room)) }
	}
	return c, err
}

func (r *run) plainContender(m *model.Model, method Method, mended bool) (contender, error) {
	switch {
	case admm.Obstacle(m) != "":
		return contender{}, fmt.Errorf("method %v cannot take this program, as %s: use ipm", method, admm.Obstacle(m))
	case method == ADMM:
		return contender{
			method: method, time: admm.Time(m), memory: admm.Memory(m), patience: admm.Patience,
			start: func(price approach.Price, _ int64) approach.Method {
				return admm.New(m, admm.Options{Tolerance: r.Tolerance, Team: r.team, Price: price})
			},
		}, nil
	case sweeps.Takes(m):
		p, err := sweeps.NewProgram(m, r.idle)
		if err != nil {
			return contender{}, err
		}
		return contender{
			method: method, sweeps: true, steady: mended && p.Deep(), time: p.Time(r.Tolerance, mended), memory: p.Memory(), patience: sweeps.Patience,
			start: func(approach.Price, int64) approach.Method { return sweeps.New(p, r.Seed, r.team) },
		}, nil
	case lowrank.Obstacle(m) != "":
		return contender{}, fmt.Errorf("method lowrank cannot take this program, as %s: use ipm or admm", lowrank.Obstacle(m))
	}
	return contender{
		method: method, time: lowrank.Time(m), memory: lowrank.Memory(m), patience: lowrank.Patience,
		start: func(price approach.Price, room int64) approach.Method {
			return lowrank.New(m, lowrank.Options{Seed: r.Seed, Team: r.team, Price: price, Room: room})
		},
	}, nil
}

const (
	// A proof of more nanoseconds than this may not fit in the grace of a stop.
	slowProof = float64(grace.Period) / 3

	// Under a time limit that is allowed for on a machine so many times slower.
	busyMachine = 4

	// Before a deadline, time is kept for this many such proofs.
	reservedProofs = 2.5

	// futileWork is what a method gets where no proof can meet the tolerance.
	futileWork = 4e9
)

// approach runs a first-order method.
func (r *run) approach(ctx context.Context, a arbiter, c contender, giveWay func(approach.Estimate, float64) bool) error {
	outlook, err := a.prepare(ctx, c.memory)
	if err != nil || ctx.Err() != nil {
		return cmp.Or(err, ctx.Err())
	}
	if memory.Check(c.memory, r.MaxMemory) != nil {
		return &MemoryError{Width: r.result.Width, Need: c.memory + outlook.Bytes, Limit: r.MaxMemory}
	}
	finish, cancel := grace.Extend(ctx)
	defer cancel()
	opt, room := approach.Options{Tolerance: r.Tolerance, MaxSteps: cmp.Or(r.MaxIterations, math.MaxInt), Patience: c.patience}, r.MaxMemory
	if r.Progress != nil {
		opt.Progress = func(p block.Progress) { r.Progress(r.iterate(p, convert.BagForm, 1)) }
	}
	if r.futile = outlook.Futile; r.futile {
		opt.GiveWay = func(e approach.Estimate, _ float64) bool { return e.Work > futileWork }
		if outlook.Bytes > 0 {
			r.result.Notes = append(r.result.Notes, fmt.Sprintf("with its proof the solve %v", &memory.Error{Need: c.memory + outlook.Bytes, Limit: r.MaxMemory}))
		}
	} else {
		opt.GiveWay, room = giveWay, max(room-outlook.Bytes, 0)
		opt.Judge = func(offer *approach.Offer) (bool, error) {
			err := a.judge(finish, offer)
			return a.verdict().Met, err
		}
	}
	if _, timed := ctx.Deadline(); outlook.Time > slowProof || timed && outlook.Time > slowProof/busyMachine {
		opt.ProofWork = outlook.Time
	}
	steps, stop := sooner(ctx, reservedProofs*opt.ProofWork)
	defer stop()
	method := c.start(a.price(), room)
	outcome, last, err := approach.Run(steps, method, opt)
	r.result.Status, r.result.Iterations = status(steps, outcome, convert.BagForm), last.Steps
	if err != nil || outcome == block.Converged {
		return err
	}
	if last.Wanted > 0 {
		r.result.Notes = append(r.result.Notes, fmt.Sprintf("a higher rank would have helped, but that needs about %s of memory, and the limit is %s",
			memory.Format(last.Wanted+outlook.Bytes), memory.Format(r.MaxMemory)))
	}
	// A point that was not yet worth an offer may meet the tolerance all the same.
	if err = a.judge(finish, approach.Insisting(method, last)); r.result.Status == Inaccurate && a.verdict().Met {
		r.result.Status = Optimal
	}
	return err
}

// sooner brings the deadline of ctx forward, if it has one, so that work of so many
// nanoseconds can follow. It leaves at least half of the time.
func sooner(ctx context.Context, work float64) (context.Context, context.CancelFunc) {
	deadline, ok := ctx.Deadline()
	if reserve := min(time.Duration(work)-grace.Period, time.Until(deadline)/2); ok && reserve > 0 {
		return context.WithDeadline(ctx, deadline.Add(-reserve))
	}
	return ctx, func() {}
}
