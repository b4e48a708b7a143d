package check

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/graph/treedec"
)

// corner is min a·X₁₁ + 2b·X₁₂ + c·X₂₂ with X₁₁ = 1, whose optimum is a − b²/c.
func corner(t *testing.T, a, b, c float64) *model.Model {
	d, err := treedec.New(2, [][]int32{{0, 1}}, []int32{-1})
	if err != nil {
		t.Fatal(err)
	}
	m := &model.Model{
		Blocks:    []model.Block{{Order: 2, Decomposition: d}},
		Objective: []model.Coef{{Value: a}, {J: 1, Value: b}, {I: 1, J: 1, Value: c}},
		Coefs:     []model.Coef{{Value: 1}},
	}
	m.EndRow(model.Range{Lower: 1, Upper: 1})
	return m
}

// Multipliers within a few roundings of the optimum, on either side, are where
// a factorisation can succeed on a matrix that is not PSD.
func TestBoundHoldsInExactArithmetic(t *testing.T) {
	random, proved := rand.New(rand.NewPCG(1, 1)), 0
	exact := func(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) }
	for range 2000 {
		a, b, c := random.Float64(), random.NormFloat64(), 0.1+random.Float64()
		optimum := exact(b)
		optimum.Sub(exact(a), optimum.Quo(optimum.Mul(optimum, optimum), exact(c)))
		y := a - b*b/c*(1+float64(random.IntN(9)-4)*0x1p-52)
		bound, ok := New(corner(t, a, b, c), nil).Bound(t.Context(), []float64{y - float64(random.IntN(2))*1e-12}, Report{})
		if !ok {
			continue
		}
		if proved++; exact(bound).Cmp(optimum) > 0 || bound < y-1e-10 {
			t.Errorf("the bound is %v, and the optimum %s", bound, optimum.FloatString(20))
		}
	}
	if proved < 500 {
		t.Errorf("only %d bounds were proved", proved)
	}
}

func TestMeasureSeesEachFault(t *testing.T) {
	for name, c := range map[string]struct {
		u    []float64
		y    float64
		miss func(Report) float64
	}{
		"infeasible point":  {[]float64{1.1, -1.1}, 1, func(r Report) float64 { return r.PrimalResidual }},
		"indefinite slack":  {[]float64{1, -1}, 1.1, func(r Report) float64 { return r.DualResidual }},
		"poor point":        {[]float64{1, 0}, 1, func(r Report) float64 { return r.Gap(r.DualValue) }},
		"point of no value": {[]float64{1, math.NaN()}, 1, Report.Miss},
	} {
		checker := New(corner(t, 2, 1, 1), nil)
		measure := func(u []float64, y float64) Report {
			report, err := checker.Measure(t.Context(), &model.Point{Factors: []model.Factor{{Rank: 1, Data: u}}, Y: []float64{y}}, 1e-8)
			if err != nil {
				t.Fatal(err)
			}
			return report
		}
		if good, bad := measure([]float64{1, -1}, 1), measure(c.u, c.y); good.Miss() > 1e-8 || c.miss(bad) < 0.01 {
			t.Errorf("%s: %+v, against %+v at the optimum", name, bad, good)
		}
	}
}

func TestAnOverflowProvesNothing(t *testing.T) {
	m := &model.Model{Scalars: []model.Range{model.Nonnegative()}, Coefs: []model.Coef{model.OnScalar(0, 1e300)}}
	m.EndRow(model.Range{Lower: 1, Upper: math.Inf(1)})
	checker, y := New(m, nil), []float64{1e300}
	if bound, ok := checker.Bound(t.Context(), y, Report{}); ok {
		t.Errorf("proved %v of the objective 0", bound)
	}
	if ray, _ := checker.Infeasibility(t.Context(), y); ray != nil {
		t.Errorf("%v is taken for a ray", ray)
	}
}

// x − y ≥ 1 and (1 + 1e-9)·y − x ≥ 0 hold from y = 1e9 on.
func TestARayMustReachFiniteEnds(t *testing.T) {
	for upper, infeasible := range map[float64]bool{1e3: true, 5e8: true, 2e9: false, 1e15: false, math.Inf(1): false} {
		m := &model.Model{
			Scalars:   []model.Range{model.Nonnegative(), {Upper: upper}, model.Nonnegative()},
			Objective: []model.Coef{model.OnScalar(2, -1)},
		}
		m.Coefs = append(m.Coefs, model.OnScalar(0, 1), model.OnScalar(1, -1))
		m.EndRow(model.Range{Lower: 1, Upper: math.Inf(1)})
		m.Coefs = append(m.Coefs, model.OnScalar(0, -1), model.OnScalar(1, 1+1e-9))
		m.EndRow(model.Nonnegative())
		// The second leaves its slope on x, whose end is only implied.
		for _, y := range [][]float64{{1, 1}, {1 + 1e-9, 1}} {
			checker := New(m, nil)
			if ray, _ := checker.Infeasibility(t.Context(), y); (ray != nil) != infeasible {
				t.Errorf("y ≤ %g, from %v: got the ray %v", upper, y, ray)
			}
		}
	}
}

// The row says 1 ≤ x ≤ 5, in units that make it or its column tiny.
func TestTinyCoefficientsHideNoViolation(t *testing.T) {
	for name, c := range map[string]struct {
		cost, coefficient, side float64
		good, bad               model.Point
	}{
		"row": {
			0, 1e-12, 1e-12,
			model.Point{Scalars: []float64{5}, Y: []float64{0}}, model.Point{Scalars: []float64{0}, Y: []float64{0}},
		},
		"column": {
			-1e-12, 1e-12, 1,
			model.Point{Scalars: []float64{5e12}, Y: []float64{-1}}, model.Point{Scalars: []float64{1e12}, Y: []float64{1}},
		},
	} {
		m := &model.Model{Scalars: []model.Range{model.Nonnegative()}, Coefs: []model.Coef{model.OnScalar(0, c.coefficient)}}
		m.EndRow(model.Range{Lower: c.side, Upper: 5 * c.side})
		if c.cost != 0 {
			m.Objective = []model.Coef{model.OnScalar(0, c.cost)}
		}
		for point, optimal := range map[*model.Point]bool{&c.good: true, &c.bad: false} {
			report, err := New(m, nil).Measure(t.Context(), point, 1e-6)
			if err != nil || (max(report.PrimalResidual, report.DualResidual) <= 1e-6) != optimal {
				t.Errorf("%s, at %v: %+v, %v", name, point.Scalars, report, err)
			}
		}
	}
}
