package sweeps_test

import (
	"math"
	"testing"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/relax"
)

func solve(t *testing.T, g *graph.Graph, set relax.Settings) *relax.Solution {
	t.Helper()
	sol, err := relax.MaxCut(g).Solve(t.Context(), &set)
	if err != nil {
		t.Fatal(err)
	}
	return sol
}

func torus(t *testing.T, rows, cols int, weights datasets.Weights) *graph.Graph {
	t.Helper()
	g, err := datasets.Torus(rows, cols, &datasets.Options{Seed: 3, Weights: weights})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// The relaxation of a torus is the sum of those of its cycles. The tighter tolerance is
// beyond single precision.
func TestOddTorusHasItsClosedForm(t *testing.T) {
	const rows, cols = 5, 81
	want := rows * cols * (2 + math.Cos(math.Pi/rows) + math.Cos(math.Pi/cols)) / 2
	for _, tolerance := range []float64{1e-6, 1e-10} {
		sol := solve(t, torus(t, rows, cols, datasets.Unit), relax.Settings{Method: core.LowRank, Tolerance: tolerance})
		if sol.Status != core.Optimal || sol.Bound < want || sol.Value > want*(1+1e-14) || sol.Bound-sol.Value > tolerance*sol.Bound {
			t.Errorf("at %v: %v from %v to %v, and the optimum is %v", tolerance, sol.Status, sol.Value, sol.Bound, want)
		}
	}
}

func TestDeepGraphsAgreeWithIPM(t *testing.T) {
	for _, weights := range []datasets.Weights{datasets.Signs, datasets.Gaussian} {
		g := torus(t, 4, 120, weights)
		want := solve(t, g, relax.Settings{Method: core.IPM, Tolerance: 1e-8})
		for _, limit := range []int{0, 100} {
			sol := solve(t, g, relax.Settings{Method: core.LowRank, MaxIterations: limit})
			status, gap := core.Optimal, 1e-6
			if limit > 0 {
				status, gap = core.IterationLimit, 2e-3
			}
			if sol.Status != status || !sol.Certified || sol.Gap > gap || sol.Bound < want.Value || sol.Value > want.Bound || limit > 0 && sol.Iterations != limit {
				t.Errorf("%v, limit %d: %v from %v to %v after %d sweeps, and ipm gives %v", weights, limit, sol.Status, sol.Value, sol.Bound, sol.Iterations, want.Bound)
			}
		}
	}
}

func TestAutoSweepsOnlyTheWiderMesh(t *testing.T) {
	for rows, want := range map[int]core.Method{3: core.IPM, 20: core.LowRank} {
		if sol := solve(t, torus(t, rows, 60, datasets.Signs), relax.Settings{}); sol.Method != want || sol.Status != core.Optimal {
			t.Errorf("%d rows: %v by %v", rows, sol.Status, sol.Method)
		}
	}
}
