package proof

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/bramble-sdp/bramble/graph"
)

func TestExactInnerProduct(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	var products productSum
	for trial := range 200 {
		spread := []int{1, 60, 2090}[trial%3]
		a, b, want := make([]float64, 20), make([]float64, 20), new(big.Rat)
		for i := range a {
			a[i] = math.Ldexp(random.NormFloat64(), random.IntN(spread)-1074)
			b[i] = math.Ldexp(random.NormFloat64(), 1020-random.IntN(spread))
			want.Add(want, new(big.Rat).Mul(exact(a[i]), exact(b[i])))
		}
		if got, _ := products.dot(a, b).Rat(nil); got.Cmp(want) != 0 {
			t.Fatalf("trial %d: got %v, want %v", trial, got, want)
		}
	}
}

// Each matrix is a singular one with entries of very different sizes, moved by
// so little that rounding errors would decide. Neither check may pass it unless
// it is definite, with no help from rationals.
func TestBalancedChecksPassOnlyDefiniteMatrices(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	var dominated, cleared, indefinite int
	for trial := range 600 {
		n, size := 3+random.IntN(7), math.Pow(10, -13-4*random.Float64())
		sign, order, degree := make([]float64, n), make([]int32, n), make([]float64, n)
		for v, position := range random.Perm(n) {
			sign[v], order[position] = float64(2*random.IntN(2)-1), int32(v)
		}
		var edges []graph.Edge
		var off []float64
		for u := range n {
			for v := range u {
				if v == u-1 || random.IntN(2) == 0 {
					w := math.Ldexp(float64(1+random.IntN(100))/128, 20*random.IntN(1+trial%3))
					edges, off = append(edges, graph.Edge{U: u, V: v}), append(off, -w*sign[u]*sign[v])
					degree[u], degree[v] = degree[u]+w, degree[v]+w // with no rounding
				}
			}
		}
		s, move := newExactMatrix(order), make([]float64, n)
		for v := range n {
			move[v] = size * (random.NormFloat64() + 0.2)
			s.addDiagonal(v, dyadic(degree[v]))
			s.addDiagonal(v, dyadic(move[v]))
		}
		for e, edge := range edges {
			s.set(edge.U, edge.V, dyadic(off[e]), false)
		}
		g, _ := graph.New(n, edges)
		definite := exactlyDefinite(g, degree, move, off)
		if err := s.eliminate(t.Context(), 0); (err == nil) != definite {
			t.Fatalf("trial %d: definite is %t, and rationals gave %v", trial, definite, err)
		}
		if !definite {
			indefinite++
		}
		b, err := s.balance(t.Context(), nil, 0, 2)
		if err != nil {
			continue
		}
		dominates, clears := b.dominates(t.Context(), nil) == nil, b.clears(t.Context(), 2) == nil
		if !definite && (dominates || clears) {
			t.Fatalf("trial %d: an indefinite matrix passed: %t, %t", trial, dominates, clears)
		}
		if dominates {
			dominated++
		}
		if clears {
			cleared++
		}
	}
	if min(dominated, cleared, indefinite) < 100 {
		t.Errorf("%d passed in integers, %d in floating point and %d were indefinite, which shows little", dominated, cleared, indefinite)
	}
}

// The residual is of whatever factor is at hand, so a factor of another matrix must fail.
func TestResidualSeesEveryEntry(t *testing.T) {
	for changed := -1; changed < 6; changed++ {
		s := newExactMatrix([]int32{0, 1, 2, 3, 4, 5})
		for v := range 6 {
			s.addDiagonal(v, dyadic(0.75))
			s.set(v, (v+1)%6, dyadic(0.3-0.6*float64(v/5)), false)
		}
		b, err := s.balance(t.Context(), nil, 0, 2)
		if err != nil {
			t.Fatal(err)
		}
		if changed >= 0 {
			b.nearOff[changed] += 2e-13
		}
		if _, err := b.factor(t.Context(), []float64{1, 1, 1, 1, 1, 1}, 1e-13); err != nil {
			t.Fatal(err)
		}
		if r, err := b.residual(t.Context(), nil); err != nil || r.dominant() != (changed < 0) {
			t.Errorf("with entry %d changed: %v, %v", changed, r, err)
		}
	}
}
