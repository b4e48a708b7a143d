package core_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core"
)

// The checks in this file use dense algebra, and share nothing with the solver's own.

// valueOf evaluates a form at factors and scalars.
func valueOf(f core.Form, factors []*mat.Dense, scalars []float64) float64 {
	return robustFormAt(f, &core.Result{Factors: factors, Scalars: scalars})
}

// dualOf returns the least of weight·Objective − Σ y·(Form − its range) over
// the variables' domain, and by how much the slopes lead out of that domain.
func dualOf(p *core.Problem, weight float64, y []float64) (value, violation float64) {
	slopes, slacks := make([]float64, len(p.Scalars)), make([]*mat.SymDense, len(p.Blocks))
	for b, block := range p.Blocks {
		slacks[b] = mat.NewSymDense(block.Order, nil)
	}
	add := func(f core.Form, scale float64) {
		for _, t := range f.Terms {
			slopes[t.Scalar] += scale * t.Value
		}
		for _, e := range f.Entries {
			slacks[e.Block].SetSym(e.Row, e.Col, slacks[e.Block].At(e.Row, e.Col)+scale*e.Value)
		}
	}
	press := func(slope float64, r core.Range) {
		if least := min(slope*r.Lower, slope*r.Upper); math.Abs(least) < math.Inf(1) && (math.Abs(slope) > 1e-6 || math.Abs(least) < 1) {
			value += least
		} else if slope != 0 {
			violation = max(violation, math.Abs(slope))
		}
	}
	add(p.Objective, weight)
	for r, c := range p.Constraints {
		add(c.Form, -y[r])
		press(y[r], c.Range)
	}
	for j, r := range p.Scalars {
		press(slopes[j], r)
	}
	for _, slack := range slacks {
		var eigen mat.EigenSym
		eigen.Factorize(slack, false)
		violation = max(violation, -eigen.Values(nil)[0])
	}
	return value + weight*p.Offset, violation
}

// measurement describes the point and the multipliers of a result.
type measurement struct {
	value, dualValue, primalResidual, dualResidual, drift float64
}

// remeasure takes a program as SDPA files state it, and follows the documented definitions.
// It forgives the slack the rounding of its own terms, which can be huge.
func remeasure(p *core.Problem, res *core.Result) (m measurement) {
	var sides, costs, terms float64
	for _, c := range p.Constraints {
		sides = max(sides, math.Abs(c.Lower))
	}
	for _, e := range p.Objective.Entries {
		costs = max(costs, math.Abs(e.Value))
	}
	y := make([]float64, len(p.Constraints))
	for r, c := range p.Constraints {
		largest := math.Abs(c.Lower)
		y[r] = senseOf(p) * res.Multipliers[r]
		for k, e := range c.Entries {
			largest = max(largest, math.Abs(valueOf(core.Form{Entries: c.Entries[k : k+1]}, res.Factors, nil)))
			terms = max(terms, math.Abs(y[r]*e.Value))
		}
		miss := valueOf(c.Form, res.Factors, res.Scalars) - c.Lower
		m.primalResidual, m.drift = max(m.primalResidual, math.Abs(miss)/(1+min(largest, sides))), m.drift+y[r]*miss
	}
	dual, violation := dualOf(p, senseOf(p), y)
	m.value, m.dualValue, m.drift = valueOf(p.Objective, res.Factors, res.Scalars), senseOf(p)*dual, math.Abs(m.drift)
	m.dualResidual = max(violation-1e-14*terms, 0) / (1 + costs)
	return m
}

func outside(v float64, r core.Range) float64 { return max(r.Lower-v, v-r.Upper, 0) }

func senseOf(p *core.Problem) float64 {
	if p.Maximize {
		return -1
	}
	return 1
}

// requireOptimal checks the conditions of optimality to an absolute accuracy.
func requireOptimal(t *testing.T, p *core.Problem, res *core.Result, accuracy float64) {
	t.Helper()
	if res.Status != core.Optimal {
		t.Fatalf("status %v after %d iterations, gap %g, residuals %g and %g", res.Status, res.Iterations, res.Gap, res.PrimalResidual, res.DualResidual)
	}
	for j, r := range p.Scalars {
		if outside(res.Scalars[j], r) > 0 {
			t.Errorf("scalar %d is %v, outside %v", j, res.Scalars[j], r)
		}
	}
	y := make([]float64, len(p.Constraints))
	for r, c := range p.Constraints {
		y[r] = senseOf(p) * res.Multipliers[r]
		if v := valueOf(c.Form, res.Factors, res.Scalars); !(outside(v, c.Range) <= accuracy) {
			t.Errorf("constraint %d is %v, outside %v", r, v, c.Range)
		}
	}
	value := valueOf(p.Objective, res.Factors, res.Scalars) + p.Offset
	dual, violation := dualOf(p, senseOf(p), y)
	if !(max(math.Abs(value-res.Value), math.Abs(value-senseOf(p)*dual), violation) <= accuracy) {
		t.Errorf("value %v, but the point gives %v, and the multipliers %v with a violation of %g", res.Value, value, senseOf(p)*dual, violation)
	}
}

// requireRay checks a status of Infeasible or Unbounded, and its evidence.
func requireRay(t *testing.T, p *core.Problem, res *core.Result, want core.Status) {
	t.Helper()
	const accuracy = 1e-5
	if res.Status != want || res.Ray == nil || res.OnFace {
		t.Fatalf("status %v with the ray %v, want %v", res.Status, res.Ray, want)
	}
	if res.Factors != nil || res.Scalars != nil || !math.IsNaN(res.Value) || res.Certified {
		t.Errorf("a solution is shown: %+v", res)
	}
	ray := res.Ray
	if want == core.Infeasible {
		if margin, violation := dualOf(p, 0, ray.Multipliers); !(math.Abs(margin-1) < 1e-3 && violation < accuracy) {
			t.Errorf("the ray separates by %v, with a violation of %g", margin, violation)
		}
		return
	}
	leaves := func(step float64, r core.Range) bool {
		return step > accuracy && !math.IsInf(r.Upper, 0) || step < -accuracy && !math.IsInf(r.Lower, 0)
	}
	for j, r := range p.Scalars {
		if leaves(ray.Scalars[j], r) {
			t.Errorf("the ray moves scalar %d by %v", j, ray.Scalars[j])
		}
	}
	for r, c := range p.Constraints {
		if step := valueOf(c.Form, ray.Factors, ray.Scalars); leaves(step, c.Range) {
			t.Errorf("the ray moves constraint %d by %v", r, step)
		}
	}
	if slope := senseOf(p) * valueOf(p.Objective, ray.Factors, ray.Scalars); !(math.Abs(slope+1) < accuracy) {
		t.Errorf("the ray changes the objective by %v", slope)
	}
}

func solve(t testing.TB, p *core.Problem, set core.Settings) *core.Result {
	t.Helper()
	set.Threads = max(set.Threads, 1)
	res, err := core.Solve(t.Context(), p, &set)
	if err != nil {
		t.Fatal(err)
	}
	return res
}
