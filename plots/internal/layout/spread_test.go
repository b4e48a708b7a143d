package layout

import (
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

func TestSpreadPartsAPileAndLeavesTheRest(t *testing.T) {
	far := r2.Vec{X: 100}
	positions := append(make([]r2.Vec, 30), far)
	Spread(positions, 1)
	for i, p := range positions {
		for j, q := range positions[:i] {
			if distance := r2.Norm(r2.Sub(p, q)); !(distance > 0.9) {
				t.Fatalf("%d and %d are %v apart", i, j, distance)
			}
		}
	}
	if positions[30] != far {
		t.Errorf("a lone vertex moved to %v", positions[30])
	}
}
