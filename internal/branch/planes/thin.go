package planes

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/bramble-sdp/bramble/internal/cuttree"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/kernel"
)

// thin is an augmented Lagrangian method on X = UUᵀ with unit rows, in which the
// share of an edge that is cut is (1 − X)/2. It takes a few steps of L-BFGS on
//
//	Σ w·X + Σ ν²/σ,   where ν = max(0, μ − σ·slack) for each inequality,
//
// and then lets ν be the multiplier μ. The gradient is W'U, for the weights W'
// under ν: that of the plain relaxation with those weights. Its cycles run along
// edges, so the factor of its proof gains no fill.
type thin struct {
	problem *cuttree.Problem
	*pool
	prover
	cycles *cycleFinder

	pairs                 []kernel.Pair // the edges, padded
	weights, reweighed, x []float64     // by edge
	next                  []float64     // ν, by row
	objective             float64

	kernel.History
	rank             int
	u, trial, sums   []float64
	scale, change    []float32
	ones, zeros      []float64 // by vertex
	diagonal, square []float64 // of the slack, and scratch
}

const (
	// An inequality of k terms has σ = penalty/k, for weights whose typical size is 1.
	penalty = 1.5
	// A round is thinUpdates updates of the multipliers, each after thinSteps steps.
	// A proof follows polishSteps more, under fixed weights.
	thinSteps   = 8
	thinUpdates = 4
	polishSteps = 100
	firstStep   = 0.25
	mostRank    = 32
	// The search for cycles looks at arcsPerEdge arcs for each edge.
	arcsPerEdge = 100

	thinWindow  = 4
	thinHorizon = 6.0
)

func roundUp(n, step int) int { return (n + step - 1) / step * step }

func rankOf(p *cuttree.Problem) int {
	return min(roundUp(int(2*math.Sqrt(float64(p.NumVertices()))), kernel.Step), mostRank)
}

func newThin(ctx context.Context, p *cuttree.Problem, from *State, random *rand.Rand, maxMemory int64) *thin {
	n, edges, rank, index := p.NumVertices(), roundUp(p.NumEdges(), kernel.PairStep), max(from.rank, rankOf(p)), newAdjacency(p.Graph)
	s := &thin{
		problem: p, pool: newPool(index.entry, typicalWeight(p), nil, from.dual), prover: prover{maxMemory: maxMemory, shift: from.shift},
		cycles: newCycleFinder(index, from.reach, random), pairs: make([]kernel.Pair, edges), rank: rank,
		weights: make([]float64, edges), reweighed: make([]float64, edges), x: make([]float64, edges),
		u: make([]float64, n*rank), trial: make([]float64, n*rank), sums: make([]float64, n*rank),
		scale: make([]float32, n*rank), change: make([]float32, n*rank),
		ones: slices.Repeat([]float64{1}, n), zeros: make([]float64, n), diagonal: make([]float64, n), square: make([]float64, n),
	}
	s.Vectors = kernel.Vectors{Data: make([]float32, kernel.Basis*n*rank), Stride: n * rank}
	s.Gradient, s.Fresh = make([]float32, n*rank), make([]float32, n*rank)
	for i, e := range p.Edges() {
		s.pairs[i], s.weights[i] = kernel.Pair{I: int32(e.U), J: int32(e.V)}, e.Weight/s.unit
	}
	// A trace of noise lets the vectors leave the span that they came with.
	const noise = 1e-3
	for v, strength := range strengths(p) {
		for k := range rank {
			s.trial[v*rank+k], s.scale[v*rank+k] = noise*(random.Float64()-0.5), float32(1/math.Sqrt(1+strength/s.unit/2))
			if k < from.rank {
				s.trial[v*rank+k] += float64(from.point[v*from.rank+k])
			}
		}
	}
	s.rowsOf(s.trial).Move(0, s.scale, s.u, s.square)
	if s.Forget(firstStep); from.point == nil {
		s.descend(ctx, polishSteps, true)
	} else {
		s.evaluate(s.u, s.change, true)
	}
	return s
}

func (s *thin) rowsOf(u []float64) *kernel.Rows {
	return &kernel.Rows{U: u, Scale: s.scale, InverseSquare: s.ones, Rank: s.rank}
}

func (s *thin) pace() pace {
	return pace{call: sparseCall(s.problem), window: thinWindow, horizon: thinHorizon}
}

func (s *thin) shares() []float64 {
	shares := make([]float64, len(s.x))
	for e, x := range s.x {
		shares[e] = (1 - x) / 2
	}
	return shares
}

func (s *thin) round(ctx context.Context, settle bool) float64 {
	if s.purge(linearGrace); !settle {
		s.cycles.separate(ctx, s.shares(), s.pool, arcsPerEdge*len(s.x))
	}
	for range thinUpdates {
		s.descend(ctx, thinSteps, true)
		for i, multiplier := range s.next {
			s.rows[i].multiplier = multiplier
		}
	}
	return s.estimate()
}

// estimate returns the Lagrangian, which is the bound if U is the best for it.
func (s *thin) estimate() float64 {
	total := 0.0
	for _, r := range s.rows {
		total += r.multiplier * float64(r.constant)
	}
	for e, w := range s.reweighed {
		total += w * (1 - s.x[e]) / 2
	}
	return s.problem.Constant + s.unit*total
}

// evaluate sets the objective at u, and puts its scaled gradient in Fresh. Unless
// it is to penalise, the objective is Σ w'·X for the weights as they stand.
func (s *thin) evaluate(u []float64, change []float32, penalise bool) (products kernel.Products) {
	if kernel.Dots(u, s.rank, s.pairs, s.x); penalise {
		s.objective = dense.Dot(s.weights, s.x) + s.penalise()
	} else {
		s.objective = dense.Dot(s.reweighed, s.x)
	}
	kernel.Sums(u, s.rank, s.cycles.start, s.cycles.arcs, s.reweighed, s.sums)
	s.rowsOf(u).Finish(s.sums, s.zeros, s.diagonal, s.Gradient, s.Fresh, change)
	s.Vectors.Project(0, s.Fresh, (*[kernel.Basis + 1]float64)(&products))
	return products
}

// penalise finds ν, adds its rows to the weights, and returns Σ ν²/σ.
func (s *thin) penalise() (total float64) {
	s.next = slices.Grow(s.next[:0], len(s.rows))[:len(s.rows)]
	copy(s.reweighed, s.weights)
	rest, x, reweighed := s.terms, s.x, s.reweighed
	for i := range s.rows {
		r := &s.rows[i]
		terms, sum := rest[:r.size], 0.0
		rest = rest[r.size:]
		for _, t := range terms {
			sum += float64(t.sign) * x[t.entry]
		}
		sigma := penalty / float64(r.size)
		next := r.multiplier - sigma*(float64(r.constant)+(float64(r.balance)-sum)/2)
		if s.next[i] = 0; next > 0 {
			s.next[i] = next
			total += next * next / sigma
			for _, t := range terms {
				reweighed[t.entry] += next * float64(t.sign)
			}
		}
	}
	return total
}

// descend takes steps of L-BFGS for about so many evaluations. It keeps the
// history from before the multipliers changed, since the curvature hardly has.
func (s *thin) descend(ctx context.Context, evaluations int, penalise bool) {
	const sufficientDecrease, backtrack, mostBacktracks = 1e-4, 0.3, 12
	s.Adopt(s.evaluate(s.u, s.change, penalise))
	for evaluations > 0 && ctx.Err() == nil {
		weights, slope := s.Direction()
		if !(slope < 0) {
			s.Forget(firstStep)
			weights, slope = s.Direction()
		}
		slot, length, before := s.Vacate(), s.Gamma, s.objective
		s.Vectors.Combine(0, s.Gradient, &weights, s.Vector(slot))
		for try := 0; ; try, length = try+1, length*backtrack {
			if try == mostBacktracks || !(slope < -1e-15*math.Abs(before)) {
				clear(s.Vectors.Data)
				s.Forget(firstStep)
				s.Adopt(s.evaluate(s.u, s.change, penalise))
				return
			}
			s.rowsOf(s.u).Move(length, s.Vector(slot), s.trial, s.square)
			after := s.evaluate(s.trial, s.Vector(kernel.Depth+slot), penalise)
			if evaluations--; s.objective-before <= sufficientDecrease*length*slope {
				s.u, s.trial = s.trial, s.u
				s.Remember(slot, length, slope, after)
				break
			}
		}
	}
}

// prove solves the plain relaxation under the rounded multipliers, from a copy of U.
func (s *thin) prove(ctx context.Context, target float64, insist bool) *Outcome {
	kept, dual := slices.Clone(s.u), s.dual(resolution(s.problem))
	copy(s.reweighed, s.weights)
	s.reweigh(s.reweighed)
	s.Forget(firstStep)
	s.descend(ctx, polishSteps, false)
	shift := max(1e-6*s.unit, s.shift/4)
	if !insist {
		shift = 0.99 * (target - s.estimate()) / float64(len(s.ones))
	}
	out := s.seal(ctx, s.problem, dual, s.diagonal, s.ones, s.unit, shift, insist)
	s.u = kept
	s.Forget(firstStep)
	kernel.Dots(s.u, s.rank, s.pairs, s.x)
	return out
}

func (s *thin) save(state *State) {
	state.shift = s.shift
	state.dual, state.point, state.rank, state.reach = s.dual(resolution(s.problem)), single(s.u), s.rank, s.cycles.reach
}

func (s *thin) pair() [2]int32 { return bestEdge(s.problem, s.shares()) }
