package proof

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bramble-sdp/bramble/graph"
)

// On a ring with chords of length two, equal multipliers give the relaxation once
// they are raised to make the slack PSD. The eigenvalues that decide this crowd together.
func TestLikelyBoundOfACirculant(t *testing.T) {
	const n = 2001
	var edges []graph.Edge
	optimum := 0.0
	for v := range n {
		edges = append(edges, graph.Edge{U: v, V: (v + 1) % n, Weight: 1}, graph.Edge{U: v, V: (v + 2) % n, Weight: 1})
		angle := 2 * math.Pi * float64(v) / n
		optimum = max(optimum, n*(1-math.Cos(angle)/2-math.Cos(2*angle)/2))
	}
	g, _ := graph.New(n, edges)
	likely := func(seed uint64, w Wager) (float64, error) {
		w.Failure, w.MaxWork, w.Random = 1e-9, 1e12, rand.New(rand.NewPCG(seed, 1))
		return Likely(t.Context(), Cut{Graph: g, K: 2}, Multipliers{Vertex: slices.Repeat([]float64{1.56}, n)}, w, nil)
	}
	for seed := range uint64(12) {
		loss := math.Pow(10, float64(1-int(seed%3)))
		if bound, err := likely(seed, Wager{Loss: loss}); err != nil || bound < optimum || bound > optimum+1.1*loss {
			t.Errorf("seed %d: got %v, %v; want at most %v above %v", seed, bound, err, loss, optimum)
		}
	}
	within := func(room float64) Wager {
		return Wager{Loss: 0.01, Enough: func(bound float64) bool { return bound <= optimum+room }}
	}
	if bound, err := likely(0, within(5)); err != nil || bound < optimum+0.5 || bound > optimum+5 {
		t.Errorf("with room to stop early: got %v, %v", bound, err)
	}
	if bound, err := likely(0, within(-1)); !errors.Is(err, ErrIndefinite) {
		t.Errorf("for a bound under the optimum: got %v, %v", bound, err)
	}
}
