package bramble_test

import (
	"errors"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio"
	"github.com/bramble-sdp/bramble/internal/publicdata"
)

func TestWideReferenceValues(t *testing.T) {
	const accuracy, quickEdges = 1.2e-6, 10_000
	for quantity, pose := range map[string]func(*graph.Graph) instance{
		"wide_max3cut_sdp": func(g *graph.Graph) instance { return cutOf(g, 3) },
		"max5cut_sdp":      func(g *graph.Graph) instance { return cutOf(g, 5) },
		"wide_theta":       thetaOf,
		"theta_complement": cliqueOf,
	} {
		for _, ref := range publicdata.References(t, quantity, "") {
			t.Run(quantity+"/"+filepath.Base(ref.Name), func(t *testing.T) {
				g := must(graphio.ReadFile(ref.Path))
				if g.NumEdges() > quickEdges {
					publicdata.SkipUnlessSlow(t)
				}
				res := pose(g).verified(t, bramble.Options{MaxMemory: 500e6})
				if low, high := bracket(res); res.Status != core.Optimal || !(max(math.Abs(low/ref.Value-1), math.Abs(high/ref.Value-1)) <= accuracy) {
					t.Errorf("%v by %v with [%v, %v], want %v", res.Status, res.Method, low, high, ref.Value)
				}
			})
		}
	}
}

func TestCutsOfGraphsWithHubs(t *testing.T) {
	publicdata.SkipUnlessSlow(t)
	for _, name := range []string{"wild/inf-openflights.edges", "wild/snap-as20graph.txt"} {
		if res := cutOf(must(graphio.ReadFile(publicdata.Path(t, name))), 3).verified(t, bramble.Options{}); res.Status != core.Optimal {
			t.Errorf("%s: %v by %v, with a gap of %g", name, res.Status, res.Method, res.Gap)
		}
	}
}

func TestWidePlantedMatricesAreRecovered(t *testing.T) {
	for _, c := range []struct {
		name       string
		size, rank int
		share      float64
	}{{"sparse", 200, 5, 0.3}, {"nearly full", 120, 3, 0.9}, {"large", 5000, 10, 0.02}} {
		t.Run(c.name, func(t *testing.T) {
			if c.size > 1000 {
				publicdata.SkipUnlessSlow(t)
			}
			planted := must(datasets.LowRank(c.size, c.size, c.rank, c.share, nil))
			res := completionOf(planted.Observed).verified(t, bramble.Options{MaxMemory: 1e9})
			var truth, miss mat.VecDense
			worst := 0.0
			for i := range c.size {
				truth.MulVec(planted.Right, planted.Left.RowView(i))
				miss.MulVec(res.Completion.Right, res.Completion.Left.RowView(i))
				miss.SubVec(&miss, &truth)
				worst = max(worst, miss.Norm(math.Inf(1)))
			}
			if res.Status != core.Optimal || res.Completion.Rank != c.rank || !(worst <= 1e-4) {
				t.Errorf("%v with rank %d and an error of %g", res.Status, res.Completion.Rank, worst)
			}
		})
	}
}

func TestARefusalNamesMemoryThatWouldDo(t *testing.T) {
	g := must(datasets.GNP(60, 0.3, nil))
	table := must(datasets.LowRank(24, 24, 3, 0.9, nil)).Observed
	for _, in := range []instance{cutOf(g, 3), thetaOf(g), cliqueOf(g), completionOf(table)} {
		for _, method := range []core.Method{core.Auto, core.IPM, core.LowRank, core.ADMM} {
			_, err := in.solve(t.Context(), &bramble.Options{Method: method, MaxMemory: 20e3, Threads: 1})
			refusal := (*core.MemoryError)(nil)
			if !errors.As(err, &refusal) {
				t.Fatalf("%s by %v: got %v, want a refusal", in.name, method, err)
			}
			if res := in.verified(t, bramble.Options{Method: method, MaxMemory: refusal.Need, Threads: 1}); res.Status != core.Optimal {
				t.Errorf("%s by %v is %v in the %d bytes that it asked for: %q", in.name, method, res.Status, refusal.Need, res.Warnings)
			}
			if res, err := in.solve(t.Context(), &bramble.Options{Method: method, MaxMemory: refusal.Need / 3, Threads: 1}); err == nil && res.Status == core.Optimal {
				t.Errorf("%s by %v asked for %d bytes, and a third would do", in.name, method, refusal.Need)
			}
		}
	}
}

func TestLikelyBoundsAgreeWithProvedOnes(t *testing.T) {
	const tolerance = 1e-4
	for seed := range seeds(4, 40) {
		for _, in := range randomInstances(seed) {
			low, high := bracket(in.verified(t, bramble.Options{}))
			res := must(in.solve(t.Context(), &bramble.Options{Bound: bramble.Likely, Method: core.LowRank, Tolerance: tolerance, Seed: seed}))
			if res.LikelyBound == nil {
				if res.Set == nil || !res.Certified || !strings.Contains(strings.Join(res.Warnings, ""), "only likely") {
					t.Errorf("seed %d, %s has no likely bound", seed, in.name)
				}
				continue // the bound on a sparse graph's cliques needs no factorisation
			}
			likely := res.LikelyBound.Value
			valid := likely >= low
			if res.Completion != nil {
				valid = likely <= high
			}
			if !valid || res.Certified || res.Status == core.Optimal && !(res.Gap <= tolerance) || !(res.Gap <= 10*tolerance) {
				t.Errorf("seed %d, %s: %v, certified %t, with the likely bound %v and a gap of %g; the optimum is in [%v, %v]",
					seed, in.name, res.Status, res.Certified, likely, res.Gap, low, high)
			}
		}
	}
}

// On a large graph the slack is far from PSD outside the span of the first vectors.
func TestLikelyBoundOfALargeGraph(t *testing.T) {
	publicdata.SkipUnlessSlow(t)
	const n = 100_000
	res := must(bramble.MaxCut(t.Context(), must(datasets.Regular(n, 3, nil)), &bramble.Options{Bound: bramble.Likely, Tolerance: 1e-3, MaxIterations: 400}))
	// The least eigenvalue of a random cubic graph is near −2√2.
	limit := n * (3 + 2*math.Sqrt2) / 4
	if res.Status != core.Optimal || res.Certified || math.Abs(res.LikelyBound.Value/limit-1) > 2e-3 {
		t.Errorf("%v, certified %t, with the likely bound %v; want about %v", res.Status, res.Certified, res.LikelyBound, limit)
	}
}
