package approach

import "github.com/bramble-sdp/bramble/core/internal/model"

// Folded is a model whose slack variables have become the ranges of their rows.
// SDPA files state every inequality with one, and to a first-order method a range
// costs nothing, while a variable couples its row to others.
type Folded struct {
	*model.Model
	original *model.Model
	slacks   []slack
	kept     []int // the original of each scalar
}

// slack is a scalar that appears in one equation alone.
type slack struct {
	scalar, row int
	coefficient float64
	price       float64 // its cost, for each unit of the row
}

// Fold leaves a model without slacks as it is.
func Fold(m *model.Model) *Folded {
	f := &Folded{Model: m, original: m}
	if len(m.Scalars) == 0 {
		return f
	}
	costs, columns := m.Costs(), m.Columns()
	slackOf, renamed := make([]*slack, len(m.Rows)), make([]int, len(m.Scalars))
	out := &model.Model{Blocks: m.Blocks, Offset: m.Offset, RowStart: []int{0}}
	for j, bounds := range m.Scalars {
		if cells := columns.Of(j); len(cells) == 1 && !bounds.IsFree() {
			if r := int(cells[0].Row); m.Rows[r].IsPoint() && slackOf[r] == nil && len(m.Row(r)) > 1 {
				slackOf[r], renamed[j] = &slack{j, r, cells[0].Value, costs[j] / cells[0].Value}, -1
				f.slacks = append(f.slacks, *slackOf[r])
				continue
			}
		}
		renamed[j], f.kept, out.Scalars = len(f.kept), append(f.kept, j), append(out.Scalars, bounds)
	}
	if len(f.slacks) == 0 {
		return f
	}
	// add appends a multiple of some coefficients, but for those of slacks.
	add := func(to []model.Coef, multiple float64, coefs []model.Coef) []model.Coef {
		for _, c := range coefs {
			if c.Value *= multiple; c.Block != model.Scalar {
				to = append(to, c)
			} else if renamed[c.I] >= 0 {
				to = append(to, model.OnScalar(renamed[c.I], c.Value))
			}
		}
		return to
	}
	out.Objective = add(nil, 1, m.Objective)
	for r, bounds := range m.Rows {
		if s := slackOf[r]; s != nil {
			if s.price != 0 {
				out.Objective, out.Offset = add(out.Objective, -s.price, m.Row(r)), out.Offset+s.price*bounds.Lower
			}
			bounds = bounds.Plus(m.Scalars[s.scalar].Times(-s.coefficient))
		}
		out.Coefs = add(out.Coefs, 1, m.Row(r))
		out.EndRow(bounds)
	}
	out.Objective, f.Model = new(model.Exact).Gather(out.Objective), out
	return f
}

// Unfolding returns a method whose offers are points of the original model.
func (f *Folded) Unfolding(method Method) Method {
	if len(f.slacks) == 0 {
		return method
	}
	return unfolding{method, f}
}

type unfolding struct {
	Method
	*Folded
}

func (u unfolding) Offer(excess float64) *Offer {
	offer, scalars := u.Method.Offer(excess), make([]float64, len(u.original.Scalars))
	for _, s := range u.slacks {
		rest := u.original.Rows[s.row].Lower
		for _, c := range u.Row(s.row) {
			rest -= c.Weight() * offer.At(c)
		}
		scalars[s.scalar] = u.original.Scalars[s.scalar].Nearest(rest / s.coefficient)
		offer.Y[s.row] += s.price
	}
	for j, original := range u.kept {
		scalars[original] = offer.Scalars[j]
	}
	offer.Scalars = scalars
	return offer
}
