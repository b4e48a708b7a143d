// Package precise is the last stage for a block program that float64 cannot
// decide: an interior-point method in 32 digits, on the same tree.
//
// It follows the homogeneous self-dual embedding of Xu, Hung and Ye,
//
//	Ax = bτ,   Aᵀy + s − z = cτ,   b·y − u·z − c·x = κ,   τ, κ ≥ 0
//
// in the HKM direction. That has an interior whatever the program, and needs no
// guess at the size of a solution. The point over τ tends to an optimum, or τ
// vanishes and the point tends to a ray.
package precise

import (
	"context"
	"math"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/internal/dense"
)

const (
	defaultIterations = 200

	// exhausted is an error, of a point or of a ray, that no float64 can show.
	exhausted = 1e-24

	// fidelity is the share by which a step may miss what it should do to μ.
	fidelity = 1e-4

	// The method has stalled when so many iterations fail to halve μ, or when the
	// primal residual, which should fall with μ, lags behind it by so large a factor.
	patience, longestLag = 8, 1e3
)

// point is an iterate of the embedding, or a direction.
type point struct {
	x, s, y    []number
	tau, kappa number
}

func (v *point) move(length number, d *point) {
	axpy(length, d.x, v.x)
	axpy(length, d.s, v.s)
	axpy(length, d.y, v.y)
	v.tau, v.kappa = v.tau.add(length.mul(d.tau)), v.kappa.add(length.mul(d.kappa))
}

type solver struct {
	*Program
	point
	delta, scaling point
	mu             float64
	landmarks      []landmark // oldest first

	primalResidual, remainder []number // by row
	dualResidual              []number // and, at the room of a boxed scalar, uτ − x − w
	z, rootX, rootS           []number // S⁻¹, and the inverse Cholesky factors
	pull                      []number // the part of dX that does not depend on dS
	theta                     []number // by scalar, its weight in the normal matrix

	factor  *factor
	work    []number
	rounded []float64
}

func newSolver(p *Program) *solver {
	rows := len(p.source.B)
	s := &solver{
		Program: p, factor: newFactor(p.tree, rows), theta: make([]number, len(p.columns)),
		work: make([]number, 3*p.order*p.order), rounded: make([]float64, 2*p.order*p.order+dense.WorkSize(p.order)+8),
	}
	for _, v := range []*[]number{&s.x, &s.s, &s.delta.x, &s.delta.s, &s.scaling.x, &s.scaling.s, &s.dualResidual, &s.z, &s.rootX, &s.rootS, &s.pull} {
		*v = make([]number, p.size)
	}
	for _, v := range []*[]number{&s.y, &s.delta.y, &s.scaling.y, &s.primalResidual, &s.remainder} {
		*v = make([]number, rows)
	}
	return s
}

// Solve runs the method on one thread, and returns the last sound iterate. It starts
// from a solution of the same program, unless that is nil, and goes no further than
// where the iterate has reached floor.
func (p *Program) Solve(ctx context.Context, opt block.Options, from *block.Solution, floor float64) *block.Solution {
	s := newSolver(p)
	if from == nil {
		s.startCold()
	} else {
		s.startWarm(from)
	}
	sol := s.iterate(ctx, opt, floor)
	if ctx.Err() == nil {
		sol.Courses = s.courses()
	}
	return sol
}

func (s *solver) iterate(ctx context.Context, opt block.Options, floor float64) (sol *block.Solution) {
	limit := opt.MaxIterations
	if limit <= 0 {
		limit = defaultIterations
	}
	var path trail
	var expected, firstLag float64
	faithful := true
	for iteration := 0; ; iteration++ {
		now := s.measure(opt.GapFloor)
		// Once rounding shows in the steps, a point at rest means nothing. The point may still improve.
		faithful = faithful && (sol == nil || math.Abs(s.mu-expected) <= fidelity*expected && now.lag <= firstLag*(1+fidelity)+fidelity)
		if sol == nil {
			firstLag = now.lag
		} else if !(now.lag < longestLag*(1+firstLag)) {
			sol.Iterations, sol.Outcome = iteration, block.Stalled
			return sol
		}
		if now.Iteration = iteration; opt.Progress != nil {
			opt.Progress(now.Progress)
		}
		if path = append(path, s.mu); faithful {
			s.mark(now)
		}
		sol = s.solution(now.Progress)
		sol.Iterations = iteration
		switch {
		case now.error <= opt.Tolerance && (opt.Accept == nil || opt.Accept(sol) == block.Taken):
			sol.Outcome = block.Converged
		case now.rayError <= exhausted:
			sol.Outcome = now.ray
		case iteration >= limit:
			sol.Outcome = block.IterationLimit
		case now.error > exhausted && !now.reached(floor) && !path.stalled() && s.factorise(ctx):
			expected = s.mu * s.step()
			continue
		case ctx.Err() != nil:
			sol.Outcome = block.Cancelled
		default:
			sol.Outcome = block.Stalled
		}
		return sol
	}
}

// trail holds μ of each iterate.
type trail []float64

func (t trail) stalled() bool {
	return len(t) > patience && !(t[len(t)-1] < t[len(t)-1-patience]/2)
}

// measures describes an iterate.
type measures struct {
	block.Progress
	error    float64 // of the point over τ, relative
	lag      float64 // the primal residual over μ, relative to the start
	rayError float64
	ray      block.Outcome // what the ray would show
}

// reached reports whether both residuals are under floor, and the gap is small enough
// for a side to be at rest.
func (m measures) reached(floor float64) bool {
	return max(m.PrimalResidual, m.DualResidual) < floor && m.error <= steadyGap
}

// measure sets the residuals and μ.
func (s *solver) measure(gapFloor float64) measures {
	sides, costs := s.sides, s.costs
	for r, b := range s.source.B {
		s.primalResidual[r] = s.tau.times(b)
	}
	s.subtractImage(s.x, s.primalResidual)
	for i, v := range s.s {
		s.dualResidual[i] = v.neg()
	}
	s.subtractAdjoint(s.y, s.dualResidual)
	for _, c := range s.cones {
		for _, t := range c.Cost {
			c.addTerm(s.tau, t, c.of(s.dualResidual))
		}
	}
	primalMiss := largest(s.primalResidual)
	for _, c := range s.columns {
		slope := &s.dualResidual[c.at]
		if *slope = slope.add(s.tau.times(c.Cost)); c.room > 0 {
			*slope, s.dualResidual[c.room] = slope.add(s.s[c.room]), s.tau.times(c.Upper).sub(s.x[c.at]).sub(s.x[c.room])
			primalMiss = max(primalMiss, math.Abs(s.dualResidual[c.room].hi)/max(1, c.Upper/sides))
		}
	}
	dualMiss := largest(s.dualResidual[:s.unboxed()])
	gap, tau := dot(s.x, s.s).hi, s.tau.hi
	s.mu = (gap + tau*s.kappa.hi) / s.degree

	primal, dual := s.objectives(&s.point)
	m := measures{lag: primalMiss * costs / (s.mu * s.degree), rayError: math.Inf(1), Progress: block.Progress{
		Primal: primal.hi/tau + s.source.Offset, Dual: dual.hi/tau + s.source.Offset,
		PrimalResidual: primalMiss / (tau * sides), DualResidual: dualMiss / (tau * costs),
	}}
	size := max(gapFloor, math.Abs(m.Primal), math.Abs(m.Dual))
	m.error = max(math.Abs(primal.sub(dual).hi)/(tau*size), gap/(tau*tau*size), m.PrimalResidual, m.DualResidual)
	if gain := max(dual.hi, -primal.hi); gain > 0 {
		m.rayError, m.ray = max(primalMiss*costs, dualMiss*sides, tau*sides*costs)/gain, block.DualInfeasible
		if dual.hi > 0 {
			m.ray = block.PrimalInfeasible
		}
	}
	return m
}

// unboxed returns the length of a vector without the rooms.
func (p *Program) unboxed() int { return p.matrices + len(p.columns) }

// solution rounds the point over τ.
func (s *solver) solution(at block.Progress) *block.Solution {
	round := func(v []number) []float64 {
		out := make([]float64, len(v))
		for i := range v {
			out[i] = v[i].div(s.tau).hi
		}
		return out
	}
	x, slack := round(s.x), round(s.s)
	for _, c := range s.columns {
		if c.room > 0 {
			slack[c.at] -= slack[c.room]
		}
	}
	return &block.Solution{
		At: at, Precise: true, Y: round(s.y), X: x[:s.matrices], S: slack[:s.matrices],
		ScalarX: x[s.matrices:s.unboxed()], ScalarS: slack[s.matrices:s.unboxed()],
	}
}
