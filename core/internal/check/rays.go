package check

import (
	"context"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/proof"
)

// The shares of its largest term up to which a miss is put down to rounding. An
// entry of a block is a long sum, and comes from a factorisation.
const linearRounding, conicRounding = 1e-13, 1e-11

// Rounding returns the share of its largest term by which a ray may miss each of
// its conditions. A ray that passes is exact for coefficients that differ from the
// model's by that share, however the rows and variables are scaled.
func (c *Checker) Rounding() float64 {
	if c.Linear() {
		return linearRounding
	}
	return conicRounding
}

// That is not enough where rows depend on each other, as a large multiple of
// their zero sum hides any miss. So a ray must also rule out all points up to
// farReach times the size that the data suggest.
const farReach = 1e6

// A ray whose slopes miss by no more than the roundoff of its own elements can be
// no better, and need only reach nearReach times that size.
const roundoff, nearReach = 0x1p-50, 1e3

// smallSlope is the share of its largest term up to which a slope may press on an
// end that the rows only imply. Beyond rounding, it is charged in full there.
const smallSlope = 1e-8

// leastMargin is the share of its largest term that a ray must gain. Less could
// come from writing decimal data in binary.
const leastMargin = 1e-14

// noiseLevels are shares of a ray's largest element. An interior point is never
// quite zero where the ray is, so each is tried as the level under which it is.
var noiseLevels = [...]float64{0, 1e-14, 1e-12, 1e-10, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3}

// eachCleaning zeroes more and more of some elements of the given sizes, until
// try accepts what is left.
func eachCleaning(sizes []float64, zero func(i int), try func() bool) bool {
	if len(sizes) == 0 {
		return false
	}
	largest := slices.Max(sizes)
	for _, level := range noiseLevels {
		changed := level == 0
		for i, size := range sizes {
			if size > 0 && size < level*largest {
				zero(i)
				sizes[i], changed = 0, true
			}
		}
		if changed && try() {
			return true
		}
	}
	return false
}

// Infeasibility looks for a Farkas ray near y. It returns nil if there is none.
func (c *Checker) Infeasibility(ctx context.Context, y []float64) (ray []float64, violation float64) {
	var margin float64
	separates := func() bool {
		margin, violation = c.separation(ctx, ray)
		return margin > 0 && c.farLoss(ray) < margin
	}
	for _, sizesOf := range [...]func([]float64) []float64{c.multiplierSizes, c.diagonalSizes} {
		ray = slices.Clone(y)
		c.fitSigns(ray)
		if eachCleaning(sizesOf(ray), func(r int) { ray[r] = 0 }, separates) {
			for r := range ray {
				ray[r] /= margin
			}
			return ray, violation
		}
	}
	return nil, 0
}

func (c *Checker) multiplierSizes(y []float64) []float64 {
	sizes := make([]float64, len(y))
	for r := range sizes {
		sizes[r] = math.Abs(y[r]) * c.m.RowSize(r)
	}
	return sizes
}

// diagonalSizes counts a row that has entries as large as the least diagonal of the
// slack that it meets. Where that diagonal should be zero, the entries beside it are
// still as large as its root. It returns nil for a linear program.
func (c *Checker) diagonalSizes(y []float64) []float64 {
	if c.Linear() {
		return nil
	}
	sizes, first := c.multiplierSizes(y), c.m.Vertices()
	diagonal, _ := c.matrix(c.slackOf(0, y))
	for r := range sizes {
		least := math.Inf(1)
		model.EachPiece(c.m.Row(r), func(b int32, piece []model.Coef) {
			for _, e := range piece {
				least = min(least, math.Abs(diagonal[first[b]+e.I]), math.Abs(diagonal[first[b]+e.J]))
			}
		})
		if model.Finite(least) {
			sizes[r] = max(least, math.SmallestNonzeroFloat64)
		}
	}
	return sizes
}

// separation returns by how much Σ y·Row is greater on the rows' ranges than on
// the variables' domain, or 0 if y is no ray.
func (c *Checker) separation(ctx context.Context, y []float64) (margin, violation float64) {
	var total proof.Sum
	var largest, natural float64 // of a term, and of a variable
	for r, bounds := range c.m.Rows {
		if end := bounds.Pressed(y[r]); end != 0 {
			total.AddProduct(y[r], end)
			largest, natural = max(largest, math.Abs(y[r]*end)), max(natural, math.Abs(end)/c.m.RowSize(r))
		}
	}
	s, miss := c.slackOf(0, y), 0.0 // the largest slope that is taken for zero
	for v := range c.index.OffDiagonals {
		d := s.sums[v].Value()
		switch end := c.domain(v).Pressed(d); {
		case end == 0 || !c.separate(v):
		case math.Abs(d) > smallSlope*s.largest[v]:
			total.AddProduct(d, end)
			largest, natural = max(largest, s.largest[v]*math.Abs(end)), max(natural, math.Abs(end))
		case d*end < 0:
			violation, miss = max(violation, math.Abs(d)/s.largest[v]), max(miss, math.Abs(d))
		}
	}
	margin = total.Value()
	allowed := margin / (farReach * natural)
	if violation <= roundoff {
		miss *= nearReach / farReach
	}
	if !(margin > leastMargin*largest && miss <= allowed && model.Finite(margin)) || s.overflowed() {
		return 0, 0
	}
	if c.Linear() {
		return margin, violation
	}
	for _, share := range [...]float64{conicRounding / 1e3, conicRounding} {
		if c.nearlyDefinite(ctx, s, share, allowed) {
			return margin, max(violation, share)
		}
	}
	return 0, 0
}

// farLoss returns the most that the slopes which separation takes for zero can
// cost its margin.
func (c *Checker) farLoss(y []float64) (loss float64) {
	s := c.slackOf(0, y)
	for v, implied := range c.impliedRanges() {
		d := s.sums[v].Value()
		small := math.Abs(d) > c.Rounding()*s.largest[v] && math.Abs(d) <= smallSlope*s.largest[v]
		if small && c.separate(v) {
			loss += max(-d*implied.Pressed(d), 0)
		}
	}
	return loss
}

// nearlyDefinite reports whether the slack's blocks are PSD once each entry may
// move by a share of its largest term, but by no more than allowed.
func (c *Checker) nearlyDefinite(ctx context.Context, s slack, share, allowed float64) bool {
	diagonal, off := c.matrix(s)
	linked := make([]bool, len(diagonal))
	for e, pair := range c.index.Pairs {
		if math.Abs(off[e]) <= min(share*s.largest[c.index.OffDiagonals+e], allowed) {
			off[e] = 0
		} else {
			linked[pair[0]], linked[pair[1]] = true, true
		}
	}
	for i := range diagonal {
		if diagonal[i] += min(share*s.largest[c.index.Diagonals+i], allowed); !linked[i] && diagonal[i] >= 0 {
			diagonal[i] = 1
		}
	}
	margin, err := c.margin(ctx, diagonal, off)
	if err == nil && slices.Max(margin) > allowed { // the factorisation's own rounding could hide too much
		for i := range diagonal {
			diagonal[i] -= spareMargins * margin[i]
		}
		_, err = c.margin(ctx, diagonal, off)
	}
	return err == nil
}
