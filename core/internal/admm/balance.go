package admm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// The steps between looks at the balance grow by this factor, so that the
	// iteration is a fixed one for ever longer.
	balanceSpacing = 1.6

	// A change costs Anderson's history, so it must be by this factor at least.
	leastChange = 1.4

	// No row is scaled further than this from the typical one.
	widestScale = 3
)

const greatestChange = 100

// firstSigma is the ratio of the costs to the ends, which stand in for s and x.
func (s *Solver) firstSigma() float64 {
	costs, ends := 0.0, 0.0
	for _, c := range s.costs {
		costs = math.Hypot(costs, c.value)
	}
	for _, c := range s.clips {
		ends = math.Hypot(ends, c.Nearest(0))
	}
	for _, e := range s.general {
		ends = math.Hypot(ends, e.end)
	}
	if costs == 0 || ends == 0 {
		return 1
	}
	return costs / ends
}

// balance scales the rows so that the diagonals of x and s are alike, and sets σ
// to the ratio of their norms. It reports whether that was worth a change.
func (s *Solver) balance() bool {
	s.nextBalance = int(balanceSpacing*float64(s.steps)) + 1
	changes, worst := make([][]float64, len(s.blocks)), 1.0
	for k, b := range s.blocks {
		changes[k] = s.rescaling(b)
		worst = max(worst, slices.Max(changes[k]), 1/slices.Min(changes[k]))
	}
	// each visits the positions, with the factor by which x is to grow there.
	each := func(visit func(at int, factor float64)) {
		for k, b := range s.blocks {
			for i, first := range changes[k] {
				for j, second := range changes[k][i:] {
					visit(b.at(i, i+j), first*second)
				}
			}
		}
		for j := range s.ranges {
			visit(s.first+j, 1)
		}
	}
	primal, dual := 0.0, 0.0
	each(func(at int, factor float64) {
		x, slack := s.x[at]*factor, (s.x[at]-s.z[at])/factor
		primal, dual = primal+x*x, dual+slack*slack
	})
	ratio := min(max(math.Sqrt(dual/primal), 1.0/greatestChange), greatestChange)
	if !(max(ratio, 1/ratio, worst*worst) > leastChange) {
		return false
	}
	each(func(at int, factor float64) { s.z[at] = s.x[at]*factor - (s.x[at]-s.z[at])/(factor*ratio) })
	for k, b := range s.blocks {
		floats.Mul(b.scale, changes[k])
	}
	s.sigma *= ratio
	s.compile()
	clear(s.rowY)
	return true
}

// rescaling returns the factors by which the scales of a block's rows should change.
func (s *Solver) rescaling(b span) []float64 {
	primal, dual := make([]float64, b.order), make([]float64, b.order)
	for i, d := range b.scale {
		at := b.at(i, i)
		primal[i], dual[i] = max(s.x[at], 0)/(d*d), max(s.x[at]-s.z[at], 0)*d*d
	}
	typical, changes := floats.Sum(dual)/floats.Sum(primal), primal
	for i, d := range b.scale {
		if changes[i] = min(max(math.Sqrt(math.Sqrt(dual[i]/primal[i]/typical)), 1.0/widestScale), widestScale) / d; math.IsNaN(changes[i]) {
			changes[i] = 1
		}
	}
	return changes
}
