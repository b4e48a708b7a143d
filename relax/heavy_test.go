package relax_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/relax"
)

// reweighted gives a weight to the first edge of g, and to one in so many after it.
func reweighted(g *graph.Graph, every int, weight float64) *graph.Graph {
	edges := slices.Clone(g.Edges())
	for i := 0; i < len(edges); i += every {
		edges[i].Weight = weight
	}
	return must(graph.New(g.NumVertices(), edges))
}

func k5(weight float64) *graph.Graph { return reweighted(edgeless(5).Complement(), 10, weight) }

func checkProof(t *testing.T, g *graph.Graph, k int, sol *relax.Solution) {
	t.Helper()
	m := proof.Multipliers{Vertex: sol.Proof.Vertex, Edge: sol.Proof.Edge}
	if bound, err := proof.VerifyExact(t.Context(), proof.Cut{Graph: g, K: k}, m, sol.Proof.Order, nil, 0); err != nil || bound > sol.Bound {
		t.Errorf("the proof gives %v, %v; the bound is %v", bound, err, sol.Bound)
	}
}

// The vectors of K5 can sum to zero with two of them equal, or opposite. The
// optimum is 25/4 either way, apart from what a positive edge adds.
func TestOneHeavyEdgeOfK5(t *testing.T) {
	for _, method := range []core.Method{core.Auto, core.IPM, core.LowRank, core.ADMM} {
		for _, w := range []float64{1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e12, 1e15, 1e100, 1e299} {
			t.Run(fmt.Sprint(method, w), func(t *testing.T) {
				set := &relax.Settings{Method: method}
				tied := must(relax.MaxCut(k5(-w)).Solve(t.Context(), set))
				checkMaximum(t, tied, 6.25, 1e-15)
				checkProof(t, k5(-w), 2, tied)

				parted := must(relax.MaxCut(k5(w)).Solve(t.Context(), set))
				checkMaximum(t, parted, w+5.25, 1e-15)
				checkProof(t, k5(w), 2, parted)
				if w == 1e9 && parted.Bound-parted.Value > 1e-5 {
					t.Errorf("the light edges are lost between %v and %v", parted.Value, parted.Bound)
				}
			})
		}
	}
}

// A tied graph is a smaller one whose vertices are split in pieces, with the pieces
// held together by heavy edges. The smaller one is solved as a plain program.
func TestTiedGraphsKeepTheOptimumOfTheirContraction(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for trial := range 120 {
		k, n := 2+trial%3, 3+random.IntN(5)
		var small, tied []graph.Edge
		pieces, sign, settled := make([][]int, n), []float64{}, 0.0
		for v := range pieces {
			for range 1 + random.IntN(4) {
				piece := len(sign)
				if sign = append(sign, 1); k == 2 && trial%4 == 0 && random.IntN(2) == 0 {
					sign[piece] = -1
				}
				for _, other := range pieces[v][random.IntN(max(len(pieces[v]), 1)):] {
					tied = append(tied, graph.Edge{U: piece, V: other, Weight: -sign[piece] * sign[other] * math.Pow(10, 10+5*random.Float64())})
				}
				pieces[v] = append(pieces[v], piece)
			}
			for u := range v {
				w := []float64{1, 1, 2, 0.3, -1}[random.IntN(5)]
				if v == 1 {
					w = 9 // so that the optimum is not zero
				}
				a, b := pieces[u][random.IntN(len(pieces[u]))], pieces[v][random.IntN(len(pieces[v]))]
				small, tied = append(small, graph.Edge{U: u, V: v, Weight: w}), append(tied, graph.Edge{U: a, V: b, Weight: w * sign[a] * sign[b]})
			}
		}
		for _, e := range tied {
			if sign[e.U] != sign[e.V] {
				settled += e.Weight
			}
		}
		want := must(core.Solve(t.Context(), relax.MaxKCut(must(graph.New(n, small)), k).Problem(), &core.Settings{Tolerance: 1e-9, Raw: true})).Value
		g, set := must(graph.New(len(sign), tied)), &relax.Settings{Method: []core.Method{core.Auto, core.IPM, core.LowRank, core.ADMM, core.IPM}[trial%5]}
		if trial%5 == 4 {
			set.Decomposition = must(treedec.Decompose(t.Context(), g, nil))
		}
		t.Run(fmt.Sprint(trial), func(t *testing.T) {
			sol := must(relax.MaxKCut(g, k).Solve(t.Context(), set))
			checkMaximum(t, sol, want+settled, 1e-8)
			checkProof(t, g, k, sol)
		})
	}
}

// A tie of finite weight stretches, so the optimum is above that of the contracted
// graph.
func TestBoundsPayForTiesThatStretch(t *testing.T) {
	for seed := range uint64(12) {
		k, w := 2+int(seed%2), []float64{-1e3, -1e4, -3e4}[seed%3]
		g := reweighted(must(datasets.PartialKTree(12, 4, 0.9, &datasets.Options{Seed: seed})), 11, w)
		reached := must(relax.MaxKCut(g, k).Solve(t.Context(), nil))
		for _, kind := range []relax.BoundKind{relax.Proved, relax.Likely} {
			sol := must(relax.MaxKCut(g, k).Solve(t.Context(), &relax.Settings{Tolerance: 1e-3, Bound: kind, Method: core.IPM}))
			bound := sol.Bound
			if kind == relax.Likely {
				bound = sol.Likely.Value
			}
			if sol.Status != core.Optimal || bound < reached.Value || sol.Value > reached.Bound {
				t.Errorf("seed %d, %v: %v, and %v to %v misses %v", seed, kind, sol.Status, sol.Value, bound, reached.Value)
			}
		}
	}
}

// Heavy edges that contradict each other settle nothing.
func TestHeavyEdgesNeverLoosenTheGap(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	const trials = 150
	solved := 0
	for trial := range trials {
		k, n := 2+trial%2, 4+random.IntN(4)
		edges := slices.Clone(edgeless(n).Complement().Edges())
		for _, e := range random.Perm(len(edges))[:1+random.IntN(n-2)] {
			edges[e].Weight = []float64{-1, -1, -3, 1}[random.IntN(4)] * math.Pow10(3*(1+random.IntN(5)))
		}
		g := must(graph.New(n, edges))
		sol := must(relax.MaxKCut(g, k).Solve(t.Context(), nil))
		checkProof(t, g, k, sol)
		if sol.Status != core.Optimal {
			continue
		}
		solved++
		if sol.Bound-sol.Value > 1e-6*max(sol.Bound, 1) || bestCutByBruteForce(g, k) > sol.Bound*(1+1e-14) {
			t.Errorf("trial %d: %v to %v is called optimal for %v", trial, sol.Value, sol.Bound, edges)
		}
	}
	if solved < trials*95/100 {
		t.Errorf("only %d of %d are solved", solved, trials)
	}
}

func TestStoppedSolveOfATiedGraph(t *testing.T) {
	g := reweighted(must(datasets.PartialKTree(200, 4, 0.8, nil)), 9, -1e9)
	best := must(relax.MaxCut(g).Solve(t.Context(), nil))
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for status, sol := range map[core.Status]*relax.Solution{
		core.Interrupted:    must(relax.MaxCut(g).Solve(stopped, nil)),
		core.IterationLimit: must(relax.MaxCut(g).Solve(t.Context(), &relax.Settings{MaxIterations: 3})),
	} {
		if sol.Status != status || sol.Bound < best.Value || sol.Value > best.Bound || sol.Certified != (status == core.IterationLimit) {
			t.Errorf("%v: %v, from %v to %v around %v", status, sol.Status, sol.Value, sol.Bound, best.Value)
		}
	}
}

// No nuclear norm is below an observation, so a completion's gap is relative to its bound alone.
func TestOneLargeObservation(t *testing.T) {
	for _, large := range []float64{1e4, -1e9} {
		m := &observed.Matrix{Rows: 2, Cols: 2, Entries: []observed.Entry{{Value: large}, {Col: 1}, {Row: 1}, {Row: 1, Col: 1, Value: 3}}}
		sol, want := must(relax.Completion(m).Solve(t.Context(), nil)), math.Abs(large)+3
		if sol.Status != core.Optimal || sol.Bound > want || sol.Value < want*(1-1e-15) || sol.Value-sol.Bound > 1e-6*want {
			t.Errorf("%v: %v to %v, want %v", sol.Status, sol.Bound, sol.Value, want)
		}
	}
}

// A moderate weight already holds its ends as far apart as they can be, so a heavy
// one has the same optimal vectors.
func TestHeavyPositiveEdgesHideNoLightOnesInThreeParts(t *testing.T) {
	const moderate, heavy = 500, 1e9
	for seed := range uint64(8) {
		g := must(datasets.PartialKTree(30, 5, 0.9, &datasets.Options{Seed: seed}))
		with := func(apart float64) *graph.Graph {
			edges := slices.Clone(g.Edges())
			edges[0].Weight, edges[1].Weight = apart, []float64{1, -1e12}[seed%2]
			return must(graph.New(g.NumVertices(), edges))
		}
		want := must(relax.MaxKCut(with(moderate), 3).Solve(t.Context(), nil))
		sol := must(relax.MaxKCut(with(heavy), 3).Solve(t.Context(), nil))
		checkMaximum(t, sol, want.Value-moderate+heavy, 1e-11)
		checkProof(t, with(heavy), 3, sol)
		if light := sol.Bound - heavy; math.Abs(light-(want.Bound-moderate)) > 1e-2 {
			t.Errorf("seed %d: the light edges are bounded by %v, want %v", seed, light, want.Bound-moderate)
		}
		if value := cutObjective(t, with(moderate), 3, sol.Vectors); math.Abs(value-want.Value) > 1e-2 {
			t.Errorf("seed %d: the vectors give %v at the moderate weight, want %v", seed, value, want.Value)
		}
	}
}
