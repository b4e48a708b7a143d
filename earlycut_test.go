package bramble_test

import (
	"slices"
	"testing"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/rounding"
)

// The exact programme runs early with two threads, and late with one.
func TestTheEarlyCutIsTheExactOne(t *testing.T) {
	for seed := range uint64(6) {
		g := must(datasets.PartialKTree(300, 4, 0.7, &datasets.Options{Seed: seed}))
		k := 2 + int(seed%2)
		want := must(rounding.ImproveCut(t.Context(), g, &rounding.Cut{K: k, Parts: make([]int, 300)}, &rounding.ImproveOptions{Mode: rounding.Exact}))
		var parts [][]int
		for _, threads := range []int{1, 2} {
			cut := must(bramble.MaxKCut(t.Context(), g, k, &bramble.Options{Threads: threads, Trials: 1})).Cut
			if weight := rounding.CutWeight(g, cut.Parts); !cut.Optimal || float64(cut.Value) != want.Weight || weight != want.Weight {
				t.Errorf("seed %d, %d threads: the value %v for a cut of %v, optimal %t; want %v", seed, threads, cut.Value, weight, cut.Optimal, want.Weight)
			}
			parts = append(parts, cut.Parts)
		}
		if !slices.Equal(parts[0], parts[1]) {
			t.Errorf("seed %d: the threads changed the cut", seed)
		}
		if cut := must(bramble.MaxKCut(t.Context(), g, k, &bramble.Options{Improve: rounding.None, Trials: 1})).Cut; float64(cut.Value) >= want.Weight {
			t.Errorf("seed %d: one trial with no improvement reached the optimum %v", seed, cut.Value)
		}
	}
}
