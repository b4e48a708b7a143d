package lowrank

import (
	"context"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/approach"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/eigen"
	"github.com/bramble-sdp/bramble/internal/kernel"
)

// spectrum is what is known of the low end of the slack's eigenvalues, relative to
// diagonal weights D. Every number in it is a Ritz value, so the truth is lower.
type spectrum struct {
	weights []float64
	trace   float64 // D•X

	axes  dense.Matrix // the principal axes of the factor, as rows, the longest first
	sizes []float64    // the share of each in the trace
	live  int          // how many have not vanished

	least   float64
	blur    float64   // the mean size of the Ritz values on the factor, weighted by the axes
	outside []float64 // of the probes, which are orthogonal to the live axes; ascending
}

// A column has vanished once its share of the trace is under vanishedShare of the
// error, and under faintShare of the mean. Under roundingShare it is only noise.
const (
	vanishedShare = 1e-3
	faintShare    = 1e-3
	roundingShare = 1e-13
)

func (s *Solver) vanishing() float64 {
	return max(min(vanishedShare*s.error, faintShare/float64(s.rank)), roundingShare)
}

// examine finds the least Ritz value on the span of the factor, where the slack
// is nearly singular, and then probes the rest of the space.
func (s *Solver) examine(ctx context.Context) *spectrum {
	sp := &spectrum{outside: []float64{0}}
	sp.weights, sp.trace = s.slackWeights()
	u, image := s.factor(), matrix(s.vertices, s.rank, s.trial)
	s.weigh(sp.weights, u, image)
	sp.sizes, sp.axes = s.diagonalise(u, image, -1/sp.trace)
	if sp.sizes == nil {
		sp.least = math.NaN()
		return sp
	}
	for k := range sp.sizes {
		sp.sizes[k] = -sp.sizes[k]
		if k == 0 || sp.sizes[k] > s.vanishing() {
			sp.live++
		}
	}
	// U times the transpose of basis is orthonormal under D.
	basis := matrix(sp.live, s.rank, nil)
	for k := range sp.live {
		dense.Axpy(1/math.Sqrt(sp.sizes[k]*sp.trace), row(sp.axes, k), row(basis, k))
	}
	s.applySlack(u, image, nil)
	projected := congruent(basis, s.inner(u, image))
	for k := range sp.live {
		sp.blur += sp.sizes[k] * math.Sqrt(dense.Dot(row(projected, k), row(projected, k)))
	}
	if values, _ := eigenpairs(projected); values != nil {
		sp.least = values[0]
	}
	if ctx.Err() == nil && sp.live < s.vertices {
		s.probe(ctx, sp, basis)
		sp.least = min(sp.least, sp.outside[0])
	}
	return sp
}

// slackWeights returns the diagonal by which the slack is lifted. Where a length is
// fixed, the slack's diagonal may vanish, and its errors follow the costs instead.
func (s *Solver) slackWeights() (weights []float64, trace float64) {
	const strengthShare = 0.05
	diagonal := make([]float64, s.vertices)
	dense.Axpy(0.5, s.multiple, diagonal)
	weights = approach.LiftWeights(diagonal, s.x)
	for v, inverse := range s.inverseSquare {
		if inverse > 0 {
			weights[v] += strengthShare * s.strength[v]
		}
	}
	return weights, max(dense.Dot(weights, s.x), math.SmallestNonzeroFloat32)
}

// applySlack sets out = S·v, or what finish makes of each row of 2·S·v.
func (s *Solver) applySlack(v, out dense.Matrix, finish func(vertex int, twice, own, out []float64)) {
	run := len(s.tasks.scratch[0].sums) / v.Cols
	s.Team.Run(len(s.tasks.rows)-1, func(worker, task int) {
		sums := s.tasks.scratch[worker].sums
		for from, end := s.tasks.rows[task], s.tasks.rows[task+1]; from < end; from += run {
			to := min(from+run, end)
			kernel.Sums(v.Data, v.Cols, s.start[from:to+1], s.arcs, s.slope, sums)
			for i := from; i < to; i++ {
				twice, own, result := sums[(i-from)*v.Cols:][:v.Cols], row(v, i), row(out, i)
				if finish != nil {
					finish(i, twice, own, result)
					continue
				}
				for k, x := range own {
					result[k] = (twice[k] + s.multiple[i]*x) / 2
				}
			}
		}
	})
	s.work += arcTime(v.Cols)*float64(len(s.arcs)) + float64(len(v.Data))
}

// weigh sets out = D·v.
func (s *Solver) weigh(weights []float64, v, out dense.Matrix) {
	s.eachRun(func(_, _, from, to int) {
		clear(out.Data[from*out.Stride : to*out.Stride])
		for i := from; i < to; i++ {
			dense.Axpy(weights[i], row(v, i), row(out, i))
		}
	})
}

// inner returns aᵀb.
func (s *Solver) inner(a, b dense.Matrix) dense.Matrix {
	product := matrix(a.Cols, b.Cols, nil)
	dense.Gemm(s.Team, true, false, 1, a, b, 0, product)
	return product
}

// diagonalise returns the eigenpairs of scale·aᵀb, which is symmetric.
func (s *Solver) diagonalise(a, b dense.Matrix, scale float64) ([]float64, dense.Matrix) {
	product := s.inner(a, b)
	dense.Symmetrize(product.Rows, scale, product.Data, 0, product.Data)
	return eigenpairs(product)
}

// congruent returns b·a·bᵀ, for an a that is symmetric but for rounding.
func congruent(b, a dense.Matrix) dense.Matrix {
	half, whole := matrix(b.Rows, a.Cols, nil), matrix(b.Rows, b.Rows, nil)
	dense.Gemm(nil, false, false, 1, b, a, 0, half)
	dense.Gemm(nil, false, true, 1, half, b, 0, whole)
	dense.Symmetrize(whole.Rows, 1, whole.Data, 0, whole.Data)
	return whole
}

// eigenpairs returns the eigenvalues, ascending, and their vectors as rows. The
// values are nil if the matrix is not finite.
func eigenpairs(a dense.Matrix) ([]float64, dense.Matrix) {
	solver, vectors := eigen.NewSolver(a.Rows, nil), matrix(a.Rows, a.Rows, nil)
	values, ok := solver.Decompose(a)
	if !ok {
		return nil, vectors
	}
	values = slices.Clone(values)
	solver.Vectors(0, a.Rows, vectors)
	return values, vectors
}
