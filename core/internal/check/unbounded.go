package check

import (
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/dense"
)

// Unboundedness looks for a direction near p that lowers the objective by 1 and
// leads out of no range. It returns nil if there is none.
func (c *Checker) Unboundedness(p *model.Point) (ray *model.Point, violation float64) {
	ray = &model.Point{Scalars: make([]float64, len(p.Scalars))}
	var parts [][]float64 // each scalar, and each row of a factor
	var sizes []float64
	for j, bounds := range c.m.Scalars {
		ray.Scalars[j] = bounds.Directions().Nearest(p.Scalars[j])
		parts, sizes = append(parts, ray.Scalars[j:j+1]), append(sizes, math.Abs(ray.Scalars[j]))
	}
	for b, u := range p.Factors {
		u.Data = slices.Clone(u.Data)
		ray.Factors = append(ray.Factors, u)
		for i := range int32(c.m.Blocks[b].Order) {
			parts, sizes = append(parts, u.Row(i)), append(sizes, dense.Dot(u.Row(i), u.Row(i)))
		}
	}
	var gain float64
	if !eachCleaning(sizes, func(i int) { clear(parts[i]) }, func() bool {
		gain, violation = c.descent(ray, sizes)
		return gain > 0
	}) {
		return nil, 0
	}
	for i, part := range parts {
		divisor := gain
		if i >= len(ray.Scalars) {
			divisor = math.Sqrt(gain)
		}
		for k := range part {
			part[k] /= divisor
		}
	}
	return ray, violation
}

// descent returns how much a direction lowers the objective, or 0 if it is no
// ray. Sizes holds the magnitude of each scalar and diagonal entry. An entry off
// the diagonal is an inner product, and counts as large as its two factors.
func (c *Checker) descent(ray *model.Point, sizes []float64) (gain, violation float64) {
	x := c.values(ray)
	along := func(coefs []model.Coef, variables []int32) (value, largest float64) {
		value, largest = evaluate(coefs, variables, x)
		for k, v := range variables {
			if e := int(v) - c.index.OffDiagonals; e >= 0 {
				pair, diagonal := c.index.Pairs[e], sizes[c.index.Diagonals:]
				largest = max(largest, math.Abs(coefs[k].Value)*math.Sqrt(diagonal[pair[0]])*math.Sqrt(diagonal[pair[1]]))
			}
		}
		return value, largest
	}
	worst := 0.0 // miss, in units of its row's coefficients
	for r, bounds := range c.m.Rows {
		value, largest := along(c.m.Row(r), c.index.Row(c.m, r))
		if miss := math.Abs(value - bounds.Directions().Nearest(value)); miss != 0 {
			violation, worst = max(violation, miss/largest), max(worst, miss/c.m.RowSize(r))
		}
	}
	natural := 0.0 // the largest cost along the ray
	for k, v := range c.index.Objective {
		if x[v] != 0 {
			natural = max(natural, math.Abs(c.m.Objective[k].Value))
		}
	}
	slope, largest := along(c.m.Objective, c.index.Objective)
	if violation <= c.Rounding() && -slope > max(leastMargin*largest, farReach*natural*worst) {
		return -slope, violation
	}
	return 0, 0
}
