package relax_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/relax"
	"github.com/bramble-sdp/bramble/rounding"
)

func oddCycleBound(n float64) float64 { return n / 2 * (1 + math.Cos(math.Pi/n)) }

func TestCutsWithKnownAnswers(t *testing.T) {
	for _, c := range []struct {
		name       string
		g          *graph.Graph
		k          int
		bound, cut float64
	}{
		{"one edge", star(1), 2, 1, 1},
		{"4-cycle", ring(4, 1), 2, 4, 4},
		{"triangle", ring(3, 1), 2, 2.25, 2},
		{"two triangles", twoTriangles(), 2, 4.5, 4},
		{"5-cycle", ring(5, 1), 2, oddCycleBound(5), 4},
		{"light 5-cycle", ring(5, 1e-9), 2, 1e-9 * oddCycleBound(5), 4e-9},
		{"heavy 5-cycle", ring(5, 1e9), 2, 1e9 * oddCycleBound(5), 4e9},
		{"5-cycle near underflow", ring(5, 1e-300), 2, 1e-300 * oddCycleBound(5), 4e-300},
		{"5-cycle near overflow", ring(5, 1e299), 2, 1e299 * oddCycleBound(5), 4e299},
		{"101-cycle", ring(101, 1), 2, oddCycleBound(101), 100},
		{"100,001-cycle", ring(100001, 1), 2, oddCycleBound(100001), 100000},
		{"K400", edgeless(400).Complement(), 2, 40000, 40000},
		{"signed path", weighted(3, []int{0, 1, 1, 2}, 5, -2), 2, 5, 5},
		{"all negative", ring(5, -1), 2, 0, 0},
		{"all zero", ring(5, 0), 2, 0, 0},
		{"no edge", edgeless(3), 2, 0, 0},
		{"one vertex", edgeless(1), 2, 0, 0},
		{"star", star(100000), 2, 100000, 100000},
		{"Petersen", must(datasets.Named("petersen", nil)), 2, 12.5, 12},
		{"two triangles in 3", twoTriangles(), 3, 6, 6},
		{"K4 in 3", edgeless(4).Complement(), 3, 16.0 / 3, 5},
		{"more parts than vertices", edgeless(5).Complement(), 9, 10, 10},
		{"all negative in 3", ring(5, -1), 3, 0, 0},
	} {
		methods := []core.Method{core.Auto}
		if c.k == 2 && c.g.NumVertices() < 1000 {
			methods = []core.Method{core.Auto, core.IPM, core.LowRank}
		}
		for _, method := range methods {
			t.Run(fmt.Sprint(c.name, "/", method), func(t *testing.T) {
				sol := must(relax.MaxKCut(c.g, c.k).Solve(t.Context(), &relax.Settings{Method: method}))
				checkMaximum(t, sol, c.bound, 1e-15)
				if c.bound == 0 && sol.Bound != 0 {
					t.Errorf("bound %g, want exactly 0", sol.Bound)
				}
				cut := must(rounding.ImproveCut(t.Context(), c.g, rounding.FriezeJerrum(c.g, sol.Vectors, c.k, nil), nil))
				if !(math.Abs(cut.Weight-c.cut) <= 1e-15*c.cut) {
					t.Errorf("cut %v, want %v", cut.Weight, c.cut)
				}
			})
		}
	}
}

func TestTriangleMultipliers(t *testing.T) {
	sol := must(relax.MaxCut(ring(3, 1)).Solve(t.Context(), nil))
	if !floats.EqualApprox(sol.Proof.Vertex, []float64{0.75, 0.75, 0.75}, 1e-6) {
		t.Errorf("multipliers %v, want 0.75 each", sol.Proof.Vertex)
	}
}

func bestCutByBruteForce(g *graph.Graph, k int) float64 {
	best, parts := 0.0, make([]int, g.NumVertices())
	for code := range int(math.Pow(float64(k), float64(len(parts)-1)) + 0.5) {
		for v := range parts {
			parts[v], code = code%k, code/k
		}
		best = max(best, rounding.CutWeight(g, parts))
	}
	return best
}

// cutObjective evaluates the relaxation at the vectors, and checks that they
// are feasible.
func cutObjective(t *testing.T, g *graph.Graph, k int, vectors *mat.Dense) float64 {
	t.Helper()
	var x mat.Dense
	x.Mul(vectors, vectors.T())
	for v := range g.NumVertices() {
		if !(math.Abs(x.At(v, v)-1) <= 1e-12) {
			t.Fatalf("vector %d has the squared length %v", v, x.At(v, v))
		}
	}
	value := 0.0
	for _, e := range g.Edges() {
		if x.At(e.U, e.V) < -1/float64(k-1)-1e-7 {
			t.Fatalf("edge %v has the inner product %v", e, x.At(e.U, e.V))
		}
		value += e.Weight * (1 - x.At(e.U, e.V)) * float64(k-1) / float64(k)
	}
	return value
}

func TestNoCutExceedsTheBound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 400 {
		k := 2 + trial%3
		g := smallGraph(random, 15-2*k)
		set := &relax.Settings{Method: core.IPM}
		if k == 2 && trial%2 == 0 {
			set.Method = core.LowRank
		}
		stopped := trial%5 == 0
		if stopped {
			set.MaxIterations = 1 + trial%4
		}
		sol := must(relax.MaxKCut(g, k).Solve(t.Context(), set))
		if best := bestCutByBruteForce(g, k); best > sol.Bound*(1+1e-14) {
			t.Fatalf("trial %d: the %d-cut %v exceeds the bound %v", trial, k, best, sol.Bound)
		}
		if !sol.Certified || !stopped && sol.Status != core.Optimal && set.Method == core.IPM {
			t.Fatalf("trial %d: status %v, certified %t, gap %g", trial, sol.Status, sol.Certified, sol.Gap)
		}
		if value := cutObjective(t, g, k, sol.Vectors); !stopped && math.Abs(value-sol.Value) > 1e-7*max(1, value) {
			t.Fatalf("trial %d: the vectors give %v, and the value is %v", trial, value, sol.Value)
		}
		m := proof.Multipliers{Vertex: sol.Proof.Vertex, Edge: sol.Proof.Edge}
		order := make([]int32, g.NumVertices())
		for i, v := range random.Perm(len(order)) {
			order[i] = int32(v)
		}
		again, err := proof.Verify(t.Context(), proof.Cut{Graph: g, K: k}, m, order, nil, 0)
		if (err != nil || again > sol.Bound) && proof.Uneven(g) {
			again, err = proof.VerifyStiff(t.Context(), proof.Cut{Graph: g, K: k}, m, order, nil, 0)
		}
		if err != nil || again > sol.Bound {
			t.Fatalf("trial %d: in another order the proof gives %v, %v; the bound is %v", trial, again, err, sol.Bound)
		}
	}
}

func TestReductionsKeepTheOptimum(t *testing.T) {
	for seed := range uint64(12) {
		g := must(datasets.PartialKTree(60, 3, 0.55, &datasets.Options{Seed: seed, Weights: datasets.Weights(seed % 3)}))
		k := 2 + int(seed/3)
		for name, r := range map[string]interface {
			Problem() *core.Problem
			solver
		}{"cut": relax.MaxKCut(g, k), "theta": relax.Theta(g)} {
			whole := must(core.Solve(t.Context(), r.Problem(), &core.Settings{Tolerance: 1e-8, Raw: true}))
			t.Run(fmt.Sprint(name, seed), func(t *testing.T) { checkMaximum(t, must(r.Solve(t.Context(), nil)), whole.Value, 2e-8) })
		}
	}
}

func TestFactorIsThin(t *testing.T) {
	g := must(datasets.Band(500, 4, &datasets.Options{Weights: datasets.Gaussian}))
	sol := must(relax.MaxCut(g).Solve(t.Context(), &relax.Settings{Method: core.IPM}))
	if rows, cols := sol.Vectors.Dims(); rows != 500 || sol.Width != 4 || cols > 5 {
		t.Errorf("the factor is %d×%d at width %d", rows, cols, sol.Width)
	}
}

// Were the worst block left to limit each step, this would take 15 iterations.
func TestAFewBlocksDoNotHoldUpTheRest(t *testing.T) {
	r := relax.MaxCut(must(datasets.PartialKTree(10000, 5, 0.6, &datasets.Options{Seed: 2})))
	if sol := must(r.Solve(t.Context(), nil)); sol.Status != core.Optimal || sol.Iterations > 14 {
		t.Errorf("%v after %d iterations", sol.Status, sol.Iterations)
	}
}

// They take a few more, as the start is the same. A lift that ignored their length would take five times as many.
func TestLongVectorsTakeFewMoreIterations(t *testing.T) {
	p := relax.MaxCut(must(datasets.PartialKTree(3000, 4, 0.7, &datasets.Options{Seed: 1}))).Problem()
	unit := must(core.Solve(t.Context(), p, &core.Settings{Method: core.IPM, Raw: true}))
	for i := range p.Constraints {
		p.Constraints[i].Range = core.Equal(100)
	}
	long := must(core.Solve(t.Context(), p, &core.Settings{Method: core.IPM, Raw: true}))
	if long.Status != core.Optimal || 2*long.Iterations > 3*unit.Iterations || math.Abs(long.Value/unit.Value-100) > 1e-3 {
		t.Errorf("%v at %v after %d iterations, where unit vectors reach %v in %d", long.Status, long.Value, long.Iterations, unit.Value, unit.Iterations)
	}
}

func TestRankGrowsWhenItMust(t *testing.T) {
	// With weights from the projector onto 30 dimensions' complement, every
	// optimum spans those 30.
	const n, rank = 480, 30
	random := rand.New(rand.NewPCG(3, 4))
	u := mat.NewDense(n, rank, nil)
	for v := range n {
		row := u.RawRowView(v)
		for i := range row {
			row[i] = random.NormFloat64()
		}
		floats.Scale(1/floats.Norm(row, 2), row)
	}
	var inverse, projector mat.Dense
	inverse.Mul(u.T(), u)
	if err := inverse.Inverse(&inverse); err != nil {
		t.Fatal(err)
	}
	projector.Product(u, &inverse, u.T())
	var edges []graph.Edge
	for i := range n {
		for j := range i {
			edges = append(edges, graph.Edge{U: i, V: j, Weight: -projector.At(i, j)})
		}
	}
	g := must(graph.New(n, edges))
	sol := must(relax.MaxCut(g).Solve(t.Context(), &relax.Settings{Method: core.LowRank, Tolerance: 1e-4}))
	want := cutObjective(t, g, 2, u)
	if _, cols := sol.Vectors.Dims(); sol.Status != core.Optimal || cols < rank || sol.Bound < want || sol.Value < want*(1-1e-4) {
		t.Errorf("status %v with %d columns, value %v and bound %v; the optimum is %v", sol.Status, cols, sol.Value, sol.Bound, want)
	}
}
