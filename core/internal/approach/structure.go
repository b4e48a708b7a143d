package approach

import (
	"math"

	"github.com/bramble-sdp/bramble/core/internal/model"
)

// FixedLength reports whether row r gives one diagonal entry a positive value,
// and so fixes the length of that row of the factor.
func FixedLength(m *model.Model, r int) (entry model.Coef, length float64, ok bool) {
	row := m.Row(r)
	if len(row) != 1 || row[0].Block == model.Scalar || row[0].I != row[0].J || !m.Rows[r].IsPoint() {
		return model.Coef{}, 0, false
	}
	length = math.Sqrt(m.Rows[r].Lower / row[0].Value)
	return row[0], length, length > 0 && model.Finite(length)
}

// Depth returns the greatest distance from the first vertex of any component of
// a graph. The steps that a first-order method needs grow with it.
func Depth(vertices int, neighbours func(v int) []int32) int {
	distance := make([]int32, vertices) // plus one
	queue := make([]int32, 0, vertices)
	deepest := int32(1)
	for first := range distance {
		if distance[first] > 0 {
			continue
		}
		distance[first], queue = 1, append(queue[:0], int32(first))
		for i := 0; i < len(queue); i++ {
			for _, v := range neighbours(int(queue[i])) {
				if distance[v] == 0 {
					distance[v], queue = distance[queue[i]]+1, append(queue, v)
					deepest = max(deepest, distance[v])
				}
			}
		}
	}
	return int(deepest - 1)
}
