package ipm

import (
	"slices"

	"github.com/bramble-sdp/bramble/internal/dense"
)

// A plain block has at most plainOrder rows, and its front at most plainRoom. So a
// byte numbers its elements and its slots, and no index needs a check.
const plainOrder, plainRoom = 16, 256

// plain is a stencil in which each element of S is a constant or one y, so that Aᵀ
// only copies. That is the usual block of the entry form.
type plain struct {
	spots  []spot    // the free ones off the diagonal, then on it, and then the constants
	off    int       // how many are free and off the diagonal
	values []float64 // of the constants
}

// spot is an element of a block, its mirror image, and the slot of its y.
type spot struct{ at, mirror, slot uint8 }

// plainForm returns nil unless the stencil is plain.
func (c *stencil) plainForm() *plain {
	n := int(c.order)
	if n > plainOrder || int(c.simple) < len(c.entries) {
		return nil
	}
	p := &plain{spots: make([]spot, 0, n*(n+1)/2)}
	var free [plainRoom]bool
	spotOf := func(i, j int, slot int32) spot { return spot{uint8(i*n + j), uint8(j*n + i), uint8(slot)} }
	for _, unit := range [...]float64{-1, -0.5} {
		p.off = len(p.spots)
		for _, e := range c.entries {
			if s := spotOf(int(e.I), int(e.J), e.Slot); e.Value == unit && (e.I == e.J) == (unit != -1) && e.Slot < plainRoom && !free[s.at] {
				p.spots, free[s.at] = append(p.spots, s), true
			}
		}
	}
	if len(p.spots) < len(c.entries) || slices.ContainsFunc(c.cost, func(e dense.Entry) bool { return free[int(e.I)*n+int(e.J)] }) {
		return nil
	}
	var cost [plainRoom]float64
	c.setCost(cost[:n*n])
	p.values = make([]float64, 0, cap(p.spots)-len(p.spots))
	for i := range n {
		for j := i; j < n; j++ {
			if !free[i*n+j] {
				p.spots, p.values = append(p.spots, spotOf(i, j, 0)), append(p.values, cost[i*n+j])
			}
		}
	}
	return p
}

// wide views a slice as far as a byte can reach. The arrays of the solver have
// that much capacity to spare.
func wide(v []float64) *[plainRoom]float64 { return (*[plainRoom]float64)(v[:plainRoom]) }

// spread sets m to −Aᵀy, plus the share of C, which is 0 or 1.
func (p *plain) spread(share float64, y, m *[plainRoom]float64) {
	_, _ = y[0], m[0]
	free := len(p.spots) - len(p.values)
	for _, s := range p.spots[:free] {
		v := y[s.slot]
		m[s.at], m[s.mirror] = v, v
	}
	fixed := p.spots[free:][:len(p.values)]
	for i, v := range p.values {
		v *= share
		m[fixed[i].at], m[fixed[i].mirror] = v, v
	}
}

// apply is that of the stencil.
func (p *plain) apply(scale float64, m, out *[plainRoom]float64) {
	_, _ = m[0], out[0]
	twice := 2 * scale
	for _, s := range p.spots[:p.off] {
		out[s.slot] -= twice * m[s.at]
	}
	for _, s := range p.spots[p.off : len(p.spots)-len(p.values)] {
		out[s.slot] -= scale * m[s.at]
	}
}
