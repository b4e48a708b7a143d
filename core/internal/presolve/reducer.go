package presolve

import (
	"context"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/model"
)

const (
	// maxRounds keeps a long chain of consequences from costing quadratic
	// time. What is left of it does the method no harm.
	maxRounds = 16

	// Two numbers are the same if they differ by less than sameShare of the
	// terms that made them, and conflict if by more than conflictShare.
	sameShare     = 1e-13
	conflictShare = 1e-10
)

// reducer removes rows and scalars, and moves ranges. It never changes a
// coefficient, so its reverse steps can use the model as it is.
type reducer struct {
	m       *model.Model
	columns model.Columns
	cost    []float64
	offset  float64

	rows, scalars       []model.Range
	shifted             []float64 // the size of what was moved into each row's range
	rowGone, scalarGone []bool

	steps    []func(*restorer)
	removed  *[kinds]int
	conflict []float64 // by row
	live     []model.Coef
}

func newReducer(m *model.Model, removed *[kinds]int) *reducer {
	return &reducer{
		m: m, columns: m.Columns(), cost: m.Costs(), offset: m.Offset, removed: removed,
		rows: slices.Clone(m.Rows), scalars: slices.Clone(m.Scalars), shifted: make([]float64, len(m.Rows)),
		rowGone: make([]bool, len(m.Rows)), scalarGone: make([]bool, len(m.Scalars)),
	}
}

func (r *reducer) reduce(ctx context.Context, opt Options) {
	far := farEnd
	if opt.Fitted {
		far = firstGap(r.rows, r.scalars)
	}
	dropFarEnds(r.rows, far)
	dropFarEnds(r.scalars, far)
	going := func() bool { return r.conflict == nil && ctx.Err() == nil }
	settle := func() {
		for round, before := 0, [kinds]int{-1}; round < maxRounds && *r.removed != before && going(); round++ {
			before = *r.removed
			r.reduceScalars()
			r.reduceRows()
		}
	}
	settle()
	for _, pass := range []func(){r.mergeScalars, r.absorbSlacks, r.mergeRows} {
		if before := len(r.steps); going() {
			if pass(); len(r.steps) > before {
				settle()
			}
		}
	}
	if going() {
		r.dropDependentRows(ctx)
	}
}

// liveRow appends the coefficients that row i still has.
func (r *reducer) liveRow(to []model.Coef, i int) []model.Coef {
	for _, c := range r.m.Row(i) {
		if c.Block != model.Scalar || !r.scalarGone[c.I] {
			to = append(to, c)
		}
	}
	return to
}

func (r *reducer) dropRow(i int, why kind) {
	r.rowGone[i] = true
	r.removed[why]++
}

// blame records a multiplier of a conflict.
func (r *reducer) blame(i int, y float64) {
	if r.conflict == nil {
		r.conflict = make([]float64, len(r.rows))
	}
	r.conflict[i] += y
}

// restorer is a point on its way back. What is not yet restored is zero.
type restorer struct {
	*model.Point
	m       *model.Model
	reduced []float64 // each scalar's cost, less Σ y·coefficient
}

func (s *restorer) addMultiplier(i int, y float64) {
	s.Y[i] += y
	for _, c := range s.m.Row(i) {
		if c.Block != model.Scalar {
			break
		}
		s.reduced[c.I] -= y * c.Value
	}
}

// reverse runs the steps backwards, from the multipliers y of the rows that were left.
func (r *reducer) reverse(p *model.Point, y, cost []float64) {
	p.Y = make([]float64, len(y))
	s := &restorer{Point: p, m: r.m, reduced: slices.Clone(cost)}
	for i, v := range y {
		s.addMultiplier(i, v)
	}
	for _, step := range slices.Backward(r.steps) {
		step(s)
	}
}

// explainConflict restates the conflict in the original rows. It is the dual
// half of a solution for the objective zero.
func (r *reducer) explainConflict() []float64 {
	p := &model.Point{Scalars: make([]float64, len(r.scalars))}
	for _, b := range r.m.Blocks {
		p.Factors = append(p.Factors, model.Factor{Rank: 1, Data: make([]float64, b.Order)})
	}
	r.reverse(p, r.conflict, make([]float64, len(r.cost)))
	return p.Y
}

// compact returns what is left as a model that shares no numbers with the old.
func (red *Reduction) compact(r *reducer) *model.Model {
	out := &model.Model{
		Blocks: r.m.Blocks, Offset: r.offset, Scalars: make([]model.Range, 0, len(r.scalars)),
		Rows: make([]model.Range, 0, len(r.rows)), RowStart: make([]int, 1, len(r.rows)+1), Coefs: make([]model.Coef, 0, len(r.m.Coefs)),
	}
	renamed := make([]int, len(r.scalars))
	for j, bounds := range r.scalars {
		if !r.scalarGone[j] {
			renamed[j], out.Scalars = len(out.Scalars), append(out.Scalars, bounds)
		}
	}
	rewrite := func(to, row []model.Coef) []model.Coef {
		for _, c := range row {
			if c.Block != model.Scalar {
				to = append(to, c)
			} else if !r.scalarGone[c.I] {
				to = append(to, model.OnScalar(renamed[c.I], c.Value))
			}
		}
		return to
	}
	out.Objective = rewrite(make([]model.Coef, 0, len(r.m.Objective)), r.m.Objective)
	for i, bounds := range r.rows {
		if !r.rowGone[i] {
			out.Coefs = rewrite(out.Coefs, r.m.Row(i))
			out.EndRow(bounds)
		}
	}
	r.columns, r.rows, r.scalars, r.shifted = model.Columns{}, nil, nil, nil
	red.reverses = append(red.reverses, func(p *model.Point) {
		p.Scalars = spread(p.Scalars, r.scalarGone)
		r.reverse(p, spread(p.Y, r.rowGone), r.cost)
	})
	return out
}

// spread puts zeros in the places that are gone.
func spread(values []float64, gone []bool) []float64 {
	all := make([]float64, len(gone))
	for i := range all {
		if !gone[i] {
			all[i], values = values[0], values[1:]
		}
	}
	return all
}
