package sweeps

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/bramble-sdp/bramble/datasets"
)

func TestKernelsMatchTheirTwin(t *testing.T) {
	g, err := datasets.GNP(60, 0.05, &datasets.Options{Seed: 1, Weights: datasets.Gaussian}) // has isolated vertices
	if err != nil {
		t.Fatal(err)
	}
	for rank := rankStep; rank <= 56; rank += rankStep {
		s := New(&Program{graph: g}, 1, nil)
		s.rank = 0
		s.widen(rank, 1)
		twin := *s
		twin.vectors = slices.Clone(s.vectors)

		got, want := make([]float64, len(s.vectors)), make([]float64, len(s.vectors))
		s.sweep(s.span(3, 57), got)
		p := twin.span(3, 57)
		sweepGo(&p, rank, want)
		if !floats.EqualApprox(got, want, 1e-14) || floats.Norm(want, 2) == 0 {
			t.Errorf("rank %d: the neighbours' sums differ", rank)
		}
		s.sweep(s.span(3, 57), nil)
		sweepGo(&p, rank, nil)
		if !floats.EqualApprox(s.vectors, twin.vectors, 1e-12) {
			t.Errorf("rank %d: the swept vectors differ", rank)
		}
		for v := range g.NumVertices() {
			if norm := floats.Norm(s.row(v), 2); norm < 1-1e-13 || norm > 1+1e-13 {
				t.Errorf("rank %d: vector %d has the length %v", rank, v, norm)
			}
		}
	}
}
