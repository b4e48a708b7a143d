package model

import (
	"cmp"
	"math"
	"slices"
)

// Exact does arithmetic for a transformation that is sound only without rounding.
type Exact struct {
	Rounded bool // some result so far was not exact
}

// Mul returns a·b.
func (e *Exact) Mul(a, b float64) float64 {
	const leastNormal = 0x1p-900 // from which a product's remainder does not underflow
	product := float64(a * b)
	if math.FMA(a, b, -product) != 0 || math.Abs(product) < leastNormal && a != 0 && b != 0 {
		e.Rounded = true
	}
	return product
}

// Div returns a/b.
func (e *Exact) Div(a, b float64) float64 {
	quotient := a / b
	if e.Mul(quotient, b) != a {
		e.Rounded = true
	}
	return quotient
}

// Add returns a + b.
func (e *Exact) Add(a, b float64) float64 {
	sum := a + b
	if sum-a != b || sum-b != a {
		e.Rounded = true
	}
	return sum
}

// Compare orders coefficients as a row holds them.
func Compare(a, b Coef) int {
	switch {
	case a.Block != b.Block:
		return cmp.Compare(a.Block, b.Block)
	case a.I != b.I:
		return cmp.Compare(a.I, b.I)
	}
	return cmp.Compare(a.J, b.J)
}

// Gather sorts coefficients in place, adds up repeats and leaves out zeros.
func (e *Exact) Gather(coefs []Coef) []Coef {
	slices.SortFunc(coefs, Compare)
	out := coefs[:0]
	for len(coefs) > 0 {
		c := coefs[0]
		for coefs = coefs[1:]; len(coefs) > 0 && Compare(c, coefs[0]) == 0; coefs = coefs[1:] {
			c.Value = e.Add(c.Value, coefs[0].Value)
		}
		if c.Value != 0 {
			out = append(out, c)
		}
	}
	return out
}
