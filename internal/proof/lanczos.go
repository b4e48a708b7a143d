package proof

import (
	"math"
	"math/rand/v2"

	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/frontal"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/par"
)

// lanczos walks the Krylov space of M = D^−½ S D^−½, for a slack S and positive
// weights D. An extreme eigenvalue needs no reorthogonalisation.
type lanczos struct {
	team    *par.Team
	ceiling float64 // no eigenvalue of M is larger in size

	// The entries off the diagonal are grouped by run of rows, and sorted by column
	// within a run. So a product streams through a vector that no cache would hold.
	diagonal []float64
	runRows  int
	start    []int // by run
	entries  []runEntry

	// The last two vectors of the basis, each times its length.
	previous, current []float64
	lengths           []float64 // of each vector so far; from the second on, the entries beside the diagonal
	alphas            []float64 // the diagonal of the tridiagonal matrix
	sums              []float64 // by run of rows, added in order whatever the threads
}

type runEntry struct {
	row, column int32
	value       float64
}

// A run of rows is a task for one thread. Its part of a vector stays in the nearer caches.
const leastRun, mostRun, usualRuns = 1 << 12, 1 << 17, 16

func newLanczos(p Program, diagonal, off, weights []float64, random *rand.Rand, team *par.Team) *lanczos {
	n := len(diagonal)
	runRows := min(max(n/usualRuns, leastRun), mostRun)
	runs := (n + runRows - 1) / runRows
	l := &lanczos{
		team: team, diagonal: memory.Make[float64](n), runRows: runRows, start: make([]int, runs+2), entries: memory.Make[runEntry](2 * len(off)),
		previous: memory.Make[float64](n), current: memory.Make[float64](n), sums: make([]float64, runs),
	}
	ends := func(arc int) (row, column int) {
		if row, column = p.pair(arc / 2); arc%2 == 1 {
			return column, row
		}
		return row, column
	}
	_, arcs := frontal.Group(n, len(l.entries), func(arc int) int32 {
		_, column := ends(arc)
		return int32(column)
	})
	for arc := range arcs {
		row, _ := ends(arc)
		l.start[row/runRows+2]++
	}
	for run := range runs {
		l.start[run+2] += l.start[run+1]
	}
	radius := make([]float64, n) // of the discs of D⁻¹S, which is similar to M
	for i := range n {
		l.diagonal[i], l.current[i], radius[i] = diagonal[i]/weights[i], random.NormFloat64(), math.Abs(diagonal[i])
	}
	for _, arc := range arcs {
		row, column := ends(int(arc))
		s, next := off[arc/2], &l.start[row/runRows+1]
		l.entries[*next] = runEntry{int32(row), int32(column), s / (math.Sqrt(weights[row]) * math.Sqrt(weights[column]))}
		*next++
		radius[column] += math.Abs(s)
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
	return 3*float64(len(l.diagonal)) + float64(len(l.entries)) + 100
}

// step adds a vector, and returns false once the space is invariant.
func (l *lanczos) step() bool {
	k := l.steps()
	scale, back := 1/l.lengths[k], 0.0
	if k > 0 {
		back = l.lengths[k] / l.lengths[k-1]
	}
	x, next := l.current, l.previous
	alpha := scale * l.sum(func(from, to int) float64 {
		own, out := x[from:to], next[from:to]
		for i, d := range l.diagonal[from:to] {
			out[i] = scale*d*own[i] - back*out[i]
		}
		for _, e := range l.entries[l.start[from/l.runRows]:l.start[from/l.runRows+1]] {
			next[e.row] += scale * e.value * x[e.column]
		}
		return dense.Dot(out, own)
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
	l.team.Run(len(l.sums), func(_, i int) { l.sums[i] = run(i*l.runRows, min((i+1)*l.runRows, len(l.diagonal))) })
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
