package robust

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core/internal/block"
)

// singleChanges returns changes of one scalar each, drawn from a band's long columns.
func (p *program) singleChanges(count int) (changes []*change) {
	random := rand.New(rand.NewPCG(2, 2))
	for len(changes) < count {
		if i := random.IntN(len(p.blocks)); len(p.blocks[i].rows) == p.maxRows {
			changes = append(changes, p.changeOf(int32(i)))
		}
	}
	return changes
}

func (p *program) changeOf(blocks ...int32) *change {
	c := &change{blocks: blocks}
	p.tree.findPaths(c)
	return c
}

// preferRankOne leaves elimination to the vertices that need it.
func (u *updatePlan) preferRankOne() {
	for k := range u.breakEven {
		u.breakEven[k] = math.Inf(1)
	}
}

// factorAt factors a linear program at x = 1, and prefers rank-one changes.
func factorAt(t testing.TB, source *block.Program) *BlockCholesky {
	l := newBlockCholesky(newHessian(newProgram(source)), &clock{})
	for i := range l.blocks {
		l.set(&l.blocks[i], []float64{1})
	}
	must(t, l.Factor(t.Context()))
	l.plan.preferRankOne()
	return l
}

// move sets a scalar of the source to x in a new step, and reports whether any
// vertex was eliminated for it.
func (l *BlockCholesky) move(t *testing.T, scalar int, x float64) (eliminated bool) {
	i := int32(slices.Index(l.tree.factors, int32(scalar)))
	l.panels.clock.now++
	l.set(&l.blocks[i], []float64{x})
	must(t, l.Update(t.Context(), l.changeOf(i)))
	return l.plan.afresh[l.tree.root()]
}

// requireFresh compares all that the factor holds with a new factorisation.
func (l *BlockCholesky) requireFresh(t *testing.T) {
	t.Helper()
	fresh := newBlockCholesky(l.hessian, &clock{})
	must(t, fresh.Factor(t.Context()))
	agree(t, "L", l.denseUpper().RawMatrix().Data, fresh.denseUpper().RawMatrix().Data)
	for k, v := range l.tree.vertices {
		agree(t, "diag M", l.diagonals[k], fresh.diagonals[k])
		for n, r := len(v.boundary), 0; r < n; r++ {
			agree(t, "a Schur complement", l.schur[k][r*n+r:(r+1)*n], fresh.schur[k][r*n+r:(r+1)*n])
		}
	}
}

func TestManyRankOneChangesLeaveTheFactorAccurate(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	l := factorAt(t, bandLP(random, 90, 12))
	for range 3000 {
		if l.move(t, random.IntN(len(l.blocks)), 0.5+random.Float64()) {
			t.Fatal("a mild change was not made by rank one")
		}
	}
	l.requireFresh(t)

	scaled := denseConstraints(l.program)
	for r := range l.b {
		floats.Mul(scaled.RawRowView(r), l.metric)
	}
	upper := l.denseUpper()
	if !mat.EqualApprox(product(upper.T(), upper), product(scaled, scaled.T()), 1e-13) {
		t.Error("LLᵀ is not AH⁻¹Aᵀ")
	}
}

// A downdate of 1e18 to 1 would leave nothing but rounding error, whether it came
// at once or by halves.
func TestWeightOutOfReachIsEliminatedAfresh(t *testing.T) {
	for _, fall := range []float64{1e9, 2} {
		l := factorAt(t, bandLP(rand.New(rand.NewPCG(6, 6)), 40, 6))
		const slack = 20
		if !l.move(t, slack, 1e9) {
			t.Error("a huge rise was made by rank one")
		}
		for x := 1e9 / fall; x >= 1; x /= fall {
			l.move(t, slack, x)
		}
		l.requireFresh(t)
	}
}

// Rounding has left a pivot smaller than the downdate that it must take.
func TestLostDefinitenessIsEliminatedAfresh(t *testing.T) {
	l := factorAt(t, bandLP(rand.New(rand.NewPCG(7, 7)), 40, 6))
	const shared = 41
	i := slices.Index(l.tree.factors, shared)
	row, k := int(l.blocks[i].rows[0]), l.tree.low[i]
	for row >= l.tree.vertices[k].first+l.tree.vertices[k].pivots {
		k = l.tree.vertices[k].parent
	}
	column := l.column(k, 0)
	column.Row(row - l.tree.vertices[k].first)[0] = 1e-6
	if !l.move(t, shared, 0.5) {
		t.Error("no vertex was eliminated")
	}
	l.requireFresh(t)
}

func TestDependentRowsUnderRankOneChanges(t *testing.T) {
	// The rows differ in the last scalar alone, whose weight is the second pivot.
	l := factorAt(t, linear([]float64{1, 1}, nonnegative(1, 1, 1), nonnegative(1, 0, 1)))
	leftOut := func() bool { return l.denseUpper().At(1, 1) > 1e60 }
	if l.move(t, 1, 5e-8); leftOut() {
		t.Fatal("a pivot of 2.5e-15 was left out")
	}
	if eliminated := l.move(t, 1, 2.5e-8); !eliminated || !leftOut() {
		t.Fatal("a pivot that fell under its floor was kept")
	}
	if eliminated := l.move(t, 0, 2); eliminated || !leftOut() {
		t.Fatal("a row that is left out must stay so, at no cost")
	}
	r := []float64{1, 1}
	l.Solve(r)
	agree(t, "M⁻¹b", r, []float64{0.25, 0})
}

// The changes of a whole step, with the upper vertices eliminated and the lower not.
func TestPlanMixesRankOneChangesWithElimination(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	l := factorAt(t, bandLP(random, 300, 24))
	l.plan = newUpdatePlan(l.program)
	for range 4 {
		var blocks []int32
		for i := random.Int32N(30); int(i) < len(l.blocks); i += 1 + random.Int32N(60) {
			l.set(&l.blocks[i], []float64{0.5 + random.Float64()})
			blocks = append(blocks, i)
		}
		c := l.changeOf(blocks...)
		l.panels.clock.now++
		must(t, l.Update(t.Context(), c))
		if !l.plan.afresh[l.tree.root()] || !slices.ContainsFunc(c.vertices, func(k int32) bool { return !l.plan.afresh[k] }) {
			t.Errorf("%d scalars took one way at all %d vertices", len(blocks), len(c.vertices))
		}
		l.requireFresh(t)
	}
}

// The count is of the factor's operations, by the way that each vertex took, and
// of the elements that h, ε and each row of the sketches read on the path.
func TestWorkOfAScalarGrowsWithTheSquareOfTheWidth(t *testing.T) {
	widths := []int{16, 32, 64, 128}
	planned, afresh := make([]float64, len(widths)), make([]float64, len(widths))
	for w, width := range widths {
		l := factorAt(t, bandLP(rand.New(rand.NewPCG(1, 1)), 8*width, width))
		l.plan = newUpdatePlan(l.program)
		for _, c := range l.singleChanges(16) {
			l.move(t, int(l.tree.factors[c.blocks[0]]), 0.8)
			for _, k := range c.vertices {
				v := &l.tree.vertices[k]
				factor, read := rankOneWork(v), v.size()*(v.pivots+len(v.blocks)+len(v.children))
				if l.plan.afresh[k] {
					factor = l.eliminationWork(v)
				}
				planned[w] += factor + float64(read)
				afresh[w] += l.eliminationWork(v) + float64(read)
			}
		}
	}
	if got, without := exponent(widths, planned), exponent(widths, afresh); got > 2.1 || without < 2.7 {
		t.Errorf("the exponent is %.2f, and %.2f by elimination; want 2 and 3", got, without)
	}
}
