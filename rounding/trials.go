package rounding

import (
	"fmt"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/par"
)

// DefaultTrials is the number of roundings tried unless [Options] says otherwise.
const DefaultTrials = 100

// Options steer a rounding. Nil means the zero value.
type Options struct {
	// Trials is the number of independent roundings, of which the best is
	// kept. Zero or less means DefaultTrials.
	Trials int
	// Seed fixes the random choices. Zero is a seed like any other.
	Seed uint64
	// Threads limits the processors used. Zero or less means all.
	Threads int
}

func (o *Options) withDefaults() Options {
	var filled Options
	if o != nil {
		filled = *o
	}
	if filled.Trials <= 0 {
		filled.Trials = DefaultTrials
	}
	return filled
}

// random returns the generator of one trial, which no other trial affects.
func (o Options) random(trial int) *rand.Rand {
	// Neighbouring states of a PCG give related streams, so spread them.
	const golden = 0x9e3779b97f4a7c15
	return rand.New(rand.NewPCG(o.Seed*golden, uint64(trial+1)*golden))
}

// Trials is what plain rounding gave, before any improvement.
type Trials struct {
	// Values holds the weight of each trial's cut or set.
	// There are fewer than were asked for only if the context ended.
	Values []float64
	// Best and Mean are the largest and the average of Values.
	Best, Mean float64
	// Normal is the unit normal of the best trial's hyperplane. That trial put
	// a vertex in part 1 where its vector has a positive product with Normal.
	// It is nil unless a hyperplane cut the vectors.
	Normal []float64
}

func summarise(values []float64) Trials {
	trials := Trials{Values: values, Best: values[0]}
	for i, value := range values {
		trials.Best = max(trials.Best, value)
		// A running mean of equal values is that value exactly.
		trials.Mean += (value - trials.Mean) / float64(i+1)
	}
	return trials
}

// teamWork is the number of multiplications below which starting threads costs
// more than it saves.
const teamWork = 1 << 22

// teamFor returns the threads for trials that each cost the given work.
func teamFor(opts Options, trialWork float64) *par.Team {
	if trialWork*float64(opts.Trials) < teamWork {
		return nil
	}
	return par.NewTeam(opts.Threads)
}

// view returns the vectors for the dense kernels, with no columns if there are
// no vectors.
func view(g *graph.Graph, vectors *mat.Dense) dense.Matrix {
	if vectors == nil || vectors.IsEmpty() {
		return dense.Matrix{Rows: g.NumVertices()}
	}
	raw := vectors.RawMatrix()
	if raw.Rows != g.NumVertices() {
		panic(fmt.Sprintf("rounding: %d vectors for a graph of %d vertices", raw.Rows, g.NumVertices()))
	}
	return dense.Matrix{Rows: raw.Rows, Cols: raw.Cols, Stride: raw.Stride, Data: raw.Data}
}

func row(m dense.Matrix, i int) []float64 { return m.Data[i*m.Stride:][:m.Cols] }
