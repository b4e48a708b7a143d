package core_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core"
)

// band is min W•X with a unit diagonal and some bounded entries, for a W of bandwidth 2.
func band(n int) *core.Problem {
	random := rand.New(rand.NewPCG(5, uint64(n)))
	p := &core.Problem{Blocks: []core.Block{{Order: n}}}
	for i := range n {
		p.Constraints = append(p.Constraints, equal(entry(0, i, i), 1))
		for j := i + 1; j < min(i+3, n); j++ {
			p.Objective.Entries = append(p.Objective.Entries, core.Entry{Row: i, Col: j, Value: random.NormFloat64()})
		}
		if i%7 == 1 {
			p.Constraints = append(p.Constraints, row(entry(0, i-1, i), core.AtLeast(-0.5)))
		}
	}
	return p
}

func scalar(j int, value float64) core.Form {
	return core.Form{Terms: []core.Term{{Scalar: j, Value: value}}}
}

// tied restates a program of one block in a free scalar for each entry, scaled as conic solvers have them.
func tied(p *core.Problem) *core.Problem {
	out := &core.Problem{Blocks: p.Blocks, Scalars: slices.Clone(p.Scalars), Maximize: p.Maximize}
	place := map[[2]int]int{}
	for i := range p.Blocks[0].Order {
		for j := i; j < p.Blocks[0].Order; j++ {
			place[[2]int{i, j}], out.Scalars = len(out.Scalars), append(out.Scalars, core.Free())
			out.Constraints = append(out.Constraints, equal(plus(scalar(len(out.Scalars)-1, 1), -math.Sqrt2, entry(0, i, j)), 0))
		}
	}
	inScalars := func(f core.Form) core.Form {
		g := core.Form{Terms: slices.Clone(f.Terms)}
		for _, e := range f.Entries {
			if e.Row != e.Col {
				e.Value *= 2
			}
			g.Terms = append(g.Terms, core.Term{Scalar: place[[2]int{min(e.Row, e.Col), max(e.Row, e.Col)}], Value: e.Value / math.Sqrt2})
		}
		return g
	}
	out.Objective = inScalars(p.Objective)
	for _, c := range p.Constraints {
		out.Constraints = append(out.Constraints, row(inScalars(c.Form), c.Range))
	}
	return out
}

// dualised returns the dual of a program of one block and free scalars, as an SDPA file
// would hold it: with a row for each entry, and a nonnegative scalar for each finite end.
func dualised(p *core.Problem) *core.Problem {
	out := &core.Problem{Blocks: p.Blocks, Maximize: !p.Maximize, Constraints: make([]core.Constraint, len(p.Scalars))}
	n, sense := p.Blocks[0].Order, senseOf(p)
	for j := range n {
		for i := range j + 1 {
			out.Constraints = append(out.Constraints, equal(entry(0, i, j), 0))
		}
	}
	each := func(f core.Form, visit func(c *core.Constraint, value float64)) {
		for _, t := range f.Terms {
			visit(&out.Constraints[t.Scalar], t.Value)
		}
		for _, e := range f.Entries {
			i, j := min(e.Row, e.Col), max(e.Row, e.Col)
			visit(&out.Constraints[len(p.Scalars)+j*(j+1)/2+i], e.Value)
		}
	}
	each(p.Objective, func(c *core.Constraint, value float64) { c.Range = core.Equal(c.Lower + sense*value) })
	for _, source := range p.Constraints {
		for _, end := range [][2]float64{{1, source.Lower}, {-1, source.Upper}} {
			if j := len(out.Scalars); !math.IsInf(end[1], 0) {
				out.Scalars = append(out.Scalars, core.AtLeast(0))
				out.Objective.Terms = append(out.Objective.Terms, core.Term{Scalar: j, Value: sense * end[0] * end[1]})
				each(source.Form, func(c *core.Constraint, value float64) {
					c.Terms = append(c.Terms, core.Term{Scalar: j, Value: end[0] * value})
				})
			}
		}
	}
	return out
}

// withTrace lets the diagonal vary, under a constraint that spans every bag.
func withTrace(p *core.Problem) *core.Problem {
	for r, c := range p.Constraints {
		if c.Lower == 1 {
			p.Constraints[r].Range = core.AtMost(3)
		}
	}
	n := p.Blocks[0].Order
	p.Constraints = append(p.Constraints, equal(leastTrace([]int{n}).Objective, float64(n)))
	return p
}

var restatements = map[string]func(*core.Problem) *core.Problem{
	"tied":             tied,
	"dual":             dualised,
	"dual of the tied": func(p *core.Problem) *core.Problem { return dualised(tied(p)) },
	"tied dual":        func(p *core.Problem) *core.Problem { return tied(dualised(p)) },
}

func TestEntrywiseProgramsAreDecomposedLikeTheirSparseForm(t *testing.T) {
	for name, restate := range restatements {
		t.Run(name, func(t *testing.T) {
			for _, sparse := range []*core.Problem{band(30), withTrace(band(40))} {
				p := restate(sparse)
				want, res := solve(t, sparse, core.Settings{Tolerance: 1e-8}), solve(t, p, core.Settings{Tolerance: 1e-8})
				requireOptimal(t, p, res, 1e-5)
				if res.Width != want.Width || math.Abs(res.Value-want.Value) > 1e-5 {
					t.Errorf("%v at width %d, want %v at width %d", res.Value, res.Width, want.Value, want.Width)
				}
			}
		})
	}
}

// Neither side of this program is sparse in both of its blocks.
func TestAMatrixVariableBesideAMatrixInequality(t *testing.T) {
	const n = 30
	p, other := dualised(band(n)), band(n+1)
	want := solve(t, band(n), core.Settings{}).Value - solve(t, other, core.Settings{}).Value
	second := func(f core.Form) core.Form {
		for k := range f.Entries {
			f.Entries[k].Block = 1
		}
		return f
	}
	p.Blocks, p.Objective = append(p.Blocks, other.Blocks...), plus(p.Objective, -1, second(other.Objective))
	for _, c := range other.Constraints {
		p.Constraints = append(p.Constraints, row(second(c.Form), c.Range))
	}
	res := solve(t, p, core.Settings{})
	requireOptimal(t, p, res, 1e-4)
	if res.Width != 2 || math.Abs(res.Value-want) > 1e-3 {
		t.Errorf("%v at width %d, want %v", res.Value, res.Width, want)
	}
}

func TestEntrywiseRays(t *testing.T) {
	infeasible, unbounded := band(30), band(30)
	infeasible.Constraints = append(infeasible.Constraints, row(entry(0, 4, 5), core.AtLeast(2)))
	unbounded.Constraints = unbounded.Constraints[:1]
	for name, restate := range restatements {
		statuses := []core.Status{core.Infeasible, core.Unbounded}
		if name != "tied" {
			slices.Reverse(statuses)
		}
		for k, sparse := range []*core.Problem{infeasible, unbounded} {
			t.Run(name, func(t *testing.T) {
				p := restate(sparse)
				requireRay(t, p, solve(t, p, core.Settings{}), statuses[k])
			})
		}
	}
}

// The forecast shows, without a clock, that the rows of the entries are gone.
func TestAnEntrywiseBandIsCheap(t *testing.T) {
	sparse, p := band(250), dualised(band(250))
	want, err := core.Predict(t.Context(), sparse, nil)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := core.Predict(t.Context(), p, nil); err != nil || got.Time > 2*want.Time || got.Memory > 50<<20 {
		t.Errorf("%+v, against %+v for the sparse form; %v", got, want, err)
	}
	res := solve(t, p, core.Settings{MaxMemory: 50 << 20})
	requireOptimal(t, p, res, 1e-3)
	var y mat.SymDense
	if y.SymOuterK(1, res.Factors[0]); math.Abs(y.At(0, 249)) > 1e-12 {
		t.Errorf("the corner is %v", y.At(0, 249))
	}
}

// BenchmarkEntrywiseBand reports how many times longer the entrywise form takes.
func BenchmarkEntrywiseBand(b *testing.B) {
	for b.Loop() {
		sparse, _, _ := measure(b, band(250))
		seconds, bytes, _ := measure(b, dualised(band(250)))
		b.ReportMetric(seconds/sparse, "time-ratio")
		b.ReportMetric(seconds, "seconds")
		b.ReportMetric(bytes/(1<<20), "live-MB")
	}
}
