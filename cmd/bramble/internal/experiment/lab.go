package experiment

import (
	"context"
	"errors"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/relax"
	"github.com/bramble-sdp/bramble/rounding"
)

// lab gives a run its inputs and its solvers, set up as the plan says.
type lab struct {
	plan *Plan
	opts *Options
}

// solveMeasures are the columns that every experiment has.
type solveMeasures struct {
	Status     string  `csv:"status"`
	Method     string  `csv:"method"`
	Width      int     `csv:"width"`
	Iterations int     `csv:"iterations"`
	Seconds    float64 `csv:"seconds"`
	Value      float64 `csv:"value"`
	Bound      float64 `csv:"bound"`
	Certified  bool    `csv:"certified"`
}

type graphMeasures struct {
	Vertices int `csv:"vertices"`
	Edges    int `csv:"edges"`
	solveMeasures
}

func measuresOf(s *relax.Solution, start time.Time) solveMeasures {
	seconds := float64(time.Since(start).Microseconds()) / 1e6
	return solveMeasures{s.Status.String(), s.Method.String(), s.Width, s.Iterations, seconds, s.Value, s.Bound, s.Certified}
}

// graph reads the file called input, or else generates that family.
func (l *lab) graph(ctx context.Context, input string, n int, parameter float64, seed uint64) (*graph.Graph, error) {
	if len(l.plan.Files) > 0 {
		return l.opts.ReadGraph(ctx, input)
	}
	return generate(input, n, parameter, seed)
}

func (l *lab) settings(seed uint64) *relax.Settings {
	return &relax.Settings{
		Tolerance: l.plan.Tolerance, Method: l.plan.Methods[0], Threads: l.opts.Threads, MaxMemory: l.opts.MaxMemory, Seed: seed,
	}
}

func (l *lab) trials(seed uint64) *rounding.Options {
	return &rounding.Options{Trials: l.plan.Trials, Seed: seed, Threads: l.opts.Threads}
}

// exactMemory limits the tables of the exact programme. It is fixed, so that
// which optima are proved does not depend on the machine.
const exactMemory = 256 << 20

func (l *lab) improvement(mode rounding.Mode, solved graphMeasures, seed uint64) *rounding.ImproveOptions {
	return &rounding.ImproveOptions{Mode: mode, Bound: solved.Bound, MaxMemory: exactMemory, Seed: seed, Threads: l.opts.Threads}
}

type graphRelaxation interface {
	Solve(context.Context, *relax.Settings) (*relax.Solution, error)
}

// solve returns the measures and the vectors of a relaxation of g.
func solve(ctx context.Context, g *graph.Graph, r graphRelaxation, settings *relax.Settings) (graphMeasures, *mat.Dense, error) {
	if g.NumVertices() == 0 {
		return graphMeasures{}, nil, errors.New("the graph has no vertex")
	}
	start := time.Now()
	solution, err := r.Solve(ctx, settings)
	if err != nil {
		return graphMeasures{}, nil, err
	}
	return graphMeasures{g.NumVertices(), g.NumEdges(), measuresOf(solution, start)}, solution.Vectors, nil
}
