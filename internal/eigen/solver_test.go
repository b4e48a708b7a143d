package eigen

import (
	"math"
	"testing"

	"github.com/bramble-sdp/bramble/internal/dense"
)

func TestOrderTwo(t *testing.T) {
	s := NewSolver(2, nil)
	values, ok := s.Decompose(dense.Matrix{Rows: 2, Cols: 2, Stride: 2, Data: []float64{2, 1, 1, 2}})
	v := make([]float64, 2)
	s.Vectors(0, 1, dense.Matrix{Rows: 1, Cols: 2, Stride: 2, Data: v})
	if !ok || math.Abs(values[0]-1)+math.Abs(values[1]-3)+math.Abs(v[0]*v[1]+0.5) > 1e-14 {
		t.Fatal(values, v, ok)
	}
}
