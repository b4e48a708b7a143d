package model

import "math"

// Finite reports whether v is neither infinite nor NaN.
func Finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// Nonnegative is the range of a diagonal entry.
func Nonnegative() Range { return Range{Upper: math.Inf(1)} }

// IsPoint reports whether r holds a single number.
func (r Range) IsPoint() bool { return r.Lower == r.Upper }

// IsFree reports whether r has no finite end.
func (r Range) IsFree() bool { return !Finite(r.Lower) && !Finite(r.Upper) }

// Nearest returns the member of r that is closest to v.
func (r Range) Nearest(v float64) float64 { return min(max(v, r.Lower), r.Upper) }

// Times returns the multiples of r's members by a nonzero factor.
func (r Range) Times(factor float64) Range {
	if factor < 0 {
		return Range{r.Upper * factor, r.Lower * factor}
	}
	return Range{r.Lower * factor, r.Upper * factor}
}

// Over returns r's members divided by a nonzero divisor.
func (r Range) Over(divisor float64) Range {
	if divisor < 0 {
		return Range{r.Upper / divisor, r.Lower / divisor}
	}
	return Range{r.Lower / divisor, r.Upper / divisor}
}

// Plus returns the sums of a member of r and one of other.
func (r Range) Plus(other Range) Range { return Range{r.Lower + other.Lower, r.Upper + other.Upper} }

// Minus returns r's members less v.
func (r Range) Minus(v float64) Range { return r.Plus(Range{-v, -v}) }

// Pressed returns the end of r at which slope·v is least. A zero slope presses
// on neither, and gets 0.
func (r Range) Pressed(slope float64) float64 {
	switch {
	case slope > 0:
		return r.Lower
	case slope < 0:
		return r.Upper
	}
	return 0
}

// Size returns the largest magnitude of a finite end, or 0.
func (r Range) Size() float64 {
	size := 0.0
	for _, end := range [...]float64{r.Lower, r.Upper} {
		if Finite(end) {
			size = max(size, math.Abs(end))
		}
	}
	return size
}

// Directions returns the steps that never lead out of r.
func (r Range) Directions() Range {
	if Finite(r.Lower) {
		r.Lower = 0
	}
	if Finite(r.Upper) {
		r.Upper = 0
	}
	return r
}
