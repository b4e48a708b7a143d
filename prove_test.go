package bramble_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/certificate"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio"
	"github.com/bramble-sdp/bramble/internal/cuttree/cuttest"
	"github.com/bramble-sdp/bramble/internal/publicdata"
	"github.com/bramble-sdp/bramble/rounding"
)

// reversed returns g with its vertices and its edges in the opposite order.
func reversed(g *graph.Graph) *graph.Graph {
	n, edges := g.NumVertices(), slices.Clone(g.Edges())
	labels := make([]string, n)
	for v := range labels {
		labels[n-1-v] = g.Label(v)
	}
	for i, e := range edges {
		edges[i].U, edges[i].V = n-1-e.U, n-1-e.V
	}
	slices.Reverse(edges)
	return must(graph.NewLabelled(labels, edges))
}

func TestProveAgainstBruteForce(t *testing.T) {
	random, byBranch := rand.New(rand.NewPCG(3, 3)), 0
	for trial := range 90 {
		g := cuttest.Graph(random, 14)
		improve := []rounding.Mode{rounding.None, rounding.Local, rounding.Auto}[trial%3]
		res := must(bramble.MaxCut(t.Context(), g, &bramble.Options{Prove: true, Improve: improve, Trials: 1, Threads: 1}))
		cut, best := res.Cut, cuttest.Optimum(g)
		if !cut.Optimal || cut.StoppedBy != "" || cut.Nodes < 1 || cut.Bound < cut.Value || math.Abs(float64(cut.Value)-best) > 1e-13*best || float64(cut.Bound) > best*(1+1e-10)+1e-300 {
			t.Fatalf("trial %d: got %+v for the optimum %v of %v", trial, cut, best, g.Edges())
		}
		v, err := throughAFile(t, res.Certificate()).VerifyGraph(t.Context(), reversed(g), &certificate.Options{Exact: trial%2 == 0, Threads: 1})
		if err != nil || v.OptimalBy == rounding.NoProof {
			t.Fatalf("trial %d: the check gave %+v, %v", trial, v, err)
		}
		if v.OptimalBy == rounding.ProofBranch {
			byBranch++
		}
	}
	if byBranch < 20 {
		t.Errorf("only %d were proved by a tree", byBranch)
	}
}

func TestProveSaysWhyItStopped(t *testing.T) {
	g := must(datasets.GNP(60, 0.5, nil))
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var course []bramble.Branching
	res := must(bramble.MaxCut(ctx, g, &bramble.Options{Prove: true, Threads: 1, OnBranch: func(b bramble.Branching) { course = append(course, b); stop() }}))
	if cut := res.Cut; cut.Optimal || cut.StoppedBy != bramble.StopInterrupted || float64(cut.Bound) != math.Floor(float64(res.Bound)) || len(course) != 1 {
		t.Errorf("got %+v, after %v", cut, course)
	}
	must(throughAFile(t, res.Certificate()).VerifyGraph(t.Context(), g, nil))

	// Whole weights have no tolerance, and these leave no digits for the light ones.
	edges := slices.Clone(must(datasets.GNP(12, 0.7, nil)).Edges())
	edges[0].Weight = 1 << 52
	res = must(bramble.MaxCut(t.Context(), must(graph.New(12, edges)), &bramble.Options{Prove: true, Improve: rounding.Local}))
	if res.Cut.Optimal || res.Cut.StoppedBy != bramble.StopPrecision {
		t.Errorf("got %+v", res.Cut)
	}
}

// Neither the size of all weights nor a few heavy ones may hide a better cut.
func TestProveAtAnyScale(t *testing.T) {
	plain := must(datasets.GNP(14, 0.6, nil)).Edges()
	for _, c := range []struct{ light, heavy float64 }{{3e15, 0}, {1e290, 0}, {1e-300, 0}, {0.1, 1e12}, {1.0 / 7, 1e11}} {
		edges := slices.Clone(plain)
		for i := range edges {
			edges[i].Weight = c.light * float64(1+i%3)
		}
		light := must(graph.New(14, edges))
		g := must(graph.New(16, append(edges, graph.Edge{U: 0, V: 14, Weight: c.heavy}, graph.Edge{U: 0, V: 15, Weight: c.heavy}, graph.Edge{U: 14, V: 15, Weight: c.heavy})))
		res := must(bramble.MaxCut(t.Context(), g, &bramble.Options{Prove: true, Improve: rounding.None, Trials: 1}))
		v := must(throughAFile(t, res.Certificate()).VerifyGraph(t.Context(), g, nil))
		if got, want := rounding.CutWeight(light, res.Cut.Parts[:14]), cuttest.Optimum(light); !res.Cut.Optimal || v.OptimalBy == rounding.NoProof || got < want*(1-1e-12) {
			t.Errorf("%+v: the light edges give %v of %v, in %+v", c, got, want, res.Cut.Optimality)
		}
	}
}

func TestACertificateClaimsNothingOfADiscardedTree(t *testing.T) {
	g := must(datasets.GNP(40, 0.5, nil))
	res := must(bramble.MaxCut(t.Context(), g, &bramble.Options{Prove: true, DiscardTree: true}))
	v := must(throughAFile(t, res.Certificate()).VerifyGraph(t.Context(), g, nil))
	if res.Cut.OptimalBy != rounding.ProofBranch || v.OptimalBy != rounding.NoProof || v.Value != float64(res.Cut.Value) {
		t.Errorf("got %+v, and the check %+v", res.Cut, v)
	}
}

func provePublic(t *testing.T, name string, want float64) {
	g := must(graphio.ReadFile(publicdata.Path(t, name)))
	res := must(bramble.MaxCut(t.Context(), g, &bramble.Options{Prove: true}))
	v, err := throughAFile(t, res.Certificate()).VerifyGraph(t.Context(), g, &certificate.Options{Exact: true})
	if err != nil || !res.Cut.Optimal || float64(res.Cut.Value) != want || float64(res.Cut.Bound) != want || v.OptimalBy == rounding.NoProof {
		t.Errorf("%s: got %v under %v, want %v; the check gave %+v, %v", name, res.Cut.Value, res.Cut.Bound, want, v, err)
	}
}

// The dense graphs of 100 vertices are left to the benchmark, which checks them too.
func TestProveTheQuickPublicGraphs(t *testing.T) {
	publicdata.SkipUnlessSlow(t)
	for _, ref := range publicdata.References(t, "optimal_cut", "biqmac/") {
		if !strings.Contains(ref.Name, "_100") || strings.Contains(ref.Name, "01_") || strings.Contains(ref.Name, "pm1s") {
			provePublic(t, ref.Name, ref.Value)
		}
	}
	provePublic(t, "gset/G11", 564)
	provePublic(t, "gset/G32", 1410)
	provePublic(t, "gset/G67", 6950)
	provePublic(t, "powergrids/case_ACTIVSg2000.txt", 2490)
}
