package eigen

import (
	"math"

	"github.com/bramble-sdp/bramble/internal/dense"
)

// solveLeaf overwrites the diagonal d with its ascending eigenvalues, and writes
// the eigenvectors as the rows of basis. It is the implicit QL iteration with
// Wilkinson's shift, which always converges. couplings[i] joins i−1 to i.
func solveLeaf(d, couplings []float64, basis dense.Matrix, negligible float64) {
	n := len(d)
	var e, cosines, sines [leafOrder]float64
	var q [leafOrder][leafOrder]float64
	var order [leafOrder]int
	copy(e[:], couplings[1:])
	for i := range n {
		q[i][i], order[i] = 1, i
	}
	for top := 0; top < n; {
		end := top
		for math.Abs(e[end]) > negligible {
			end++
		}
		if end == top {
			top++
			continue
		}
		chase(d[top:end+1], e[top:end+1], cosines[top:], sines[top:])
		for i := end - 1; i >= top; i-- {
			rotate(q[i][:], q[i+1][:], cosines[i], sines[i])
		}
	}
	sortBy(order[:n], d)
	copy(e[:], d)
	for rank, i := range order[:n] {
		d[rank] = e[i]
		copy(row(basis, rank), q[i][:])
	}
}

// chase is one QL step on a matrix that does not split, where e[i] joins i to
// i+1. It records the rotations, which act from the last to the first.
func chase(d, e, cosines, sines []float64) {
	last := len(d) - 1
	half := (d[1] - d[0]) / 2
	shift := d[0] - e[0]*e[0]/(half+math.Copysign(math.Sqrt(half*half+e[0]*e[0]), half))
	g, sin, cos, moved := d[last]-shift, 1.0, 1.0, 0.0
	for i := last - 1; i >= 0; i-- {
		// The division does not wait for the root, nor the next g for either sine or cosine.
		bulge, b := sin*e[i], cos*e[i]
		square := bulge*bulge + g*g
		inverse, r := 1/square, math.Sqrt(square)
		sin, cos = bulge*inverse*r, g*inverse*r
		e[i+1], sines[i], cosines[i] = r, sin, cos
		below := d[i+1] - moved
		t := ((d[i]-below)*bulge + 2*g*b) * inverse
		moved = bulge * t
		d[i+1], g = below+moved, g*t-b
	}
	d[0] -= moved
	e[0], e[last] = g, 0
}

// sortBy sorts rows by their values. It is quick if they are few or nearly sorted.
func sortBy(rows []int, values []float64) {
	for i, at := range rows {
		for ; i > 0 && values[rows[i-1]] > values[at]; i-- {
			rows[i] = rows[i-1]
		}
		rows[i] = at
	}
}

// interleave merges two lists of rows that are sorted by their values.
func interleave(dst, a, b []int, values []float64) {
	i, j := 0, 0
	for i < len(a) && j < len(b) {
		next, second := a[i], 0
		other := b[j]
		if values[other] < values[next] {
			next, second = other, 1
		}
		dst[i+j] = next
		i, j = i+1-second, j+second
	}
	copy(dst[i+j:], a[i:])
	copy(dst[len(a)+j:], b[j:])
}
