package chordal

import (
	"testing"

	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph/treedec"
)

func TestPlacesAgreeWithLocate(t *testing.T) {
	const n = 40
	pair := func(i int) (u, v int32) { return int32(i / n), int32(i % n) }
	for seed := range uint64(20) {
		g, err := datasets.PartialKTree(n, 1+int(seed%6), 0.7, &datasets.Options{Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		d, err := treedec.Decompose(t.Context(), g, nil)
		if err != nil {
			t.Fatal(err)
		}
		tree := New(d).SplitHubs()
		for i, got := range tree.Places(n*n, pair) {
			node, row, column := tree.Locate(pair(i))
			want := Place{Node: int32(node), Offset: row*tree.Order(node) + column}
			if column < 0 {
				want.Offset = -1
			}
			if got != want {
				t.Fatalf("seed %d: the pair %d, %d is at %v, and should be at %v", seed, i/n, i%n, got, want)
			}
		}
	}
}
