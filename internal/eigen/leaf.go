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
	var e [leafOrder]float64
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
		half := (d[top+1] - d[top]) / 2
		shift := d[top] - e[top]*e[top]/(half+math.Copysign(math.Sqrt(half*half+e[top]*e[top]), half))
		g, sin, cos, moved := d[end]-shift, 1.0, 1.0, 0.0
		for i := end - 1; i >= top; i-- {
			bulge, b := sin*e[i], cos*e[i]
			r := math.Sqrt(bulge*bulge + g*g)
			e[i+1], sin, cos = r, bulge/r, g/r
			g = d[i+1] - moved
			r = (d[i]-g)*sin + 2*cos*b
			moved = sin * r
			d[i+1], g = g+moved, cos*r-b
			rotate(q[i][:], q[i+1][:], cos, sin)
		}
		d[top] -= moved
		e[top], e[end] = g, 0
	}
	sortBy(order[:n], d)
	copy(e[:], d)
	for rank, i := range order[:n] {
		d[rank] = e[i]
		copy(row(basis, rank), q[i][:])
	}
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
