package robust

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/bramble-sdp/bramble/core/internal/block"
)

// fixture is a random program with its ExactDS started on the central path.
type fixture struct {
	*ExactDS
	random *rand.Rand
	start  *point
	a      *mat.Dense
}

// forRandomPrograms runs a test on seeded programs of several sizes. Their fronts
// are so small that most would be eliminated afresh, so each program runs again
// with rank-one changes wherever they can be made.
func forRandomPrograms(t *testing.T, test func(t *testing.T, f *fixture)) {
	run := func(name string, seed int, generate func(*rand.Rand) *block.Program) {
		for _, rankOne := range []bool{false, true} {
			t.Run(fmt.Sprintf("%s, rank one %t", name, rankOne), func(t *testing.T) {
				random := rand.New(rand.NewPCG(uint64(seed), 2))
				f := newFixture(t, newProgram(generate(random)))
				f.random, f.a = random, denseConstraints(f.program)
				if rankOne {
					f.plan.preferRankOne()
				}
				test(t, f)
			})
		}
	}
	for seed, nodes := range []int{1, 2, 5, 9, 16} {
		run(fmt.Sprintf("%d nodes", nodes), seed, func(random *rand.Rand) *block.Program { return randomProgram(random, nodes) })
	}
	run("linear", 5, func(random *rand.Rand) *block.Program { return bandLP(random, 36, 9) })
}

func newFixture(t testing.TB, p *program) *fixture {
	f := &fixture{ExactDS: newExactDS(p, practicalParameters(p)), start: p.newPoint()}
	first, err := newNewton(f.ExactDS).start(t.Context(), f.start)
	must(t, err)
	must(t, f.Initialize(t.Context(), f.start, (1-f.epsT)*first))
	return f
}

// randomChange returns a few random blocks, or none.
func (f *fixture) randomChange() *change {
	c, share := &change{}, f.random.Float64()/2
	for _, i := range f.all.blocks {
		if f.random.Float64() < share {
			c.blocks = append(c.blocks, i)
		}
	}
	f.tree.findPaths(c)
	return c
}

// denseConstraints returns A, read from the source program.
func denseConstraints(p *program) *mat.Dense {
	a := mat.NewDense(len(p.b), len(p.c), nil)
	for i, factor := range p.tree.factors {
		v := &p.blocks[i]
		_, terms, _ := readFactor(p.source, int(factor))
		for _, t := range terms {
			a.Set(int(p.tree.position[t.Row]), v.at+int(t.I)*v.order+int(t.J), t.Value)
			a.Set(int(p.tree.position[t.Row]), v.at+int(t.J)*v.order+int(t.I), t.Value)
		}
	}
	return a
}

// denseBarrier is the barrier at one x, from the textbook formulas.
type denseBarrier struct {
	gradient *mat.VecDense
	root     *mat.Dense // H^{-1/2}, from scaled to primal
	inverse  *mat.Dense // H⁻¹
}

func newDenseBarrier(t *testing.T, p *program, x []float64) denseBarrier {
	d := denseBarrier{gradient: mat.NewVecDense(len(x), nil), root: mat.NewDense(len(x), len(x), nil)}
	for i := range p.blocks {
		v := &p.blocks[i]
		gradient, value := v.of(d.gradient.RawVector().Data), x[v.at]
		switch v.cone {
		case line:
			d.root.Set(v.at, v.at, lineReach*max(p.unit, math.Abs(value)))
		case interval:
			gradient[0] = 1/(v.upper-value) - 1/value
			d.root.Set(v.at, v.at, 1/math.Hypot(1/value, 1/(v.upper-value)))
		case semidefinite:
			var lower mat.TriDense
			var inverse mat.Dense
			factorise(t, mat.NewDense(v.order, v.order, v.of(x))).LTo(&lower)
			must(t, inverse.Inverse(mat.NewDense(v.order, v.order, v.of(x))))
			floats.ScaleTo(gradient, -1, inverse.RawMatrix().Data)
			addToDiagonal(v.order, gradient, 1/(outerRadius*p.unit))
			end := v.at + len(gradient)
			d.root.Slice(v.at, end, v.at, end).(*mat.Dense).Kronecker(&lower, &lower)
		}
	}
	d.inverse = product(d.root, d.root.T())
	return d
}

func factorise(t *testing.T, a *mat.Dense) *mat.Cholesky {
	var factor mat.Cholesky
	if !factor.Factorize(mat.NewSymDense(a.RawMatrix().Rows, a.RawMatrix().Data)) {
		t.Fatal("a matrix is not positive definite")
	}
	return &factor
}

func product(factors ...mat.Matrix) *mat.Dense {
	var result mat.Dense
	result.Product(factors...)
	return &result
}

// apply returns a·x.
func apply(a mat.Matrix, x []float64) []float64 {
	var result mat.VecDense
	result.MulVec(a, mat.NewVecDense(len(x), x))
	return result.RawVector().Data
}

// solveDense returns a⁻¹x.
func solveDense(t *testing.T, a mat.Matrix, x []float64) []float64 {
	var result mat.VecDense
	must(t, result.SolveVec(a, mat.NewVecDense(len(x), x)))
	return result.RawVector().Data
}

// explicitPath is Centering's step, written out with dense matrices.
type explicitPath struct {
	*fixture
	x, s, xBar, sBar []float64
}

func newExplicitPath(f *fixture) *explicitPath {
	e := &explicitPath{f, f.newVector(), f.newVector(), f.newVector(), f.newVector()}
	copy(e.x, f.start.x)
	copy(e.s, f.start.s)
	e.renew(f.all)
	return e
}

func (e *explicitPath) renew(c *change) {
	for _, i := range c.blocks {
		copy(e.blocks[i].of(e.xBar), e.blocks[i].of(e.x))
		copy(e.blocks[i].of(e.sBar), e.blocks[i].of(e.s))
	}
}

func (e *explicitPath) step(t *testing.T) {
	barrier := newDenseBarrier(t, e.program, e.xBar)
	delta := floats.AddScaledTo(e.newVector(), barrier.gradient.RawVector().Data, 1/e.tBar, e.sBar)
	scaled, sum := apply(barrier.root.T(), delta), 0.0
	for i := range e.blocks {
		gamma := floats.Norm(e.blocks[i].of(scaled), 2)
		floats.Scale(-e.alpha*math.Sinh(e.lambda*gamma)/gamma, e.blocks[i].of(delta))
		sum += math.Pow(math.Cosh(e.lambda*gamma), 2)
	}
	floats.Scale(1/math.Sqrt(sum), delta)

	normal := product(e.a, barrier.inverse, e.a.T())
	dual := apply(e.a.T(), solveDense(t, normal, apply(e.a, apply(barrier.inverse, delta))))
	floats.AddScaled(e.s, e.tBar, dual)
	floats.Sub(delta, dual)
	floats.Add(e.x, apply(barrier.inverse, delta))
}

// scaled returns H^{1/2}x and H^{-1/2}s/t̄ with the Hessian at x̄.
func (e *explicitPath) scaled(t *testing.T) (x, s []float64) {
	root := newDenseBarrier(t, e.program, e.xBar).root
	s = apply(root.T(), e.s)
	floats.Scale(1/e.tBar, s)
	return solveDense(t, root, e.x), s
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// agree fails unless two vectors are equal but for rounding.
func agree(t *testing.T, what string, got, want []float64) {
	t.Helper()
	if distance := floats.Distance(got, want, math.Inf(1)); !(distance <= 1e-9*(1+largest(want))) || floats.HasNaN(got) {
		t.Fatalf("%s is off by %g", what, distance)
	}
}

// exponent returns the slope of the least-squares line through (log n, log y).
func exponent(sizes []int, y []float64) float64 {
	logN, logY := make([]float64, len(y)), make([]float64, len(y))
	for k := range y {
		logN[k], logY[k] = math.Log(float64(sizes[k])), math.Log(y[k])
	}
	_, slope := stat.LinearRegression(logN, logY, nil, false)
	return slope
}
