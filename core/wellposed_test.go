package core_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/internal/grace"
)

var firstOrderMethods = []core.Method{core.LowRank, core.ADMM}

func TestNoFalseStatusFromFirstOrderMethods(t *testing.T) {
	for _, method := range firstOrderMethods {
		t.Run(method.String(), func(t *testing.T) {
			eachSize(t, 5, 60, func(t *testing.T, seeds uint64) {
				taken, optimal := 0, 0
				for k, draw := range []func(dice) (*core.Problem, truth){regularSDP, mixedSDP, flatSDP, gapSDP, weaklyInfeasibleSDP, parallelSDP} {
					for seed := range seeds {
						p, want := draw(dice{rand.New(rand.NewPCG(seed, 200+uint64(k)))})
						res, err := core.Solve(t.Context(), p, &core.Settings{Method: method, Threads: 1, MaxIterations: 5000})
						if err != nil && strings.Contains(err.Error(), "cannot take this program") {
							continue
						}
						if err != nil || res.Status != core.IterationLimit && want.contradicts(res, core.DefaultTolerance) {
							t.Errorf("kind %d, seed %d: %+v, %v; want %+v", k, seed, res, err, want)
							continue
						}
						if taken++; res.Status == core.Optimal {
							optimal++
						}
					}
				}
				if t.Logf("%d of %d are optimal", optimal, taken); optimal == 0 {
					t.Fail()
				}
			})
		})
	}
}

// widePrograms returns programs on one dense graph, which differ in what shows them to be well posed.
func widePrograms(n int) map[string]*core.Problem {
	random := rand.New(rand.NewPCG(3, 14))
	trace, arrow, completion := &core.Problem{Maximize: true}, leastTrace([]int{n}), leastTrace([]int{n})
	trace.Blocks, trace.Constraints = []core.Block{{Order: n}}, []core.Constraint{equal(leastTrace([]int{n}).Objective, 1)}
	arrow.Blocks, arrow.Maximize, arrow.Constraints = []core.Block{{Order: n + 1}}, true, []core.Constraint{equal(entry(0, n, n), 1)}
	completion.Constraints = nil
	for i := range n {
		arrow.Constraints = append(arrow.Constraints, equal(plus(entry(0, i, i), -1, entry(0, i, n)), 0))
		for j := range i + 1 {
			trace.Objective.Entries = append(trace.Objective.Entries, core.Entry{Row: j, Col: i, Value: 1})
			if j < i && random.IntN(2) == 0 {
				trace.Constraints, arrow.Constraints = append(trace.Constraints, equal(entry(0, j, i), 0)), append(arrow.Constraints, equal(entry(0, j, i), 0))
			}
			if 2*j < n && 2*i >= n && random.IntN(10) > 0 {
				completion.Constraints = append(completion.Constraints, equal(entry(0, j, i), float64((1+i%3)*(1+j%4))))
			}
		}
	}
	return map[string]*core.Problem{"theta with a trace": trace, "theta with an arrow": arrow, "completion": completion}
}

func TestFirstOrderOptimaAreSettledWhereIPMDoesNotFit(t *testing.T) {
	const limit = 3 << 20
	for name, p := range widePrograms(56) {
		t.Run(name, func(t *testing.T) {
			_, err := core.Solve(t.Context(), p, &core.Settings{Method: core.IPM, Threads: 1, MaxMemory: limit})
			if refusal := (*core.MemoryError)(nil); !errors.As(err, &refusal) {
				t.Fatalf("ipm fits: %v", err)
			}
			want := truth{core.Optimal, solve(t, p, core.Settings{Method: core.IPM, Tolerance: 1e-8}).Value}
			for _, method := range firstOrderMethods {
				res := solve(t, p, core.Settings{Method: method, MaxMemory: limit})
				if res.Status != core.Optimal || want.contradicts(res, core.DefaultTolerance) {
					t.Errorf("%v: %v at %v, want %v; %q", method, res.Status, res.Value, want.value, res.Notes)
				}
			}
		})
	}
}

// With rows that are parallel to nine digits, X₀₁ is 1, but −2 misses them by next to nothing.
func TestFirstOrderMethodsAreNotMisledByParallelRows(t *testing.T) {
	const tilt = 0x1p-30
	sum := plus(entry(0, 0, 0), 1, entry(0, 1, 1))
	p := &core.Problem{
		Blocks: []core.Block{{Order: 2}}, Objective: entry(0, 0, 1),
		Constraints: []core.Constraint{equal(sum, 4), equal(plus(sum, tilt, entry(0, 0, 1)), 4+tilt)},
	}
	for _, method := range firstOrderMethods {
		if res := solve(t, p, core.Settings{Method: method}); (truth{core.Optimal, 1}).contradicts(res, core.DefaultTolerance) {
			t.Errorf("%v: %v at %v", method, res.Status, res.Value)
		}
	}
}

// A 3-cut as an SDPA file states it, but with a cost on some slacks and an upper end on others.
func TestFirstOrderMethodsTakeSlacksAsRanges(t *testing.T) {
	const n = 40
	random := rand.New(rand.NewPCG(2, 7))
	p := &core.Problem{Blocks: []core.Block{{Order: n}}}
	for i := range n {
		p.Constraints = append(p.Constraints, equal(entry(0, i, i), 1))
		for j := range i {
			if random.IntN(4) > 0 {
				continue
			}
			slack, row := len(p.Scalars), entry(0, j, i)
			row.Entries[0].Value, row.Terms = 0.5, []core.Term{{Scalar: slack, Value: -2}}
			p.Scalars = append(p.Scalars, core.Range{Upper: [...]float64{math.Inf(1), 0.4}[slack%2]})
			p.Constraints = append(p.Constraints, equal(row, -0.5))
			p.Objective.Entries = append(p.Objective.Entries, core.Entry{Row: j, Col: i, Value: 1 + random.NormFloat64()})
			p.Objective.Terms = append(p.Objective.Terms, core.Term{Scalar: slack, Value: float64(slack % 3)})
		}
	}
	want := truth{core.Optimal, solve(t, p, core.Settings{Method: core.IPM, Tolerance: 1e-8}).Value}
	for _, method := range firstOrderMethods {
		res := solve(t, p, core.Settings{Method: method, MaxIterations: 3000})
		if requireOptimal(t, p, res, 1e-3); want.contradicts(res, core.DefaultTolerance) {
			t.Errorf("%v: %v, want %v", method, res.Value, want.value)
		}
	}
}

// The limit on the iterations hands the program to IPM, which is stopped at its first.
func TestAStoppedTakeoverKeepsTheBetterPoint(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var stopped time.Time
	p, began := widePrograms(90)["theta with a trace"], false
	res, err := core.Solve(ctx, p, &core.Settings{Threads: 1, MaxIterations: 60, Progress: func(it core.Iterate) {
		if began = began || it.Iteration > 0; began && it.Iteration == 0 {
			stopped = time.Now()
			cancel()
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	if !stopped.IsZero() && time.Since(stopped) > 2*grace.Period {
		t.Skip("the solve was too slow to return with any point")
	}
	if res.Status != core.Interrupted || res.Method == core.IPM || !(res.PrimalResidual < 1) {
		t.Errorf("%v from %v, with a gap of %v and a residual of %v; %q", res.Status, res.Method, res.Gap, res.PrimalResidual, res.Notes)
	}
}
