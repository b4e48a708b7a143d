package bramble_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"slices"
	"testing"
	"time"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/certificate"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/rounding"
)

func ExampleTheta_vertexWeights() {
	// A path of three, whose middle outweighs both ends.
	g, err := graph.New(3, []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 2, Weight: 1}})
	if err != nil {
		panic(err)
	}
	res, err := bramble.Theta(context.Background(), g, &bramble.Options{VertexWeights: []float64{2, 5.5, 3}})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%v weighs %v, and theta is %.4f\n", res.Set.Members, *res.Set.Weight, res.Bound)
	// Output: [1] weighs 5.5, and theta is 5.5000
}

func graphWhere(n int, joined func(u, v int) bool) *graph.Graph {
	var edges []graph.Edge
	for v := range n {
		for u := range v {
			if joined(u, v) {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: 1})
			}
		}
	}
	g, _ := graph.New(n, edges)
	return g
}

// heaviestSet tries every independent set of the vertices from v on that are not barred.
func heaviestSet(g *graph.Graph, weights []float64, v int, barred uint64) float64 {
	if v == len(weights) {
		return 0
	}
	best := heaviestSet(g, weights, v+1, barred)
	if barred>>v&1 == 1 {
		return best
	}
	around, _ := g.Neighbors(v)
	for _, u := range around {
		barred |= 1 << u
	}
	return max(best, weights[v]+heaviestSet(g, weights, v+1, barred))
}

func randomWeights(random *rand.Rand, n int) []float64 {
	draw := []func() float64{
		func() float64 { return float64(random.IntN(6)) },
		func() float64 { return float64(1 + random.IntN(200)) },
		func() float64 { return 1e-9 * random.Float64() },
		func() float64 { return math.Exp(3 * random.NormFloat64()) },
	}[random.IntN(4)]
	weights := make([]float64, n)
	for v := range weights {
		weights[v] = draw()
	}
	return weights
}

// weightedTheta solves for the independent sets of g, or for the cliques of its complement,
// and checks the certificate.
func weightedTheta(t *testing.T, g *graph.Graph, opts bramble.Options) *bramble.Result {
	t.Helper()
	if opts.Threads = 1; opts.Complement {
		g = g.Complement()
	}
	res, err := bramble.Theta(t.Context(), g, &opts)
	if err != nil {
		t.Fatal(err)
	}
	if res.Status != core.Optimal {
		t.Errorf("%v ended as %v, with the gap %v, for %v", opts.Method, res.Status, res.Gap, opts.VertexWeights)
	}
	for _, exact := range []bool{false, true} {
		if _, err := reread(t, res.Certificate()).VerifyGraph(t.Context(), g, &certificate.Options{Exact: exact}); err != nil {
			t.Errorf("exact %t: %v", exact, err)
		}
	}
	return res
}

var thetaMethods = []core.Method{core.IPM, core.LowRank, core.ADMM}

func TestWeightedThetaOfPerfectGraphs(t *testing.T) {
	for seed := range uint64(120) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 3))
			n, density, starts := random.IntN(22), random.Float64(), make([]float64, 22)
			for v := range starts {
				starts[v] = random.Float64()
			}
			g := graphWhere(n, func(u, v int) bool {
				if seed%2 == 0 { // bipartite
					return (u+v)%2 == 1 && random.Float64() < density
				}
				return math.Abs(starts[u]-starts[v]) < density/2 // intervals, so chordal
			})
			weights := randomWeights(random, n)
			res := weightedTheta(t, g, bramble.Options{VertexWeights: weights, Method: thetaMethods[seed%3], Complement: random.IntN(2) == 0})
			want := heaviestSet(g, weights, 0, 0)
			if bound := float64(res.Bound); bound < want*(1-1e-15) || bound > want*(1+1.1e-6) || float64(res.Value) > want*(1+1e-12) {
				t.Errorf("theta is from %v to %v, and the heaviest set weighs %v", res.Value, bound, want)
			}
			if !res.Set.Optimal || math.Abs(float64(*res.Set.Weight)-want) > 1e-12*want {
				t.Errorf("%+v weighs %v, want %v", res.Set, *res.Set.Weight, want)
			}
			for weight, member := range res.Samples() {
				for v, in := range member {
					weight -= float64(in) * weights[v]
				}
				if math.Abs(weight) > 1e-12*want {
					t.Fatalf("the weight of the sample %v is off by %v", member, weight)
				}
			}
		})
	}
}

func TestWholeWeightsRepeatVertices(t *testing.T) {
	for seed := range uint64(24) {
		random := rand.New(rand.NewPCG(seed, 4))
		density := 0.2 + 0.6*random.Float64()
		g, weights := graphWhere(14, func(int, int) bool { return random.Float64() < density }), make([]float64, 14)
		var original []int
		for v := range weights {
			weights[v] = float64(random.IntN(4))
			original = append(original, slices.Repeat([]int{v}, int(weights[v]))...)
		}
		repeated := graphWhere(len(original), func(u, v int) bool { _, joined := g.Weight(original[u], original[v]); return joined })
		want := weightedTheta(t, repeated, bramble.Options{})
		got := weightedTheta(t, g, bramble.Options{VertexWeights: weights, Method: thetaMethods[seed%3], Complement: seed%2 == 0})
		if math.Abs(float64(got.Bound/want.Bound)-1) > 2e-6 || float64(*got.Set.Weight) != float64(want.Set.Size) {
			t.Errorf("seed %d: theta %v and a set of %v, want %v and %v", seed, got.Bound, *got.Set.Weight, want.Bound, want.Set.Size)
		}
	}
}

// CSDP gets Lovász's own program, which shares nothing with those that are solved.
func TestWeightedThetaAgreesWithCSDP(t *testing.T) {
	if _, err := exec.LookPath("csdp"); err != nil {
		t.Skip("csdp is not installed")
	}
	for seed := range seeds(6, 24) {
		const n, doubt = 24, 3e-7
		random := rand.New(rand.NewPCG(seed, 6))
		g, weights := graphWhere(n, func(int, int) bool { return random.Float64() < 0.25+0.45*float64(seed%2) }), randomWeights(random, n)
		p := &core.Problem{Maximize: true, Blocks: []core.Block{{Order: n}}, Constraints: []core.Constraint{{Range: core.Equal(1)}}}
		for v := range n {
			p.Constraints[0].Entries = append(p.Constraints[0].Entries, core.Entry{Row: v, Col: v, Value: 1})
			for u := range v + 1 {
				p.Objective.Entries = append(p.Objective.Entries, core.Entry{Row: u, Col: v, Value: math.Sqrt(weights[u] * weights[v])})
			}
		}
		for _, e := range g.Edges() {
			p.Constraints = append(p.Constraints, core.Constraint{Form: core.Form{Entries: []core.Entry{{Row: e.U, Col: e.V, Value: 1}}}, Range: core.Equal(0)})
		}
		want := optimumByCSDP(t, p, 2*slices.Max(weights))
		for _, method := range thetaMethods {
			res := weightedTheta(t, g, bramble.Options{VertexWeights: weights, Method: method})
			if float64(res.Value) > want*(1+doubt) || float64(res.Bound) < want*(1-doubt) {
				t.Errorf("seed %d: %v gives [%v, %v], and CSDP %v", seed, method, res.Value, res.Bound, want)
			}
		}
	}
}

// The graphs are sparse and dense, so that each way to a heavy set is taken.
func TestHeavySetsAgainstBruteForce(t *testing.T) {
	const seeds = 150
	shortfall := 0.0
	for seed := range uint64(seeds) {
		random := rand.New(rand.NewPCG(seed, 5))
		n, density, clique := 1+random.IntN(26), 0.1+0.85*random.Float64(), seed%2 == 0
		g, weights := graphWhere(n, func(int, int) bool { return random.Float64() < density }), randomWeights(random, n)
		want := heaviestSet(g, weights, 0, 0)
		if clique {
			g = g.Complement()
		}
		for _, opts := range []rounding.ImproveOptions{
			{Mode: rounding.Exact}, {Mode: rounding.Exact, MaxMemory: 20 * int64(n*n)}, {Mode: rounding.Local}, {Mode: rounding.None, Search: time.Millisecond},
		} {
			set, _ := rounding.ImproveSet(t.Context(), g, &rounding.Set{Clique: clique, VertexWeights: weights}, &opts)
			if err := set.Check(g); err != nil || set.Weight > want*(1+1e-12) || set.Optimal() && set.Weight < want*(1-1e-12) {
				t.Errorf("seed %d, %+v: %+v, want %v: %v", seed, opts, set, want, err)
			}
			if opts.Mode == rounding.Exact && opts.MaxMemory == 0 && !set.Optimal() {
				t.Errorf("seed %d: %+v is not proved", seed, set)
			}
			if opts.Mode == rounding.Local && want > 0 {
				shortfall += (1 - set.Weight/want) / seeds
			}
		}
	}
	if shortfall > 0.01 {
		t.Errorf("local search from an empty set falls short by %.3f on average", shortfall)
	}
}

func TestBadVertexWeights(t *testing.T) {
	g := graphWhere(5, func(u, v int) bool { return v == u+1 || v == u+4 })
	for _, weights := range [][]float64{{}, {1, 1}, {1, 1, 1, 1, -1}, {1, 1, 1, 1, math.NaN()}, {1, 1, 1, 1e308, 1e308}} {
		if _, err := bramble.Theta(t.Context(), g, &bramble.Options{VertexWeights: weights}); err == nil {
			t.Errorf("%v passed", weights)
		}
	}
	for _, complement := range []bool{false, true} {
		res, err := bramble.Theta(t.Context(), g, &bramble.Options{VertexWeights: []float64{2, 3, 2, 3, 2}, Complement: complement})
		if err != nil {
			t.Fatal(err)
		}
		for name, forge := range map[string]func(*certificate.Certificate){
			"bound":    func(c *certificate.Certificate) { c.Bound -= 1e-3 },
			"weight":   func(c *certificate.Certificate) { c.Set.Weight++ },
			"heavier":  func(c *certificate.Certificate) { c.VertexWeights[0] = 9 },
			"negative": func(c *certificate.Certificate) { c.VertexWeights[0] = -1 },
			"short":    func(c *certificate.Certificate) { c.VertexWeights = c.VertexWeights[1:] },
			"optimum": func(c *certificate.Certificate) {
				c.Set = &certificate.Set{Size: 2, Weight: 4, Members: map[bool][]string{false: {"1", "3"}, true: {"1", "5"}}[complement], OptimalBy: rounding.ProofExact}
			},
		} {
			for _, exact := range []bool{false, true} {
				c := reread(t, res.Certificate())
				forge(c)
				if _, err := c.VerifyGraph(t.Context(), g, &certificate.Options{Exact: exact}); err == nil {
					t.Errorf("complement %t, exact %t: the forgery %q passed", complement, exact, name)
				}
			}
		}
	}
}
