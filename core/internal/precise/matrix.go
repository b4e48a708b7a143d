package precise

// Matrices are square and row-major. Every product is arranged as inner products of rows.

// eliminate runs the Cholesky factorisation of a lower triangle through its first
// pivots columns, and leaves the Schur complement in the rest. The diagonal of the
// factor is stored inverted. A pivot that is not above its floor gets the inverse
// zero, which takes its row out of every solve. It returns how many did.
func eliminate(n, pivots int, a []number, floor func(i int) float64) (dropped int) {
	const band = 16 // rows that pass over the factor together, while they stay in cache
	for from := 0; from < n; from += band {
		to := min(from+band, n)
		for j := range to {
			earlier := a[j*n:][:min(j, pivots)]
			for i := max(from, j); i < to; i++ {
				v := a[i*n+j].sub(dot(earlier, a[i*n:]))
				switch {
				case j >= pivots:
				case j < i:
					v = v.mul(a[j*n+j])
				case v.hi > floor(i):
					v = exactly(1).div(v.sqrt())
				default:
					v = number{}
					dropped++
				}
				a[i*n+j] = v
			}
		}
	}
	return dropped
}

// inverseRoot sets root to the lower triangular W with W·a·Wᵀ = I, and work to
// Wᵀ. It reports whether a is positive definite.
func inverseRoot(n int, a, root, work []number) bool {
	copy(root, a[:n*n])
	if eliminate(n, n, root, func(int) float64 { return 0 }) > 0 {
		return false
	}
	clear(work[:n*n])
	for j := range n {
		column := work[j*n:][:n]
		column[j] = root[j*n+j]
		for i := j + 1; i < n; i++ {
			column[i] = dot(column[j:i], root[i*n+j:]).mul(root[i*n+i]).neg()
		}
	}
	for i := range n {
		for j := range n {
			root[i*n+j] = work[j*n+i]
		}
	}
	return true
}

// gramOfUpper sets out to u·uᵀ for an upper triangular u.
func gramOfUpper(n int, u, out []number) {
	for i := range n {
		for j := range i + 1 {
			out[i*n+j] = dot(u[i*n+i:(i+1)*n], u[j*n+i:])
			out[j*n+i] = out[i*n+j]
		}
	}
}

// subtractSandwich takes the symmetric part of a·b·c from out. All four are symmetric.
func subtractSandwich(n int, a, b, c, out, work []number) {
	for i := range n {
		row := work[:n] // of a·b
		for j := range row {
			row[j] = dot(a[i*n:][:n], b[j*n:])
		}
		for j := range n {
			work[n+i*n+j] = dot(row, c[j*n:])
		}
	}
	for i := range n {
		for j := range i + 1 {
			out[i*n+j] = out[i*n+j].sub(work[n+i*n+j].add(work[n+j*n+i]).times(0.5))
			out[j*n+i] = out[i*n+j]
		}
	}
}

// congruence rounds w·d·wᵀ into out, for a lower triangular w and a symmetric d.
func congruence(n int, w, d, work []number, out []float64) {
	for i := range n {
		row := work[:i+1] // of w·d
		for j := range row {
			row[j] = dot(w[i*n:][:i+1], d[j*n:])
		}
		for j := range row {
			out[i*n+j] = dot(row[:j+1], w[j*n:]).hi
			out[j*n+i] = out[i*n+j]
		}
	}
}
