package eigen

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// compare runs a kernel as assembly and as its twin, on equal random slices of
// the given sizes. Each slice has guard words on both sides.
func compare(t *testing.T, name string, sizes []int, kernel func(x [][]float64)) {
	t.Helper()
	const guard = 2 * lanes
	run := func() (whole [][]float64) {
		rng := rand.New(rand.NewPCG(7, uint64(sizes[0])))
		var operands [][]float64
		for _, size := range sizes {
			x := randoms(size+2*guard, rng)
			whole, operands = append(whole, x), append(operands, x[guard:][:size:size])
		}
		kernel(operands)
		return whole
	}
	got := run()
	withTwins(func() {
		for i, want := range run() {
			if !near(got[i], want, 64*roundoff*magnitude(want)) {
				t.Fatalf("%s, sizes %v: operand %d differs from the twin's", name, sizes, i)
			}
		}
	})
}

func needAssembly(t *testing.T) {
	if !accelerated {
		t.Skip("there is no assembly here")
	}
}

func TestVectorKernelsMatchTwins(t *testing.T) {
	needAssembly(t)
	for n := range 70 {
		whole := padded(n)
		compare(t, "magnitude", []int{n, 1}, func(x [][]float64) { x[1][0] = magnitude(x[0]) })
		compare(t, "rotate", []int{n, n}, func(x [][]float64) { rotate(x[0], x[1], 0.6, -0.8) })
		compare(t, "spread", []int{whole * lanes, n}, func(x [][]float64) { spread(x[0], x[1], 0.25) })
		for _, step := range []int{lanes, blockSize} {
			compare(t, "combine", []int{whole, whole * step / lanes, whole, whole}, func(x [][]float64) {
				combine(x[0], x[1], step, 0.3, x[2], -1.7, x[3])
			})
		}
		for rows := lanes; rows <= groupSize && n > 0; rows += lanes {
			compare(t, "transpose", []int{whole * groupSize, rows * (whole + 1)}, func(x [][]float64) {
				transpose(x[0], x[1], rows, whole, whole+1)
			})
		}
	}
}

func TestSweepMatchesTwin(t *testing.T) {
	needAssembly(t)
	for _, corner := range [][2]int{{0, 0}, {tileOrder, 0}, {tileOrder, tileOrder}, {2 * tileOrder, tileOrder}} {
		top, col := corner[0], corner[1]
		for _, from := range []int{top, top + lanes, top + tileOrder - 6*lanes} {
			for to := from + lanes; to <= from+6*lanes; to += lanes {
				compare(t, "sweep", []int{(to - from) * tileOrder, to, to, to, to}, func(x [][]float64) {
					sweepTile(x[0], x[1], x[2], x[3], x[4], from, to, col, top == col)
				})
			}
		}
	}
}

// secularOf makes an equation of order n out of four slices with margins.
func secularOf(n int, x [][]float64) *secular {
	e := &secular{n, x[0], x[1], x[2], x[3]}
	slices.Sort(e.poles[:n])
	for i, w := range e.weights[:n] {
		e.weights[i] = w * w
	}
	e.addLastPole()
	e.solve(0, n)
	clear(e.origins[n:])
	clear(e.offsets[n:])
	return e
}

func TestSecularKernelsMatchTwins(t *testing.T) {
	needAssembly(t)
	for n := 1; n < 70; n++ {
		size, whole := n+margin, padded(n)
		compare(t, "secular", []int{size, size, size, size, whole, whole}, func(x [][]float64) {
			e, z := secularOf(n, x), x[4]
			e.refit(z[:n], e.poles)
			clear(z[n:])
			secularVector(x[5], z, e.poles, e.origins[0], e.offsets[0])
		})
	}
}

// The vectors are only as good as the roots, which must solve the equation to a
// few roundings of its terms, whatever the range of the weights and gaps.
func TestRootsSolveHardEquations(t *testing.T) {
	exact := func(x float64) *big.Float { return big.NewFloat(x).SetPrec(400) }
	onEachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(8, 0))
		for range 400 {
			n, range10 := 1+rng.IntN(14), 15*rng.Float64()
			x := [][]float64{make([]float64, n+margin), make([]float64, n+margin), make([]float64, n+margin), make([]float64, n+margin)}
			pole := -1.0
			for i := range n {
				pole += math.Pow(10, -range10*rng.Float64())
				x[0][i], x[1][i] = pole, math.Pow(10, -range10*rng.Float64())
			}
			e := secularOf(n, x)
			for i := range n {
				root := exact(e.origins[i])
				root.Add(root, exact(e.offsets[i]))
				f, size := exact(1), 1.0
				for j := range n {
					term := exact(e.poles[j])
					term.Quo(exact(e.weights[j]), term.Sub(term, root))
					rounded, _ := term.Float64()
					f, size = f.Add(f, term), size+math.Abs(rounded)
				}
				residual, _ := f.Float64()
				if root.Cmp(exact(e.poles[i])) <= 0 || root.Cmp(exact(e.poles[i+1])) >= 0 || math.Abs(residual) > 16*roundoff*size {
					t.Fatalf("root %d of %+v leaves %.1f roundings", i, e, residual/size/roundoff)
				}
			}
		}
	})
}
