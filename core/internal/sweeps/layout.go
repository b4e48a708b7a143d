package sweeps

import (
	"math"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/frontal"
)

// runTime is the nanoseconds of sweeping that make a task for one thread.
const runTime = 15e3

// layout renumbers the vertices by the classes of a colouring. Those of one
// class do not read each other, so threads, and the processor's own pipeline,
// can overlap them without changing the result.
type layout struct {
	*Program
	vertex   []int32 // the original of each
	start    []int32
	adjacent []int32
	weights  []float64
	share    []float64 // of the total absolute weight, by which shifts are spread
	classes  [][]int32 // each as the bounds of its runs
}

func newLayout(p *Program) *layout {
	g, n := p.graph, p.graph.NumVertices()
	colour, colours := colourGreedily(g)
	classStart, vertex := frontal.Group(colours, n, func(v int) int32 { return colour[v] })
	l := &layout{
		Program: p, vertex: vertex, start: make([]int32, 1, n+1), share: make([]float64, n),
		adjacent: make([]int32, 0, 2*g.NumEdges()), weights: make([]float64, 0, 2*g.NumEdges()),
	}
	renamed := colour
	for v, original := range vertex {
		renamed[original] = int32(v)
	}
	total := 0.0
	for v, original := range vertex {
		around, weights := g.Neighbors(int(original))
		l.share[v] = 0x1p-40 // so that no row goes without
		for i, other := range around {
			l.adjacent = append(l.adjacent, renamed[other])
			l.share[v] += math.Abs(weights[i])
		}
		l.weights, l.start = append(l.weights, weights...), append(l.start, int32(len(l.adjacent)))
		total += l.share[v]
	}
	for v := range l.share {
		l.share[v] /= total
	}
	for c := range colours {
		from, to := classStart[c], classStart[c+1]
		runs := int64(max(sweepTime(int(to-from), int(l.start[to]-l.start[from])/2)/runTime, 1))
		var bounds []int32
		for i := range runs + 1 {
			bounds = append(bounds, from+int32(int64(to-from)*i/runs))
		}
		l.classes = append(l.classes, bounds)
	}
	return l
}

func colourGreedily(g *graph.Graph) (colour []int32, colours int) {
	colour = make([]int32, g.NumVertices())
	var takenFor []int // the last vertex, plus one, with a neighbour of each colour
	for v := range colour {
		around, _ := g.Neighbors(v)
		for _, other := range around {
			if int(other) < v {
				takenFor[colour[other]] = v + 1
			}
		}
		for int(colour[v]) < len(takenFor) && takenFor[colour[v]] == v+1 {
			colour[v]++
		}
		if int(colour[v]) == len(takenFor) {
			takenFor = append(takenFor, 0)
		}
	}
	return colour, len(takenFor)
}
