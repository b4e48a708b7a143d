package check

import (
	"context"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/proof"
)

// spareMargins is how many margins are taken off a diagonal entry that has no
// upper bound, so that the margin of the second factorisation fits in them.
const spareMargins = 2

// Bound returns a number that no feasible point's objective is below, in exact
// arithmetic, given the multipliers that a report describes.
//
// The objective is Σ y·Row + slack·x. The rows' ranges bound the first part. The
// blocks of the slack are a PSD matrix plus a diagonal. What is left is a slope
// for each scalar and diagonal entry, which must press on a finite end: its own
// or one that the rows imply.
func (c *Checker) Bound(ctx context.Context, y []float64, r Report) (bound float64, ok bool) {
	var total proof.Sum
	total.Add(c.m.Offset)
	for i, bounds := range c.m.Rows {
		total.AddProduct(y[i], bounds.Pressed(y[i]))
	}
	s, ranges := c.slackOf(1, y), c.impliedRanges()
	if !c.removeDefinitePart(ctx, s, r.shift, ranges[c.index.Diagonals:]) || s.overflowed() {
		return 0, false
	}
	for v, bounds := range ranges {
		// The least of slope·x is concave in the slope, so it is at an end.
		low, high := s.sums[v].Lower(), s.sums[v].Upper()
		total.Add(min(productBelow(low, bounds.Pressed(low)), productBelow(high, bounds.Pressed(high))))
	}
	return total.Lower(), model.Finite(total.Lower())
}

// InsideDual reports whether multipliers are feasible in exact arithmetic, with
// definite blocks. That rules out a duality gap.
func (c *Checker) InsideDual(ctx context.Context, y []float64) bool {
	s, ranges := c.slackOf(1, y), slices.Repeat([]model.Range{model.Nonnegative()}, len(c.coupled))
	if !c.removeDefinitePart(ctx, s, 0, ranges) || s.overflowed() {
		return false
	}
	for v := range c.index.OffDiagonals {
		low, high := s.sums[v].Lower(), s.sums[v].Upper()
		if !model.Finite(c.domain(v).Pressed(low)) || !model.Finite(c.domain(v).Pressed(high)) || !c.separate(v) && low == 0 {
			return false
		}
	}
	return true
}

func productBelow(a, b float64) float64 {
	var product proof.Sum
	product.AddProduct(a, b)
	return product.Lower()
}

// removeDefinitePart takes a matrix that is proved PSD from the slack, and
// leaves a diagonal. Ranges are those of the diagonal entries.
func (c *Checker) removeDefinitePart(ctx context.Context, s slack, shift float64, ranges []model.Range) bool {
	diagonal, off := c.matrix(s)
	doubt := make([]proof.Sum, len(diagonal)) // dominates the error in off
	for e, pair := range c.index.Pairs {
		entry := s.sums[c.index.OffDiagonals+e]
		entry.Add(-off[e])
		radius := max(entry.Upper(), -entry.Lower())
		doubt[pair[0]].Add(radius)
		doubt[pair[1]].Add(radius)
	}
	diagonal = shifted(diagonal, shift)
	margin, err := c.margin(ctx, diagonal, off)
	if err != nil {
		return false
	}
	lowered := false
	for i, bounds := range ranges {
		if c.coupled[i] && !model.Finite(bounds.Upper) {
			diagonal[i] -= shift + spareMargins*(margin[i]+doubt[i].Upper())
			lowered = true
		}
	}
	if lowered {
		if margin, err = c.margin(ctx, diagonal, off); err != nil {
			return false
		}
	}
	for i, coupled := range c.coupled {
		if rest := &s.sums[c.index.Diagonals+i]; coupled {
			rest.Add(-diagonal[i])
			rest.Add(-margin[i])
			rest.Add(-doubt[i].Upper())
		}
	}
	return true
}

// propagations is how many times ends are passed on through the rows.
const propagations = 6

// impliedRanges returns the range of each scalar and diagonal entry, with a
// proved end in place of an infinite one where the rows imply it.
func (c *Checker) impliedRanges() []model.Range {
	if c.implied != nil {
		return c.implied
	}
	ranges := make([]model.Range, c.index.OffDiagonals)
	for v := range ranges {
		ranges[v] = c.domain(v)
	}
	for round, found := 0, true; round < propagations && found; round++ {
		found = false
		for r, bounds := range c.m.Rows {
			for _, sign := range [...]float64{1, -1} {
				if limit := sign * bounds.Pressed(-sign); model.Finite(limit) {
					found = propagate(ranges, c.m.Row(r), c.index.Row(c.m, r), sign, limit) || found
				}
			}
		}
	}
	c.implied = ranges
	return ranges
}

// propagate draws the ends that follow from sign·row ≤ limit, and reports
// whether there were any.
func propagate(ranges []model.Range, row []model.Coef, variables []int32, sign, limit float64) (found bool) {
	var room proof.Sum // the limit, less the least value of each term that has one
	room.Add(limit)
	open := -1 // the one term that has none
	for k, v := range variables {
		if int(v) >= len(ranges) {
			return false
		}
		a := sign * row[k].Value
		if end := ranges[v].Pressed(a); model.Finite(end) {
			room.AddProduct(-a, end)
		} else if open >= 0 {
			return false
		} else {
			open = k
		}
	}
	for k, v := range variables {
		a, own := sign*row[k].Value, room
		if model.Finite(ranges[v].Pressed(-a)) || open >= 0 && k != open {
			continue
		}
		if k != open {
			own.AddProduct(a, ranges[v].Pressed(a))
		}
		end := math.Nextafter(own.Upper()/a, math.Copysign(math.Inf(1), a))
		switch {
		case !model.Finite(end):
			continue
		case a > 0:
			ranges[v].Upper = end
		default:
			ranges[v].Lower = end
		}
		found = true
	}
	return found
}
