package relax_test

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/relax"
)

type solver interface {
	Solve(context.Context, *relax.Settings) (*relax.Solution, error)
}

func decomposition(t *testing.T, g *graph.Graph) *treedec.Decomposition {
	return must(treedec.Decompose(t.Context(), g, nil))
}

type variant struct {
	solver
	method core.Method
}

func variants(g *graph.Graph) map[string]variant {
	return map[string]variant{
		"maxcut":  {relax.MaxCut(g), core.IPM},
		"lowrank": {relax.MaxCut(g), core.LowRank},
		"3-cut":   {relax.MaxKCut(g, 3), core.Auto},
		"theta":   {relax.Theta(g), core.Auto},
		"clique":  {relax.ThetaComplement(g), core.Auto},
	}
}

func TestThreadsDoNotChangeTheAnswer(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	signed := &datasets.Options{Seed: 9, Weights: datasets.Gaussian}
	for _, g := range []*graph.Graph{must(datasets.Torus(5, 301, signed)), must(datasets.GNP(120, 0.05, signed))} {
		for name, v := range variants(g) {
			one := must(v.Solve(t.Context(), &relax.Settings{Method: v.method, Threads: 1, Tolerance: 1e-4}))
			many := must(v.Solve(t.Context(), &relax.Settings{Method: v.method, Threads: 3, Tolerance: 1e-4}))
			if one.Status != core.Optimal || one.Bound != many.Bound || one.Value != many.Value || !mat.Equal(one.Vectors, many.Vectors) {
				t.Errorf("%s: %v, [%v, %v] on one thread, and [%v, %v] on three", name, one.Status, one.Value, one.Bound, many.Value, many.Bound)
			}
		}
	}
}

func TestStoppedSolveKeepsAValidBound(t *testing.T) {
	g := must(datasets.Torus(5, 21, &datasets.Options{Seed: 2, Weights: datasets.Gaussian}))
	for name, v := range variants(g) {
		full := must(v.Solve(t.Context(), &relax.Settings{Method: v.method}))
		check := func(sol *relax.Solution, want core.Status) {
			t.Helper()
			if sol.Status != want || sol.Bound < full.Value || sol.Value > full.Bound || sol.Vectors == nil || sol.Certified != (sol.Proof != nil) {
				t.Errorf("%s: %v with [%v, %v], want %v around %v", name, sol.Status, sol.Value, sol.Bound, want, full.Value)
			}
		}
		expired, cancel := context.WithTimeout(t.Context(), 0)
		check(must(v.Solve(expired, &relax.Settings{Method: v.method})), core.TimeLimit)
		cancel()

		running, interrupt := context.WithCancel(t.Context())
		check(must(v.Solve(running, &relax.Settings{Method: v.method, Progress: func(it core.Iterate) {
			if it.Iteration >= 3 {
				interrupt()
			}
		}})), core.Interrupted)
		interrupt()

		check(must(v.Solve(t.Context(), &relax.Settings{Method: v.method, MaxIterations: 2})), core.IterationLimit)
		check(must(v.Solve(t.Context(), &relax.Settings{Method: v.method, Tolerance: 1e-30})), core.Inaccurate)
	}
}

func TestWideGraphIsRefusedWithItsForecast(t *testing.T) {
	g := must(datasets.GNP(600, 0.05, nil))
	for _, r := range []solver{relax.MaxKCut(g, 3), relax.Theta(g)} {
		_, err := r.Solve(t.Context(), &relax.Settings{Method: core.IPM, MaxMemory: 100e6})
		if refusal := (*core.MemoryError)(nil); !errors.As(err, &refusal) || refusal.Width < 200 || refusal.Need <= refusal.Limit {
			t.Errorf("got %v, want a refusal with the width and the forecast", err)
		}
	}
}

func TestProofThatDoesNotFitGivesAWeakerBound(t *testing.T) {
	g := must(datasets.GNP(2000, 0.004, &datasets.Options{Weights: datasets.Gaussian}))
	full := must(relax.MaxCut(g).Solve(t.Context(), nil))
	sol := must(relax.MaxCut(g).Solve(t.Context(), &relax.Settings{MaxMemory: 6e6}))
	if sol.Status != core.Inaccurate || !sol.Certified || sol.Bound < full.Bound || sol.Bound >= proof.PositiveWeight(g) || sol.Value < full.Value*(1-1e-5) {
		t.Fatalf("%v, certified %t: [%v, %v], where the optimum is %v", sol.Status, sol.Certified, sol.Value, sol.Bound, full.Value)
	}
	if notes := strings.Join(sol.Notes, "\n"); !strings.Contains(notes, "pieces") {
		t.Errorf("notes %q", notes)
	}
	if sol.Likely == nil || sol.Likely.Value < full.Value || sol.Likely.Value > full.Bound*(1+1e-5) {
		t.Errorf("the likely bound is %v, where the optimum is %v", sol.Likely, full.Value)
	}
	m := proof.Multipliers{Vertex: sol.Proof.Vertex, Edge: sol.Proof.Edge}
	if again, err := proof.Verify(t.Context(), proof.Cut{Graph: g, K: 2}, m, sol.Proof.Order, nil, 6e6); err != nil || again > sol.Bound {
		t.Errorf("the proof gives %v, %v; the bound is %v", again, err, sol.Bound)
	}
}

func TestAutoChoosesByShape(t *testing.T) {
	for want, g := range map[core.Method]*graph.Graph{
		core.IPM:     must(datasets.Band(3000, 3, &datasets.Options{Weights: datasets.Gaussian})),
		core.LowRank: must(datasets.GNP(500, 0.03, nil)),
	} {
		if sol := must(relax.MaxCut(g).Solve(t.Context(), nil)); sol.Method != want || sol.Status != core.Optimal {
			t.Errorf("%v by %v, want %v", sol.Status, sol.Method, want)
		}
	}
}

func TestDecompositionOfAnotherGraphIsRejected(t *testing.T) {
	for name, v := range variants(ring(6, 1)) {
		if _, err := v.Solve(t.Context(), &relax.Settings{Method: v.method, Decomposition: decomposition(t, star(5))}); err == nil {
			t.Errorf("%s accepted it", name)
		}
	}
}
