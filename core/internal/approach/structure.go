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

// Search is a breadth-first search from the first vertex of each component of a graph.
type Search struct {
	Order []int32 // the vertices, as they were reached
	Level []int32 // of each vertex, from 1

	// Depth is the greatest distance from a first vertex. The steps that a
	// first-order method needs grow with it.
	Depth int
}

// NewSearch searches a whole graph.
func NewSearch(vertices int, neighbours func(v int) []int32) Search {
	s := Search{Order: make([]int32, 0, vertices), Level: make([]int32, vertices)}
	for first := range s.Level {
		if s.Level[first] > 0 {
			continue
		}
		next := len(s.Order)
		for s.Level[first], s.Order = 1, append(s.Order, int32(first)); next < len(s.Order); next++ {
			level := s.Level[s.Order[next]]
			for _, v := range neighbours(int(s.Order[next])) {
				if s.Level[v] == 0 {
					s.Level[v], s.Order, s.Depth = level+1, append(s.Order, v), max(s.Depth, int(level))
				}
			}
		}
	}
	return s
}
