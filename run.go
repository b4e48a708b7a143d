package bramble

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/bramble-sdp/bramble/certificate"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/grace"
	"github.com/bramble-sdp/bramble/internal/stopwatch"
	"github.com/bramble-sdp/bramble/relax"
	"github.com/bramble-sdp/bramble/rounding"
)

// run is one call under way. Its methods are the steps that the problems share.
type run struct {
	opts   Options // with the defaults filled in
	result *Result
	watch  *stopwatch.Watch[Phase]
}

// start begins a run in the phase of solving.
func start(problem string, input Input, opts *Options) *run {
	r := &run{watch: stopwatch.Start[Phase]()}
	if opts != nil {
		r.opts = *opts
	}
	r.opts.Tolerance = cmp.Or(r.opts.Tolerance, core.DefaultTolerance)
	r.opts.ExactMemory = cmp.Or(r.opts.ExactMemory, r.opts.MaxMemory)
	if r.opts.Trials <= 0 {
		r.opts.Trials = rounding.DefaultTrials
	}
	r.result = &Result{
		Header: Header{Schema: Schema, Problem: problem, Input: input, Warnings: []string{}},
		Value:  none(), Bound: none(), Gap: none(), Tolerance: r.opts.Tolerance, Seed: r.opts.Seed,
	}
	r.enter(PhaseSolve)
	return r
}

func (r *run) enter(phase Phase) {
	r.watch.Enter(phase)
	if r.opts.OnPhase != nil {
		r.opts.OnPhase(phase)
	}
}

func (r *run) warn(warnings ...string) {
	for _, warning := range warnings {
		r.result.Warnings = append(r.result.Warnings, warning)
		if r.opts.OnWarning != nil {
			r.opts.OnWarning(warning)
		}
	}
}

func (r *run) finish() *Result {
	r.result.Seconds = r.watch.Seconds()
	return r.result
}

// settings are those of a relaxation whose gap is relative to at least scale.
func (r *run) settings(scale float64) *relax.Settings {
	o := &r.opts
	return &relax.Settings{
		Tolerance: o.Tolerance, Method: o.Method, Bound: o.Bound, Decomposition: o.Decomposition, MaxIterations: o.MaxIterations,
		Threads: o.Threads, MaxMemory: o.MaxMemory, Seed: o.Seed, Progress: r.progress(scale),
	}
}

// progress is nil if nobody follows the iterates, which spares a method their cost.
func (r *run) progress(scale float64) func(core.Iterate) {
	if r.opts.OnIterate == nil {
		return nil
	}
	return func(it core.Iterate) {
		gap := 0.0 // as it is at every point if all weights are zero
		if scale > 0 {
			gap = math.Abs(it.Primal-it.Dual) / max(math.Abs(it.Primal), math.Abs(it.Dual), scale)
		}
		r.opts.OnIterate(Iterate{Iterate: it, Gap: gap})
	}
}

// record copies a solved relaxation into the result.
func (r *run) record(sol *relax.Solution) {
	res := r.result
	res.Status, res.Method, res.Width, res.Iterations = sol.Status, sol.Method, Width(sol.Width), sol.Iterations
	res.Value, res.Bound, res.Gap, res.Certified = Number(sol.Value), Number(sol.Bound), Number(sol.Gap), sol.Certified
	res.Robust, res.Vectors, res.BagSizes = (*Robust)(sol.Robust), sol.Vectors, sol.BagSizes
	r.warn(sol.Notes...)
	if res.LikelyBound = sol.Likely; sol.Likely == nil {
		return
	}
	if res.BoundKind = r.opts.Bound; res.BoundKind == relax.Proved && sol.Status == core.Inaccurate {
		r.warn("this input is too large for a tight proof; with --bound likely, and perhaps --tol 1e-3, the tolerance is met against the likely bound")
	}
}

// startRounding returns ctx, unless that has ended. Then it gives a moment for
// rounding and local search, without which the answer would be little better
// than a guess. On a huge graph a moment would achieve nothing.
func (r *run) startRounding(ctx context.Context, g *graph.Graph) (context.Context, context.CancelFunc) {
	const hugeEdges = 500_000
	r.enter(PhaseRound)
	if ctx.Err() == nil || g.NumEdges() > hugeEdges {
		return ctx, func() {}
	}
	if r.result.Status, r.opts.Search = core.StatusOf(ctx), 0; r.opts.Improve != rounding.None {
		r.opts.Improve = rounding.Local
	}
	return grace.Extend(ctx)
}

func (r *run) roundingOptions() *rounding.Options {
	return &rounding.Options{Trials: r.opts.Trials, Seed: r.opts.Seed, Threads: r.opts.Threads}
}

func (r *run) improveOptions(sol *relax.Solution) *rounding.ImproveOptions {
	o := &r.opts
	return &rounding.ImproveOptions{
		Mode: o.Improve, Search: o.Search, Bound: sol.Bound, Decomposition: sol.Decomposition,
		MaxMemory: o.ExactMemory, Seed: o.Seed, Threads: o.Threads,
	}
}

// settle takes the error of an improvement. One that only fell short still has
// an answer, and becomes a status or a warning.
func (r *run) settle(ctx context.Context, rounded rounding.Trials, err error) error {
	stopped := errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
	switch {
	case errors.As(err, new(*rounding.TooWideError)):
		r.warn(err.Error() + "; the answer is from local search, and --search may improve it")
	case errors.Is(err, rounding.ErrPrecision):
		r.warn(err.Error())
	case err != nil && !stopped:
		return err
	}
	if stopped || ctx.Err() != nil && len(rounded.Values) < r.opts.Trials {
		r.result.Status = core.StatusOf(ctx)
	}
	return nil
}

// prove gives the result its certificate: a claim, with the solve's proof if it
// has one. Edge multipliers belong to g, unless the proof has its own graph. The
// work waits until the certificate is asked for, as it names every vertex.
func (r *run) prove(p *relax.Proof, g *graph.Graph, claim func() *certificate.Certificate) {
	r.result.certificate = func() *certificate.Certificate {
		c := claim()
		switch {
		case p == nil:
		case p.Factor != nil:
			c.SetFactor(p.Factor)
		default:
			c.SetMultipliers(p.Vertex, p.Edge, cmp.Or(p.Graph, g).Edges(), p.Order)
		}
		return c
	}
}
