package eigen

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/par"
)

func decompose(t *testing.T, s *Solver, a dense.Matrix) (values []float64, vectors dense.Matrix) {
	t.Helper()
	values, ok := s.Decompose(a)
	if !ok {
		t.Fatal("a finite matrix was refused")
	}
	vectors = blank(a.Rows, a.Rows)
	s.Vectors(0, a.Rows, vectors)
	return slices.Clone(values), vectors
}

// check holds the values, residuals and orthogonality to a few roundings.
func check(t *testing.T, name string, s *Solver, a dense.Matrix) {
	t.Helper()
	n := a.Rows
	values, vectors := decompose(t, s, a)
	// gonum panics on extreme scales, so it gets a matrix of norm near 1,
	// without the elements that are far below rounding.
	_, exponent := math.Frexp(mat.Norm(gonumOf(a), 1))
	tame := symmetric(n, func(i, j int) float64 {
		v := math.Ldexp(row(a, i)[j], -exponent)
		return when(math.Abs(v) > 1e-30, v)
	})
	var oracle mat.EigenSym
	if !oracle.Factorize(gonumOf(tame), false) {
		t.Fatalf("%s: gonum failed", name)
	}
	want := oracle.Values(nil)
	floats.Scale(math.Ldexp(1, exponent), want)
	norm := max(-want[0], want[n-1])
	images, gram := blank(n, n), blank(n, n)
	dense.Gemm(nil, false, false, 1, vectors, a, 0, images)
	dense.Gemm(nil, false, true, 1, vectors, vectors, 0, gram)
	var distance, residual, skew float64
	for i := range n {
		distance = max(distance, math.Abs(values[i]-want[i]))
		for j, v := range row(vectors, i) {
			residual = max(residual, math.Abs(row(images, i)[j]-values[i]*v))
			skew = max(skew, math.Abs(row(gram, i)[j]-when(i == j, 1)))
		}
		if !math.IsNaN(vectors.Data[i*vectors.Stride+n]) {
			t.Fatalf("%s: wrote beyond row %d", name, i)
		}
	}
	limit := float64(40+n) * roundoff
	if good := distance <= limit*norm && residual <= limit*norm && skew <= limit; !good || !slices.IsSorted(values) {
		t.Errorf("%s of order %d: values off by %.1f roundings, residual %.1f, orthogonality %.1f, sorted %v",
			name, n, distance/norm/roundoff, residual/norm/roundoff, skew/roundoff, slices.IsSorted(values))
	}
}

func TestFamilies(t *testing.T) {
	orders := []int{47, 48, 49, 64, 97, 128, 133}
	for n := 1; n <= 34; n++ {
		orders = append(orders, n)
	}
	if os.Getenv("BRAMBLE_SLOW") != "" {
		orders = append(orders, 256, 257, 530)
	}
	onEachLevel(t, func(t *testing.T) {
		for _, n := range orders {
			s := NewSolver(n, nil)
			for name, a := range families(n, rand.New(rand.NewPCG(1, uint64(n)))) {
				check(t, name, s, a)
			}
		}
	})
}

func TestScales(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for _, n := range []int{1, 5, 40} {
		for _, scale := range []float64{1e-300, 1e-150, 1e-20, 1e20, 1e150, 1e300} {
			a := symmetric(n, func(_, _ int) float64 { return scale * rng.NormFloat64() })
			check(t, fmt.Sprint("scale ", scale), NewSolver(n, nil), a)
		}
	}
}

func TestEndsOfTheFloatingPointRange(t *testing.T) {
	s := NewSolver(2, nil)
	for _, v := range []float64{math.SmallestNonzeroFloat64, 0x1p1023} {
		values, _ := decompose(t, s, symmetric(2, func(i, j int) float64 { return when(i != j, v) }))
		if math.Abs(values[0]/v+1)+math.Abs(values[1]/v-1) > 8*roundoff {
			t.Errorf("got %v, want ±%v", values, v)
		}
	}
	if _, ok := s.Decompose(symmetric(2, func(_, _ int) float64 { return math.MaxFloat64 })); ok {
		t.Error("an eigenvalue that overflows was accepted")
	}
}

func TestOrderZero(t *testing.T) {
	if values, _ := decompose(t, NewSolver(0, nil), dense.Matrix{}); len(values) != 0 {
		t.Error(values)
	}
}

func TestRefusesWhatIsNotFinite(t *testing.T) {
	onEachLevel(t, func(t *testing.T) {
		const n = 11
		s, rng := NewSolver(n, nil), rand.New(rand.NewPCG(3, 0))
		for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
			for at := range n * n {
				a := gaussian(n, rng)
				row(a, at/n)[at%n] = bad
				if _, ok := s.Decompose(a); ok {
					t.Fatalf("accepted %v at %d", bad, at)
				}
			}
		}
		check(t, "after a refusal", s, gaussian(n, rng))
	})
}

func TestRangesAgreeWithTheWhole(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 0))
	for _, n := range []int{6, 23, 70} {
		s := NewSolver(n, nil)
		for name, a := range families(n, rng) {
			_, whole := decompose(t, s, a)
			for range 6 {
				from := rng.IntN(n + 1)
				part := blank(rng.IntN(n+1-from), n)
				s.Vectors(from, from+part.Rows, part)
				for i := range part.Rows {
					if !near(row(part, i), row(whole, from+i), 32*roundoff) {
						t.Fatalf("%s of order %d: vector %d differs in a range from %d", name, n, from+i, from)
					}
				}
			}
		}
	}
}

func near(x, y []float64, tolerance float64) bool {
	return slices.EqualFunc(x, y, func(a, b float64) bool { return math.Abs(a-b) <= tolerance })
}

func TestNeitherTeamNorHistoryChangesABit(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	rng := rand.New(rand.NewPCG(5, 0))
	for _, n := range []int{70, 261, 731} {
		a := gaussian(n, rng)
		check(t, "gaussian", NewSolver(n, nil), a)
		wantValues, wantVectors := decompose(t, NewSolver(n, nil), a)
		for _, threads := range []int{2, 3} {
			team := par.NewTeam(threads)
			s := NewSolver(n, team)
			decompose(t, s, symmetric(n, func(i, j int) float64 { return float64(i * j % 5) }))
			values, vectors := decompose(t, s, a)
			team.Close()
			for i := range n {
				if values[i] != wantValues[i] || !slices.Equal(row(vectors, i), row(wantVectors, i)) {
					t.Fatalf("order %d on %d threads: pair %d differs", n, threads, i)
				}
			}
		}
	}
}

func TestAllocatesNothing(t *testing.T) {
	const n = 100
	s, a, dst := NewSolver(n, nil), gaussian(n, rand.New(rand.NewPCG(6, 0))), blank(n/2, n)
	if count := testing.AllocsPerRun(5, func() { s.Decompose(a); s.Vectors(0, n/2, dst) }); count != 0 {
		t.Errorf("%v allocations", count)
	}
}

func TestMemoryIsWhatNewSolverTakes(t *testing.T) {
	const n = 500
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	s := NewSolver(n, nil)
	runtime.ReadMemStats(&after)
	runtime.KeepAlive(s)
	if ratio := float64(after.TotalAlloc-before.TotalAlloc) / float64(Memory(n)); math.Abs(ratio-1) > 0.02 {
		t.Errorf("it took %.3f times the prediction", ratio)
	}
}
