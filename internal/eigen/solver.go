package eigen

import (
	"math"

	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/par"
)

// roundoff is the largest relative error of one operation.
const roundoff = 0x1p-53

// Solver is the work space for matrices of one order. One goroutine at a time
// may use it.
type Solver struct {
	n           int
	reduction   reduction
	tree        tree
	reflections reflections
	decomposed  bool
}

// NewSolver returns a Solver for order n. A nil team is one thread.
func NewSolver(n int, team *par.Team) *Solver {
	s := new(Solver)
	s.init(n, team, &space{})
	return s
}

// Memory returns the bytes that a Solver of order n holds.
func Memory(n int) int64 {
	counter := space{countOnly: true}
	new(Solver).init(n, nil, &counter)
	return counter.bytes
}

// Time predicts the nanoseconds that one core takes for Decompose and half of
// the Vectors. It is fitted to BenchmarkOrders on a Zen 3 core with AVX2.
func Time(n int) float64 {
	x := float64(n)
	return 100 + x*(400+x*(11+x*0.078))
}

func (s *Solver) init(n int, team *par.Team, from *space) {
	s.n = n
	// The stages use this one after another.
	shared := from.floats(max(triangleSize(n), halvesSize(n), reflectionsSize(n)))
	s.reflections.init(n, team, shared, from)
	s.reduction.init(n, team, shared, from)
	s.tree.init(n, team, shared, from)
}

// Decompose returns the eigenvalues of a in ascending order. They are valid
// until the next Decompose. Both triangles of a must be filled, and it is only
// read. It returns false if a is not finite, or an eigenvalue overflows.
func (s *Solver) Decompose(a dense.Matrix) ([]float64, bool) {
	if a.Rows != s.n || a.Cols != s.n {
		panic("eigen: the matrix is not of the solver's order")
	}
	s.decomposed = false
	var largest float64
	for i := range s.n {
		largest = max(largest, magnitude(row(a, i)))
	}
	if !finite(largest) {
		return nil, false
	}
	if s.n > 0 {
		// A power of two brings the entries near 1, so that their squares are
		// safe. It and its reciprocal must be finite.
		const widest = 1022
		_, exponent := math.Frexp(largest)
		scale := math.Ldexp(1, -min(max(exponent, -widest), widest))
		s.reduction.load(a, scale)
		s.reduction.run(roundoff*largest*scale, s.tree.values, s.tree.couplings, &s.reflections)
		s.tree.solve()
		for i, value := range s.tree.values {
			s.tree.values[i] = value / scale
		}
	}
	if !finite(magnitude(s.tree.values)) {
		return nil, false
	}
	s.decomposed = true
	return s.tree.values, true
}

// Vectors writes orthonormal eigenvectors from..to-1 of the last Decompose as
// the rows of dst, which is (to-from)×n. It may be called more than once.
func (s *Solver) Vectors(from, to int, dst dense.Matrix) {
	switch {
	case !s.decomposed:
		panic("eigen: Vectors needs a Decompose that succeeded")
	case from < 0 || to > s.n || dst.Rows != to-from || from > to || from < to && dst.Cols != s.n:
		panic("eigen: the range of vectors does not agree with the shapes")
	case from < to:
		s.tree.vectors(from, dst)
		s.reflections.apply(dst)
	}
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
