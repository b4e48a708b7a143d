package model

import (
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/graph/treedec"
)

// Hardened returns a model with the same optimum and no Softness, for a method
// that knows only rows which hold. Each row a(X) = b gets a block Z of order 2:
//
//	a(X) + √Softness·Z₀₁ = b,  Z₀₀ = 1,  at a cost of ½·Z₁₁ ≥ ½·Z₀₁²
//
// The blocks and the rows of m come first, with their multipliers unchanged. A
// new block meets one row, so a narrow program stays narrow.
func (m *Model) Hardened() *Model {
	if m.Softness == 0 {
		return m
	}
	whole, _ := treedec.New(2, [][]int32{{0, 1}}, []int32{-1}) // which is valid
	hard := &Model{
		Blocks:  slices.Concat(m.Blocks, slices.Repeat([]Block{{Order: 2, Decomposition: whole}}, len(m.Rows))),
		Scalars: m.Scalars, Objective: slices.Clone(m.Objective), Offset: m.Offset,
		Coefs: make([]Coef, 0, len(m.Coefs)+2*len(m.Rows)),
	}
	for r, bounds := range m.Rows {
		z := int32(len(m.Blocks) + r)
		hard.Objective = append(hard.Objective, Coef{Block: z, I: 1, J: 1, Value: 0.5})
		hard.Coefs = append(append(hard.Coefs, m.Row(r)...), Coef{Block: z, J: 1, Value: math.Sqrt(m.Softness) / 2})
		hard.EndRow(bounds)
	}
	for r := range m.Rows {
		hard.Coefs = append(hard.Coefs, Coef{Block: int32(len(m.Blocks) + r), Value: 1})
		hard.EndRow(Range{Lower: 1, Upper: 1})
	}
	return hard
}
