package lowrank

import (
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/model"
)

const (
	// The penalties start at firstPenalty times the costs, over the size of an entry,
	// and never fall below leastLevel of that.
	firstPenalty = 3
	leastLevel   = 0.2

	// They keep the squared gradient near balance times the penalised violation. A
	// round changes them by that ratio to the power of penaltyGain, and by a factor
	// of penaltyStep at most.
	balance     = 0.15
	penaltyGain = 0.1
	penaltyStep = 1.3
)

// distance leads from value − shift to a range. Times the penalty, it is the
// multiplier at that value.
func distance(r model.Range, value, shift float64) float64 {
	return r.Nearest(value-shift) - (value - shift)
}

// constraint is any constraint at the current point, in the program's units.
type constraint struct {
	owner
	model.Range
	value, multiplier float64
}

func (s *Solver) eachConstraint(visit func(constraint)) {
	for v, inverse := range s.inverseSquare {
		if inverse > 0 {
			visit(constraint{s.lengths[v], model.Range{Lower: 1 / inverse, Upper: 1 / inverse}, 1 / inverse, s.slope[v] - s.multiple[v]/2})
		}
	}
	for e, penalty := range s.Penalty {
		if r := s.entryRange(e); penalty > 0 {
			visit(constraint{s.owners[e], r, s.x[e], penalty * distance(r, s.x[e], s.Shift[e])})
		}
	}
	for _, r := range s.general {
		visit(constraint{r.owner, r.Range, r.value, r.penalty * distance(r.Range, r.value, r.shift)})
	}
}

// typicalEntry guesses the size of an entry of X from the ends of the constraints.
func (p *program) typicalEntry() float64 {
	total, count := 0.0, 0.0
	add := func(size float64) {
		if size > 0 && model.Finite(size) {
			total, count = total+size, count+1
		}
	}
	for _, inverse := range p.inverseSquare {
		add(1 / inverse)
	}
	for e := range p.Cost {
		add(p.entryRange(e).Size())
	}
	for _, r := range p.general {
		add(r.Size())
	}
	if count == 0 {
		return 1
	}
	return total / count
}

// weighPenalties sets each penalty by the costs around its constraint, so that
// the light and the heavy parts of a program converge alike.
func (s *Solver) weighPenalties(size float64) {
	const faintest = 1e-9
	s.strength = make([]float64, s.vertices)
	typical := make([]float64, s.vertices)
	for v := range typical {
		count := 0.0
		for _, a := range s.around(v) {
			if cost := math.Abs(s.Cost[a.Entry]); cost > 0 {
				s.strength[v], count = s.strength[v]+cost, count+1
			}
		}
		if typical[v] = s.strength[v] / count; count == 0 {
			typical[v] = 1
		}
		typical[v] = max(typical[v], faintest)
	}
	weight := func(e int) float64 {
		i, j := s.ends(e)
		return firstPenalty / size * max(min(typical[i], typical[j]), math.Abs(s.Cost[e]))
	}
	for e := range s.Penalty {
		if s.limited(e) {
			s.Penalty[e] = min(weight(e), 1/s.softness)
			s.stiff = s.stiff || s.Penalty[e] < 1/s.softness
		}
	}
	for i := range s.general {
		r := &s.general[i]
		for _, c := range s.cells[r.from:r.to] {
			r.penalty += c.value * c.value * weight(int(c.entry))
		}
	}
}

// updateMultipliers ends a round. A gradient that is small beside the violation
// shows that the round was easy, and that the penalties can rise.
func (s *Solver) updateMultipliers() {
	if s.softness > 0 && !s.stiff {
		return
	}
	violation := s.eachEntries(func(from, to int) (sum float64) {
		for e := from; e < to; e++ {
			d := distance(s.entryRange(e), s.x[e], s.Shift[e]) * (1 - s.softness*s.Penalty[e])
			sum += s.Penalty[e] * (d - s.Shift[e]) * (d - s.Shift[e])
			s.Shift[e] = d
		}
		return sum
	})
	for i := range s.general {
		r := &s.general[i]
		d := distance(r.Range, r.value, r.shift)
		violation += r.penalty * (d - r.shift) * (d - r.shift)
		r.shift = d
	}
	ratio := balance * violation / (s.Products.Square() / (amplification * amplification))
	if !(ratio > 0) {
		return // no constraint binds, so the penalties do not matter
	}
	factor := min(math.Pow(ratio, penaltyGain), penaltyStep, s.levelCap/s.level)
	factor = max(factor, 1/penaltyStep, leastLevel/s.level)
	if s.softness > 0 {
		factor = min(factor, 1/(s.softness*slices.Max(s.Penalty)))
	}
	s.level *= factor
	s.eachEntries(func(from, to int) float64 {
		shifts, inverse := s.Shift[from:to], 1/factor
		for e := range s.Penalty[from:to] {
			// With a multiplier y, the shift is y/σ − softness·y.
			was := s.softness * s.Penalty[from+e]
			s.Penalty[from+e] *= factor
			if shifts[e] *= inverse; was > 0 && was < 1 {
				shifts[e] *= (1 - factor*was) / (1 - was)
			}
		}
		return 0
	})
	for i := range s.general {
		s.general[i].penalty *= factor
		s.general[i].shift /= factor
	}
}
