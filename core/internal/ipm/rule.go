package ipm

import "math"

// stepRule says how near the boundary of the cone the iterates may go.
type stepRule struct {
	minCentring float64
	minPower    float64 // of the share of the gap that the predictor leaves, which gives σ

	// A step goes this share of the way to the boundary: base, plus up to
	// bonus as the way gets longer.
	base, bonus float64

	// caution is the least σ before it is halved. The more blocks, the worse the worst.
	caution float64

	// overshoot is the share by which the blocks' second-order term is raised, to
	// stand for the higher ones. Those mostly have its sign.
	overshoot float64

	// Among many blocks the worst cuts the predictor short, and σ comes out
	// larger than it need be. A rule that learns halves σ once more for each
	// whole step, and once less for each short one.
	learns   bool
	halvings int
}

// Scalars stay accurate next to their bounds. Matrices do not, and take longer
// to get away from theirs.
var (
	conicRule    = stepRule{minCentring: 0.02, minPower: 1, base: 0.85, bonus: 0.1}
	feasibleRule = stepRule{minCentring: 0.02, minPower: 2, base: 0.85, bonus: 0.1, overshoot: 0.25, learns: true}
	linearRule   = stepRule{minCentring: 1e-4, minPower: 3, base: 0.99, bonus: 0.009}
	patientRule  = stepRule{minCentring: 0.15, minPower: 1, base: 0.75, bonus: 0.1}
)

// A feasible start gains cautionPerDecade for each tenfold of cautionFrom blocks.
const cautionFrom, cautionPerDecade = 300, 0.11

func (s *solver) chooseRule() stepRule {
	switch {
	case s.opt.Patient:
		return patientRule
	case len(s.cones) == 0:
		return linearRule
	case s.startedFeasible:
		rule := feasibleRule
		rule.caution = cautionPerDecade * math.Log10(float64(len(s.cones))/cautionFrom)
		return rule
	}
	return conicRule
}

// shortStep is the length under which σ was too small.
const shortStep = 0.8

func (r *stepRule) learn(t step) {
	switch length := min(t.primal, t.dual); {
	case r.learns && length >= longestStep:
		r.halvings++
	case length < shortStep:
		r.halvings = max(r.halvings-1, 0)
	}
}

// longestStep is how far a direction is probed. Damping brings it back to 1.
const longestStep = 1.06

// centring returns σ, which is small when the predictor alone does well.
func (r stepRule) centring(now measures, affine step) float64 {
	if now.gap == 0 { // every variable is free
		return 0
	}
	a, b := min(affine.primal, 1), min(affine.dual, 1)
	ratio := max(now.gap+a*affine.dxS+b*affine.xDs+a*b*affine.dxDs, 0) / now.gap
	short := min(a, b)
	sigma := min(math.Pow(ratio, max(r.minPower, 3*short*short)), 1)
	return max(math.Ldexp(max(sigma, r.caution), -r.halvings), r.minCentring)
}

// damped keeps a step inside the cone, the further the shorter it is.
func (r stepRule) damped(t step) step {
	fraction := r.base + r.bonus*min(t.primal, t.dual, 1)
	return step{primal: min(fraction*t.primal, 1), dual: min(fraction*t.dual, 1)}
}
