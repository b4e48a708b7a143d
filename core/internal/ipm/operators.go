package ipm

import (
	"math"

	"github.com/bramble-sdp/bramble/internal/dense"
)

// apply adds scale·A(m) to a front's vector, for a symmetric m.
func (c *stencil) apply(scale float64, m, out []float64) {
	if c.plain != nil {
		c.plain.apply(scale, wide(m), wide(out))
		return
	}
	n := int(c.order)
	scale *= 2
	for _, e := range c.entries {
		out[e.Slot] += scale * e.Value * m[int(e.I)*n+int(e.J)]
	}
}

// subtractAdjoint takes Aᵀy from m.
func (c *stencil) subtractAdjoint(y, m []float64) {
	n := int(c.order)
	for _, e := range c.entries {
		v := e.Value * y[e.Slot]
		m[int(e.I)*n+int(e.J)] -= v
		m[int(e.J)*n+int(e.I)] -= v
	}
}

// negatedAdjoint sets m to −Aᵀy.
func (c *stencil) negatedAdjoint(y, m []float64) {
	if c.plain != nil {
		c.plain.spread(0, wide(y), wide(m))
		return
	}
	clear(m)
	c.subtractAdjoint(y, m)
}

// slack sets m to C − Aᵀy.
func (c *stencil) slack(y, m []float64) {
	if c.plain != nil {
		c.plain.spread(1, wide(y), wide(m))
		return
	}
	c.setCost(m)
	c.subtractAdjoint(y, m)
}

// setCost sets m to C.
func (c *stencil) setCost(m []float64) {
	n := int(c.order)
	clear(m)
	for _, e := range c.cost {
		m[int(e.I)*n+int(e.J)] += e.Value
		m[int(e.J)*n+int(e.I)] += e.Value
	}
}

// inner returns the sum of the entries times a symmetric matrix of order n.
func inner(entries []dense.Entry, n int, m []float64) float64 {
	sum := 0.0
	for _, e := range entries {
		sum += e.Value * m[int(e.I)*n+int(e.J)]
	}
	return 2 * sum
}

// maxAbs ignores NaN, which the sums beside it bring to light.
func maxAbs(v []float64) float64 {
	largest := 0.0
	for _, x := range v {
		if x = math.Abs(x); x > largest {
			largest = x
		}
	}
	return largest
}
