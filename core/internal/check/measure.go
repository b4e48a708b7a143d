package check

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/proof"
)

// Report describes a primal-dual point.
type Report struct {
	Value, DualValue             float64
	PrimalResidual, DualResidual float64

	// Drift is what the violations of the rows are worth in the objective, at the
	// prices of the multipliers, and relative like the gap. DualDrift is the same
	// for those of the slack, at the point. Either can close the gap at a value
	// that is not the optimum.
	Drift, DualDrift float64

	// PrimalBackward and DualBackward are the residuals as shares of their own
	// terms, however large: by so much the data must move for the point to be exact.
	// ScalarBackward is the first for the rows that hold scalars alone.
	PrimalBackward, DualBackward, ScalarBackward float64

	shift float64 // of the diagonal, at which the slack has a Cholesky factor
}

// Gap returns the relative distance from the value to a dual value or bound.
func (r Report) Gap(dual float64) float64 { return math.Abs(r.Value-dual) / max(1, math.Abs(dual)) }

// Backward returns the larger of the backward errors.
func (r Report) Backward() float64 { return max(r.PrimalBackward, r.DualBackward) }

// curvature is how many times its first-order estimate a drift is taken to be.
// Without an interior the optimum moves as the root of a violation, which doubles it.
const curvature = 2.5

// Violation returns the part of Miss that a smaller gap would not mend.
func (r Report) Violation() float64 {
	return max(r.PrimalResidual, r.DualResidual, curvature*r.Drift, curvature*r.DualDrift)
}

// Miss returns the least tolerance at which the point is optimal.
func (r Report) Miss() float64 {
	miss := max(r.Gap(r.DualValue)+curvature*r.DualDrift, r.Violation())
	if math.IsNaN(miss) {
		return math.Inf(1)
	}
	return miss
}

// Measure first moves the scalars into their ranges and gives the multipliers
// their signs, in place. The tolerance tells it what is too small to resolve.
// It fails if ctx ends, and then leaves the dual residual NaN.
func (c *Checker) Measure(ctx context.Context, p *model.Point, tolerance float64) (Report, error) {
	for j, bounds := range c.m.Scalars {
		p.Scalars[j] = bounds.Nearest(p.Scalars[j])
	}
	c.fitSigns(p.Y)
	var r Report
	x := c.values(p)
	r.Value, _ = evaluate(c.m.Objective, c.index.Objective, x)
	r.Value += c.m.Offset

	var dual proof.Sum
	dual.Add(c.m.Offset)
	for i, bounds := range c.m.Rows {
		value, largest := evaluate(c.m.Row(i), c.index.Row(c.m, i), x)
		if end := bounds.Nearest(value); end != value {
			floor, size := unit(c.m.RowSize(i)), max(largest, math.Abs(end))
			shiftedTerm, shiftedEnd := c.shiftedSizes(i, x, end)
			r.PrimalResidual = max(r.PrimalResidual, math.Abs(value-end)/(floor+min(size, c.sideSize, max(shiftedTerm, shiftedEnd)+offsetShare*size)))
			backward := math.Abs(value-end) / (floor + min(math.Abs(end), shiftedEnd) + termShare*size)
			if r.PrimalBackward = max(r.PrimalBackward, backward); !slices.ContainsFunc(c.m.Row(i), inBlock) {
				r.ScalarBackward = max(r.ScalarBackward, backward)
			}
			r.Drift += p.Y[i] * (end - value)
		}
		dual.AddProduct(p.Y[i], bounds.Pressed(p.Y[i]))
	}

	s := c.slackOf(1, p.Y)
	if s.overflowed() {
		r.DualResidual = math.Inf(1)
	}
	for v := range c.index.OffDiagonals {
		if !c.separate(v) {
			continue
		}
		d := s.sums[v].Value()
		end, violation := c.domain(v).Pressed(d), math.Abs(d)/(unit(c.columnSize[v])+min(s.largest[v], c.costSize))
		if !model.Finite(end) || violation <= tolerance && math.Abs(end) > remoteEnd*(1+math.Abs(x[v])) {
			r.DualResidual = max(r.DualResidual, violation)
			r.DualBackward = max(r.DualBackward, math.Abs(d)/(unit(c.columnSize[v])+s.largest[v]))
			origin := c.domain(v).Nearest(0)
			dual.AddProduct(d, origin)
			r.DualDrift += d * (x[v] - origin)
		} else {
			dual.AddProduct(d, end)
		}
	}
	r.DualValue = dual.Value()
	var err error
	r.shift, err = c.leastShift(ctx, s, tolerance)
	r.DualResidual = max(r.DualResidual, r.shift/(1+c.costSize))
	r.DualBackward = max(r.DualBackward, r.shift/(1+c.costSize))
	size := max(1, math.Abs(r.DualValue))
	r.Drift, r.DualDrift = math.Abs(r.Drift)/size, math.Abs(r.DualDrift)/size
	if r.shift > 0 && r.DualResidual <= tolerance {
		r.DualDrift += c.shiftWorth(ctx, s, r.shift, p, tolerance*size) / size
	}
	return r, err
}

func inBlock(c model.Coef) bool { return c.Block != model.Scalar }

// termShare is how much a term counts in a backward error. An offset or a runaway
// iterate can inflate it, so it counts for little more than its rounding.
const termShare = 0.02

// offsetShare is how much of a large offset still counts in the size of a row,
// to leave room for its rounding.
const offsetShare = 1e-5

// shiftedSizes returns the largest term of row i, and its end, once each scalar is
// counted from the member of its range that is nearest to zero.
func (c *Checker) shiftedSizes(i int, x []float64, end float64) (size, shiftedEnd float64) {
	for k, v := range c.index.Row(c.m, i) {
		weight, origin := c.m.Row(i)[k].Weight(), 0.0
		if int(v) < c.index.Diagonals {
			origin = c.m.Scalars[v].Nearest(0)
		}
		size, end = max(size, math.Abs(weight*(x[v]-origin))), end-weight*origin
	}
	return size, math.Abs(end)
}

// shiftWorth returns X•D for a diagonal D, no larger than the shift, at which the
// slack has a Cholesky factor. It spares the rows where X is large if that can
// bring it well under enough.
func (c *Checker) shiftWorth(ctx context.Context, s slack, shift float64, p *model.Point, enough float64) float64 {
	var x []float64
	trace := 0.0
	for b, u := range p.Factors {
		for i := range int32(c.m.Blocks[b].Order) {
			square := 0.0
			if c.coupled[len(x)] {
				square = dense.Dot(u.Row(i), u.Row(i))
			}
			x, trace = append(x, square), trace+square
		}
	}
	for _, worth := range [...]float64{enough / 100, enough / 8} {
		if !(worth < shift*trace/2) {
			break
		}
		diagonal, off := c.matrix(s)
		for i := range diagonal {
			diagonal[i] += min(shift, worth/(float64(len(x))*x[i]))
		}
		if _, err := c.margin(ctx, diagonal, off); err == nil {
			return worth
		}
	}
	return shift * trace
}

// tinyCoefficient is the size under which a row or column is in units of its own.
const tinyCoefficient = 1e-3

// unit is the least size that a violation is measured against, given the largest
// coefficient of its row or column. Against 1, any point would satisfy a row
// whose coefficients are all below the tolerance.
func unit(coefficient float64) float64 {
	if coefficient == 0 {
		return 1
	}
	return min(1, coefficient/tinyCoefficient)
}

// remoteEnd is how many times its variable an end must be before a tiny
// reduced cost that presses on it counts as a residual. In the dual objective
// it would turn rounding into a gap.
const remoteEnd = 1e4

// leastShift returns a δ at which the slack plus δI has a Cholesky factor: 0, or
// the least on a coarse scale that has steps just under rounding and the tolerance.
func (c *Checker) leastShift(ctx context.Context, s slack, tolerance float64) (float64, error) {
	const finest = 1e-16
	diagonal, off := c.matrix(s)
	unit, enough := 0.99*(1+c.costSize), max(tolerance, finest)
	steps := []float64{min(conicRounding/10, enough/1e4), enough / 100, enough}
	for shift, factor := 0.0, 10.0; model.Finite(shift); {
		_, err := c.margin(ctx, shifted(diagonal, shift), off)
		switch {
		case err == nil:
			return shift, nil
		case ctx.Err() != nil:
			return math.NaN(), err
		case !errors.Is(err, proof.ErrIndefinite):
			return math.Inf(1), nil
		case len(steps) > 0:
			shift, steps = unit*steps[0], steps[1:]
		default:
			shift, factor = shift*factor, 2*factor
		}
	}
	return math.Inf(1), nil
}

func shifted(diagonal []float64, shift float64) []float64 {
	diagonal = slices.Clone(diagonal)
	for i := range diagonal {
		diagonal[i] += shift
	}
	return diagonal
}
