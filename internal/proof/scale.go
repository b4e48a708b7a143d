package proof

import (
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
)

// CutFloor returns the size that the gap of a cut relaxation is relative to where
// the bound is smaller. That is the median positive weight, or the median absolute
// one if it is less, so that a few heavy edges cannot loosen a tolerance.
//
// The result may be raised towards the largest weight as far as some cut is known
// to reach, which changes no gap. It is 0 if all weights are zero.
func CutFloor(g *graph.Graph) float64 {
	largest, reached, total := 0.0, 0.0, 0.0
	for v := range g.NumVertices() {
		_, weights := g.Neighbors(v)
		var alone sum // the weight of the cut around v
		for _, w := range weights {
			alone.add(w)
			largest = max(largest, math.Abs(w))
		}
		reached, total = max(reached, alone.lower()), total+alone.lower()
	}
	if reached = max(reached, total/4); reached >= largest { // a random cut has half the weight
		return largest
	}
	return max(reached, typicalWeight(g))
}

// typicalWeight is the lesser of the two medians. Zeros do not count.
func typicalWeight(g *graph.Graph) float64 {
	var positive, absolute []float64
	for _, e := range g.Edges() {
		if e.Weight > 0 {
			positive = append(positive, e.Weight)
		}
		if e.Weight != 0 {
			absolute = append(absolute, math.Abs(e.Weight))
		}
	}
	return min(lowerMedian(positive), lowerMedian(absolute))
}

// lowerMedian sorts its argument. It is +Inf for no numbers.
func lowerMedian(x []float64) float64 {
	if len(x) == 0 {
		return math.Inf(1)
	}
	slices.Sort(x)
	return x[(len(x)-1)/2]
}
