package planes

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/bramble-sdp/bramble/internal/cuttree"
)

// linear solves the linear program by the proximal point method. A step maximises
//
//	w·x − ‖x − centre‖²/2τ   over 0 ≤ x ≤ 1 and the inequalities
//
// by a few sweeps of coordinate descent on the multipliers (Hildreth). With w' the
// weights under those multipliers, x is centre + τ·w' clipped to the box.
type linear struct {
	problem *cuttree.Problem
	*pool
	cycles *cycleFinder

	weights, centre []float64
	free            []float64 // x before clipping

	best      *cuttree.Dual
	bestBound float64
}

const (
	// tau is τ, for weights whose typical size is 1.
	tau = 2.0
	// A round is linearSteps steps of linearSweeps sweeps, which go past each
	// coordinate's minimum by overshoot.
	linearSteps  = 12
	linearSweeps = 2
	overshoot    = 1.5
	// The search for cycles looks at searchShare arcs for each term that a round sweeps.
	searchShare = 0.3
	// An idle cycle stays for linearGrace rounds.
	linearGrace = 2

	linearWindow  = 6
	linearHorizon = 20.0
)

func newLinear(p *cuttree.Problem, from *State, random *rand.Rand) *linear {
	edges, index := p.NumEdges(), newAdjacency(p.Graph)
	l := &linear{
		problem: p, pool: newPool(index.entry, typicalWeight(p), slices.Repeat([]float32{tau}, edges), from.dual), cycles: newCycleFinder(index, from.reach, random),
		weights: make([]float64, edges), centre: make([]float64, edges), free: make([]float64, edges),
		bestBound: math.Inf(1),
	}
	for i, e := range p.Edges() {
		if l.weights[i] = e.Weight / l.unit; from.point != nil {
			l.centre[i] = float64(from.point[i])
		} else {
			l.centre[i] = clip(0.5 + l.weights[i])
		}
	}
	return l
}

// clip returns the nearest point of [0, 1], with no branch.
func clip(x float64) float64 { return (math.Abs(x) - math.Abs(x-1) + 1) / 2 }

func (l *linear) pace() pace {
	return pace{call: sparseCall(l.problem), window: linearWindow, horizon: linearHorizon}
}

// sparseCall is shorter on a large graph, so that cuts and bounds keep coming.
func sparseCall(p *cuttree.Problem) int { return min(max(4_000_000/p.NumEdges(), 5), 20) }

func (l *linear) round(ctx context.Context, _ bool) float64 {
	l.purge(linearGrace)
	l.cycles.separate(ctx, l.centre, l.pool, int(searchShare*float64(linearSteps*linearSweeps*(len(l.terms)+len(l.centre)))))
	copy(l.free, l.weights)
	l.reweigh(l.free)
	for e, w := range l.free {
		l.free[e] = l.centre[e] + tau*w
	}
	for step := 0; step < linearSteps && ctx.Err() == nil; step++ {
		for range linearSweeps {
			l.sweep()
		}
		for e, z := range l.free {
			x := clip(z)
			l.free[e], l.centre[e] = z+x-l.centre[e], x
		}
	}
	bound := 0.0
	for _, r := range l.rows {
		bound += r.multiplier * float64(r.constant)
	}
	for e, z := range l.free {
		bound += max(z-l.centre[e], 0) / tau
	}
	if bound = l.problem.Constant + l.unit*bound; bound < l.bestBound {
		l.best, l.bestBound = l.dual(0), bound
	}
	return l.bestBound
}

func (l *linear) sweep() {
	rest, free := l.terms, l.free
	for i := range l.rows {
		r := &l.rows[i]
		terms, slack := rest[:r.size], 0.0
		rest = rest[r.size:]
		for _, t := range terms {
			z := free[t.entry]
			slack += float64(t.sign) * (math.Abs(z) - math.Abs(z-1))
		}
		slack = float64(r.constant) + (slack+float64(r.balance))/2
		change := -overshoot * slack * float64(r.ease)
		if change < -r.multiplier {
			change = -r.multiplier
		}
		if change != 0 {
			r.multiplier += change
			for _, t := range terms {
				free[t.entry] += change * float64(t.move)
			}
		}
	}
}

func (l *linear) prove(context.Context, float64, bool) *Outcome {
	if l.best == nil {
		return nil
	}
	r, err := l.best.Reweigh(l.problem)
	if err != nil {
		return nil
	}
	return &Outcome{Dual: l.best, Bound: r.Linear(), Reweighed: r}
}

func (l *linear) save(s *State) {
	s.dual, s.point, s.reach = l.dual(0), single(l.centre), l.cycles.reach
}

func single(x []float64) []float32 {
	rounded := make([]float32, len(x))
	for i := range x {
		rounded[i] = float32(x[i])
	}
	return rounded
}

// pair takes a heavy edge that is about half cut.
func (l *linear) pair() [2]int32 { return bestEdge(l.problem, l.centre) }

func bestEdge(p *cuttree.Problem, shares []float64) (pair [2]int32) {
	strength, best := strengths(p), -1.0
	for i, e := range p.Edges() {
		if score := (1e-3 + shares[i]*(1-shares[i])) * math.Sqrt(strength[e.U]*strength[e.V]); score > best || i == 0 {
			pair, best = [2]int32{int32(e.U), int32(e.V)}, score
		}
	}
	return pair
}

// strengths returns the absolute weight at each vertex.
func strengths(p *cuttree.Problem) []float64 {
	strength := make([]float64, p.NumVertices())
	for _, e := range p.Edges() {
		strength[e.U] += math.Abs(e.Weight)
		strength[e.V] += math.Abs(e.Weight)
	}
	return strength
}
