package planes

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/bramble-sdp/bramble/internal/cuttree"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/eigen"
)

// whole solves the semidefinite relaxation on the whole matrix, by the splitting
// of Douglas and Rachford. One step is
//
//	X = the PSD part of M
//	Y = the nearest point to 2X − M − t·W that meets the diagonal and the inequalities
//	M = M + λ(Y − X)
//
// Y comes from sweeps of coordinate descent on the multipliers, which start from
// those of the last step. Distances are those of DXD, for a diagonal D that grows
// with the weight at a vertex. That keeps a hub, as every QUBO has, in step with the rest.
type whole struct {
	problem *cuttree.Problem
	*pool
	prover
	n       int
	eigen   *eigen.Solver
	cliques cliqueFinder

	d, inverse []float64 // D, and its inverse
	// Of these squares, only the upper triangles are kept up. Pushed is how far the
	// weights under the multipliers move each entry.
	weights, reweighed, pushed, y []float64
	// M is kept as DMD. X is the Gram matrix of the columns of factor.
	m, x   []float64
	factor dense.Matrix

	diagonal []float64 // of the slack, whose other entries are reweighed
	constant float64   // of the inequalities
}

const (
	// t is wholeStep times the size of X over that of the weights.
	wholeStep = 2.0
	// lambda is λ.
	lambda      = 1.7
	wholeSweeps = 2
	// D is the length of the weights at a vertex, plus dFloor, to the power of evening.
	evening = 0.5
	dFloor  = 0.1
	// The steps in a round, and in one that settles.
	wholeSteps  = 12
	settleSteps = 6

	wholeWindow  = 2
	wholeHorizon = 3.0
)

func matrix(rows, cols int, data []float64) dense.Matrix {
	return dense.Matrix{Rows: rows, Cols: cols, Stride: cols, Data: data}
}

func newWhole(ctx context.Context, p *cuttree.Problem, from *State, random *rand.Rand, maxMemory int64) *whole {
	if from.point == nil { // start from the plain relaxation
		plain := new(State)
		newThin(ctx, p, from, random, maxMemory).save(plain)
		from = plain
	}
	n, unit := p.NumVertices(), rowLength(p)
	square := func() []float64 { return make([]float64, n*n) }
	w := &whole{
		problem: p, prover: prover{maxMemory: maxMemory, full: true}, n: n, eigen: eigen.NewSolver(n, nil), diagonal: make([]float64, n),
		weights: square(), reweighed: square(), pushed: square(), m: square(), x: square(), y: square(), factor: matrix(0, n, square()),
	}
	w.cliques = cliqueFinder{n: n, gram: w.x, random: random, along: make([]float64, n)}
	w.d, w.inverse = scaling(p, unit)
	vectors := matrix(n, from.rank, from.Vectors().RawMatrix().Data)
	dense.Gemm(nil, false, true, 1, vectors, vectors, 0, matrix(n, n, w.x))
	w.normalise()

	// The step t balances X against the weights, both scaled by D.
	var primal, dual float64
	for at, x := range w.x {
		scaled := x * w.d[at/n] * w.d[at%n]
		primal += scaled * scaled
	}
	for _, e := range p.Edges() {
		w.weights[e.U*n+e.V] = e.Weight / unit
		scaled := e.Weight / unit * w.inverse[e.U] * w.inverse[e.V]
		dual += 2 * scaled * scaled
	}
	t, steps := wholeStep*math.Sqrt(primal/dual), make([]float32, n*n)
	for at := range steps {
		product := w.inverse[at/n] * w.inverse[at%n]
		steps[at] = float32(t * product * product)
	}
	w.pool = newPool(func(u, v int) int32 { return int32(min(u, v)*n + max(u, v)) }, unit, steps, from.dual)
	w.slack()
	for at := range w.m {
		w.m[at] = (w.x[at] - float64(steps[at])*w.y[at]) * w.d[at/n] * w.d[at%n]
	}
	return w
}

// normalise gives X a unit diagonal, which makes what is read off it far steadier.
func (w *whole) normalise() {
	shrink := make([]float64, w.n)
	for v := range shrink {
		shrink[v] = 1 / math.Sqrt(w.x[v*(w.n+1)]+1e-30)
	}
	for v, own := range shrink {
		row := w.x[v*w.n:][:w.n]
		for u := range row {
			row[u] *= own * shrink[u]
		}
	}
}

// scaling returns D and its inverse, with a geometric mean of 1.
func scaling(p *cuttree.Problem, unit float64) (d, inverse []float64) {
	d, inverse = make([]float64, p.NumVertices()), make([]float64, p.NumVertices())
	mean := 0.0
	for v := range d {
		_, weights := p.Neighbors(v)
		d[v] = evening * math.Log(dFloor+math.Sqrt(dense.Dot(weights, weights))/unit)
		mean += d[v] / float64(len(d))
	}
	for v, logarithm := range d {
		d[v], inverse[v] = math.Exp(logarithm-mean), math.Exp(mean-logarithm)
	}
	return d, inverse
}

// slack sets Y to the weights under the multipliers, with the diagonal that makes
// its product with X vanish there.
func (w *whole) slack() {
	copy(w.reweighed, w.weights)
	w.constant = w.reweigh(w.reweighed)
	dense.Symmetrize(w.n, 2, w.reweighed, 0, w.y)
	for v := range w.n {
		w.diagonal[v] = -dense.Dot(w.y[v*w.n:][:w.n], w.x[v*w.n:])
		w.y[v*(w.n+1)] = w.diagonal[v]
	}
}

// pace keeps a call near a second on the largest problems, and whole on small ones.
func (w *whole) pace() pace {
	return pace{call: min(max(1<<27/(w.n*w.n*w.n), 2), 40), window: wholeWindow, horizon: wholeHorizon}
}

func (w *whole) iterate(ctx context.Context, steps int) {
	for at, weight := range w.reweighed {
		w.pushed[at] = weight * float64(w.steps[at])
	}
	for ; steps > 0 && ctx.Err() == nil; steps-- {
		w.step()
	}
	w.normalise()
}

func (w *whole) step() {
	n := w.n
	values, ok := w.eigen.Decompose(matrix(n, n, w.m))
	if !ok {
		return
	}
	first, _ := slices.BinarySearch(values, math.SmallestNonzeroFloat64)
	w.factor.Rows = n - first
	w.eigen.Vectors(first, n, w.factor)
	for k, value := range values[first:] {
		row, root := w.factor.Data[k*n:][:n], math.Sqrt(value)
		for i := range row {
			row[i] *= root * w.inverse[i]
		}
	}
	dense.Gemm(nil, true, false, 1, w.factor, w.factor, 0, matrix(n, n, w.x))
	for i := range n {
		from, to := i*n+i+1, i*n+n
		y, own := w.y[from:to], w.inverse[i]
		x, m, pushed, inverse := w.x[from:to], w.m[from:to], w.pushed[from:to], w.inverse[i+1:][:len(y)]
		for j := range y {
			reflected := 2*x[j] - m[j]*own*inverse[j]
			y[j], pushed[j] = reflected-pushed[j], reflected
		}
	}
	for range wholeSweeps {
		w.sweep()
	}
	for i := range n {
		at, own := i*(n+1), lambda*w.d[i]
		w.m[at] += own * w.d[i] * (1 - w.x[at])
		from, to := at+1, i*n+n
		y := w.y[from:to]
		x, m, pushed, d := w.x[from:to], w.m[from:to], w.pushed[from:to], w.d[i+1:][:len(y)]
		for j := range y {
			pushed[j] -= y[j]
			m[j] += own * d[j] * (y[j] - x[j])
			w.m[(i+1+j)*n+i] = m[j]
		}
	}
}

func (w *whole) sweep() {
	rest, y := w.terms, w.y
	for i := range w.rows {
		r := &w.rows[i]
		terms, sum := rest[:r.size], 0.0
		rest = rest[r.size:]
		for _, t := range terms {
			sum += float64(t.sign) * y[t.entry]
		}
		change := (sum - float64(2*r.constant+r.balance)) * float64(r.ease)
		if change < -r.multiplier {
			change = -r.multiplier
		}
		if change != 0 {
			r.multiplier += change
			for _, t := range terms {
				y[t.entry] -= change * float64(t.move)
			}
		}
	}
}

func (w *whole) round(ctx context.Context, settle bool) float64 {
	if w.purge(0); settle {
		w.iterate(ctx, settleSteps)
	} else {
		w.cliques.separate(ctx, w.pool)
		w.iterate(ctx, wholeSteps)
	}
	return w.estimate()
}

// estimate returns the bound that the slack would give, were it PSD.
func (w *whole) estimate() float64 {
	w.slack()
	total := w.constant
	for v, d := range w.diagonal {
		total += d / 4
		for _, weight := range w.reweighed[v*w.n+v : v*w.n+w.n] {
			total += weight / 2
		}
	}
	return w.problem.Constant + w.unit*total
}

// lack returns the multiple of D² that makes the slack PSD. It takes the slack from
// Y, and spoils that.
func (w *whole) lack() float64 {
	for i, own := range w.inverse {
		row := w.y[i*w.n:][:w.n]
		for j, inverse := range w.inverse {
			row[j] *= own * inverse
		}
	}
	if values, ok := w.eigen.Decompose(matrix(w.n, w.n, w.y)); ok {
		return -w.unit * values[0] / 4
	}
	return math.NaN()
}

func (w *whole) prove(ctx context.Context, target float64, insist bool) *Outcome {
	if !insist && !(w.estimate()+dense.Dot(w.d, w.d)*w.lack() < target) {
		return nil
	}
	dual, shares := w.dual(resolution(w.problem)), make([]float64, w.n)
	for v, d := range w.d {
		shares[v] = d * d
	}
	w.slack()
	return w.seal(ctx, w.problem, dual, w.diagonal, shares, w.unit, max(w.lack(), 0)*1.001+1e-12*w.unit, true)
}

func (w *whole) save(s *State) {
	s.dual, s.rank = w.dual(resolution(w.problem)), max(w.factor.Rows, 1)
	s.point = make([]float32, w.n*s.rank)
	for k := range w.factor.Rows {
		for v, x := range w.factor.Data[k*w.n:][:w.n] {
			s.point[v*s.rank+k] = float32(x)
		}
	}
}

// pair takes two vertices that are undecided, and that each hold much of the
// objective. A merged vertex holds more still, so branchings tend to build on it.
func (w *whole) pair() [2]int32 {
	pull := make([]float64, w.n)
	for _, e := range w.problem.Edges() {
		held := -e.Weight * w.x[w.entry(e.U, e.V)]
		pull[e.U] += held
		pull[e.V] += held
	}
	for u, held := range pull {
		pull[u] = math.Pow(max(held/w.unit, 1e-9), pullPower)
	}
	best, pair := -1.0, [2]int32{0, 1}
	for u := range w.n {
		for v := u + 1; v < w.n; v++ {
			if score := max(1-math.Abs(w.x[u*w.n+v]), 1e-3) * pull[u] * pull[v]; score > best {
				pair, best = [2]int32{int32(u), int32(v)}, score
			}
		}
	}
	return pair
}

const pullPower = 2.0
