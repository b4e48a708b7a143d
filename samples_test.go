package bramble_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/rounding"
)

func ExampleResult_Samples() {
	triangle, err := graph.New(3, []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 2, Weight: 1}, {U: 0, V: 2, Weight: 1}})
	if err != nil {
		panic(err)
	}
	res, err := bramble.MaxCut(context.Background(), triangle, &bramble.Options{Trials: 500})
	if err != nil {
		panic(err)
	}
	counts := map[float64]int{}
	for weight := range res.Samples() {
		counts[weight]++
	}
	fmt.Println(counts)
	// Output: map[2:500]
}

// The trials span several batches, and each must be the one that was weighed.
func TestSamplesAreTheTrials(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	g := graphWhere(40, func(int, int) bool { return random.Float64() < 0.3 })
	for _, k := range []int{2, 3, 7, 70} {
		res, trial := must(bramble.MaxKCut(t.Context(), g, k, &bramble.Options{Trials: 300, Seed: 4, Tolerance: 1e-2})), 0
		for weight, parts := range res.Samples() {
			if got := rounding.CutWeight(g, parts); got != weight || weight != res.Cut.TrialValues[trial] {
				t.Fatalf("k = %d: trial %d cuts %v, and is given as %v and %v", k, trial, got, weight, res.Cut.TrialValues[trial])
			}
			trial++
		}
		if trial != 300 {
			t.Errorf("k = %d: %d samples", k, trial)
		}
	}
}
