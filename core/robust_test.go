package core_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/internal/publicdata"
)

// robustSDP returns a decomposable program: a banded matrix whose constraints
// each hold several entries of one bag, a small second block, and scalars of
// every kind. The identity with scalars of 1 is strictly feasible.
func robustSDP(random *rand.Rand, n int) *core.Problem {
	p := &core.Problem{Blocks: []core.Block{{Order: n}, {Order: 2}}, Offset: 3}
	p.Objective.Entries = []core.Entry{{Block: 1, Value: 1}, {Block: 1, Row: 1, Col: 1, Value: 2}}
	for i := range n {
		p.Objective.Entries = append(p.Objective.Entries, core.Entry{Row: i, Col: i, Value: 2 + random.Float64()})
	}
	for i := range n - 2 {
		p.Objective.Entries = append(p.Objective.Entries, core.Entry{Row: i, Col: i + 2, Value: random.Float64() - 0.5})
		row := core.Constraint{Range: []core.Range{core.Equal(2), core.AtLeast(1.5), {Lower: 1, Upper: 3}}[i%3]}
		row.Entries = []core.Entry{
			{Row: i, Col: i, Value: 1},
			{Row: i, Col: i + 1, Value: random.NormFloat64()},
			{Row: i + 1, Col: i + 2, Value: random.NormFloat64()},
		}
		if i == 0 {
			row.Entries = append(row.Entries, core.Entry{Block: 1, Col: 1, Value: 1})
		}
		row.Terms = []core.Term{{Scalar: i, Value: 1}}
		p.Scalars = append(p.Scalars, []core.Range{core.AtLeast(0.5), {Lower: -1, Upper: 1.5}}[i%2])
		p.Objective.Terms = append(p.Objective.Terms, core.Term{Scalar: i, Value: 3 * random.Float64()})
		p.Constraints = append(p.Constraints, row)
	}
	return p
}

// robustLP returns a staircase program with free, boxed and half-bounded
// variables. Zero is strictly feasible.
func robustLP(random *rand.Rand, n, width int) *core.Problem {
	p := &core.Problem{Maximize: true}
	for j := range n {
		p.Scalars = append(p.Scalars, []core.Range{core.Free(), {Lower: -1, Upper: 2}, core.AtMost(1), core.AtLeast(-3)}[j%4])
		p.Objective.Terms = append(p.Objective.Terms, core.Term{Scalar: j, Value: random.NormFloat64()})
		row := core.Constraint{Range: []core.Range{{Lower: -2, Upper: 1}, {Lower: -1, Upper: 4}, core.Equal(0)}[j%3]}
		row.Terms = []core.Term{{Scalar: j, Value: float64(width)}}
		for k := j + 1; k < min(n, j+width); k++ {
			row.Terms = append(row.Terms, core.Term{Scalar: k, Value: 2*random.Float64() - 1})
		}
		p.Constraints = append(p.Constraints, row)
	}
	return p
}

func TestRobustAgreesWithIPM(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for _, c := range []struct {
		name    string
		problem *core.Problem
	}{
		{"small SDP", robustSDP(random, 6)},
		{"long SDP", robustSDP(random, 50)},
		{"narrow LP", robustLP(random, 80, 3)},
		{"wide LP", robustLP(random, 100, 16)},
	} {
		t.Run(c.name, func(t *testing.T) {
			want, err := core.Solve(t.Context(), c.problem, &core.Settings{Threads: 1})
			if err != nil || want.Status != core.Optimal || want.Robust != nil {
				t.Fatalf("auto: %+v, %v", want, err)
			}
			got, err := core.Solve(t.Context(), c.problem, &core.Settings{Threads: 1, Method: core.Robust})
			if err != nil {
				t.Fatal(err)
			}
			if got.Status != core.Optimal || got.Method != core.Robust || got.Robust.Steps == 0 || got.Robust.Recoveries > 0 {
				t.Fatalf("status %v of %v after %+v", got.Status, got.Method, got.Robust)
			}
			limit := 2 * core.DefaultTolerance * math.Abs(want.Value)
			if math.Abs(got.Value-want.Value) > limit || math.Abs(got.DualValue-want.DualValue) > limit {
				t.Errorf("values %v and %v, but ipm has %v and %v", got.Value, got.DualValue, want.Value, want.DualValue)
			}
			for r, row := range c.problem.Constraints {
				if at := robustFormAt(row.Form, got); at < row.Lower-1e-8 || at > row.Upper+1e-8 {
					t.Errorf("constraint %d is %v at the returned point, outside %v", r, at, row.Range)
				}
			}
		})
	}
}

// robustFormAt evaluates a form at the factors and scalars of a result.
func robustFormAt(form core.Form, res *core.Result) (sum float64) {
	for _, e := range form.Entries {
		u, weight := res.Factors[e.Block], 2*e.Value
		if e.Row == e.Col {
			weight = e.Value
		}
		for k, value := range u.RawRowView(e.Row) {
			sum += weight * value * u.At(e.Col, k)
		}
	}
	for _, term := range form.Terms {
		sum += term.Value * res.Scalars[term.Scalar]
	}
	return sum
}

func TestRobustRefusesAProgramWithoutInterior(t *testing.T) {
	// The entries of a PSD matrix sum to zero only if it is singular.
	sum := core.Constraint{Form: core.Form{Entries: []core.Entry{{Value: 1}, {Col: 1, Value: 1}, {Row: 1, Col: 1, Value: 1}}}}
	corner := core.Constraint{Form: core.Form{Entries: []core.Entry{{Value: 1}}}, Range: core.Equal(1)}
	p := &core.Problem{Blocks: []core.Block{{Order: 2}}, Objective: corner.Form, Constraints: []core.Constraint{sum, corner}}
	if res, err := core.Solve(t.Context(), p, &core.Settings{Method: core.Robust}); !errors.Is(err, core.ErrNoInterior) {
		t.Errorf("got %+v, %v", res, err)
	}
}

// Each of these has an interior by construction, and bounds that dwarf its other data.
func TestRobustBlamesNoProgramThatHasAnInterior(t *testing.T) {
	for seed := range uint64(60) {
		d := dice{rand.New(rand.NewPCG(seed, 6))}
		p := farLP(d)
		for j, v := range p.point {
			p.Scalars[j] = core.Range{Lower: max(p.Scalars[j].Lower-1, -1e14), Upper: min(max(p.Scalars[j].Upper, v+1), 1e14)}
		}
		for r, c := range p.Constraints {
			v := valueOf(c.Form, nil, p.point)
			p.Constraints[r].Range = []core.Range{core.Equal(v), core.AtLeast(v - 1), {Lower: v - 2, Upper: v + 1}}[d.IntN(3)]
		}
		res, err := core.Solve(t.Context(), &p.Problem, &core.Settings{Method: core.Robust})
		if want := exactSimplex(&p.Problem); err != nil || want.contradicts(res, core.DefaultTolerance) {
			t.Errorf("seed %d: %+v, %v; want %+v", seed, res, err, want)
		}
	}
}

func TestRobustIsRefusedByItsOwnMemoryForecast(t *testing.T) {
	p := robustSDP(rand.New(rand.NewPCG(7, 7)), 3000)
	forecast, err := core.Predict(t.Context(), p, nil)
	if err != nil {
		t.Fatal(err)
	}
	// The limit is ample for ipm.
	_, err = core.Solve(t.Context(), p, &core.Settings{Method: core.Robust, MaxMemory: 3 * forecast.Memory / 2})
	if refusal := (*core.MemoryError)(nil); !errors.As(err, &refusal) || refusal.Need <= refusal.Limit {
		t.Errorf("got %v", err)
	}
}

// These files have an interior. Among them are free variables, an optimal set
// without bounds (lotfi), and a centre far from the first guess (grow22).
func TestRobustOnPublicFiles(t *testing.T) {
	publicdata.SkipUnlessSlow(t)
	for _, name := range []string{
		"netlib/afiro", "netlib/capri", "netlib/grow22", "netlib/israel", "netlib/lotfi", "netlib/share1b", "netlib/stair",
		"sdplib/control1", "sdplib/mcp124-1", "sdplib/truss2", "sdplib/truss6",
	} {
		t.Run(name, func(t *testing.T) {
			want := publicdata.References(t, "objective", name+".")[0]
			got, err := core.Solve(t.Context(), readFile(t, want.Path), &core.Settings{Method: core.Robust})
			if err != nil {
				t.Fatal(err)
			}
			if got.Status != core.Optimal || math.Abs(got.Value-want.Value) > 2*core.DefaultTolerance*math.Abs(want.Value) {
				t.Errorf("status %v and value %v, want %v", got.Status, got.Value, want.Value)
			}
		})
	}
}
