package slater

import (
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/model"
)

// costShare is the margin of the dual, as a share of the largest cost.
const costShare = 1e-2

// Cheapened returns a model in which every way to infinity costs a margin less, so
// that multipliers which are nearly feasible there are strictly feasible for m. It
// also returns the share of them that outweighs a relative dual residual.
func Cheapened(m *model.Model, residual float64) (cheaper *model.Model, share float64) {
	const reserve = 4 // for the residual of those multipliers themselves
	largest := 0.0
	for _, c := range m.Objective {
		largest = max(largest, math.Abs(c.Value))
	}
	margin, out := costShare*largest, *m
	out.Objective = slices.Clone(m.Objective)
	for j, bounds := range m.Scalars {
		ways := bounds.Directions()
		out.Objective = append(out.Objective, model.OnScalar(j, -margin*(ways.Nearest(1)+ways.Nearest(-1))))
	}
	for b, block := range m.Blocks {
		for i := range int32(block.Order) {
			out.Objective = append(out.Objective, model.Coef{Block: int32(b), I: i, J: i, Value: -margin})
		}
	}
	out.Objective = new(model.Exact).Gather(out.Objective)
	return &out, min(reserve*residual*(1+largest)/margin, 1)
}
