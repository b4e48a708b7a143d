package proof

import (
	"math"
	"math/rand/v2"

	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/par"
)

// lanczos walks the Krylov space of M = D^−½ S D^−½, for a slack S and positive
// weights D. An extreme eigenvalue needs no reorthogonalisation.
type lanczos struct {
	team    *par.Team
	ceiling float64 // no eigenvalue of M is larger in size

	diagonal []float64
	start    []int
	columns  []int32
	values   []float64

	// The last two vectors of the basis, each times its length.
	previous, current []float64
	lengths           []float64 // of each vector so far; from the second on, the entries beside the diagonal
	alphas            []float64 // the diagonal of the tridiagonal matrix
	sums              []float64 // by run of rows, added in order whatever the threads
}

// runRows is how many rows make a task for one thread.
const runRows = 4096

func newLanczos(p Program, diagonal, off, weights []float64, random *rand.Rand, team *par.Team) *lanczos {
	n := len(diagonal)
	l := &lanczos{
		team: team, diagonal: memory.Make[float64](n), start: memory.Make[int](n + 2),
		columns: memory.Make[int32](2 * len(off)), values: memory.Make[float64](2 * len(off)),
		previous: memory.Make[float64](n), current: memory.Make[float64](n), sums: make([]float64, (n+runRows-1)/runRows),
	}
	for e := range off {
		u, v := p.pair(e)
		l.start[u+2]++
		l.start[v+2]++
	}
	radius := make([]float64, n) // of the discs of D⁻¹S, which is similar to M
	for i := range n {
		l.start[i+2] += l.start[i+1]
		l.diagonal[i], l.current[i], radius[i] = diagonal[i]/weights[i], random.NormFloat64(), math.Abs(diagonal[i])
	}
	for e, s := range off {
		u, v := p.pair(e)
		for range 2 {
			l.columns[l.start[u+1]], l.values[l.start[u+1]] = int32(v), s/math.Sqrt(weights[u])/math.Sqrt(weights[v])
			l.start[u+1]++
			radius[u] += math.Abs(s)
			u, v = v, u
		}
	}
	for i, r := range radius {
		l.ceiling = max(l.ceiling, r/weights[i])
	}
	l.lengths = []float64{math.Sqrt(dense.Dot(l.current, l.current))}
	return l
}

func (l *lanczos) steps() int { return len(l.alphas) }

// stepTime predicts the nanoseconds of a step on one core.
func (l *lanczos) stepTime() float64 {
	return 3*float64(len(l.diagonal)) + float64(len(l.values)) + 100
}

// step adds a vector, and returns false once the space is invariant.
func (l *lanczos) step() bool {
	k := l.steps()
	scale, back := 1/l.lengths[k], 0.0
	if k > 0 {
		back = l.lengths[k] / l.lengths[k-1]
	}
	x, next := l.current, l.previous
	alpha := scale * l.sum(func(from, to int) (total float64) {
		for i := from; i < to; i++ {
			product, values := l.diagonal[i]*x[i], l.values[l.start[i]:l.start[i+1]]
			for e, j := range l.columns[l.start[i]:][:len(values)] {
				product += values[e] * x[j]
			}
			next[i] = scale*product - back*next[i]
			total += next[i] * x[i]
		}
		return total
	})
	length := math.Sqrt(l.sum(func(from, to int) float64 {
		dense.Axpy(-alpha*scale, x[from:to], next[from:to])
		return dense.Dot(next[from:to], next[from:to])
	}))
	l.previous, l.current = x, next
	l.alphas, l.lengths = append(l.alphas, alpha), append(l.lengths, length)
	return length > lanczosRounding/16*l.ceiling
}

func (l *lanczos) sum(run func(from, to int) float64) (total float64) {
	l.team.Run(len(l.sums), func(_, i int) { l.sums[i] = run(i*runRows, min((i+1)*runRows, len(l.diagonal))) })
	for _, s := range l.sums {
		total += s
	}
	return total
}

// least returns the least Ritz value, or a little less, by bisection.
func (l *lanczos) least() float64 {
	low, high := -2*l.ceiling, 2*l.ceiling
	for range 60 {
		middle := (low + high) / 2
		pivot := l.alphas[0] - middle
		for k := 1; k < len(l.alphas) && pivot > 0; k++ {
			pivot = l.alphas[k] - middle - l.lengths[k]*l.lengths[k]/pivot
		}
		if pivot > 0 {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}
