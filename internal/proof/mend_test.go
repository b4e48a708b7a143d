package proof

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph/treedec"
)

// A grid is bipartite, so half the degrees are optimal multipliers, and prove that every
// edge can be cut. A few of them are then lowered.
func TestMendRaisesOnlyWhereTheSlackFails(t *testing.T) {
	g, err := datasets.Grid(18, 18, nil)
	if err != nil {
		t.Fatal(err)
	}
	d, err := treedec.Decompose(t.Context(), g, &treedec.Options{Goal: treedec.MinFill})
	if err != nil {
		t.Fatal(err)
	}
	cut, n := Cut{Graph: g, K: 2}, g.NumVertices()
	prover, err := NewProver(cut, d, nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	least := func(m Multipliers) float64 {
		s := mat.NewSymDense(n, nil)
		for v, y := range m.Vertex {
			s.SetSym(v, v, y-float64(g.Degree(v))/4)
		}
		for _, e := range g.Edges() {
			s.SetSym(e.U, e.V, 0.25)
		}
		var eigen mat.EigenSym
		eigen.Factorize(s, false)
		return eigen.Values(nil)[0]
	}
	m := Multipliers{Vertex: make([]float64, n)}
	for v := range m.Vertex {
		m.Vertex[v] = float64(g.Degree(v))/2 + 1e-3
	}
	for _, v := range []int{40, 171, 290} {
		m.Vertex[v] -= 0.9
	}
	optimum, even := float64(g.NumEdges()), -least(m)*float64(n)

	sealed, bound, err := prover.Mend(t.Context(), m, Budget{Raise: even, Time: math.Inf(1)})
	if err != nil || bound < optimum || bound > optimum+even/10 || least(sealed) < 0 {
		t.Fatalf("the bound is %v (%v), for an optimum of %v; an even raise costs %v", bound, err, optimum, even)
	}
	if verified, err := Verify(t.Context(), cut, sealed, prover.Order(), nil, 0); err != nil || verified > bound {
		t.Errorf("the mended multipliers verify as %v (%v), and not as %v", verified, err, bound)
	}
	// No raise under 2 can reach the optimum.
	for _, budget := range []Budget{{}, {Raise: even}, {Raise: 2, Time: math.Inf(1)}} {
		if _, bound, err := prover.Mend(t.Context(), m, budget); !errors.Is(err, ErrIndefinite) {
			t.Errorf("%+v gave the bound %v, and the error %v", budget, bound, err)
		}
	}
}
