package core_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core"
)

// planted is a random program built around a known optimum. All its numbers
// are small integers, so the optimum is exact. It is degenerate on purpose, and
// has rows and columns that are empty, repeated and dependent.
type planted struct {
	core.Problem
	random  *rand.Rand
	factors []*mat.Dense
	scalars []float64
}

func (p *planted) small() float64 { return float64(p.random.IntN(7) - 3) }

// around returns a range that holds v, and a slope that v minimises over it.
func (p *planted) around(v float64) (core.Range, float64) {
	slope, room := math.Abs(p.small()), 1+math.Abs(p.small())
	switch p.random.IntN(9) {
	case 0:
		return core.Free(), 0
	case 1:
		return core.Equal(v), p.small()
	case 2:
		return core.AtMost(v), -slope
	case 3:
		return core.Range{Lower: v - room, Upper: v}, -slope
	case 4:
		return core.Range{Lower: v, Upper: v + room}, slope
	case 5:
		return core.Range{Lower: v - room, Upper: v + 1}, 0
	case 6:
		return core.AtLeast(v - room), 0
	}
	return core.AtLeast(v), slope
}

// addBlock plants X = uuᵀ, and a slack that is a sum of squares orthogonal to u.
func (p *planted) addBlock(order int) {
	b, u := len(p.Blocks), mat.NewDense(order, 1, nil)
	for i := range order {
		u.Set(i, 0, 1+math.Abs(p.small()))
		if j := i - 1 - p.random.IntN(2); j >= 0 {
			x, y := u.At(i, 0), u.At(j, 0)
			p.Objective.Entries = append(p.Objective.Entries,
				core.Entry{Block: b, Row: i, Col: i, Value: y * y}, core.Entry{Block: b, Row: j, Col: j, Value: x * x}, core.Entry{Block: b, Row: i, Col: j, Value: -x * y})
		}
	}
	p.Blocks, p.factors = append(p.Blocks, core.Block{Order: order}), append(p.factors, u)
}

func (p *planted) randomForm() (f core.Form) {
	if n := len(p.Constraints); n > 0 && p.random.IntN(5) == 0 {
		return plus(plus(f, p.small(), p.Constraints[p.random.IntN(n)].Form), float64(p.random.IntN(2)), p.Constraints[p.random.IntN(n)].Form)
	}
	for range min(p.random.IntN(5), len(p.Scalars)) {
		j, value := p.random.IntN(len(p.Scalars)), p.small()
		if len(p.Scalars) > 1 && j < 2 { // the first two columns are parallel
			f.Terms = append(f.Terms, core.Term{Scalar: 0, Value: value}, core.Term{Scalar: 1, Value: -2 * value})
		} else {
			f.Terms = append(f.Terms, core.Term{Scalar: j, Value: value})
		}
	}
	for b, block := range p.Blocks {
		if i := p.random.IntN(block.Order); p.random.IntN(len(p.Blocks)) == 0 {
			f = plus(f, p.small(), entry(b, i, max(i-p.random.IntN(3), 0)))
		}
	}
	return f
}

func plant(seed uint64, blocks int) *planted {
	p := &planted{random: rand.New(rand.NewPCG(seed, 4))}
	for j := range p.random.IntN(40) {
		v := p.small()
		bounds, slope := p.around(v)
		p.scalars, p.Scalars = append(p.scalars, v), append(p.Scalars, bounds)
		p.Objective.Terms = append(p.Objective.Terms, core.Term{Scalar: j, Value: slope})
	}
	for range blocks {
		p.addBlock(1 + p.random.IntN(25))
	}
	for range p.random.IntN(10 + len(p.Scalars)) {
		f := p.randomForm()
		v := valueOf(f, p.factors, p.scalars)
		bounds, y := p.around(v)
		if len(f.Entries) == 0 && p.random.IntN(3) == 0 {
			bounds = core.Equal(v)
		}
		p.Constraints, p.Objective = append(p.Constraints, row(f, bounds)), plus(p.Objective, y, f)
	}
	if p.Offset, p.Maximize = p.small(), seed%2 == 0; p.Maximize {
		p.Objective = plus(core.Form{}, -1, p.Objective)
	}
	return p
}

func (p *planted) optimum() float64 { return valueOf(p.Objective, p.factors, p.scalars) + p.Offset }

// distort changes the units of every row and variable by up to 2^±spread,
// which is exact and keeps the optimum.
func (p *planted) distort(spread int) {
	unit := func() float64 { return math.Ldexp(1, p.random.IntN(2*spread+1)-spread) }
	scalars, vertices := make([]float64, len(p.Scalars)), map[[2]int]float64{}
	for j, r := range p.Scalars {
		scalars[j] = unit()
		p.Scalars[j] = core.Range{Lower: r.Lower / scalars[j], Upper: r.Upper / scalars[j]}
	}
	for b, block := range p.Blocks {
		for i := range block.Order {
			vertices[[2]int{b, i}] = math.Ldexp(1, p.random.IntN(spread+1)-spread/2)
		}
	}
	rescale := func(f core.Form, by float64) core.Form {
		f = plus(core.Form{}, by, f)
		for k, t := range f.Terms {
			f.Terms[k].Value *= scalars[t.Scalar]
		}
		for k, e := range f.Entries {
			f.Entries[k].Value *= vertices[[2]int{e.Block, e.Row}] * vertices[[2]int{e.Block, e.Col}]
		}
		return f
	}
	p.Objective = rescale(p.Objective, 1)
	for r, c := range p.Constraints {
		by := unit()
		p.Constraints[r] = row(rescale(c.Form, by), core.Range{Lower: by * c.Lower, Upper: by * c.Upper})
	}
}

// eachPlanted runs a test on linear programs and on ones with up to three blocks.
func eachPlanted(t *testing.T, count uint64, test func(t *testing.T, p *planted)) {
	for seed := range count {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { test(t, plant(seed, max(int(seed%7)-3, 0))) })
	}
}

func requireValue(t *testing.T, p *core.Problem, res *core.Result, want float64) {
	t.Helper()
	if res.Status != core.Optimal || math.Abs(res.Value-want) > 1e-5*max(1, math.Abs(want)) {
		t.Errorf("%v at %v, want %v", res.Status, res.Value, want)
	}
	if res.Certified && senseOf(p)*res.Bound > senseOf(p)*want {
		t.Errorf("the certified bound %v cuts off the optimum %v", res.Bound, want)
	}
}

func TestPlantedOptima(t *testing.T) {
	certified := 0
	eachPlanted(t, 300, func(t *testing.T, p *planted) {
		res := solve(t, &p.Problem, core.Settings{})
		requireOptimal(t, &p.Problem, res, 1e-4*max(1, math.Abs(p.optimum())))
		requireValue(t, &p.Problem, res, p.optimum())
		if res.Certified {
			certified++
		}
	})
	if certified == 0 {
		t.Error("no bound was certified, so none was tested")
	}
}

// A later attempt without reductions would hide a fault in their reverse.
func TestPresolveNeedsNoSecondAttempt(t *testing.T) {
	for seed := range uint64(1000) {
		if miss, err := core.MissOfFirstAttempt(t.Context(), &plant(seed, 0).Problem); err != nil || miss > core.DefaultTolerance {
			t.Errorf("seed %d: misses by %g; %v", seed, miss, err)
		}
	}
}

func TestUnitsDoNotMatter(t *testing.T) {
	eachPlanted(t, 150, func(t *testing.T, p *planted) {
		want := p.optimum()
		p.distort(10)
		requireValue(t, &p.Problem, solve(t, &p.Problem, core.Settings{}), want)
	})
}

func TestEarlyBoundsHold(t *testing.T) {
	eachPlanted(t, 150, func(t *testing.T, p *planted) {
		res := solve(t, &p.Problem, core.Settings{MaxIterations: 1 + p.random.IntN(8)})
		if sense := senseOf(&p.Problem); res.Certified == math.IsNaN(res.Bound) || sense*res.Bound > sense*p.optimum() {
			t.Errorf("bound %v, certified %v, optimum %v", res.Bound, res.Certified, p.optimum())
		}
	})
}

func TestAskingForBetterThanTheOptimumIsInfeasible(t *testing.T) {
	eachPlanted(t, 150, func(t *testing.T, p *planted) {
		sense := senseOf(&p.Problem)
		p.Constraints = append(p.Constraints, row(plus(core.Form{}, sense, p.Objective), core.AtMost(sense*(p.optimum()-p.Offset)-1)))
		p.Objective = p.randomForm()
		requireRay(t, &p.Problem, solve(t, &p.Problem, core.Settings{}), core.Infeasible)
	})
}

func TestHugeBoundsDoNotHideInfeasibility(t *testing.T) {
	const huge = 1e8
	for seed := range uint64(100) {
		p := plant(seed, 0)
		for j, r := range p.Scalars {
			p.Scalars[j] = core.Range{Lower: max(r.Lower, -huge), Upper: min(r.Upper, huge)}
		}
		sense := senseOf(&p.Problem)
		p.Constraints = append(p.Constraints, row(plus(core.Form{}, sense, p.Objective), core.AtMost(sense*(p.optimum()-p.Offset)-1)))
		if res := solve(t, &p.Problem, core.Settings{}); res.Status != core.Infeasible {
			t.Errorf("seed %d: %v", seed, res.Status)
		}
	}
}

func TestPlantedDescentIsUnbounded(t *testing.T) {
	eachPlanted(t, 150, func(t *testing.T, p *planted) {
		// A new scalar cancels in every row what the blocks' own optimum and the
		// scalars with no upper bound add to it.
		step := make([]float64, len(p.Scalars)+1)
		for j, r := range p.Scalars {
			if math.IsInf(r.Upper, 1) {
				step[j] = math.Abs(p.small())
			}
		}
		added := core.Form{Terms: []core.Term{{Scalar: len(p.Scalars), Value: 1}}}
		p.Scalars = append(p.Scalars, core.AtLeast(0))
		for r, c := range p.Constraints {
			p.Constraints[r].Form = plus(c.Form, -valueOf(c.Form, p.factors, step), added)
		}
		p.Objective = plus(p.Objective, -valueOf(p.Objective, p.factors, step)-senseOf(&p.Problem), added)
		requireRay(t, &p.Problem, solve(t, &p.Problem, core.Settings{}), core.Unbounded)
	})
}

func TestThreadsDoNotChangeTheAnswer(t *testing.T) {
	for _, p := range []*core.Problem{flowSDP(600), staircaseLP(3000)} {
		one, two := solve(t, p, core.Settings{Threads: 1}), solve(t, p, core.Settings{Threads: 2})
		if one.Value != two.Value || !reflect.DeepEqual(one.Multipliers, two.Multipliers) {
			t.Errorf("one thread gives %v, and two give %v", one.Value, two.Value)
		}
	}
}

func TestExtremeNumbersEndInAStatus(t *testing.T) {
	eachPlanted(t, 100, func(t *testing.T, p *planted) {
		extreme := func() float64 {
			return []float64{math.MaxFloat64 / 64, 1e160, 1e-160, math.SmallestNonzeroFloat64}[p.random.IntN(4)] * p.small()
		}
		for range 3 {
			f := p.randomForm()
			p.Constraints = append(p.Constraints, row(plus(core.Form{}, extreme()/16, f), core.AtLeast(extreme())), equal(f, extreme()))
		}
		p.Constraints = p.Constraints[:len(p.Constraints)-p.random.IntN(6)]
		p.Objective = plus(p.Objective, extreme()/16, p.randomForm())
		if p.Validate() != nil {
			return // a sum of coefficients overflowed
		}
		res := solve(t, &p.Problem, core.Settings{})
		if worst := max(res.Gap, res.PrimalResidual, res.DualResidual); res.Status == core.Optimal && !(worst <= core.DefaultTolerance) {
			t.Errorf("optimal with gap %g, residuals %g and %g", res.Gap, res.PrimalResidual, res.DualResidual)
		}
	})
}
