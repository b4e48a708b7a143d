package bramble_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/certificate"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/core/sdpa"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/relax"
	"github.com/bramble-sdp/bramble/rounding"
)

var firstOrder = []core.Method{core.LowRank, core.ADMM}

// instance is one of the problems on one input.
type instance struct {
	name    string
	solve   func(context.Context, *bramble.Options) (*bramble.Result, error)
	verify  func(context.Context, *certificate.Certificate) (*certificate.Verdict, error)
	program func() *core.Problem
}

func onGraph(name string, g *graph.Graph, solve graphProblem, program func() *core.Problem) instance {
	return instance{
		name: name, program: program,
		solve: func(ctx context.Context, o *bramble.Options) (*bramble.Result, error) { return solve(ctx, g, o) },
		verify: func(ctx context.Context, c *certificate.Certificate) (*certificate.Verdict, error) {
			return c.VerifyGraph(ctx, g, nil)
		},
	}
}

func cutOf(g *graph.Graph, k int) instance {
	solve := func(ctx context.Context, g *graph.Graph, o *bramble.Options) (*bramble.Result, error) {
		return bramble.MaxKCut(ctx, g, k, o)
	}
	return onGraph(fmt.Sprintf("%d-cut", k), g, solve, relax.MaxKCut(g, k).Problem)
}

func thetaOf(g *graph.Graph) instance {
	return onGraph("theta", g, bramble.Theta, relax.Theta(g).Problem)
}

func cliqueOf(g *graph.Graph) instance {
	return onGraph("clique", g, graphProblems["clique"], relax.ThetaComplement(g).Problem)
}

func completionOf(m *observed.Matrix) instance {
	return instance{
		name: "completion", program: relax.Completion(m).Problem,
		solve: func(ctx context.Context, o *bramble.Options) (*bramble.Result, error) {
			return bramble.Complete(ctx, m, o)
		},
		verify: func(ctx context.Context, c *certificate.Certificate) (*certificate.Verdict, error) {
			return c.VerifyMatrix(ctx, m, nil)
		},
	}
}

// verified solves without improving, and wants a certificate that verifies.
func (in instance) verified(t *testing.T, o bramble.Options) *bramble.Result {
	t.Helper()
	o.Trials, o.Improve = 1, rounding.None
	res, err := in.solve(t.Context(), &o)
	if err != nil {
		t.Fatalf("%s by %v: %v", in.name, o.Method, err)
	}
	if _, err := in.verify(t.Context(), throughAFile(t, res.Certificate())); err != nil || !res.Certified {
		t.Errorf("%s by %v: certified %t, and the certificate gives %v", in.name, o.Method, res.Certified, err)
	}
	return res
}

// bracket returns the two numbers between which a result puts the optimum.
func bracket(res *bramble.Result) (low, high float64) {
	if res.Completion != nil {
		return float64(res.Bound), float64(res.Value)
	}
	return float64(res.Value), float64(res.Bound)
}

// randomInstances gives every problem an input of any density. The weights are
// in turn ones, of both signs, spread over six orders of magnitude, and all tiny or huge.
func randomInstances(seed uint64) []instance {
	random := rand.New(rand.NewPCG(seed, 13))
	unit := math.Pow(10, float64(random.IntN(25)-12))
	weight := func() float64 {
		signed := random.NormFloat64()
		return [...]float64{1, signed, math.Copysign(math.Pow(10, 6*random.Float64()-3), signed+0.7), unit * (signed + 1)}[seed%4]
	}
	n, density := 6+random.IntN(20), 0.2+0.7*random.Float64()
	edges, m := []graph.Edge{{U: 0, V: n - 1, Weight: math.Abs(weight())}}, &observed.Matrix{Rows: n / 2, Cols: n}
	for u := range n - 1 {
		for v := range n {
			if v < u && random.Float64() < density {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: weight()})
			}
			if u < m.Rows && (u == v || random.Float64() < density) {
				m.Entries = append(m.Entries, observed.Entry{Row: u, Col: v, Value: weight()})
			}
		}
	}
	g := must(graph.New(n, edges))
	return []instance{cutOf(g, 2), cutOf(g, 3+random.IntN(4)), thetaOf(g), cliqueOf(g), completionOf(m)}
}

func seeds(quick, slow uint64) uint64 {
	if os.Getenv("BRAMBLE_SLOW") != "" {
		return slow
	}
	return quick
}

// Whatever its status, each method's value and bound must enclose the optimum. A
// first-order method may end inaccurate on a degenerate input, but seldom, and auto never.
func TestMethodsAgree(t *testing.T) {
	runs, short := 0, 0
	for seed := range seeds(8, 120) {
		for _, in := range randomInstances(seed) {
			low, high := math.Inf(-1), math.Inf(1)
			for _, method := range []core.Method{core.Auto, core.IPM, core.LowRank, core.ADMM} {
				res := in.verified(t, bramble.Options{Method: method, Seed: seed, Threads: 1})
				from, to := bracket(res)
				if low, high = max(low, from), min(high, to); !(low <= high+1e-12*math.Abs(high)) {
					t.Errorf("seed %d, %s: %v gives [%v, %v], which leaves [%v, %v]", seed, in.name, method, from, to, low, high)
				}
				switch runs++; {
				case res.Status == core.Optimal && res.Gap <= 1e-6:
				case res.Status == core.Inaccurate && res.Gap > 1e-6 && res.Gap < 1e-3 && (method == core.LowRank || method == core.ADMM):
					short++
					t.Logf("seed %d, %s: %v is inaccurate, with a gap of %.2g", seed, in.name, method, res.Gap)
				default:
					t.Errorf("seed %d, %s: %v is %v, with a gap of %g", seed, in.name, method, res.Status, res.Gap)
				}
			}
		}
	}
	if short > runs/40 {
		t.Errorf("%d of %d runs were inaccurate", short, runs)
	}
}

func TestMethodsAgreeWithCSDP(t *testing.T) {
	if _, err := exec.LookPath("csdp"); err != nil {
		t.Skip("csdp is not installed")
	}
	const doubt = 2e-7 // it prints eight digits
	for seed := range seeds(4, 24) {
		for _, in := range randomInstances(seed) {
			reference := in.verified(t, bramble.Options{Method: core.IPM})
			size := math.Abs(float64(reference.Bound))
			want := optimumByCSDP(t, in.program(), size)
			for _, method := range append(firstOrder, core.IPM) {
				if low, high := bracket(in.verified(t, bramble.Options{Method: method})); !(low <= want+doubt*size && want-doubt*size <= high) {
					t.Errorf("seed %d, %s: %v gives [%v, %v], and CSDP %v", seed, in.name, method, low, high, want)
				}
			}
		}
	}
}

// optimumByCSDP scales the program to an optimum near 1, as CSDP's tolerances are absolute.
func optimumByCSDP(t *testing.T, p *core.Problem, size float64) float64 {
	offset := p.Offset
	if p.Offset = 0; p.Maximize {
		for i := range p.Objective.Entries {
			p.Objective.Entries[i].Value /= size
		}
	} else if p.Constraints[0].Entries[0].Row != p.Constraints[0].Entries[0].Col && len(p.Objective.Entries) == p.Blocks[0].Order {
		for i := range p.Constraints {
			p.Constraints[i].Range = core.Equal(p.Constraints[i].Lower / size)
		}
	} else {
		size = 1
	}
	path := filepath.Join(t.TempDir(), "program.dat-s")
	file := must(os.Create(path))
	if err := sdpa.Write(file, p, ""); err != nil || file.Close() != nil {
		t.Fatal(err)
	}
	output, _ := exec.CommandContext(t.Context(), "csdp", path).Output()
	found := regexp.MustCompile(`(?s)Success.*Dual objective value:\s*(\S+)`).FindSubmatch(output)
	if found == nil {
		t.Fatalf("csdp printed:\n%s", output)
	}
	optimum := size * must(strconv.ParseFloat(string(found[1]), 64))
	if !p.Maximize {
		optimum = -optimum
	}
	return optimum + offset
}

// wideInstances are large enough for every loop to be shared among threads.
func wideInstances() []instance {
	g := must(datasets.GNP(160, 0.3, &datasets.Options{Seed: 5, Weights: datasets.Gaussian}))
	planted := must(datasets.LowRank(90, 70, 3, 0.5, nil))
	return []instance{cutOf(g, 3), thetaOf(g), cliqueOf(g), completionOf(planted.Observed)}
}

func TestThreadsDoNotChangeAFirstOrderAnswer(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	long := cutOf(must(datasets.GNP(1200, 0.01, nil)), 3)
	for _, method := range firstOrder {
		instances := wideInstances()
		if method == core.LowRank {
			instances = append(instances, long)
		}
		for _, in := range instances {
			one := in.verified(t, bramble.Options{Method: method, MaxIterations: 45, Threads: 1})
			many := in.verified(t, bramble.Options{Method: method, MaxIterations: 45, Threads: 3})
			if one.Value != many.Value || one.Bound != many.Bound || one.Vectors != nil && !mat.Equal(one.Vectors, many.Vectors) {
				t.Errorf("%s by %v: [%v, %v] on one thread, and [%v, %v] on three", in.name, method, one.Value, one.Bound, many.Value, many.Bound)
			}
		}
	}
}

func TestAStoppedRunProvesAUsefulBound(t *testing.T) {
	for _, in := range wideInstances() {
		full := in.verified(t, bramble.Options{Tolerance: 1e-3})
		least, most := bracket(full)
		for method, steps := range map[core.Method]int{core.LowRank: 250, core.ADMM: 60} {
			ctx, stop := context.WithCancel(t.Context())
			res := must(in.solve(ctx, &bramble.Options{Method: method, Tolerance: 1e-12, OnIterate: func(it bramble.Iterate) {
				if it.Iteration >= steps {
					stop()
				}
			}}))
			stop()
			_, err := in.verify(t.Context(), res.Certificate())
			low, high := bracket(res)
			if err != nil || res.Status != core.Interrupted || res.Method != method || low > most || high < least {
				t.Errorf("%s by %v: %v by %v with [%v, %v] around %v, %v", in.name, method, res.Status, res.Method, low, high, least, err)
			}
			// A slow machine may have no time for the proof after the stop.
			if res.Certified && math.Abs(float64(res.Bound/full.Bound)-1) > 0.1 {
				t.Errorf("%s by %v: the bound is %v, and the optimum %v", in.name, method, res.Bound, full.Bound)
			}
			limited := in.verified(t, bramble.Options{Method: method, Tolerance: 1e-12, MaxIterations: steps})
			if limited.Status != core.IterationLimit || math.Abs(float64(limited.Bound/full.Bound)-1) > 0.1 {
				t.Errorf("%s by %v: %v with the bound %v, and the optimum %v", in.name, method, limited.Status, limited.Bound, full.Bound)
			}
		}
	}
}
