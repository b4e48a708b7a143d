// Package sweeps is the low-rank method for a program that only fixes the
// diagonal, as that of MaxCut does. Each row of the block is a vertex with a
// short unit vector, and a sweep sets, for each vertex in turn,
//
//	v ← normalise((1+β) ĝ − β v)
//
// where ĝ is the unit vector against the weighted sum of the neighbours. With
// β = 0 that is the Mixing method of Wang, Chang and Kolter, and otherwise its
// over-relaxation. Nothing here is a proof: the caller certifies the multipliers.
package sweeps

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/bramble-sdp/bramble/core/internal/approach"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/par"
)

const (
	rankStep  = 8  // two AVX2 registers
	firstRank = 24 // optima of graphs with thousands of vertices have rank 10 to 20

	// A batch is a share of the sweeps so far, so that measuring stays cheap
	// and little is swept past the end.
	minBatch   = 10
	batchShare = 10

	firstBeta = 0.6

	// damping caps β at 1 − damping/sweeps. The early, nonlinear phase looks
	// slow at any β, and would otherwise drive it far past the best value.
	damping = 10

	// newColumnSize is the length that added columns start with. The sweeps
	// amplify whatever part of them lies along a negative direction.
	newColumnSize = 1e-2

	// The rank grows when no column is to spare. At a gap of crowdedGap the
	// weakest must then still carry crowdedUse of the mean. A faint use is
	// enough once maxFailures factorisations have found a negative direction.
	crowdedGap  = 2e-5
	crowdedUse  = 0.03
	faintUse    = 1e-3
	maxFailures = 2

	// Proofs that fail at a wider gap than crowdedGap, with every column in use,
	// show a graph so large that its slack is far from PSD outside the span of the
	// vectors. That excess falls only like 1/rank, so the rank doubles, and the new
	// columns start with the length boldColumnSize.
	boldColumnSize = 0.3

	// Patience is the sweeps for which the gap may fail to halve.
	Patience = 5000
)

// Solver holds the vectors of one program.
type Solver struct {
	*layout
	team   *par.Team
	random *rand.Rand

	rank      int
	vectors   []float64 // row-major, in the layout's order
	single    *single   // nil once the sweeps are in double precision
	sweeps    int
	widenedAt int     // the sweeps when the rank last grew
	work      float64 // predicted nanoseconds so far
	beta      float64

	residual float64   // at the end of the last batch
	leastUse float64   // likewise; see measurement
	pull     []float64 // of each vertex, its vector times the weighted sum of its neighbours
	parts    []part
}

// New starts from random vectors.
func New(p *Program, seed uint64, team *par.Team) approach.Method {
	s := newSolver(p, p.startRank(), seed, team)
	if p.Deep() {
		return deepSolver{s}
	}
	return s
}

func newSolver(p *Program, rank int, seed uint64, team *par.Team) *Solver {
	s := &Solver{layout: newLayout(p), team: team, random: rand.New(rand.NewPCG(seed, 0x10)), beta: firstBeta}
	if s.pull = make([]float64, len(s.vertex)); hasSingle(rank) {
		s.single = s.newSingle()
	}
	s.widen(min(rank, s.enoughRank()), 1)
	return s
}

// enoughRank is a rank at which some optimum always exists (Barvinok, Pataki).
func (s *Solver) enoughRank() int {
	return (int(math.Sqrt(2*float64(len(s.vertex)))) + rankStep) / rankStep * rankStep
}

// Reconsider adds columns if none is to spare, and more could be of any use.
func (s *Solver) Reconsider(gap float64, failures int) bool {
	failing, crowded := failures >= maxFailures, s.leastUse >= crowdedUse
	switch {
	case s.rank >= s.enoughRank():
		return false
	case failing && crowded && gap > crowdedGap:
		s.widen(min(2*s.rank, s.enoughRank()), boldColumnSize)
	case crowded && gap <= crowdedGap, failing && s.leastUse >= faintUse:
		s.addColumns()
	default:
		return false
	}
	return true
}

func (s *Solver) addColumns() { s.widen(s.rank+rankStep*max(1, s.rank/32), newColumnSize) }

func (s *Solver) widen(rank int, size float64) {
	wider := memory.Make[float64](len(s.vertex) * rank)
	for v := range s.vertex {
		row := wider[v*rank:][:rank]
		for i := copy(row, s.row(v)); i < rank; i++ {
			row[i] = size * (s.random.Float64() - 0.5)
		}
		normalise(row)
	}
	s.rank, s.vectors, s.residual, s.parts, s.widenedAt = rank, wider, 0, nil, s.sweeps
	s.roundVectors()
}

func (s *Solver) row(v int) []float64 { return s.vectors[v*s.rank:][:s.rank] }

// Advance runs one batch of sweeps, up to a total of limit, and measures the
// result. It cuts the batch short if ctx ends.
func (s *Solver) Advance(ctx context.Context, limit int) approach.Estimate {
	from := s.sweeps
	s.sweepTo(ctx, min(from+max(minBatch, from/batchShare), limit), math.MaxInt)
	return s.conclude(from, 1-damping/float64(s.sweeps+2*damping))
}

// sweepTo sweeps up to a total of end. β falls to zero as the total nears rest.
func (s *Solver) sweepTo(ctx context.Context, end, rest int) {
	from := s.sweeps
	s.sweeps += s.sweepMany(ctx, end-from, func(i int) float64 { return min(s.beta, max(1-restDamping/float64(rest-from-i), 0)) })
	s.work += float64(s.sweeps-from) * s.sweepTime(s.rank, s.single != nil)
}

// conclude measures a batch that began at a total of from, and steers the next.
func (s *Solver) conclude(from int, highestBeta float64) approach.Estimate {
	e := s.measure()
	if e.residual < singleMargin*s.singleNoise() {
		s.single = nil
	}
	if s.residual > 0 && s.sweeps > from {
		s.adapt(math.Pow(e.residual/s.residual, 1/float64(s.sweeps-from)), highestBeta)
	}
	s.residual = e.residual
	return s.estimate(e)
}

func (s *Solver) estimate(e measurement) approach.Estimate {
	s.leastUse = e.leastUse
	s.work += s.measureTime(s.rank)
	return approach.Estimate{Steps: s.sweeps, Work: s.work, Value: s.constant - e.value, Excess: e.excess}
}

// adapt moves β to the optimum that Young's theory of over-relaxation infers
// from the rate at which the residual falls with each sweep.
func (s *Solver) adapt(rate, highest float64) {
	if !(rate > s.beta) {
		return
	}
	rate = min(rate, 1)
	jacobi := min((rate+s.beta)/((1+s.beta)*math.Sqrt(rate)), 1)
	best := 2/(1+math.Sqrt(1-jacobi*jacobi)) - 1
	s.beta = max(s.beta, min(best, highest))
}

// Offer returns the vectors, and the multipliers for which the slack is
// orthogonal to each vector on its own row.
func (s *Solver) Offer(excess float64) *approach.Offer {
	n := len(s.vertex)
	u := model.Factor{Rank: s.rank, Data: memory.Make[float64](n * s.rank)}
	offer := &approach.Offer{Point: &model.Point{Y: make([]float64, n)}, Lift: make([]float64, n), Excess: excess}
	for v, original := range s.vertex {
		fix := s.fixes[original]
		offer.Y[fix.row] = (fix.rest - (s.degree(v)-s.pull[v])/4) / fix.end
		offer.Lift[original] = excess * s.share[v] / (fix.length * fix.length)
		dense.Axpy(fix.length, s.row(v), u.Row(original))
	}
	offer.Factors = []model.Factor{u}
	return offer
}
