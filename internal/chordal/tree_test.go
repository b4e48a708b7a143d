package chordal

import (
	"slices"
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

func TestCentredKeepsTheBagsAndHalvesABand(t *testing.T) {
	for seed := range uint64(20) {
		g, err := datasets.PartialKTree(80, 1+int(seed%4), 0.7, &datasets.Options{Seed: seed})
		if seed < 3 {
			g, err = datasets.Band(80, 1+int(seed), nil)
		}
		if err != nil {
			t.Fatal(err)
		}
		d, err := treedec.Decompose(t.Context(), g, nil)
		if err != nil {
			t.Fatal(err)
		}
		tree := Centred(d)
		if got, want := sortedBags(tree), sortedBags(New(d)); !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("seed %d: the bags are %v, and were %v", seed, got, want)
		}
		size, root := slices.Repeat([]int{1}, tree.Len()), tree.Len()-1
		for k, up := range tree.Parent[:root] {
			size[up] += size[k]
			for _, p := range tree.Separator(k) {
				if tree.Index(int(up), p) < 0 {
					t.Fatalf("seed %d: bag %d shares a vertex that its parent lacks", seed, k)
				}
			}
			if seed < 3 && size[k] > tree.Len()/2 {
				t.Fatalf("seed %d: %d of %d bags are in one branch", seed, size[k], tree.Len())
			}
		}
		for k, up := range tree.Parent[:root] {
			if int(up) <= k || k-size[k] < int(up)-size[up] {
				t.Fatalf("seed %d: bag %d is out of postorder", seed, k)
			}
		}
	}
}

func sortedBags(t *Tree) [][]int32 {
	bags := make([][]int32, t.Len())
	for k := range bags {
		for i := range t.Order(k) {
			bags[k] = append(bags[k], t.Vertex[t.Member(k, i)])
		}
		slices.Sort(bags[k])
	}
	slices.SortFunc(bags, slices.Compare)
	return bags
}
