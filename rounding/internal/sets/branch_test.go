package sets

import (
	"math"
	"testing"

	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/rounding/internal/cuts"
)

var unlimited = cuts.Limits{Work: math.Inf(1), Bytes: math.Inf(1)}

func TestBranchAndBoundAgainstBronKerbosch(t *testing.T) {
	for seed := range uint64(12) {
		g, err := datasets.GNP(70, 0.1+0.03*float64(seed), &datasets.Options{Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		twin := simple.NewUndirectedGraph()
		for _, e := range g.Edges() {
			twin.SetEdge(simple.Edge{F: simple.Node(e.U), T: simple.Node(e.V)})
		}
		var want []gonum.Node
		for _, clique := range topo.BronKerbosch(twin) {
			if len(clique) > len(want) {
				want = clique
			}
		}
		if got, done := branchAndBound(t.Context(), peel(g), nil, nil, unlimited); !done || len(got) != len(want) {
			t.Errorf("seed %d: got %v, want as many as %v", seed, got, want)
		}
	}
}

// The neighbourhoods here take several words. Each missing 5-cycle leaves room
// for two members, and each missing triangle for one.
func TestBranchAndBoundOnLongRows(t *testing.T) {
	const cycles, triangles = 4, 60
	var missing []graph.Edge
	n := 0
	for group := range cycles + triangles {
		size := 3
		if group < cycles {
			size = 5
		}
		for i := range size {
			missing = append(missing, graph.Edge{U: n + i, V: n + (i+1)%size})
		}
		n += size
	}
	sparse, err := graph.New(n, missing)
	if err != nil {
		t.Fatal(err)
	}
	p := peel(sparse.Complement())
	got, done := branchAndBound(t.Context(), p, nil, nil, unlimited)
	if want := 2*cycles + triangles; !done || len(got) != want || len(GreedyIndependent(sparse, got)) != want {
		t.Errorf("got %d members, want %d", len(got), want)
	}
	if _, done := branchAndBound(t.Context(), p, nil, nil, cuts.Limits{Work: 100, Bytes: math.Inf(1)}); done {
		t.Error("a search that ran out of work claims to be done")
	}
}

func TestEliminationAgreesWithBranchAndBound(t *testing.T) {
	for seed := range uint64(150) {
		g, err := datasets.GNP(32, 0.05+0.001*float64(seed), &datasets.Options{Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		var order []int32
		if seed%2 == 0 {
			order = peel(g).order
		}
		want, _ := branchAndBound(t.Context(), peel(g.Complement()), nil, nil, unlimited)
		p := &independentSet{g: g, reduction: reduce(t.Context(), g, nil)}
		got, err := p.eliminate(t.Context(), order, cuts.Limits{Work: math.Inf(1), Bytes: 1 << 30})
		if err != nil || len(got) != len(want) || len(GreedyIndependent(g, got)) != len(got) {
			t.Errorf("seed %d: got %v and %v, want as many as %v", seed, got, err, want)
		}
	}
}
