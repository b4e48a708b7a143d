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
// Y comes from a sweep of coordinate descent on the multipliers, which start from
// those of the last step. Only the upper triangles of Y and W are kept up.
type whole struct {
	problem *cuttree.Problem
	*pool
	prover
	n       int
	eigen   *eigen.Solver
	cliques cliqueFinder

	t, constant        float64
	weights, reweighed []float64
	m, x, y            []float64
	factor             dense.Matrix // X is its Gram matrix, by columns
	diagonal           []float64    // of the slack, whose other entries are reweighed
}

const (
	// t is wholeStep·√n, for weights whose rows have a length of about 1.
	wholeStep = 0.5
	// lambda is λ.
	lambda      = 1.8
	wholeSweeps = 2
	// The steps before the first round, in a round, and in one that settles.
	firstSteps  = 20
	wholeSteps  = 12
	settleSteps = 6

	wholeWindow  = 2
	wholeHorizon = 3.0
	wholeGrace   = 0
)

func matrix(rows, cols int, data []float64) dense.Matrix {
	return dense.Matrix{Rows: rows, Cols: cols, Stride: cols, Data: data}
}

func newWhole(ctx context.Context, p *cuttree.Problem, from *State, random *rand.Rand, maxMemory int64) *whole {
	n := p.NumVertices()
	w := &whole{
		problem: p, prover: prover{maxMemory: maxMemory, full: true}, n: n, eigen: eigen.NewSolver(n, nil), diagonal: make([]float64, n),
		weights: make([]float64, n*n), reweighed: make([]float64, n*n), m: make([]float64, n*n), x: make([]float64, n*n), y: make([]float64, n*n),
		factor: matrix(0, n, make([]float64, n*n)),
	}
	w.cliques = cliqueFinder{n: n, gram: w.x, random: random, along: make([]float64, n)}
	w.pool = newPool(func(u, v int) int32 { return int32(min(u, v)*n + max(u, v)) }, rowLength(p), from.dual)
	w.t = wholeStep * math.Sqrt(float64(n))
	for _, e := range p.Edges() {
		w.weights[w.entry(e.U, e.V)] = e.Weight / w.unit
	}
	if from.point != nil {
		u := from.Vectors().RawMatrix()
		for v := range n {
			row := u.Data[v*u.Stride:][:u.Cols]
			length := math.Sqrt(dense.Dot(row, row)) + 1e-30
			for k := range row {
				row[k] /= length
			}
		}
		factor := matrix(n, u.Cols, u.Data)
		dense.Gemm(nil, false, true, 1, factor, factor, 0, matrix(n, n, w.x))
	}
	w.slack()
	for i := range w.m {
		w.m[i] = w.x[i] - w.t*w.y[i]
	}
	if from.point == nil {
		w.iterate(ctx, firstSteps)
	}
	return w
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
	for ; steps > 0 && ctx.Err() == nil; steps-- {
		w.step()
	}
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
			row[i] *= root
		}
	}
	dense.Gemm(nil, true, false, 1, w.factor, w.factor, 0, matrix(n, n, w.x))
	for i := range n {
		from, to := i*n+i+1, i*n+n
		y := w.y[from:to]
		x, m, reweighed := w.x[from:to], w.m[from:to], w.reweighed[from:to]
		for j := range y {
			y[j] = 2*x[j] - m[j] - w.t*reweighed[j]
		}
	}
	for range wholeSweeps {
		w.sweep()
	}
	for i := range n {
		at := i * (n + 1)
		w.m[at] += lambda * (1 - w.x[at])
		from, to := at+1, i*n+n
		y := w.y[from:to]
		x, m, reweighed := w.x[from:to], w.m[from:to], w.reweighed[from:to]
		inverse := 1 / w.t
		for j := range y {
			reweighed[j] = (2*x[j] - m[j] - y[j]) * inverse
			m[j] += lambda * (y[j] - x[j])
			w.m[(i+1+j)*n+i] = m[j]
		}
	}
}

func (w *whole) sweep() {
	rest, y, t := w.terms, w.y, w.t
	for i := range w.rows {
		r := &w.rows[i]
		terms, sum := rest[:r.size], 0.0
		rest = rest[r.size:]
		for _, term := range terms {
			sum += float64(term.sign) * y[term.entry]
		}
		change := (sum - float64(2*r.constant+r.balance)) / (t * float64(r.size))
		if change < -r.multiplier {
			change = -r.multiplier
		}
		if change != 0 {
			r.multiplier += change
			change *= t
			for _, term := range terms {
				y[term.entry] -= change * float64(term.sign)
			}
		}
	}
}

func (w *whole) round(ctx context.Context, settle bool) float64 {
	if w.purge(wholeGrace); settle {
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

// shift returns what the slack, which is in Y, lacks of being PSD.
func (w *whole) shift() float64 {
	if values, ok := w.eigen.Decompose(matrix(w.n, w.n, w.y)); ok {
		return -w.unit * values[0] / 4
	}
	return math.NaN()
}

func (w *whole) prove(ctx context.Context, target float64, insist bool) *Outcome {
	if !insist && !(w.estimate()+float64(w.n)*w.shift() < target) {
		return nil
	}
	dual := w.dual(resolution(w.problem))
	w.slack()
	return w.seal(ctx, w.problem, dual, w.diagonal, w.unit, max(w.shift(), 0)*1.001+1e-12*w.unit, true)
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
