// Package lowrank is the augmented Lagrangian method on a thin factor, X = UUᵀ,
// after Burer and Monteiro. It serves programs whose constraints each touch a
// few entries.
//
// A constraint that fixes a diagonal entry is kept exactly, by scaling that row
// of U. Any other, a(X) ∈ R, has a multiplier μ and a penalty σ, and adds
//
//	½ σ·distance(a(X) − μ/σ, R)²
//
// to the objective. A round takes a few L-BFGS steps on U, and then updates μ
// and σ. Between batches of rounds the rank is fitted to the slack: directions in
// which that is negative become columns, and columns that have vanished go.
//
// A soft constraint is such a term already, with σ = 1/softness and no multiplier.
// Only where that would be too stiff does it get a smaller σ, and a μ for the rest.
package lowrank

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/bramble-sdp/bramble/core/internal/approach"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/kernel"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/par"
)

const (
	// A round is roundSteps evaluations. A batch is a share of the steps so far, so
	// that measuring stays cheap and little is done past the end.
	roundSteps = 15
	minBatch   = 40
	batchShare = 10

	// With no multiplier to settle, finding the rank is what takes time at first. So a
	// batch is one round until the slack's relative error is under settledError.
	settledError = 2e-3
)

// Options is what a solver is given beside its model.
type Options struct {
	Seed  uint64
	Team  *par.Team
	Price approach.Price
	Room  int64 // the bytes that it may grow to; 0 means any
}

// Solver is an [approach.Method].
type Solver struct {
	*program
	Options
	random *rand.Rand
	tasks  tasks

	rank     int
	u, trial []float64 // the factor, and where a step would take it
	scale    []float32 // of each element; see precondition
	kernel.History

	// The rest describes the point that was evaluated last.
	x, slope  []float64 // by entry: its value, and the derivative by it
	multiple  []float64 // by vertex: twice the diagonal of the slack
	objective float64

	strength []float64 // by vertex: the size of the costs that pull on it
	spectrum *spectrum // of the slack, after the last batch
	probes   dense.Matrix

	level, levelCap float64 // of the penalties, over what they started at
	stiff           bool    // some range is harder than its penalty, and so needs a multiplier
	best            incumbent

	steps    int
	work     float64
	error    float64 // the relative size of the slack's errors, after the last batch
	failures int     // of offers
	worthy   int     // probes that became columns at the last refit
	wanted   int64   // as in approach.Estimate
}

// New starts from the model's factor, or else from a random one.
func New(m *model.Model, opt Options) *Solver {
	s := &Solver{program: newProgram(m), Options: opt, random: rand.New(rand.NewPCG(opt.Seed, 0x11)), error: 1, level: 1, levelCap: math.Inf(1)}
	s.x, s.slope, s.multiple = memory.Make[float64](len(s.Cost)), memory.Make[float64](len(s.Cost)), make([]float64, s.vertices)
	size := s.typicalEntry()
	s.weighPenalties(size)
	s.resize(firstRank(m))
	for i := range s.u {
		s.u[i] = math.Sqrt(size/float64(s.rank)) * s.random.NormFloat64()
	}
	if m.Start.Rank > 0 {
		s.startFrom(m.Start)
	}
	s.restart()
	return s
}

// startFrom copies a factor over the random one, and leaves a trace of that so that
// no column is zero.
func (s *Solver) startFrom(start model.Factor) {
	const trace = 1e-3
	for v := range s.vertices {
		u := row(s.factor(), v)
		for k := range u {
			u[k] *= trace
		}
		dense.Axpy(1, start.Row(int32(v)), u)
	}
}

func (s *Solver) factor() dense.Matrix { return matrix(s.vertices, s.rank, s.u) }

func matrix(rows, cols int, data []float64) dense.Matrix {
	if data == nil {
		data = make([]float64, rows*cols)
	}
	return dense.Matrix{Rows: rows, Cols: cols, Stride: cols, Data: data[:rows*cols]}
}

func row(a dense.Matrix, i int) []float64 { return a.Data[i*a.Stride:][:a.Cols] }

func (s *Solver) batch() int {
	if s.softness > 0 && !s.stiff && s.error > settledError {
		return max(roundSteps, s.steps/batchShare)
	}
	return max(minBatch, s.steps/batchShare)
}

// Advance implements [approach.Method]. A step is one evaluation of the gradient.
func (s *Solver) Advance(ctx context.Context, limit int) approach.Estimate {
	for end, first := min(s.steps+s.batch(), limit), true; s.steps < end && ctx.Err() == nil; first = false {
		if s.steps > 0 {
			s.updateMultipliers()
		}
		if first && s.spectrum != nil {
			s.refit()
			s.restart()
		} else {
			s.evaluateInPlace()
		}
		s.descend(ctx, min(s.steps+roundSteps, limit))
	}
	return s.measure(ctx)
}

// Reconsider implements [approach.Method]. A failed offer makes the next search
// for negative directions a longer one.
func (s *Solver) Reconsider(_ float64, failures int) bool {
	s.failures = failures
	return false
}

// Offer implements [approach.Method].
func (s *Solver) Offer(excess float64) *approach.Offer {
	offer := &approach.Offer{Point: s.point(), Excess: excess, Lift: make([]float64, s.firstScalar())}
	for v := range offer.Lift {
		offer.Lift[v] = excess * s.spectrum.weights[v] / s.spectrum.trace
	}
	return offer
}
