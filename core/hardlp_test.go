package core_test

import (
	"math"
	"math/rand/v2"

	"github.com/bramble-sdp/bramble/core"
)

// dice draws the small integers that keep generated data exact.
type dice struct{ *rand.Rand }

func (d dice) between(low, high int) int { return low + d.IntN(high-low+1) }
func (d dice) small() float64            { return float64(d.between(-5, 5)) }
func (d dice) positive() float64         { return float64(d.between(1, 5)) }

// near returns a range that holds v, often at an end. One in twelve just misses it.
func (d dice) near(v float64) core.Range {
	if d.IntN(12) == 0 {
		v += d.small()
	}
	below, above := v-float64(d.IntN(3)), v+float64(d.IntN(4))
	return []core.Range{core.Equal(v), core.AtLeast(below), core.AtLeast(below), core.AtMost(above), core.AtMost(above), {Lower: below, Upper: above}}[d.IntN(6)]
}

// draftLP is a small linear program whose ranges lie around a point.
type draftLP struct {
	dice
	core.Problem
	point []float64
}

func (p *draftLP) form() core.Form {
	values := make([]float64, len(p.point))
	for j := range values {
		values[j] = p.small() * float64(min(p.IntN(3), 1))
	}
	return linear(values...)
}

func (p *draftLP) add(f core.Form) {
	p.Constraints = append(p.Constraints, row(f, p.near(valueOf(f, nil, p.point))))
}

func ordinaryLP(d dice) *draftLP {
	p := &draftLP{dice: d}
	for range d.between(2, 7) {
		v := d.small()
		bounds := []core.Range{core.AtLeast(v - 1), core.AtLeast(v), core.AtMost(v + 2), {Lower: v - d.positive(), Upper: v + 1}, {Lower: v, Upper: v + 7}, core.Free()}
		p.point, p.Scalars = append(p.point, v), append(p.Scalars, bounds[d.IntN(len(bounds))])
	}
	p.Objective = p.form()
	for range d.between(1, 6) {
		p.add(p.form())
	}
	return p
}

// offsetLP moves some scalars by 10⁶ to 10¹⁰, as a start time does. Half of these
// programs have a chain of differences that may not fit in its span.
func offsetLP(d dice) *draftLP {
	p := ordinaryLP(d)
	offset, shift := math.Pow10(d.between(6, 10)), make([]float64, len(p.point))
	for j := range shift {
		shift[j] = offset * float64(min(d.IntN(3), 1))
	}
	if d.IntN(2) == 0 {
		first, steps := len(p.Scalars), d.between(2, 4)
		difference := func(a, b int) core.Form {
			return core.Form{Terms: []core.Term{{Scalar: first + a, Value: 1}, {Scalar: first + b, Value: -1}}}
		}
		p.Scalars, shift = append(p.Scalars, core.AtLeast(0)), append(shift, offset)
		for k := range steps {
			p.Scalars, shift = append(p.Scalars, core.AtLeast(-offset)), append(shift, offset)
			p.Constraints = append(p.Constraints, row(difference(k+1, k), core.AtLeast(30)))
		}
		p.Constraints = append(p.Constraints, row(difference(steps, 0), core.AtMost(float64(30*steps)+d.small())))
	}
	moved := func(r core.Range, by float64) core.Range { return core.Range{Lower: r.Lower + by, Upper: r.Upper + by} }
	for j, r := range p.Scalars {
		p.Scalars[j] = moved(r, shift[j])
	}
	for i, c := range p.Constraints {
		p.Constraints[i].Range = moved(c.Range, valueOf(c.Form, nil, shift))
	}
	return p
}

// parallelLP has rows that agree with others to between 7 and 30 bits.
func parallelLP(d dice) *draftLP {
	p := ordinaryLP(d)
	for range d.between(1, 3) {
		other := p.Constraints[d.IntN(len(p.Constraints))].Form
		scaled := plus(core.Form{}, []float64{1, -1, 2}[d.IntN(3)], other)
		f := plus(scaled, math.Ldexp(1, -d.between(7, 30)), p.form())
		values := make([]float64, len(p.point))
		for _, term := range f.Terms {
			values[term.Scalar] += term.Value
		}
		p.add(linear(values...))
	}
	return p
}

// bigMLP switches scalars and rows by variables in [0, 1] with coefficients of 10⁵ to 10¹⁰.
func bigMLP(d dice) *draftLP {
	p := ordinaryLP(d)
	for range d.between(1, 3) {
		big, f := math.Pow10(d.between(5, 10)), p.form()
		if d.IntN(2) == 0 {
			f = core.Form{Terms: []core.Term{{Scalar: d.IntN(len(p.point)), Value: 1}}}
		}
		value, gate := valueOf(f, nil, p.point), core.Form{Terms: []core.Term{{Scalar: len(p.point), Value: 1}}}
		p.point, p.Scalars = append(p.point, 0), append(p.Scalars, core.Range{Upper: 1})
		p.Constraints = append(p.Constraints, row(plus(f, -big, gate), core.AtMost(value+d.small())))
		p.Objective = plus(p.Objective, d.small()*math.Pow10(d.IntN(4)), gate)
		if d.IntN(2) == 0 {
			p.add(plus(linear(d.small()), 1, gate))
		}
	}
	return p
}

// farLP has 10⁸ to 10¹⁴ in place of most infinite bounds.
func farLP(d dice) *draftLP {
	p, far := ordinaryLP(d), math.Pow10(d.between(8, 14))
	for j, r := range p.Scalars {
		if d.IntN(4) > 0 {
			p.Scalars[j] = core.Range{Lower: max(r.Lower, -far), Upper: min(r.Upper, far)}
		}
	}
	return p
}

func anyHardLP(d dice) *draftLP {
	return []func(dice) *draftLP{offsetLP, parallelLP, bigMLP}[d.IntN(3)](d)
}

// buriedLP sets a hard program beside one that is too large for rational arithmetic,
// and whose optimum is 0: a row of scalars, each at least the one before.
func buriedLP(d dice) (*core.Problem, truth) {
	p, want := byExactSimplex(anyHardLP)(d)
	for k := range d.between(60, 200) {
		j := len(p.Scalars)
		p.Scalars, p.Objective.Terms = append(p.Scalars, core.Range{Upper: 9}), append(p.Objective.Terms, core.Term{Scalar: j, Value: float64(2*(k%2) - 1)})
		if k > 0 {
			p.Constraints = append(p.Constraints, row(core.Form{Terms: []core.Term{{Scalar: j, Value: 1}, {Scalar: j - 1, Value: -1}}}, core.AtLeast(0)))
		}
	}
	p.Objective.Terms = append(p.Objective.Terms, core.Term{Scalar: len(p.Scalars) - 1, Value: 2})
	return p, want
}

// byExactSimplex makes a generator of a way to draw linear programs.
func byExactSimplex(draw func(dice) *draftLP) func(dice) (*core.Problem, truth) {
	return func(d dice) (*core.Problem, truth) {
		p := &draw(d).Problem
		return p, exactSimplex(p)
	}
}
