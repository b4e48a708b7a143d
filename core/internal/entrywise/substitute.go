package entrywise

import (
	"context"
	"math"

	"github.com/bramble-sdp/bramble/core/internal/model"
)

// maxRounds limits the passes of substitution. A tool's chains of definitions are short.
const maxRounds = 8

// pivotShare is the share of the largest coefficient of a long row that a pivot must have.
const pivotShare = 1e-3

// pivot is an equality that defines a free scalar.
type pivot struct {
	row  int
	coef model.Coef
}

// choosePivots returns equalities that can define a free scalar each, with no fill:
// those with at most one other variable, and then those that have a scalar to
// themselves. No scalar that is defined appears in another of these rows.
func choosePivots(m *model.Model, columns model.Columns) (pivots []pivot) {
	defined, read := make([]bool, len(m.Scalars)), make([]bool, len(m.Scalars))
	for _, short := range [...]bool{true, false} {
	rows:
		for r, bounds := range m.Rows {
			row := m.Row(r)
			if !bounds.IsPoint() || len(row) <= 2 != short {
				continue
			}
			best, least := -1, pivotShare*m.RowSize(r)
			for k, c := range row {
				switch {
				case c.Block != model.Scalar:
				case defined[c.I]:
					continue rows
				case read[c.I] || !m.Scalars[c.I].IsFree():
				case !short && (len(columns.Of(int(c.I))) > 1 || math.Abs(c.Value) < least):
				case best < 0 || math.Abs(c.Value) > math.Abs(row[best].Value):
					best = k
				}
			}
			if best < 0 {
				continue
			}
			pivots, defined[row[best].I] = append(pivots, pivot{r, row[best]}), true
			for _, c := range row {
				if c.Block == model.Scalar {
					read[c.I] = true
				}
			}
		}
	}
	return pivots
}

// substitute puts the definitions of some free scalars in their place, and reports
// whether there were any. Each scalar stays, fixed at 0, and its row stays empty.
func (s *Statement) substitute() bool {
	m := s.Model
	columns := m.Columns()
	pivots := choosePivots(m, columns)
	if len(pivots) == 0 {
		return false
	}
	out := &model.Model{Blocks: m.Blocks, Scalars: append([]model.Range(nil), m.Scalars...)}
	definition, isPivot := make([]*pivot, len(m.Scalars)), make([]bool, len(m.Rows))
	for k, p := range pivots {
		definition[p.coef.I], isPivot[p.row], out.Scalars[p.coef.I] = &pivots[k], true, model.Range{}
	}
	rewrite := func(to, row []model.Coef) (_ []model.Coef, constant float64) {
		from := len(to)
		for _, c := range row {
			if c.Block != model.Scalar || definition[c.I] == nil {
				to = append(to, c)
				continue
			}
			p := definition[c.I]
			times := c.Value / p.coef.Value
			constant += times * m.Rows[p.row].Lower
			for _, other := range m.Row(p.row) {
				if other != p.coef {
					other.Value *= -times
					to = append(to, other)
				}
			}
		}
		return to[:from+len(new(model.Exact).Gather(to[from:]))], constant
	}
	out.Objective, out.Offset = rewrite(nil, m.Objective)
	out.Offset += m.Offset
	for r, bounds := range m.Rows {
		if isPivot[r] {
			out.EndRow(model.Range{})
			continue
		}
		var constant float64
		out.Coefs, constant = rewrite(out.Coefs, m.Row(r))
		out.EndRow(bounds.Minus(constant))
	}

	costs := m.Costs()
	s.Model, s.reverses = out, append(s.reverses, func(_ context.Context, point *model.Point) {
		for _, p := range pivots {
			j, rest := p.coef.I, m.Rows[p.row].Lower
			point.Scalars[j], point.Y[p.row] = 0, 0
			for _, c := range m.Row(p.row) {
				rest -= c.Weight() * point.At(c)
			}
			slope := costs[j]
			for _, cell := range columns.Of(int(j)) {
				slope -= point.Y[cell.Row] * cell.Value
			}
			point.Scalars[j], point.Y[p.row] = rest/p.coef.Value, slope/p.coef.Value
		}
	})
	return true
}
