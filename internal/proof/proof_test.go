package proof

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/dense"
)

func exact(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

// exactlyDefinite eliminates in rational arithmetic.
func exactlyDefinite(g *graph.Graph, diagonal, margin, off []float64) bool {
	n := len(diagonal)
	a := make([][]*big.Rat, n)
	for i := range a {
		for range n {
			a[i] = append(a[i], new(big.Rat))
		}
		a[i][i].Add(exact(diagonal[i]), exact(margin[i]))
	}
	for e, edge := range g.Edges() {
		a[edge.U][edge.V], a[edge.V][edge.U] = exact(off[e]), exact(off[e])
	}
	for k := range n {
		if a[k][k].Sign() <= 0 {
			return false
		}
		for i := k + 1; i < n; i++ {
			ratio := new(big.Rat).Quo(a[i][k], a[k][k])
			for j := k + 1; j < n; j++ {
				a[i][j].Sub(a[i][j], new(big.Rat).Mul(ratio, a[k][j]))
			}
		}
	}
	return true
}

// Singular matrices sit where rounding decides whether Cholesky succeeds, so
// some pass although they are indefinite. The margin must mend every one.
func TestMarginHoldsInExactArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	fooled := 0
	for trial := range 600 {
		n, scale := 3+random.IntN(7), math.Pow(10, float64(random.IntN(61)-30))
		null := make([]float64, n)
		for v := range null {
			null[v] = random.NormFloat64()
		}
		var edges []graph.Edge
		diagonal, off := make([]float64, n), []float64(nil)
		for u := range n {
			for v := range u {
				if w := scale * random.Float64(); v == u-1 || random.IntN(2) == 0 {
					edges, off = append(edges, graph.Edge{U: u, V: v}), append(off, -w*null[u]*null[v])
					diagonal[u] += w * null[v] * null[v]
					diagonal[v] += w * null[u] * null[u]
				}
			}
		}
		g, _ := graph.New(n, edges)
		d, _ := treedec.Decompose(t.Context(), g, nil)
		c, err := newCholesky(Colouring{Graph: g}, d, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		margin, err := c.margin(t.Context(), diagonal, off)
		if errors.Is(err, ErrIndefinite) {
			continue
		}
		if err != nil || !exactlyDefinite(g, diagonal, margin, off) {
			t.Fatalf("trial %d: the margin %v is too small (%v)", trial, margin, err)
		}
		if !exactlyDefinite(g, diagonal, make([]float64, n), off) {
			fooled++
		}
	}
	if fooled < 20 {
		t.Errorf("only %d matrices needed their margin, so this shows little", fooled)
	}
}

func TestSumEnclosesTheExactSum(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 500 {
		var s sum
		want := new(big.Rat)
		for range 30 {
			x := math.Ldexp(random.NormFloat64(), random.IntN(240)-120)
			for _, term := range []float64{x, -x * float64(random.IntN(2))} {
				s.add(term)
				want.Add(want, exact(term))
			}
		}
		if exact(s.lower()).Cmp(want) > 0 || exact(s.upper()).Cmp(want) < 0 {
			t.Fatalf("[%v, %v] misses %v", s.lower(), s.upper(), want.FloatString(40))
		}
	}
}

func TestCouplingNeverExceedsItsShare(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 2000 {
		k, w := 2+random.IntN(9), math.Ldexp(random.NormFloat64(), []int{0, -1070, 900}[random.IntN(3)])
		limit := new(big.Rat).Mul(exact(w), big.NewRat(int64(k-1), int64(2*k)))
		if s := (Cut{K: k}).Coupling(w); exact(s).Cmp(limit) > 0 {
			t.Fatalf("k = %d, w = %v: %v is too large", k, w, s)
		}
	}
}

func triangle() *graph.Graph {
	g, _ := graph.New(3, []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 2, Weight: 1}, {U: 0, V: 2, Weight: 1}})
	return g
}

func TestVerifyOnATriangle(t *testing.T) {
	verify := func(y ...float64) (float64, error) {
		return Verify(t.Context(), Cut{Graph: triangle(), K: 2}, Multipliers{Vertex: y}, []int32{2, 0, 1}, nil, 0)
	}
	if bound, err := verify(0.76, 0.76, 0.76); err != nil || bound < 2.28 || bound > 2.28+1e-13 {
		t.Errorf("got %v, %v; want just over 2.28", bound, err)
	}
	if _, err := verify(0.75, 0.75, 0.7499999); !errors.Is(err, ErrIndefinite) {
		t.Errorf("multipliers that are too small gave %v", err)
	}
	if _, err := verify(1, math.NaN(), 1); !errors.Is(err, ErrNotFinite) {
		t.Errorf("a NaN gave %v", err)
	}
}

func TestAnyFactorBoundsTheCliqueOfATriangle(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	g, _ := graph.New(6, triangle().Edges()) // spare vertices keep the trivial bound away
	for trial := range 300 {
		u := dense.Matrix{Rows: 6, Cols: 2, Stride: 2, Data: make([]float64, 12)}
		noise := math.Pow(10, -float64(trial%18))
		for v := range 3 {
			sin, cos := math.Sincos(2*math.Pi*float64(v)/3 + noise*random.NormFloat64())
			length := math.Sqrt2 + noise*random.NormFloat64()
			u.Data[2*v], u.Data[2*v+1] = length*cos, length*sin
		}
		if bound, err := GramBound(g, nil, u); err != nil || bound < 3 || bound > 3+100*noise+1e-13 {
			t.Fatalf("noise %g: got %v, %v; want just over 3", noise, bound, err)
		}
	}
}
