package presolve

import (
	"math"

	"github.com/bramble-sdp/bramble/core/internal/model"
)

// reduceScalars fixes each scalar that has one value, or that neither the
// objective nor any row keeps from one of its bounds.
func (r *reducer) reduceScalars() {
	for j, bounds := range r.scalars {
		if r.scalarGone[j] {
			continue
		}
		mayFall, mayRise := r.cost[j] >= 0, r.cost[j] <= 0
		for _, c := range r.columns.Of(j) {
			if !mayFall && !mayRise {
				break
			}
			if !r.rowGone[c.Row] {
				mayFall = mayFall && !model.Finite(r.rows[c.Row].Pressed(c.Value))
				mayRise = mayRise && !model.Finite(r.rows[c.Row].Pressed(-c.Value))
			}
		}
		switch {
		case bounds.IsPoint(), mayFall && mayRise:
			r.fix(j, bounds.Nearest(0))
		case mayFall && model.Finite(bounds.Lower):
			r.fix(j, bounds.Lower)
		case mayRise && model.Finite(bounds.Upper):
			r.fix(j, bounds.Upper)
		}
	}
}

func (r *reducer) fix(j int, value float64) {
	r.scalarGone[j] = true
	r.removed[fixedScalar]++
	if value == 0 {
		return
	}
	r.offset += r.cost[j] * value
	for _, c := range r.columns.Of(j) {
		term := c.Value * value
		r.rows[c.Row] = r.rows[c.Row].Minus(term)
		r.shifted[c.Row] += math.Abs(term)
	}
	r.steps = append(r.steps, func(s *restorer) { s.Scalars[j] = value })
}

// liveColumn appends the cost of scalar j and its coefficients in the rows
// that are left, with the row in I.
func (r *reducer) liveColumn(to []model.Coef, j int) []model.Coef {
	for _, c := range r.columns.Of(j) {
		if !r.rowGone[c.Row] {
			to = append(to, model.Coef{I: c.Row, Value: c.Value})
		}
	}
	if r.cost[j] != 0 {
		to = append(to, model.Coef{I: -1, Value: r.cost[j]})
	}
	return to
}

// mergeScalars lets one scalar stand for each set with proportional columns and
// costs. The two halves of a split free variable, which would both grow
// without end, so become one again.
func (r *reducer) mergeScalars() {
	eachParallel(r.scalarGone, r.liveColumn, func(kept, j int, ratio float64) {
		first, second := r.scalars[kept], r.scalars[j]
		r.scalars[kept], r.scalarGone[j] = first.Plus(second.Times(ratio)), true
		r.removed[repeatedScalar]++
		r.steps = append(r.steps, func(s *restorer) {
			sum := s.Scalars[kept]
			s.Scalars[kept] = first.Nearest(sum - ratio*second.Nearest(0))
			s.Scalars[j] = second.Nearest((sum - s.Scalars[kept]) / ratio)
		})
	})
}

// absorbSlacks turns an equality with a costless scalar of its own into the
// inequality that it stands for. That is how SDPA files state them.
func (r *reducer) absorbSlacks() {
	for j, bounds := range r.scalars {
		if r.scalarGone[j] || r.cost[j] != 0 {
			continue
		}
		if r.live = r.liveColumn(r.live[:0], j); len(r.live) != 1 || !r.rows[r.live[0].I].IsPoint() {
			continue
		}
		i, value := int(r.live[0].I), r.live[0].Value
		side := r.rows[i].Lower
		r.rows[i], r.scalarGone[j] = r.rows[i].Plus(bounds.Times(-value)), true
		r.steps = append(r.steps, func(s *restorer) {
			rest := side
			for _, c := range s.m.Row(i) {
				rest -= c.Weight() * s.At(c)
			}
			s.Scalars[j] = bounds.Nearest(rest / value)
		})
	}
}
