package sweeps

import (
	"math"

	"github.com/bramble-sdp/bramble/internal/frontal"
)

const (
	// runTime is the nanoseconds of sweeping that make a task for one thread.
	runTime = 15e3

	// A band has at least bandVertices, so that a few fit in the second cache.
	bandVertices = 1024

	// Vertices are sorted by their degrees up to this one.
	sortedDegree = 15
)

// layout renumbers the vertices by the classes of a colouring. Those of one
// class do not read each other, so threads, and the processor's own pipeline,
// can overlap them without changing the result.
//
// Within a class they go by bands, which are runs of the levels of a breadth-first
// search, so that neighbours are near in memory. Within a band they go by degree, so
// that the processor can predict the loop over the neighbours.
type layout struct {
	*Program
	adjacency
	vertex       []int32   // the original of each
	share        []float64 // of the total absolute weight, by which shifts are spread
	strengthNorm float64   // the Euclidean norm of the strengths

	bands   int
	first   []int32 // vertex of each band of each class, and one more
	classes [][]run // each cut into tasks
}

// run is the vertices from one to before another, all of one class.
type run struct{ from, to int32 }

func newLayout(p *Program) *layout {
	n := p.graph.vertices()
	colour, colours := p.colour, p.colours
	band, bands := p.formBands()
	_, byDegree := frontal.Group(sortedDegree+1, n, func(i int) int32 { return int32(min(len(p.graph.around(int(p.search.Order[i]))), sortedDegree)) })
	for i, at := range byDegree {
		byDegree[i] = p.search.Order[at]
	}
	first, vertex := frontal.Group(colours*bands, n, func(i int) int32 { return colour[byDegree[i]]*int32(bands) + band[byDegree[i]] })
	for v, at := range vertex {
		vertex[v] = byDegree[at]
	}
	l := &layout{Program: p, adjacency: p.graph.renumbered(vertex), vertex: vertex, bands: bands, first: first, share: make([]float64, n)}
	total := 0.0
	for v := range l.share {
		l.share[v] = 0x1p-40 + l.strength(v) // so that no row goes without
		total += l.share[v]
	}
	for v := range l.share {
		l.share[v] /= total
		l.strengthNorm += l.share[v] * l.share[v]
	}
	l.strengthNorm = total * math.Sqrt(l.strengthNorm)
	for c := range colours {
		l.classes = append(l.classes, l.divide(first[c*bands], first[(c+1)*bands]))
	}
	return l
}

// divide cuts a class into tasks.
func (l *layout) divide(from, to int32) (runs []run) {
	count := int64(max(sweepTime(int(to-from), int(l.start[to]-l.start[from])/2, firstRank, true)/runTime, 1))
	for i := range count {
		runs = append(runs, run{from + int32(int64(to-from)*i/count), from + int32(int64(to-from)*(i+1)/count)})
	}
	return runs
}

// formBands returns the band of each vertex.
func (p *Program) formBands() (band []int32, bands int) {
	band = make([]int32, p.graph.vertices())
	size, level := bandVertices, int32(-1)
	for _, v := range p.search.Order {
		if p.search.Level[v] != level && size >= bandVertices {
			bands, size = bands+1, 0
		}
		band[v], level, size = int32(bands-1), p.search.Level[v], size+1
	}
	return band, bands
}
