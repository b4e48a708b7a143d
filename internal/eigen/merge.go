package eigen

import (
	"math"

	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/par"
)

// kind tells where a row of a merge's basis is not zero, or that it is an
// eigenvector already. Rows are grouped in this order, so that the products
// skip the zeros, and so that few rows move.
type kind uint8

const (
	deflatedLeft kind = iota
	onLeft
	onBoth
	onRight
	deflatedRight
	kinds
)

const (
	// deflation is how many roundings of the norm a merge may ignore, as in LAPACK.
	deflation = 8
	// span is how many roots or vectors make a task.
	span = 48
)

// merge joins two solved halves. In their basis the matrix is D + ρzzᵀ, for a
// diagonal D and a unit z.
type merge struct {
	team   *par.Team
	basis  dense.Matrix // the eigenvectors of the halves, as rows
	left   int          // the order of the first half
	values []float64    // D, ascending in each half, and then the eigenvalues
	mergeSpace

	bounds   [kinds + 1]int // the rows of kind k start at bounds[k]
	equation secular

	chunk                       dense.Matrix // eigenvectors of D + ρzzᵀ
	firstRoot                   int          // that of the chunk's first row
	findRoots, refit, fillChunk func(worker, part int)
}

// bind makes the bodies of the loops once, so that no solve allocates them.
func (m *merge) bind() {
	limits := func(part, count int) (from, to int) { return part * span, min(count, (part+1)*span) }
	m.findRoots = func(_, part int) { m.equation.solve(limits(part, m.equation.n)) }
	m.refit = func(_, part int) {
		from, to := limits(part, m.equation.n)
		m.equation.refit(m.rowZ[from:to], m.rowPoles[from:])
	}
	m.fillChunk = func(_, part int) {
		for i, to := limits(part, m.chunk.Rows); i < to; i++ {
			root := m.firstRoot + i
			secularVector(m.chunk.Data[i*m.chunk.Stride:][:m.chunk.Stride], m.rowZ, m.rowPoles, m.origins[root], m.offsets[root])
		}
	}
}

// solve finds the eigenvalues, given the element that couples the halves.
func (m *merge) solve(coupling, negligible float64) {
	n := len(m.values)
	sign := math.Copysign(1, coupling)
	for i := range n {
		if r := row(m.basis, i); i < m.left {
			m.z[i], m.kind[i] = r[m.left-1]/math.Sqrt2, onLeft
			clear(r[m.left:])
		} else {
			m.z[i], m.kind[i] = sign*r[m.left]/math.Sqrt2, onRight
			clear(r[:m.left])
		}
		m.place[i] = i
	}
	interleave(m.order, m.place[:m.left], m.place[m.left:], m.values)
	rho := 2 * math.Abs(coupling)
	active, deflated := m.deflate(rho, deflation*negligible)
	m.group()

	k := len(active)
	for i, at := range active {
		m.poles[i], m.weights[i] = m.values[at], rho*m.z[at]*m.z[at]
		place := m.place[at] - m.bounds[onLeft]
		m.rowPoles[place], m.rowZ[place] = m.values[at], m.z[at]
	}
	m.equation = secular{k, m.poles, m.weights, m.origins, m.offsets}
	if k > 0 {
		m.equation.addLastPole()
	}
	m.team.Run(ceilDiv(k, span), m.findRoots)
	m.team.Run(ceilDiv(k, span), m.refit)
	for i := k; i < padded(k); i++ {
		m.rowPoles[i], m.rowZ[i] = math.MaxFloat64, 0
	}

	for i, at := range active {
		m.values[at] = m.origins[i] + m.offsets[i]
	}
	interleave(m.order, active, deflated, m.values)
	for rank, at := range m.order {
		m.z[rank], m.order[rank] = m.values[at], m.place[at]
	}
	copy(m.values, m.z)
}

// deflate sets aside each row whose z is negligible, or is made zero by a
// rotation with a row of nearly the same value. Both lists ascend by value.
func (m *merge) deflate(rho, tolerance float64) (active, deflated []int) {
	active, deflated = m.active[:0], m.deflated[:0]
	d, z := m.values, m.z
	for _, at := range m.order {
		if rho*math.Abs(z[at]) <= tolerance {
			deflated = append(deflated, at)
			continue
		}
		if len(active) > 0 {
			last := active[len(active)-1]
			square, gap := z[at]*z[at]+z[last]*z[last], d[at]-d[last]
			if math.Abs(gap*z[at]*z[last]) <= tolerance*square {
				norm := math.Sqrt(square)
				cos, sin := z[at]/norm, z[last]/norm
				rotate(row(m.basis, last), row(m.basis, at), cos, sin)
				moved := min(gap, gap*sin*sin)
				z[at], d[last], d[at] = norm, d[last]+moved, max(d[last], d[at]-moved)
				if m.kind[at] != m.kind[last] {
					m.kind[at] = onBoth
				}
				active, deflated = active[:len(active)-1], append(deflated, last)
			}
		}
		active = append(active, at)
	}
	sortBy(deflated, d)
	for _, at := range deflated {
		if m.kind[at] = deflatedRight; at < m.left {
			m.kind[at] = deflatedLeft
		}
	}
	return active, deflated
}

// group exchanges rows of the basis until they are in the order of their kinds,
// and records in place where each went.
func (m *merge) group() {
	clear(m.bounds[:])
	for _, k := range m.kind {
		m.bounds[k+1]++
	}
	for k := range kinds {
		m.bounds[k+1] += m.bounds[k]
	}
	next, occupant := m.bounds, m.order
	copy(occupant, m.place)
	for k := range kinds {
		for next[k] < m.bounds[k+1] {
			i := next[k]
			other := m.kind[occupant[i]]
			if other == k {
				m.place[occupant[i]] = i
				next[k]++
				continue
			}
			for m.kind[occupant[next[other]]] == other {
				m.place[occupant[next[other]]] = next[other]
				next[other]++
			}
			j := next[other]
			occupant[i], occupant[j] = occupant[j], occupant[i]
			copy(m.spare, row(m.basis, i))
			copy(row(m.basis, i), row(m.basis, j))
			copy(row(m.basis, j), m.spare)
		}
	}
}

func (m *merge) isRoot(place int) bool {
	return m.bounds[onLeft] <= place && place < m.bounds[deflatedRight]
}

func (m *merge) countRoots(places []int) (count int) {
	for _, place := range places {
		if m.isRoot(place) {
			count++
		}
	}
	return count
}

// vectors writes the eigenvectors from the given rank on as the rows of dst.
func (m *merge) vectors(from int, dst dense.Matrix) {
	places := m.order[from:][:dst.Rows]
	first, roots := m.countRoots(m.order[:from]), m.countRoots(places)
	k := m.equation.n
	step := padded(ceilDiv(roots, max(1, ceilDiv(roots, chunkRows))))
	for done := 0; done < roots; done += step {
		m.chunk, m.firstRoot = matrix(min(step, roots-done), k, padded(k), m.coefficients), first+done
		m.team.Run(ceilDiv(m.chunk.Rows, span), m.fillChunk)
		m.multiply(dst, done, onLeft, 0, m.left)
		m.multiply(dst, done, onBoth, m.left, dst.Cols)
	}
	// The products move down to their ranks, and the deflated rows go between.
	for i := dst.Rows - 1; i >= roots; i-- {
		if m.isRoot(places[i]) {
			roots--
			copy(row(dst, i), row(dst, roots))
		} else {
			copy(row(dst, i), row(m.basis, places[i]))
		}
	}
}

// multiply forms columns from..to-1 of the chunk's vectors, at row top of dst.
// Only the rows of kind k and the next are not zero there.
func (m *merge) multiply(dst dense.Matrix, top int, k kind, from, to int) {
	start, depth := m.bounds[k], m.bounds[k+2]-m.bounds[k]
	dense.Gemm(m.team, false, false, 1, view(m.chunk, 0, start-m.bounds[onLeft], m.chunk.Rows, depth),
		view(m.basis, start, from, depth, to-from), 0, view(dst, top, from, m.chunk.Rows, to-from))
}
