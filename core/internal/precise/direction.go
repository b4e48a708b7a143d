package precise

import (
	"math"

	"github.com/bramble-sdp/bramble/internal/dense"
)

const (
	// A direction is refined while it misses A·dx by more than missShare of the
	// residual, but solved for at most maxSolves times.
	missShare = 1e-5
	maxSolves = 3

	leastCentring = 1e-3
	longestStep   = 1.25 // how far a direction is probed

	// A step goes this share of the way to the boundary.
	conicDamping, linearDamping = 0.85, 0.95
)

// step takes one step of Mehrotra's method from a factorised iterate, and returns
// the share of μ and of the residuals that it should leave.
func (s *solver) step() float64 {
	// Raising τ by a share ρ moves the point by ρ times itself, and by ρ times the
	// direction that makes up for what that does to the residuals and to XS.
	s.aim(0, 2, nil)
	s.solve(&s.scaling, 1)
	s.scaling.move(exactly(1), &s.point)
	s.scaling.tau, s.scaling.kappa = s.tau, s.kappa.neg()

	s.direct(0, nil)
	sigma := max(math.Pow(1-min(s.longest(), 1), 2), leastCentring)
	s.direct(sigma, &s.delta)
	damping := conicDamping
	if len(s.cones) == 0 {
		damping = linearDamping
	}
	length := min(damping*s.longest(), 1)
	s.move(exactly(length), &s.delta)
	return 1 - length*(1-sigma)
}

// direct sets delta to the direction that leaves the share σ of μ and of the
// residuals. It allows for the second-order terms of a predictor, if there is one.
func (s *solver) direct(sigma float64, predictor *point) {
	product := exactly(sigma * s.mu).sub(s.tau.mul(s.kappa))
	if predictor != nil {
		product = product.sub(predictor.tau.mul(predictor.kappa))
	}
	d := &s.delta
	s.aim(sigma*s.mu, 1, predictor)
	s.solve(d, 1-sigma)
	d.tau, d.kappa = number{}, product.div(s.tau)
	rho := s.imbalance(&s.point).times(1 - sigma).add(s.imbalance(d)).div(s.imbalance(&s.scaling))
	d.move(rho.neg(), &s.scaling)
}

// imbalance returns κ + c·x − b·y + u·z, which the embedding asks to be zero.
func (s *solver) imbalance(v *point) number {
	primal, dual := s.objectives(v)
	return v.kappa.add(primal).sub(dual)
}

// aim sets the pull to centre·Z − share·X − sym(dX dS Z).
func (s *solver) aim(centre, share float64, predictor *point) {
	for i := range s.pull {
		s.pull[i] = s.z[i].times(centre).sub(s.x[i].times(share))
	}
	if predictor == nil {
		return
	}
	for _, c := range s.cones {
		subtractSandwich(c.n, c.of(predictor.x), c.of(predictor.s), c.of(s.z), c.of(s.pull), s.work)
	}
	s.eachPair(func(at int) { s.pull[at] = s.pull[at].sub(predictor.x[at].mul(predictor.s[at]).mul(s.z[at])) })
}

// solve finds the direction that removes the share η of the residuals at a fixed τ.
func (s *solver) solve(d *point, eta float64) {
	clear(d.y)
	for solves := 0; ; solves++ {
		s.complete(d, eta)
		for r, v := range s.primalResidual {
			s.remainder[r] = v.times(eta)
		}
		s.subtractImage(d.x, s.remainder)
		if solves == maxSolves || solves > 0 && largest(s.remainder) <= missShare*largest(s.primalResidual) {
			return
		}
		s.factor.solve(s.remainder)
		axpy(exactly(1), s.remainder, d.y)
	}
}

// complete sets dS = ηR − Aᵀdy and dX = pull − sym(X dS Z).
func (s *solver) complete(d *point, eta float64) {
	for i, v := range s.dualResidual {
		d.s[i] = v.times(eta)
	}
	s.subtractAdjoint(d.y, d.s)
	for _, c := range s.cones {
		copy(c.of(d.x), c.of(s.pull))
		subtractSandwich(c.n, c.of(s.x), c.of(d.s), c.of(s.z), c.of(d.x), s.work)
	}
	for j, c := range s.columns {
		switch slack := d.s[c.at]; {
		case c.Free:
			d.x[c.at], d.s[c.at] = s.theta[j].mul(slack).neg(), number{}
		case c.room == 0:
			d.x[c.at] = s.pull[c.at].sub(s.theta[j].mul(slack))
		default:
			lower, upper, missing := s.s[c.at].div(s.x[c.at]), s.s[c.room].div(s.x[c.room]), d.s[c.room]
			d.x[c.at] = s.theta[j].mul(s.pull[c.at].mul(lower).sub(s.pull[c.room].sub(missing).mul(upper)).sub(slack))
			d.x[c.room] = missing.sub(d.x[c.at])
			d.s[c.at], d.s[c.room] = s.pull[c.at].sub(d.x[c.at]).mul(lower), s.pull[c.room].sub(d.x[c.room]).mul(upper)
		}
	}
}

// longest returns how far delta leads within the cones. Seen from the iterate, a
// block's direction is well scaled, and float64 is enough.
func (s *solver) longest() float64 {
	length, d := longestStep, &s.delta
	admit := func(value, change number) {
		if value.hi+length*change.hi < 0 {
			length = -value.hi / change.hi
		}
	}
	admit(s.tau, d.tau)
	admit(s.kappa, d.kappa)
	s.eachPair(func(at int) {
		admit(s.x[at], d.x[at])
		admit(s.s[at], d.s[at])
	})
	for _, c := range s.cones {
		identity, scaled, work := s.rounded[:c.n*c.n], s.rounded[c.n*c.n:][:c.n*c.n], s.rounded[2*c.n*c.n:]
		clear(identity)
		for i := range c.n {
			identity[i*c.n+i] = 1
		}
		for _, side := range [...][2][]number{{s.rootX, d.x}, {s.rootS, d.s}} {
			congruence(c.n, c.of(side[0]), c.of(side[1]), s.work, scaled)
			length = dense.MaxStep(nil, c.n, identity, scaled, length, work)
		}
	}
	return length
}
