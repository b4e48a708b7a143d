package dense

import (
	"math"

	"github.com/bramble-sdp/bramble/internal/par"
)

const (
	// closeEnough is the least ratio of a step to one known to be too long. It
	// leaves a tenth of the promised 1% for rounding.
	closeEnough = 0.991
	// firstRetreat is four bisections away from closeEnough. A block that
	// limits the step tends to limit it only a little more than the one before.
	firstRetreat = 0.87
	// longestRetreat stops the retreats from growing without bound.
	longestRetreat = 1e-6
	// shortestStep counts as no step. It keeps the search clear of underflow.
	shortestStep = 1e-150
	// lanczosFrom is the order at which Lanczos overtakes bisection in
	// BenchmarkSquare.
	lanczosFrom = 90
)

// MaxStep returns limit if x + limit·d has a Cholesky factor. Otherwise it
// returns a step that has one and is within 1% of the longest such, or 0 if x
// itself has none. Both matrices are symmetric.
func MaxStep(team *par.Team, n int, x, d []float64, limit float64, work []float64) float64 {
	if Definite(team, n, x, d, limit, work) {
		return limit
	}
	r := ray{team, n, x, d, work}
	tooLong := min(limit, math.MaxFloat64)
	if n >= lanczosFrom {
		if !r.definite(0) {
			return 0
		}
		if growth := r.lanczos(); growth*tooLong > 1 {
			tooLong = 1 / growth
		}
		return r.search(tooLong, closeEnough)
	}
	return r.search(tooLong, firstRetreat)
}

// Definite reports whether x + step·d has a Cholesky factor. Above the fixed orders it
// leaves the factor at the start of work.
func Definite(team *par.Team, n int, x, d []float64, step float64, work []float64) bool {
	size := n * n
	if fixed(n) {
		return definiteFixed[n](first(x, size), first(d, size), step) != 0
	}
	// Pieces that stay in the first cache between the two passes.
	const piece = 1 << 10
	for i := 0; i < size; i += piece {
		end := min(i+piece, size)
		copy(work[i:end], x[i:end])
		Axpy(step, d[i:end], work[i:end])
	}
	return Cholesky(team, square(n, work))
}

// ray is the set of matrices x + step·d.
type ray struct {
	team       *par.Team
	n          int
	x, d, work []float64
}

func (r *ray) definite(step float64) bool { return Definite(r.team, r.n, r.x, r.d, step, r.work) }

// search retreats from a step that is too long by ever larger factors, and
// then bisects.
func (r *ray) search(tooLong, retreat float64) float64 {
	step := tooLong * retreat
	for !r.definite(step) {
		if !(step > shortestStep) || retreat == longestRetreat && !r.definite(0) {
			return 0
		}
		retreat = max(retreat*retreat, longestRetreat)
		tooLong, step = step, step*retreat
	}
	for step < closeEnough*tooLong {
		if middle := step * math.Sqrt(tooLong/step); r.definite(middle) {
			step = middle
		} else {
			tooLong = middle
		}
	}
	return step
}
