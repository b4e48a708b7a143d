package relax

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/grace"
	"github.com/bramble-sdp/bramble/internal/par"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/internal/referee"
)

// maxTotal keeps sums of weights or observations far from overflow.
const maxTotal = 1e300

// withDefaults returns a checked copy with the defaults filled in.
func (s *Settings) withDefaults() (*Settings, error) {
	var filled Settings
	if s != nil {
		filled = *s
	}
	if filled.Tolerance == 0 {
		filled.Tolerance = core.DefaultTolerance
	}
	if !(filled.Tolerance > 0) || math.IsInf(filled.Tolerance, 0) {
		return nil, fmt.Errorf("the tolerance is %v, and must be a positive number", filled.Tolerance)
	}
	return &filled, nil
}

// reduces reports whether exact reductions come before the method. The robust
// method is there to be measured, so it gets the whole program.
func (s *Settings) reduces() bool { return s.Method != core.Robust }

// form is a relaxation after its exact reductions: the program that is left,
// and the way back from a point of it.
type form interface {
	// problem states the program, with its objective over the scale. It returns
	// nil if the reductions left nothing.
	problem() *core.Problem
	outline() outline

	// order decomposes what the program and its proof need. It returns nil if
	// the search does.
	order(search search) (*ordering, error)

	// fromFactor returns what a factor of the program shows, and may keep or
	// overwrite it. Given nil, it returns what is known without one.
	fromFactor(u *mat.Dense) finding

	// multipliers extends those of a candidate, lifted, to the whole slack, and
	// fromSlack returns what they show once that is known to be PSD.
	multipliers(c *referee.Candidate) proof.Multipliers
	fromSlack(m proof.Multipliers, objective float64) finding
}

// outline is what is known of a relaxation before it is solved.
type outline struct {
	slack   proof.Program
	minimum bool    // its bound is a lower one
	trivial float64 // the bound that needs no proof
	scale   float64 // what the program's objective was divided by
	floor   float64 // what a gap is relative to where the bound is smaller; zero means scale

	// aim is the share of the usual tolerance at which an interior-point method stops.
	aim float64

	terms referee.Terms
}

// ordering is the decompositions of a form.
type ordering struct {
	shown        *treedec.Decomposition // whose width is reported
	ofInput      bool                   // shown is one of the graph that was given
	block, slack func() *treedec.Decomposition
}

// solve hands a form to the core, and returns the best that came of it.
func solve(ctx context.Context, f form, set *Settings) (*Solution, error) {
	return newJob(f, set).solve(ctx)
}

func (j *job) solve(ctx context.Context) (*Solution, error) {
	res, err := j.run(ctx)
	if refusal := (*core.MemoryError)(nil); errors.As(err, &refusal) {
		refusal.Width = cmp.Or(j.best.width(), refusal.Width)
	}
	if err != nil {
		return nil, err
	}
	sol := j.best.solution(j.form)
	sol.Method, sol.Iterations, sol.Robust, sol.Notes = res.Method, res.Iterations, res.Robust, append(res.Notes, sol.Notes...)
	sol.Status = j.status(ctx, sol, res.Status)
	return sol, nil
}

func (j *job) run(ctx context.Context) (*core.Result, error) {
	res := &core.Result{Status: core.Inaccurate, Method: max(j.Method, core.IPM)}
	if ctx.Err() != nil {
		return res, nil //nolint:nilerr // a stopped solve keeps its trivial bound
	}
	if p := j.form.problem(); p != nil {
		return j.runUnder(ctx, j, p)
	}
	cut, isCut := j.slack.(proof.Cut)
	if err := j.decompose(ctx, referee.Search{Quick: isCut && cut.K == 2 && j.Method == core.Auto}); err != nil {
		return nil, err
	}
	team := par.NewTeam(j.Threads)
	defer team.Close()
	finish, cancel := grace.Extend(ctx)
	defer cancel()
	_, err := j.Judge(finish, team, &referee.Candidate{Multipliers: []float64{}, Insist: true})
	return res, err
}

func (j *job) runUnder(ctx context.Context, judge referee.Referee, p *core.Problem) (*core.Result, error) {
	inner := &core.Settings{
		Tolerance: j.Tolerance, Method: j.Method, MaxIterations: j.MaxIterations, Threads: j.Threads, MaxMemory: j.MaxMemory, Seed: j.Seed,
	}
	if j.Progress != nil {
		inner.Progress = func(it core.Iterate) {
			it.Primal, it.Dual = j.scale*it.Primal, j.scale*it.Dual
			j.Progress(it)
		}
	}
	return core.Solve(referee.With(ctx, judge), p, inner)
}

// status lets the gap to the bound, and nothing else, declare a solve optimal.
func (s *Settings) status(ctx context.Context, sol *Solution, method core.Status) core.Status {
	switch {
	case (sol.Certified || s.Bound == Likely && sol.Likely != nil) && sol.Gap <= s.Tolerance:
		return core.Optimal
	case ctx.Err() != nil:
		return core.StatusOf(ctx)
	case method == core.IterationLimit, method == core.TimeLimit:
		return method
	}
	return core.Inaccurate
}
