package admm

import (
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/eigen"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/par"
)

// cones projects on the PSD blocks and the ranges of the scalars.
type cones struct {
	*program
	team            *par.Team
	solvers         map[int]*eigen.Solver // by order
	matrix, vectors []float64
}

func newCones(p *program, team *par.Team) cones {
	c, largest := cones{program: p, team: team, solvers: map[int]*eigen.Solver{}}, 0
	for _, b := range p.blocks {
		if largest = max(largest, b.order); c.solvers[b.order] == nil {
			c.solvers[b.order] = eigen.NewSolver(b.order, team)
		}
	}
	c.matrix, c.vectors = memory.Make[float64](largest*largest), memory.Make[float64](largest*(largest/2+1))
	return c
}

// unpack returns a block of v as a full matrix, in space that the next call reuses.
func (c *cones) unpack(b span, v []float64) dense.Matrix {
	const band = 16 // rows that are mirrored together, for the cache
	n, a := b.order, c.matrix[:b.order*b.order]
	c.team.Run((n+band-1)/band, func(_, task int) {
		from, to := task*band, min((task+1)*band, n)
		for i := from; i < to; i++ {
			row := a[i*n+i : (i+1)*n]
			clear(row)
			dense.Axpy(1/math.Sqrt2, v[b.at(i, i):][:n-i], row)
			row[0] = v[b.at(i, i)]
		}
		for j := from + 1; j < n; j++ {
			for i := from; i < min(to, j); i++ {
				a[j*n+i] = a[i*n+j]
			}
		}
	})
	return dense.Matrix{Rows: n, Cols: n, Stride: n, Data: a}
}

// project sets x to the projection of z. Of each block it forms the positive or
// the negative part, whichever has the lower rank.
func (c *cones) project(z, x []float64) {
	for _, b := range c.blocks {
		n, solver, a := b.order, c.solvers[b.order], c.unpack(b, z)
		values, ok := solver.Decompose(a)
		if !ok {
			x[b.from] = math.NaN()
			continue
		}
		negative, _ := slices.BinarySearch(values, 0)
		from, to, whole := negative, n, x[b.from:b.at(n-1, n-1)+1]
		if clear(whole); negative < n-negative {
			from, to = 0, negative
			copy(whole, z[b.from:])
		}
		if from == to {
			continue
		}
		part := dense.Matrix{Rows: to - from, Cols: n, Stride: n, Data: c.vectors[:(to-from)*n]}
		solver.Vectors(from, to, part)
		for k, value := range values[from:to] {
			root, row := math.Sqrt(math.Abs(value)), part.Data[k*n:][:n]
			for j := range row {
				row[j] *= root
			}
		}
		dense.Syrk(c.team, 1, part, 0, a)
		for i := range n {
			row := a.Data[i*n+i : (i+1)*n]
			x[b.at(i, i)] += row[0]
			dense.Axpy(math.Sqrt2, row[1:], x[b.at(i, i)+1:])
		}
	}
	for j, bounds := range c.ranges {
		x[c.first+j] = bounds.Nearest(z[c.first+j])
	}
}

// least returns the least eigenvalue of a, or NaN.
func (c *cones) least(a dense.Matrix) float64 {
	if values, ok := c.solvers[a.Rows].Decompose(a); ok {
		return values[0]
	}
	return math.NaN()
}
