package experiment

import (
	"context"
	"errors"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/rounding"
)

// lab gives a run its inputs and its options, as the plan says.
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

func measuresOf(r *bramble.Result) solveMeasures {
	seconds := toMicrosecond(r.Seconds[bramble.PhaseSolve])
	return solveMeasures{r.Status.String(), r.Method.String(), int(r.Width), r.Iterations, seconds, float64(r.Value), float64(r.Bound), r.Certified}
}

func graphMeasuresOf(r *bramble.Result) graphMeasures {
	return graphMeasures{r.Input.Vertices, r.Input.Edges, measuresOf(r)}
}

// graph reads the file called input, or else generates that family.
func (l *lab) graph(ctx context.Context, input string, n int, parameter float64, seed uint64) (*graph.Graph, error) {
	if len(l.plan.Files) == 0 {
		return generate(input, n, parameter, seed)
	}
	name, number := l.plan.locate(input)
	g, err := l.opts.ReadGraph(ctx, name, number)
	if err == nil && g.NumVertices() == 0 {
		return nil, errors.New("the graph has no vertex")
	}
	return g, err
}

// exactMemory limits the tables of the exact programme. It is fixed, so that
// which optima are proved does not depend on the machine.
const exactMemory = 256 << 20

func (l *lab) options(seed uint64, improve rounding.Mode) *bramble.Options {
	return &bramble.Options{
		Tolerance: l.plan.Tolerance, Method: l.plan.Methods[0], Threads: l.opts.Threads, MaxMemory: l.opts.MaxMemory, Seed: seed,
		Trials: l.plan.Trials, Improve: improve, ExactMemory: exactMemory,
	}
}
