package core_test

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core"
)

// draftSDP is min cost•X with rows•X = sides, in dense matrices of small integers.
type draftSDP struct {
	dice
	order int
	cost  *mat.Dense
	rows  []*mat.Dense
	sides []float64
}

func newDraft(d dice, order int) *draftSDP {
	return &draftSDP{dice: d, order: order, cost: mat.NewDense(order, order, nil)}
}

func inner(a, b mat.Matrix) float64 {
	var product mat.Dense
	product.MulElem(a, b)
	return mat.Sum(&product)
}

func setBoth(a *mat.Dense, i, j int, v float64) {
	a.Set(i, j, v)
	a.Set(j, i, v)
}

func addMultiple(to *mat.Dense, scale float64, a mat.Matrix) {
	var scaled mat.Dense
	scaled.Scale(scale, a)
	to.Add(to, &scaled)
}

func (p *draftSDP) zero() *mat.Dense { return mat.NewDense(p.order, p.order, nil) }

func (p *draftSDP) add(a *mat.Dense, side float64) {
	p.rows, p.sides = append(p.rows, a), append(p.sides, side)
}

// random returns a symmetric matrix on the indices from first on.
func (p *draftSDP) random(first int) *mat.Dense {
	a := p.zero()
	for i := first; i < p.order; i++ {
		for j := i; j < p.order; j++ {
			setBoth(a, i, j, p.small()*float64(p.IntN(2)))
		}
	}
	return a
}

// diagonal returns a matrix with positive entries from one index to before another.
func (p *draftSDP) diagonal(from, to int) *mat.Dense {
	a := p.zero()
	for i := from; i < to; i++ {
		a.Set(i, i, p.positive())
	}
	return a
}

// orthogonal returns a random matrix with no component along v, whose last diagonal entry must be 1 or −1.
func (p *draftSDP) orthogonal(first int, v *mat.Dense) *mat.Dense {
	a, last := p.random(first), p.order-1
	a.Set(last, last, a.At(last, last)-inner(a, v)*v.At(last, last))
	return a
}

// plantOptimum gives the indices from first on, at least two, a program with an
// interior on both sides, and returns its optimum.
func (p *draftSDP) plantOptimum(first int) float64 {
	split := p.between(first+1, p.order-1)
	x, slack := p.diagonal(first, split), p.diagonal(split, p.order)
	inward := p.diagonal(split, p.order) // x plus a little of it is strictly feasible
	inward.Set(p.order-1, p.order-1, 1)
	inward.Set(first, first, -1)
	weights := p.diagonal(first, p.order) // a definite row, which gives the dual its interior
	weights.Set(first, first, 0)
	weights.Set(first, first, inner(weights, inward))
	for a, more := weights, p.between(1, p.order-first+1); more > 0; a, more = p.orthogonal(first, inward), more-1 {
		p.add(a, inner(a, x))
		addMultiple(slack, p.small(), a)
	}
	p.cost.Add(p.cost, slack)
	return inner(slack, x)
}

// plantChain forces the first depth rows of X to vanish, each only once the one
// before has. It returns an entry that then vanishes too, though it can take any
// value in points that come ever closer. The indices up to depth + 1 are its own.
func (p *draftSDP) plantChain(depth int) *mat.Dense {
	link := p.zero()
	for k := range depth {
		link.Set(k, k, p.positive())
		p.add(link, 0)
		link = p.zero()
		setBoth(link, k, depth+1, p.positive())
		if p.IntN(2) == 0 {
			setBoth(link, p.IntN(k+1), p.between(0, depth), p.small())
		}
	}
	return link
}

// problem hides the structure at random, by adding rows to one another and by a
// change of basis with determinant 1. Neither changes the truth.
func (p *draftSDP) problem() *core.Problem {
	for range p.IntN(2) * len(p.rows) {
		if i, j, times := p.IntN(len(p.rows)), p.IntN(len(p.rows)), float64(p.between(-2, 2)); i != j {
			addMultiple(p.rows[i], times, p.rows[j])
			p.sides[i] += times * p.sides[j]
		}
	}
	basis := p.zero()
	for i, j := range p.Perm(p.order) {
		basis.Set(i, j, 1)
	}
	for range p.IntN(2) * p.order {
		i, j, times := p.IntN(p.order), p.IntN(p.order), float64(p.between(-2, 2))
		for k := 0; k < p.order && i != j; k++ {
			basis.Set(i, k, basis.At(i, k)+times*basis.At(j, k))
		}
	}
	form := func(a *mat.Dense) (f core.Form) {
		var turned mat.Dense
		turned.Product(basis.T(), a, basis)
		for i := range p.order {
			for j := i; j < p.order; j++ {
				if v := turned.At(i, j); v != 0 {
					f.Entries = append(f.Entries, core.Entry{Row: i, Col: j, Value: v})
				}
			}
		}
		return f
	}
	out := &core.Problem{Blocks: []core.Block{{Order: p.order}}, Objective: form(p.cost)}
	for i, a := range p.rows {
		out.Constraints = append(out.Constraints, equal(form(a), p.sides[i]))
	}
	return out
}

// regularSDP has an interior on both sides, or a ray inside its cone.
func regularSDP(d dice) (*core.Problem, truth) {
	p := newDraft(d, d.between(2, 8))
	definite := p.diagonal(0, p.order)
	definite.Set(p.order-1, p.order-1, 1)
	switch d.IntN(4) {
	case 0:
		p.plantOptimum(0)
		addMultiple(definite, 1, p.rows[0])
		p.add(definite, p.sides[0]-d.positive())
		return p.problem(), truth{status: core.Infeasible}
	case 1:
		x := p.diagonal(0, p.order)
		for range d.between(1, p.order) {
			a := p.orthogonal(0, definite)
			p.add(a, inner(a, x))
		}
		p.cost = p.orthogonal(0, definite)
		p.cost.Set(0, 0, p.cost.At(0, 0)-d.positive())
		return p.problem(), truth{status: core.Unbounded}
	}
	value := p.plantOptimum(0)
	return p.problem(), truth{core.Optimal, value}
}

// parallelSDP is a regular program in which one row gives way to another plus a
// trace of itself, 7 to 36 bits down. Half of them are dualised, and half are buried.
func parallelSDP(d dice) (*core.Problem, truth) {
	draft := newDraft(d, d.between(2, 8))
	want := truth{core.Optimal, draft.plantOptimum(0)}
	p := draft.problem()
	if i, j := d.IntN(len(p.Constraints)), d.IntN(len(p.Constraints)); i != j {
		tilt, a, b := math.Ldexp(1, -d.between(7, 36)), p.Constraints[i], p.Constraints[j]
		p.Constraints[j] = equal(plus(a.Form, tilt, b.Form), a.Lower+tilt*b.Lower)
	}
	if d.IntN(2) == 0 {
		p = dualised(p)
	}
	if d.IntN(2) == 0 {
		bury(p)
	}
	return p, want
}

// bury adds a block whose optimum is 0, with too many coefficients for a second opinion.
func bury(p *core.Problem) {
	const order = 48
	var ones core.Form
	for i := range order {
		p.Objective = plus(p.Objective, senseOf(p)*float64(min(i, 1)), entry(len(p.Blocks), i, i))
		for j := range i + 1 {
			ones.Entries = append(ones.Entries, core.Entry{Block: len(p.Blocks), Row: j, Col: i, Value: 1})
		}
	}
	p.Blocks, p.Constraints = append(p.Blocks, core.Block{Order: order}), append(p.Constraints, equal(ones, 1))
}

// singularDraft has a chain of up to four links.
func singularDraft(d dice) (p *draftSDP, depth int, loose *mat.Dense, optimum float64) {
	depth = []int{1, 1, 1, 2, 2, 3, 4}[d.IntN(7)]
	p, loose, optimum = chainDraft(d, depth)
	return p, depth, loose, optimum
}

// chainDraft has a chain and, half the time, a regular program beside it.
func chainDraft(d dice, depth int) (p *draftSDP, loose *mat.Dense, optimum float64) {
	beside := d.IntN(2) * d.between(2, 4)
	if p = newDraft(d, depth+2+beside); beside > 0 {
		optimum = p.plantOptimum(depth + 2)
	}
	return p, p.plantChain(depth), optimum
}

// gapSDP has an optimum that its dual falls short of, by a finite amount or by all.
func gapSDP(d dice) (*core.Problem, truth) {
	p, depth, loose, optimum := singularDraft(d)
	if d.IntN(4) == 0 {
		addMultiple(p.cost, d.positive(), loose)
		return p.problem(), truth{core.Optimal, optimum}
	}
	side, price := d.positive(), d.positive()
	loose.Set(depth, depth, 1)
	p.add(loose, side)
	p.cost.Set(depth, depth, price)
	return p.problem(), truth{core.Optimal, optimum + side*price}
}

// weaklyInfeasibleSDP has points as near to its constraints as one likes, and none on them.
func weaklyInfeasibleSDP(d dice) (*core.Problem, truth) {
	p, depth, loose, _ := singularDraft(d)
	return p.denyChain(depth, loose)
}

// longChainSDP is weakly infeasible by so long a chain that points of modest size miss
// its constraints by less than 32 digits show.
func longChainSDP(d dice) (*core.Problem, truth) {
	depth := d.between(4, 7)
	p, loose, _ := chainDraft(d, depth)
	return p.denyChain(depth, loose)
}

// denyChain asks that the entry which a chain makes vanish be negative.
func (p *draftSDP) denyChain(depth int, loose *mat.Dense) (*core.Problem, truth) {
	loose.Set(depth, depth, float64(p.IntN(2)))
	p.add(loose, -p.positive())
	at := p.between(depth, depth+1)
	p.cost.Set(at, at, float64(p.between(-1, 2)))
	return p.problem(), truth{status: core.Infeasible}
}

// flatSDP has no interior, but a definite cost on its chain, and so no gap.
func flatSDP(d dice) (*core.Problem, truth) {
	p, depth, loose, optimum := singularDraft(d)
	p.cost.Add(p.cost, p.diagonal(0, depth+2))
	addMultiple(p.cost, float64(d.IntN(2)), loose)
	return p.problem(), truth{core.Optimal, optimum}
}

// flatDualSDP has an optimum, but its points may all be huge.
func flatDualSDP(d dice) (*core.Problem, truth) {
	p, want := flatSDP(d)
	return dualised(p), want
}

// mixedSDP sets a hard linear program beside a regular SDP.
func mixedSDP(d dice) (*core.Problem, truth) {
	p, want := byExactSimplex(anyHardLP)(d)
	draft := newDraft(d, d.between(2, 5))
	want.value += draft.plantOptimum(0)
	matrix := draft.problem()
	p.Blocks, p.Objective, p.Constraints = matrix.Blocks, plus(p.Objective, 1, matrix.Objective), slices.Concat(p.Constraints, matrix.Constraints)
	return p, want
}

// largeChainSDP hides a weakly infeasible SDP in one that is not small. Its first
// row takes in one of a dense block, which the rest of that block fixes.
func largeChainSDP(d dice) (*core.Problem, truth) {
	p, want := longChainSDP(d)
	order, extra := d.between(46, 50), len(p.Blocks)
	var trace core.Form
	for i := range order {
		trace.Entries = append(trace.Entries, core.Entry{Block: extra, Row: i, Col: i, Value: 1})
	}
	dense := core.Form{Entries: slices.Clone(trace.Entries)}
	for i := range order {
		for j := range i {
			dense.Entries = append(dense.Entries, core.Entry{Block: extra, Row: j, Col: i, Value: float64(d.between(1, 4)) / 8})
			p.Objective.Entries = append(p.Objective.Entries, core.Entry{Block: extra, Row: j, Col: i, Value: float64(d.between(-4, 4)) / 8})
		}
	}
	size := float64(order)
	first := &p.Constraints[0]
	first.Form, first.Range = plus(first.Form, 1, trace), core.Range{Lower: first.Lower + size, Upper: first.Upper + size}
	p.Blocks = append(p.Blocks, core.Block{Order: order})
	p.Constraints = append(p.Constraints, core.Constraint{Form: trace, Range: core.Equal(size)}, core.Constraint{Form: dense, Range: core.Equal(size)})
	return p, want
}

// truss designs a cantilever on a grid of nodes whose first column is held. A bar
// with the elongation g·u adds its volume times ggᵀ to the stiffness K, and the least
// volume with [γ fᵀ; f K] ⪰ 0 is sought. The SDP is the dual of that, as design tools
// write it. Its optimum is the square of the linear program's, over γ.
func truss(d dice, columns, rows int) (sdp, equivalent *core.Problem, compliance float64) {
	freedoms := 2 * (columns - 1) * rows
	load, stiffness := make([]float64, freedoms), make([]core.Form, freedoms)
	load[freedoms-1-2*d.IntN(rows)] = d.positive()
	load[d.IntN(freedoms)] += float64(d.IntN(2)) / 2
	compliance = math.Ldexp(1, d.between(-3, 3))
	sdp = &core.Problem{Blocks: []core.Block{{Order: 1 + freedoms}}, Maximize: true, Objective: plus(core.Form{}, -compliance, entry(0, 0, 0))}
	equivalent = &core.Problem{}
	modulus := d.positive()
	for node := range columns * rows {
		for _, step := range [][2]int{{1, 0}, {0, 1}, {1, 1}, {1, -1}} {
			x, y := node/rows+step[0], node%rows+step[1]
			if x < 1 || x >= columns || y < 0 || y >= rows {
				continue
			}
			var g []core.Term
			for k, end := range []int{node, x*rows + y} {
				for axis, along := range step {
					if end >= rows && along != 0 {
						g = append(g, core.Term{Scalar: 2*(end-rows) + axis, Value: modulus * float64((2*k-1)*along) / float64(step[0]+step[1]*step[1])})
					}
				}
			}
			bar := core.Form{Terms: []core.Term{{Scalar: len(sdp.Scalars), Value: 1}}}
			for k, a := range g {
				for _, b := range g[k:] {
					bar.Entries = append(bar.Entries, core.Entry{Row: 1 + a.Scalar, Col: 1 + b.Scalar, Value: a.Value * b.Value})
				}
			}
			sdp.Scalars, sdp.Constraints = append(sdp.Scalars, core.AtLeast(0)), append(sdp.Constraints, equal(bar, 1))
			for _, sign := range []float64{1, -1} { // tension and compression
				force := len(equivalent.Scalars)
				equivalent.Scalars = append(equivalent.Scalars, core.AtLeast(0))
				equivalent.Objective.Terms = append(equivalent.Objective.Terms, core.Term{Scalar: force, Value: 1})
				for _, a := range g {
					stiffness[a.Scalar].Terms = append(stiffness[a.Scalar].Terms, core.Term{Scalar: force, Value: sign * a.Value})
				}
			}
		}
	}
	for i, f := range load {
		sdp.Objective = plus(sdp.Objective, -2*f, entry(0, 0, 1+i))
		equivalent.Constraints = append(equivalent.Constraints, equal(stiffness[i], f))
	}
	return sdp, equivalent, compliance
}
