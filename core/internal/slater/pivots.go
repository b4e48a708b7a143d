package slater

import (
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/frontal"
)

// maxGrowth is how many times larger than the violations their repair may be.
const maxGrowth = 100

// pivot is the variable that is moved to meet an equality.
type pivot struct {
	row      int
	variable int32
	weight   float64
}

// choosePivots orders the equalities so that each has a variable which no earlier
// one holds. It reports false if they have no such order, or if solving them in it
// could magnify a violation by more than maxGrowth.
func choosePivots(m *model.Model, index *model.Index) (pivots []pivot, independent bool) {
	var rows, variables []int32 // of each coefficient of an equality
	var weights []float64
	holders, equalities := make([]int, index.Count), 0
	for r, bounds := range m.Rows {
		if bounds.IsPoint() {
			equalities++
			for k, v := range index.Row(m, r) {
				rows, variables, weights = append(rows, int32(r)), append(variables, v), append(weights, m.Row(r)[k].Weight())
				holders[v]++
			}
		}
	}
	start, order := frontal.Group(index.Count, len(rows), func(k int) int32 { return variables[k] })
	var lone []int32
	for v, count := range holders {
		if count == 1 {
			lone = append(lone, int32(v))
		}
	}
	done, sizes := make([]bool, len(m.Rows)), make([]float64, len(m.Rows))
	for r := range sizes {
		sizes[r] = m.RowSize(r)
	}
	for ; len(lone) > 0; lone = lone[1:] {
		v := lone[0]
		for _, k := range order[start[v]:start[v+1]] {
			r := int(rows[k])
			if done[r] || int(v) < len(m.Scalars) && m.Scalars[v].IsPoint() || maxGrowth*math.Abs(weights[k]) < sizes[r] {
				continue
			}
			pivots, done[r] = append(pivots, pivot{r, v, weights[k]}), true
			for _, other := range index.Row(m, r) {
				if holders[other]--; holders[other] == 1 {
					lone = append(lone, other)
				}
			}
		}
	}
	slices.Reverse(pivots)

	growth := make([]float64, index.Count)
	for _, at := range pivots {
		sum := sizes[at.row]
		for k, v := range index.Row(m, at.row) {
			sum += math.Abs(m.Row(at.row)[k].Weight()) * growth[v]
		}
		growth[at.variable] = sum / math.Abs(at.weight)
	}
	return pivots, len(pivots) == equalities && slices.Max(growth) <= maxGrowth
}
