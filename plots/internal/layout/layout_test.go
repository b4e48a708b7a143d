package layout

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
)

func distance(p, q r2.Vec) float64 { return r2.Norm(r2.Sub(p, q)) }

func TestCycleBecomesACircle(t *testing.T) {
	for _, n := range []int{3, 12, 500} {
		g, _ := datasets.Cycle(n, nil)
		positions := Place(g)
		var centre r2.Vec
		for _, p := range positions {
			centre = r2.Add(centre, r2.Scale(1/float64(n), p))
		}
		for v, p := range positions {
			if ratio := distance(p, centre) / distance(positions[0], centre); math.Abs(ratio-1) > 0.1 {
				t.Fatalf("n=%d: vertex %d is %.2f times as far out as the first", n, v, ratio)
			}
		}
	}
}

func TestGridIsFlatAndLevel(t *testing.T) {
	const rows, cols = 18, 30
	g, _ := datasets.Grid(rows, cols, nil)
	positions := Place(g)
	for _, e := range g.Edges() {
		step := r2.Sub(positions[e.V], positions[e.U])
		if inRow := e.V == e.U+1; inRow != (math.Abs(step.X) > math.Abs(step.Y)) {
			t.Fatalf("edge %v runs along %v", e, step)
		}
	}
	if !slices.Equal(positions, Place(g)) {
		t.Error("two layouts of one graph differ")
	}
}

func TestNoTwoVerticesMeet(t *testing.T) {
	scattered, _ := datasets.GNP(70, 0.02, nil)
	hubs, _ := datasets.PartialKTree(60, 2, 1, nil)
	path, _ := datasets.Band(3, 1, nil)
	coiled, _ := datasets.Grid(3, 150, nil)
	for _, g := range []*graph.Graph{scattered, hubs, path, coiled} {
		positions := Place(g)
		for u := range positions {
			for v := range u {
				if d := distance(positions[u], positions[v]); !(d > 0.25) {
					t.Fatalf("of %d vertices, %d and %d are %v apart", len(positions), u, v, d)
				}
			}
		}
	}
}

func TestLongPathIsCoiled(t *testing.T) {
	g, _ := datasets.Band(500, 1, nil)
	positions := Place(g)
	if size := Bounds(positions).Size(); size.X > 1.2*size.Y || size.X > 50 {
		t.Errorf("the path takes up %v", size)
	}
	for _, e := range g.Edges() {
		if d := distance(positions[e.U], positions[e.V]); d < 0.5 || d > 2 {
			t.Fatalf("edge %v is %v long", e, d)
		}
	}
}

func TestPieceHangsTogether(t *testing.T) {
	g, _ := datasets.PartialKTree(5000, 3, 1, nil)
	piece := Piece(g, nil, 200)
	if distinct := slices.Compact(slices.Sorted(slices.Values(piece))); len(distinct) != 200 {
		t.Fatalf("the piece has %d distinct vertices", len(distinct))
	}
	for i, v := range piece[1:] {
		around, _ := g.Neighbors(int(v))
		if !slices.ContainsFunc(around, func(u int32) bool { return slices.Contains(piece[:i+1], u) }) {
			t.Fatalf("vertex %d has no earlier neighbour in the piece", v)
		}
	}
	edgeless, _ := graph.New(50, nil)
	if piece := Piece(edgeless, []int{49}, 10); len(piece) != 10 || piece[0] != 49 {
		t.Errorf("the piece of an edgeless graph is %v", piece)
	}
}
