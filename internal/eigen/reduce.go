package eigen

import (
	"math"

	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/par"
)

// The lower triangle is stored in the order in which a sweep reads it. A block
// is 4×4 and row-major, and whole if it is on the diagonal. A strip is a row of
// blocks within a tile. A band is a row of tiles.
const (
	blockSize = lanes * lanes
	// tileOrder keeps a tile's share of the four vectors in the first cache.
	// It is a power of two.
	tileOrder = 256
)

const (
	// partSize is the least number of elements that repay a task of their own.
	partSize = 1 << 14
	maxParts = 8
)

// triangleSize returns the elements that store the first n rows.
func triangleSize(n int) int { return padded(n) * (padded(n) + lanes) / 2 }

// reduction takes a symmetric matrix A to tridiagonal form, from its last row
// up. With H = I − τuuᵀ and p = Au,
//
//	HAH = A − uwᵀ − wuᵀ, where w = τp − ½τ²(uᵀp)u.
//
// That update waits for the sweep that forms the next p, and there u is called v.
type reduction struct {
	n        int
	team     *par.Team
	triangle []float64
	v, w, u  []float64
	zeros    []float64
	sums     [maxParts][]float64 // each part's share of p

	order, parts int // of the sweep under way
	sweepPart    func(worker, part int)
}

func (r *reduction) init(n int, team *par.Team, triangle []float64, from *space) {
	*r = reduction{n: n, team: team, triangle: triangle, w: from.floats(padded(n)), zeros: from.floats(padded(n))}
	for part := range partsFor(n) {
		r.sums[part] = from.floats(padded(n))
	}
	r.sweepPart = func(_, part int) { r.sweepRows(r.boundary(part), r.boundary(part+1), r.sums[part]) }
}

// partsFor returns into how many parts a sweep is cut. That fixes the order of
// the additions, so it must not depend on the team.
func partsFor(order int) int {
	parts := 1
	for parts < maxParts && order*order/2 >= 2*parts*parts*parts*partSize {
		parts *= 2
	}
	return parts
}

// boundary returns the first row of a part. The parts have equal areas.
func (r *reduction) boundary(part int) int {
	return padded(int(float64(r.order) * math.Sqrt(float64(part)/float64(r.parts))))
}

// strip returns the storage from row i on, in the tile that starts at column j.
func (r *reduction) strip(i, j int) []float64 {
	top := i &^ (tileOrder - 1)
	start := triangleSize(top) + j*min(tileOrder, padded(r.n)-top) + i%lanes*lanes
	above := i&^(lanes-1) - top
	if j == top {
		return r.triangle[start+triangleSize(above):]
	}
	return r.triangle[start+above*tileOrder:]
}

// load copies scale·a, and pads its last strip with zeros.
func (r *reduction) load(a dense.Matrix, scale float64) {
	if whole := r.n &^ (lanes - 1); whole < r.n {
		for j := 0; j <= whole; j += tileOrder {
			clear(r.strip(whole, j)[:lanes*min(tileOrder, padded(r.n)-j)])
		}
	}
	for i := range r.n {
		x := row(a, i)[:min(r.n, padded(i+1))]
		for j := 0; j <= i; j += tileOrder {
			spread(r.strip(i, j), x[j:min(len(x), j+tileOrder)], scale)
		}
	}
}

// run writes the diagonal, and in couplings[m] the element (m, m−1). A row
// whose norm off the diagonal is at most negligible is taken for zero.
func (r *reduction) run(negligible float64, diagonal, couplings []float64, h *reflections) {
	h.prepared = false
	r.v = r.zeros
	clear(r.w)
	pending := false
	for m := r.n - 1; m >= 0; m-- {
		u := h.vector(m)[:padded(m+1)]
		for j := 0; j <= m; j += tileOrder {
			combine(u[j:min(len(u), j+tileOrder)], r.strip(m, j), blockSize, -r.v[m], r.w[j:], -r.w[m], r.v[j:])
		}
		diagonal[m] = u[m]
		clear(u[m:])
		tau, coupling := reflect(u[:m], negligible)
		h.taus[m], couplings[m] = tau, coupling
		if r.u = u; pending || tau != 0 {
			p := r.sweep(m)
			combine(r.w[:len(p)], r.zeros, lanes, tau, p, -0.5*tau*tau*dense.Dot(p, u), u)
			clear(r.w[m:len(u)])
		}
		r.v, pending = u, tau != 0
	}
}

// reflect overwrites x with the u for which I − τuuᵀ leaves only the last
// element of x. It returns τ and that element.
func reflect(x []float64, negligible float64) (tau, image float64) {
	norm := math.Sqrt(dense.Dot(x, x))
	if norm <= negligible {
		clear(x)
		return 0, 0
	}
	last := &x[len(x)-1]
	norm = math.Copysign(norm, *last)
	*last += norm
	return 1 / (norm * *last), -norm
}

// sweep updates the leading part of the given order, and returns its product with u.
func (r *reduction) sweep(order int) []float64 {
	r.order, r.parts = order, partsFor(order)
	p := r.sums[r.parts-1][:padded(order)]
	if r.parts == 1 {
		r.sweepRows(0, len(p), p)
		return p
	}
	if r.team == nil && order%2 == 1 {
		for part := r.parts - 1; part >= 0; part-- {
			r.sweepPart(0, part)
		}
	} else {
		r.team.Run(r.parts, r.sweepPart)
	}
	for part := range r.parts - 1 {
		dense.Axpy(1, r.sums[part][:r.boundary(part+1)], p)
	}
	return p
}

// sweepRows is sweep for rows from..to-1. Every other sweep takes the tiles
// backwards, and so starts with those that are still in the cache.
func (r *reduction) sweepRows(from, to int, p []float64) {
	clear(p[:to])
	first, last := from/tileOrder, ceilDiv(to, tileOrder)-1
	backwards := r.order%2 == 1
	for band := first; band <= last; band++ {
		top := band * tileOrder
		if backwards {
			top = (first + last - band) * tileOrder
		}
		i, end := max(from, top), min(to, top+tileOrder)
		for step := 0; step <= top; step += tileOrder {
			j := step
			if backwards {
				j = top - step
			}
			sweepTile(r.strip(i, j), r.v, r.w, r.u, p, i, end, j, j == top)
		}
	}
}
