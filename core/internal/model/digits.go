package model

import (
	"math"
	"math/bits"
)

// Digits describes how some numbers are written in binary.
type Digits struct {
	longest         int // significand, in bits
	highest, lowest int // places of a set bit
}

// Add takes a number in, unless it is zero or not finite.
func (d *Digits) Add(v float64) {
	if v == 0 || !Finite(v) {
		return
	}
	fraction, exponent := math.Frexp(math.Abs(v))
	length := 53 - bits.TrailingZeros64(uint64(fraction*(1<<53)))
	if d.longest == 0 {
		d.highest, d.lowest = exponent, exponent-length
	}
	d.longest, d.highest, d.lowest = max(d.longest, length), max(d.highest, exponent), min(d.lowest, exponent-length)
}

// Unrounded reports whether every number ends well short of the last of its 53 bits,
// as integers do and 0.1 does not. Only then is it worth asking what follows from
// the numbers at any precision, since they are presumably what their author meant.
func (d Digits) Unrounded() bool { return d.longest <= 48 }

// Span returns how many binary places the numbers cover between them.
func (d Digits) Span() int { return d.highest - d.lowest }

// Digits describes the coefficients and ends of the constraints.
func (m *Model) Digits() (d Digits) {
	for _, c := range m.Coefs {
		d.Add(c.Value)
	}
	for _, ranges := range [...][]Range{m.Rows, m.Scalars} {
		for _, r := range ranges {
			d.Add(r.Lower)
			d.Add(r.Upper)
		}
	}
	return d
}
