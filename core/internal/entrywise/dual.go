package entrywise

import (
	"context"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/frontal"
)

// The dual has a row for every entry of every block. It may have so many, and as
// many more for each coefficient of the model.
const dualRows, dualRowsPerCoef = 1 << 18, 8

// dualise replaces the model by its dual, as a minimum: slack + Aᵀy = c, with a
// scalar for each finite end and a block for the slack of each block. It reports
// false if that is too large.
func (s *Statement) dualise() bool {
	m := s.Model
	first := make([]int, len(m.Blocks)+1) // the row of each block's first entry, after those of the scalars
	first[0] = len(m.Scalars)
	for b, block := range m.Blocks {
		first[b+1] = first[b] + block.Order + offDiagonals(block.Order)
	}
	rows := first[len(m.Blocks)]
	if rows > dualRows+dualRowsPerCoef*len(m.Coefs) {
		return false
	}
	rowOf := func(c model.Coef) int32 {
		if c.Block == model.Scalar {
			return c.I
		}
		return int32(first[c.Block] + offDiagonals(int(c.J)+1) + int(c.I))
	}

	out := &model.Model{Blocks: slices.Clone(m.Blocks), Offset: -m.Offset}
	var cells []model.Coef
	var cellRows, sources []int32 // sources holds the row of m that each of the first scalars prices
	price := func(bounds model.Range, coefs []model.Coef) {
		for _, end := range pricedEnds(bounds) {
			for _, c := range coefs {
				cells, cellRows = append(cells, model.OnScalar(len(out.Scalars), c.Value)), append(cellRows, rowOf(c))
			}
			if end.at != 0 {
				out.Objective = append(out.Objective, model.OnScalar(len(out.Scalars), -end.at))
			}
			out.Scalars = append(out.Scalars, end.prices)
		}
	}
	for r, bounds := range m.Rows {
		for price(bounds, m.Row(r)); len(sources) < len(out.Scalars); {
			sources = append(sources, int32(r))
		}
	}
	for j, bounds := range m.Scalars {
		price(bounds, []model.Coef{model.OnScalar(j, 1)})
	}
	eachEntry(m, func(c model.Coef) { cells, cellRows = append(cells, c), append(cellRows, rowOf(c)) })

	costs := make([]float64, rows)
	for _, c := range m.Objective {
		costs[rowOf(c)] = c.Value
	}
	start, order := frontal.Group(rows, len(cells), func(k int) int32 { return cellRows[k] })
	out.Coefs = make([]model.Coef, 0, len(cells))
	for r, cost := range costs {
		for _, k := range order[start[r]:start[r+1]] {
			out.Coefs = append(out.Coefs, cells[k])
		}
		out.EndRow(model.Range{Lower: cost, Upper: cost})
	}

	s.Model, s.reverses = out, append(s.reverses, func(ctx context.Context, p *model.Point) {
		original := model.Point{Scalars: make([]float64, len(m.Scalars)), Y: make([]float64, len(m.Rows))}
		for k, r := range sources {
			original.Y[r] += p.Scalars[k]
		}
		for j := range original.Scalars {
			original.Scalars[j] = -p.Y[j]
		}
		for b, block := range m.Blocks {
			x := wholeMatrix(block.Order)
			eachEntryOf(b, block.Order, func(c model.Coef) { x.Values[x.Entry(c.I, c.J)] = -c.Value * p.Y[rowOf(c)] })
			original.Factors = append(original.Factors, factorOf(ctx, x))
		}
		*p = original
	})
	return true
}

// pricedEnd is an end of a range, with the multipliers that press on it.
type pricedEnd struct {
	at     float64
	prices model.Range
}

func pricedEnds(r model.Range) (ends []pricedEnd) {
	rising := model.Nonnegative()
	if r.IsPoint() {
		return []pricedEnd{{r.Lower, rising.Plus(rising.Times(-1))}}
	}
	for _, sign := range [...]float64{1, -1} {
		if at := r.Pressed(sign); model.Finite(at) {
			ends = append(ends, pricedEnd{at, rising.Times(sign)})
		}
	}
	return ends
}

func eachEntry(m *model.Model, visit func(model.Coef)) {
	for b, block := range m.Blocks {
		eachEntryOf(b, block.Order, visit)
	}
}

// eachEntryOf visits the entries of a block, as coefficients of weight 1.
func eachEntryOf(b, order int, visit func(model.Coef)) {
	for i := range int32(order) {
		visit(model.Coef{Block: int32(b), I: i, J: i, Value: 1})
		for j := i + 1; int(j) < order; j++ {
			visit(model.Coef{Block: int32(b), I: i, J: j, Value: 0.5})
		}
	}
}
