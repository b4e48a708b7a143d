package certificate

import (
	"testing"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/rounding"
)

func TestLargeWeightsHideNoFalseClaim(t *testing.T) {
	for name, c := range map[string]struct {
		triangle [3]float64 // the weights of 0-1, 0-2 and 1-2
		tail     float64    // that of 2-3
		parts    []int
		excess   float64 // of the stated value
		reason   string
	}{
		"one short of 2e13":        {[3]float64{1e13, 1e13, 1e13}, 1, []int{0, 1, 1, 1}, 0, "better answer"},
		"a gain below one ulp":     {[3]float64{1e17, 1e17, 1e17}, 1, []int{0, 1, 1, 1}, 0, "better answer"},
		"a gain beside a pair":     {[3]float64{0x1p55, -0x1p55, -0x1p55}, 5.5, []int{0, 1, 1, 1}, 0, "better answer"},
		"a whole value, one over":  {[3]float64{2e15, 2e15, 2e15}, 1, []int{0, 1, 1, 0}, 1, "its partition cuts"},
		"a value beside a pair":    {[3]float64{0x1p55, -0x1p55, -0x1p55}, 5.5, []int{0, 1, 1, 0}, 20, "its partition cuts"},
		"the optimum":              {[3]float64{1e17, 1e17, 1e17}, 1, []int{0, 1, 1, 0}, 0, ""},
		"a tie in the last digits": {[3]float64{0.3, 0.1 + 0x1p-56, 0.1}, 1, []int{0, 1, 0, 1}, 0, ""},
	} {
		g := must(graph.New(4, []graph.Edge{
			{U: 0, V: 1, Weight: c.triangle[0]}, {U: 0, V: 2, Weight: c.triangle[1]}, {U: 1, V: 2, Weight: c.triangle[2]}, {U: 2, V: 3, Weight: c.tail},
		}))
		cut := &rounding.Cut{K: 2, Parts: c.parts, Weight: rounding.CutWeight(g, c.parts) + c.excess, Proof: rounding.ProofExact}
		v, err := OfCut(MaxCut, g, proof.ExactPositiveWeight(g), cut).VerifyGraph(t.Context(), g, nil)
		if c.reason != "" {
			wantError(t, name, err, c.reason)
		} else if err != nil || v.OptimalBy != rounding.ProofExact {
			t.Errorf("%s: got %+v, %v", name, v, err)
		}
	}
}
