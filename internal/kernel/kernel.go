// Package kernel holds the inner loops of the first-order methods. A factor is
// row-major, and its rank is a multiple of Step.
//
// Each kernel is AVX2 or NEON assembly where the processor has it, and else its
// twin in Go. The two agree to within rounding. Indices are trusted.
package kernel

import "github.com/bramble-sdp/bramble/internal/memory"

// Step divides every rank.
const Step = 8

// Pair is the two rows of an entry.
type Pair struct{ I, J int32 }

// PairStep divides every number of pairs or entries that a kernel is given.
const PairStep = 4

// Dots sets out[e] to the inner product of the rows of pair e.
func Dots(u []float64, rank int, pairs []Pair, out []float64) {
	if out = out[:len(pairs)]; accelerated && len(pairs) > 0 {
		dotsAsm(&u[0], 8*rank, &pairs[0], &out[0], len(pairs))
	} else {
		dotsGo(u, rank, pairs, out)
	}
}

// Arc leads to a row, with the weight of an entry.
type Arc struct{ Row, Entry int32 }

// widestPanel is how many columns Sums can keep in registers.
const widestPanel = 48

// Sums sets row i of out to the weighted sum of the rows of u that the arcs
// from start[i] to start[i+1] lead to.
func Sums(u []float64, rank int, start []int32, arcs []Arc, weights, out []float64) {
	rows := len(start) - 1
	if out = out[:rows*rank]; !accelerated || start[0] == start[rows] {
		sumsGo(u, rank, start, arcs, weights, out)
		return
	}
	for from, panels := 0, (rank+widestPanel-1)/widestPanel; panels > 0; panels-- {
		width := (rank - from) / Step / panels * Step
		sumsAsm(&u[from], 8*rank, &start[0], rows, &arcs[0], &weights[0], &out[from], width)
		from += width
	}
}

// Terms is the objective entry by entry: at x, an entry adds
//
//	Cost·x + ½ Penalty·d²,  where d leads from x − Shift to the range
type Terms struct {
	Cost, Lower, Upper, Shift, Penalty []float64
}

// Penalise returns the sum of the terms from one entry to before another, and
// stores the derivative of each.
func (t *Terms) Penalise(x, slope []float64, from, to int) float64 {
	if accelerated && from < to {
		_, _ = x[to-1], slope[to-1]
		return penaliseAsm(t, &x[0], &slope[0], from, to)
	}
	return t.penaliseGo(x, slope, from, to)
}

// Rows is a run of rows of the factor, with what belongs to each.
type Rows struct {
	U     []float64
	Scale []float32 // of each element; see the preconditioner

	// InverseSquare is 1 over the squared length that a row must keep, or else 0.
	InverseSquare []float64
	Rank          int
}

// Move sets moved to U + step·Scale∘direction, restores the lengths that must be
// kept, and stores each squared length.
func (r *Rows) Move(step float64, direction []float32, moved, squares []float64) {
	if accelerated {
		_, _, _ = direction[len(r.U)-1], moved[len(r.U)-1], squares[len(r.InverseSquare)-1]
		moveAsm(r, step, &direction[0], &moved[0], &squares[0])
	} else {
		r.moveGo(step, direction, moved, squares)
	}
}

// Finish turns sums into a scaled gradient, and stores its change from old. To
// the sum of a free row it adds 2·slope times the row. To another it adds the
// multiple of the row that makes it tangent. It stores each such multiple.
func (r *Rows) Finish(sums, slope, multiple []float64, old, gradient, change []float32) {
	if n, rows := len(r.U)-1, len(r.InverseSquare)-1; accelerated {
		_, _, _, _, _, _ = sums[n], slope[rows], multiple[rows], old[n], gradient[n], change[n]
		finishAsm(r, &sums[0], &slope[0], &multiple[0], &old[0], &gradient[0], &change[0])
	} else {
		r.finishGo(sums, slope, multiple, old, gradient, change)
	}
}

// Basis is how many vectors Project and Combine take at once.
const Basis = 8

// Vectors is Basis vectors that lie Stride apart in one array.
type Vectors struct {
	Data   []float32
	Stride int
}

// NewVectors returns zero vectors of n elements, which start in different sets of the cache.
func NewVectors(n int) Vectors {
	stride := n/1024*1024 + 1024 + 112
	return Vectors{Data: memory.Make[float32](Basis * stride), Stride: stride}
}

// Project adds to out the inner products of g with each vector, from the given
// element on, and then with itself. The length of g is a multiple of Step.
func (v Vectors) Project(from int, g []float32, out *[Basis + 1]float64) {
	var products [Basis + 1]float32
	if data := v.Data[from : from+(Basis-1)*v.Stride+len(g)]; accelerated {
		projectAsm(&data[0], 4*v.Stride, &g[0], len(g), &products)
	} else {
		projectGo(data, v.Stride, g, &products)
	}
	for k, p := range products {
		out[k] += float64(p)
	}
}

// Combine sets out to the combination of the vectors, from the given element on,
// and then of g. Out may be one of them.
func (v Vectors) Combine(from int, g []float32, weights *[Basis + 1]float32, out []float32) {
	if data, out := v.Data[from:from+(Basis-1)*v.Stride+len(g)], out[:len(g)]; accelerated {
		combineAsm(&data[0], 4*v.Stride, &g[0], len(g), weights, &out[0])
	} else {
		combineGo(data, v.Stride, g, weights, out)
	}
}
