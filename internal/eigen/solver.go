// Package eigen finds the eigenvalues and eigenvectors of dense symmetric matrices.
package eigen

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/par"
)

// Solver is the work space for matrices of one order.
type Solver struct {
	n            int
	values, work []float64
	columns      dense.Matrix
}

const workPerRow = 66

// NewSolver returns a Solver for order n. A nil team is one thread.
func NewSolver(n int, _ *par.Team) *Solver {
	return &Solver{n: n, values: make([]float64, n), work: make([]float64, workPerRow*n+1)}
}

// Memory returns the bytes that a Solver of order n holds.
func Memory(n int) int64 { return 8 * (workPerRow + 1) * int64(n) }

// Time predicts the nanoseconds that one core takes for Decompose and half of the Vectors.
func Time(n int) float64 { return 2 * math.Pow(float64(n), 3) }

// Decompose returns the eigenvalues of a in ascending order, or false if a is
// not finite. It may overwrite a.
func (s *Solver) Decompose(a dense.Matrix) ([]float64, bool) {
	for i := range s.n {
		for _, v := range a.Data[i*a.Stride:][:s.n] {
			if v-v != 0 {
				return nil, false
			}
		}
	}
	s.columns = a
	ok := gonum.Implementation{}.Dsyev(lapack.EVCompute, blas.Upper, s.n, a.Data, max(1, a.Stride), s.values, s.work, len(s.work))
	return s.values, ok
}

// Vectors writes eigenvectors from..to-1 of the last Decompose as the rows of dst.
func (s *Solver) Vectors(from, to int, dst dense.Matrix) {
	for i := range to - from {
		for j := range s.n {
			dst.Data[i*dst.Stride+j] = s.columns.Data[j*s.columns.Stride+from+i]
		}
	}
}
