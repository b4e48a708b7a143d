package presolve

import (
	"context"
	"math"

	"github.com/bramble-sdp/bramble/core/internal/model"
)

// parallelShare is the share of a column under which what is left of it, once the
// others are subtracted, can hide in a residual.
const parallelShare = 1e-5

// HasParallelColumns reports whether the free scalars of a scaled model have columns
// that nearly depend on each other, but not quite. They are equations of the dual.
// It says no once the budget of the search is spent.
func HasParallelColumns(ctx context.Context, m *model.Model) bool {
	var free []int
	for j, bounds := range m.Scalars {
		if bounds.IsFree() {
			free = append(free, j)
		}
	}
	if len(free) < 2 {
		return false
	}
	columns, count := m.Columns(), make([]int32, len(m.Rows))
	for _, j := range free {
		for _, cell := range columns.Of(j) {
			count[cell.Row]++
		}
	}
	e := newEchelon(count, searchWork+searchWorkPerCoef*len(m.Coefs))
	var column []element
	for _, j := range free {
		if e.budget < 0 || ctx.Err() != nil {
			break
		}
		column = column[:0]
		for _, cell := range columns.Of(j) {
			column = append(column, element{cell.Row, cell.Value})
		}
		if rest := e.eliminate(basisRow{}, column); len(rest.elements) > 0 {
			if largestOf(rest.elements) < parallelShare*largestOf(column) {
				return true
			}
			e.add(rest)
		}
	}
	return false
}

func largestOf(elements []element) (size float64) {
	for _, x := range elements {
		size = max(size, math.Abs(x.value))
	}
	return size
}
