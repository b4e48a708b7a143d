package admm

import "github.com/bramble-sdp/bramble/internal/dense"

const (
	// The projection is solved to this share of the last residual of the method.
	projectionShare = 1e-4
	maxConjugate    = 200
)

// projector projects on the general rows, Av = b, by conjugate gradients on AAᵀ.
// That takes one step where rows share no variable, and a few where they share one.
type projector struct {
	residual, direction, image []float64 // by row
	spread                     []float64 // by position; zero between steps
}

// project adds Aᵀy to v. It starts from the y that it is given.
func (c *projector) project(p *program, v, y []float64, accuracy float64) {
	if len(y) == 0 {
		return
	}
	if c.residual == nil {
		c.residual, c.direction, c.image, c.spread = make([]float64, len(y)), make([]float64, len(y)), make([]float64, len(y)), make([]float64, p.size)
	}
	p.spread(1, y, v)
	for r, e := range p.general {
		c.residual[r] = e.end - p.apply(e, v)
	}
	copy(c.direction, c.residual)
	square := dense.Dot(c.residual, c.residual)
	const noise = 1e-26
	enough := max(projectionShare*projectionShare*accuracy*accuracy, noise*square)
	for step := 0; step < maxConjugate && square > enough; step++ {
		p.spread(1, c.direction, c.spread)
		for r, e := range p.general {
			c.image[r] = p.apply(e, c.spread)
		}
		length, curvature := 0.0, dense.Dot(c.direction, c.image)
		const flat = 1e-14 // the rows are dependent along the direction, and disagree
		if curvature > flat*dense.Dot(c.direction, c.direction) {
			length = square / curvature
		}
		for _, at := range p.touched {
			v[at], c.spread[at] = v[at]+length*c.spread[at], 0
		}
		if length == 0 {
			return
		}
		dense.Axpy(length, c.direction, y)
		dense.Axpy(-length, c.image, c.residual)
		before := square
		square = dense.Dot(c.residual, c.residual)
		for r, residual := range c.residual {
			c.direction[r] = residual + square/before*c.direction[r]
		}
	}
}
