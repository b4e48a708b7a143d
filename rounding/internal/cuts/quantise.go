package cuts

import (
	"math"

	"github.com/bramble-sdp/bramble/graph"
)

// headroom is the exponent to which sums of weights are scaled. It leaves room
// in an int64 for a sign and for doubling.
const headroom = 61

// FromGraph scales the weights of g by a power of two and rounds them, so that
// their absolute sum fits an int64.
func FromGraph(g *graph.Graph, k int) *Instance {
	s := newScale(g)
	var total float64
	for _, e := range g.Edges() {
		total += math.Abs(s.apply(e.Weight))
	}
	in, _ := s.fitting(total).quantise(g, k, nil)
	return in
}

// ForExact is like FromGraph, but keeps more digits: only the absolute sum at
// each vertex fits an int64, which is all that [Exact] needs. An optimum of the
// instance is within lost of that of g. Vertex v becomes names[v], unless that is nil.
func ForExact(g *graph.Graph, k int, names []int32) (in *Instance, lost float64) {
	s := newScale(g)
	var heaviest float64
	for v := range g.NumVertices() {
		_, weights := g.Neighbors(v)
		var sum float64
		for _, w := range weights {
			sum += math.Abs(s.apply(w))
		}
		heaviest = max(heaviest, sum)
	}
	return s.fitting(heaviest).quantise(g, k, names)
}

// scale maps a weight w to max(w, floor)·2^shift.
type scale struct {
	// No optimum cuts an edge that costs more than all the others can gain, so
	// a harsher penalty would only crowd out their digits.
	floor  float64
	shift  int
	halves [2]float64 // of 2^shift, which may itself lie beyond float64
}

// newScale returns the scale that brings every weight of g below 1 in size.
func newScale(g *graph.Graph) scale {
	var gains, lowest, highest float64
	for _, e := range g.Edges() {
		gains += max(0, e.Weight)
		lowest, highest = min(lowest, e.Weight), max(highest, e.Weight)
	}
	if gains > 0 {
		lowest = max(lowest, -2*gains)
	}
	_, exponent := math.Frexp(max(highest, -lowest))
	return scale{floor: lowest}.shifted(-exponent)
}

func (s scale) shifted(by int) scale {
	s.shift += by
	s.halves = [2]float64{math.Ldexp(1, s.shift/2), math.Ldexp(1, s.shift-s.shift/2)}
	return s
}

// fitting returns the scale at which a sum taken at this one comes just under
// 2^headroom.
func (s scale) fitting(sum float64) scale {
	_, exponent := math.Frexp(sum)
	return s.shifted(headroom - exponent)
}

func (s scale) apply(w float64) float64 { return max(w, s.floor) * s.halves[0] * s.halves[1] }

// quantise returns the instance, and the sum of the rounding errors in the
// units of g.
func (s scale) quantise(g *graph.Graph, k int, names []int32) (in *Instance, lost float64) {
	edges := make([]Edge, g.NumEdges())
	for i, e := range g.Edges() {
		scaled := s.apply(e.Weight)
		rounded := math.RoundToEven(scaled)
		if rounded != scaled || rounded == 0 {
			lost += math.Abs(max(e.Weight, s.floor) - math.Ldexp(rounded, -s.shift))
		}
		if edges[i] = (Edge{int32(e.U), int32(e.V), int64(rounded)}); names != nil {
			edges[i].U, edges[i].V = names[e.U], names[e.V]
		}
	}
	return New(g.NumVertices(), k, edges), lost
}
