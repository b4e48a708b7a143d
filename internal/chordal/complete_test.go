package chordal

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/dense"
)

func eachEntry(t *Tree, visit func(u, v int32)) {
	for k := range t.Parent {
		for i := range t.Order(k) {
			for j := range i + 1 {
				visit(t.Vertex[t.Member(k, i)], t.Vertex[t.Member(k, j)])
			}
		}
	}
}

// completionError completes a Gram matrix of some rank, with noise on each
// entry, and returns the largest error of UUᵀ on any bag.
func completionError(t *testing.T, g *graph.Graph, rank int, noise float64, split bool) float64 {
	t.Helper()
	d, err := treedec.Decompose(t.Context(), g, nil)
	if err != nil {
		t.Fatal(err)
	}
	tree, random := Centred(d), rand.New(rand.NewPCG(uint64(rank), 1))
	if split {
		tree = tree.SplitHubs()
	}
	truth := make([]float64, g.NumVertices()*rank)
	for i := range truth {
		truth[i] = random.NormFloat64() / math.Sqrt(float64(rank))
	}
	gram := func(data []float64, rank int, u, v int32) float64 {
		return dense.Dot(data[int(u)*rank:][:rank], data[int(v)*rank:][:rank])
	}
	x := NewPartial(NewPattern(tree))
	eachEntry(tree, func(u, v int32) { x.Values[x.Entry(u, v)] = gram(truth, rank, u, v) + noise*(2*random.Float64()-1) })
	factor, err := Complete(t.Context(), nil, x)
	if err != nil || factor.Cols != d.Width()+1 {
		t.Fatalf("%d columns at width %d, %v", factor.Cols, d.Width(), err)
	}
	worst := 0.0
	eachEntry(tree, func(u, v int32) {
		worst = max(worst, math.Abs(gram(factor.Data, factor.Cols, u, v)-gram(truth, rank, u, v)))
	})
	return worst
}

func TestCompletionReproducesEveryBag(t *testing.T) {
	for seed := range uint64(40) {
		g, err := datasets.PartialKTree(150, 1+int(seed%9), 0.7, &datasets.Options{Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		if worst := completionError(t, g, 1+int(seed%12), 0, seed%2 == 0); !(worst < 1e-11) {
			t.Errorf("seed %d: an error of %g", seed, worst)
		}
	}
}

func TestErrorDoesNotGrowAlongASingularChain(t *testing.T) {
	g, err := datasets.Band(20000, 4, nil)
	if err != nil {
		t.Fatal(err)
	}
	const noise = 1e-9
	if worst := completionError(t, g, 2, noise, false); !(worst < 20*noise) {
		t.Errorf("an error of %g from noise of %g", worst, noise)
	}
}

func TestSplitHubsBoundsTheDegree(t *testing.T) {
	var edges []graph.Edge
	for v := 3; v < 2000; v++ {
		edges = append(edges, graph.Edge{U: 0, V: v}, graph.Edge{U: 1, V: v}, graph.Edge{U: 2, V: v})
	}
	g, _ := graph.New(2000, edges)
	d, err := treedec.Decompose(t.Context(), g, nil)
	if err != nil {
		t.Fatal(err)
	}
	tree := New(d).SplitHubs()
	children := make([]int, tree.Len())
	for k, up := range tree.Parent[:tree.Len()-1] {
		if children[up]++; children[up] > 8 {
			t.Fatalf("node %d has over 8 children", up)
		}
		for _, position := range tree.Separator(k) {
			if tree.Index(int(up), position) < 0 {
				t.Fatalf("the separator of node %d is not in its parent", k)
			}
		}
	}
}
