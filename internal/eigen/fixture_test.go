package eigen

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/internal/dense"
)

// blank returns a matrix of NaN whose stride is wider than its rows.
func blank(rows, cols int) dense.Matrix {
	m := matrix(rows, cols, cols+3, make([]float64, rows*(cols+3)))
	for i := range m.Data {
		m.Data[i] = math.NaN()
	}
	return m
}

// symmetric returns the matrix with the given elements for j ≤ i.
func symmetric(n int, element func(i, j int) float64) dense.Matrix {
	a := blank(n, n)
	for i := range n {
		for j := range i + 1 {
			v := element(i, j)
			row(a, i)[j], row(a, j)[i] = v, v
		}
	}
	return a
}

func gaussian(n int, rng *rand.Rand) dense.Matrix {
	return symmetric(n, func(_, _ int) float64 { return rng.NormFloat64() })
}

// withSpectrum returns a full matrix with the given eigenvalues.
func withSpectrum(n int, rng *rand.Rand, value func(i int) float64) dense.Matrix {
	a := symmetric(n, func(i, j int) float64 { return when(i == j, value(i)) })
	for range 5 {
		u, w := randoms(n, rng), make([]float64, n)
		tau := 2 / dense.Dot(u, u)
		for i := range w {
			w[i] = tau * dense.Dot(row(a, i), u)
		}
		dense.Axpy(-tau/2*dense.Dot(w, u), u, w)
		a = symmetric(n, func(i, j int) float64 { return row(a, i)[j] - u[i]*w[j] - w[i]*u[j] })
	}
	return a
}

func randoms(n int, rng *rand.Rand) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	return x
}

func when(condition bool, value float64) float64 {
	if condition {
		return value
	}
	return 0
}

// families returns matrices of order n that are hard in different ways.
func families(n int, rng *rand.Rand) map[string]dense.Matrix {
	banded := func(diagonal, coupling func(i int) float64) dense.Matrix {
		return symmetric(n, func(i, j int) float64 { return when(i == j, diagonal(i)) + when(i == j+1, coupling(i)) })
	}
	constant := func(v float64) func(int) float64 { return func(int) float64 { return v } }
	decades := func(count float64, i int) float64 { return math.Pow(10, -count*float64(i)/float64(n)) }
	wild := func(int) float64 { return rng.NormFloat64() * math.Pow(10, -18*rng.Float64()) }
	return map[string]dense.Matrix{
		"gaussian":   gaussian(n, rng),
		"zero":       banded(constant(0), constant(0)),
		"identity":   banded(constant(1), constant(0)),
		"diagonal":   banded(func(int) float64 { return float64(rng.IntN(9) - 4) }, constant(0)),
		"path":       banded(constant(0), constant(1)),
		"faint path": banded(constant(1), constant(3e-15)),
		"wilkinson":  banded(func(i int) float64 { return math.Abs(float64(i - n/2)) }, constant(1)),
		"glued": banded(func(i int) float64 { return math.Abs(float64(i%21 - 10)) },
			func(i int) float64 { return 1e-9 + when(i%21 != 0, 1) }),
		"clement":     banded(constant(0), func(i int) float64 { return math.Sqrt(float64(i * (n - i))) }),
		"wild":        banded(wild, wild),
		"ones":        symmetric(n, func(_, _ int) float64 { return 1 }),
		"star":        symmetric(n, func(i, j int) float64 { return when(j == 0 && i > 0, 1) }),
		"hamming":     symmetric(n, func(i, j int) float64 { return when(bits.OnesCount(uint(i^j)) == 2, 1) }),
		"cycle":       symmetric(n, func(i, j int) float64 { return when(i == j+1 || i == j+n-1, 1) }),
		"blocks":      symmetric(n, func(i, j int) float64 { return when(i/7 == j/7, rng.NormFloat64()) }),
		"hilbert":     symmetric(n, func(i, j int) float64 { return 1 / float64(i+j+1) }),
		"graded down": symmetric(n, func(i, j int) float64 { return rng.NormFloat64() * decades(100, i+j) }),
		"graded up":   symmetric(n, func(i, j int) float64 { return rng.NormFloat64() * decades(12, 2*n-i-j) }),
		"repeated":    withSpectrum(n, rng, func(i int) float64 { return float64(i%3 - 1) }),
		"clustered":   withSpectrum(n, rng, func(i int) float64 { return float64(i%4) + 1e-13*rng.NormFloat64() }),
		"close":       withSpectrum(n, rng, func(i int) float64 { return 1 + 1e-8*float64(i) }),
		"geometric":   withSpectrum(n, rng, func(i int) float64 { return decades(17, i) }),
	}
}

func gonumOf(a dense.Matrix) *mat.SymDense {
	s := mat.NewSymDense(a.Rows, nil)
	for i := range a.Rows {
		for j, v := range row(a, i) {
			s.SetSym(i, j, v)
		}
	}
	return s
}

// onEachLevel runs a test with the twins, and with the assembly if there is any.
func onEachLevel(t *testing.T, test func(t *testing.T)) {
	if accelerated {
		t.Run("assembly", test)
	}
	withTwins(func() { t.Run("twins", test) })
}

func withTwins(body func()) {
	defer func(was bool) { accelerated = was }(accelerated)
	accelerated = false
	body()
}
