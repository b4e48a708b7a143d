package graph

import (
	"math"
	"math/bits"
	"slices"

	"github.com/bramble-sdp/bramble/internal/memory"
)

// Scattering edges straight into their lists would miss the cache at every
// step of a large graph. So they are dealt to buckets of consecutive vertices,
// and each bucket is sorted while it fits the cache.
const (
	bucketArcs = 1 << 14 // on average
	digitBits  = 11
)

// arc is one direction of an edge.
type arc struct {
	from, to int32
	weight   float64
}

// index builds the sorted adjacency lists, in linear time.
func index(n int, edges []Edge) *Graph {
	g := &Graph{
		edges:    edges,
		start:    memory.Make[int32](n + 1),
		adjacent: memory.Make[int32](2 * len(edges)),
		weights:  memory.Make[float64](2 * len(edges)),
	}
	shift := bits.Len(uint(n / (1 + 2*len(edges)/bucketArcs)))
	end := make([]int32, n>>shift+2)
	for _, e := range edges {
		end[e.U>>shift+1]++
		end[e.V>>shift+1]++
	}
	largest := int32(0)
	for b := 1; b < len(end); b++ {
		largest = max(largest, end[b])
		end[b] += end[b-1]
	}
	from := memory.Make[int32](2 * len(edges))
	deal := func(u, v int, weight float64) {
		at := end[u>>shift]
		end[u>>shift]++
		from[at], g.adjacent[at], g.weights[at] = int32(u), int32(v), weight
	}
	for _, e := range edges {
		deal(e.U, e.V, e.Weight)
		deal(e.V, e.U, e.Weight)
	}

	front, back := make([]arc, largest), make([]arc, largest)
	first := int32(0)
	for b, last := range end[:len(end)-1] {
		arcs := front[:last-first]
		for i := range arcs {
			at := first + int32(i)
			arcs[i] = arc{from[at], g.adjacent[at], g.weights[at]}
		}
		g.fill(sortByTarget(arcs, back[:len(arcs)], n), b<<shift, min((b+1)<<shift, n))
		first = last
	}
	differs := func(e Edge) bool { return math.Float64bits(e.Weight) != math.Float64bits(edges[0].Weight) }
	if g.uniform = !slices.ContainsFunc(edges, differs); g.uniform {
		g.weights = slices.Clone(g.weights[:largest]) // no vertex has more arcs than its bucket
	}
	return g
}

// sortByTarget is a radix sort that returns whichever slice holds the result.
func sortByTarget(arcs, spare []arc, n int) []arc {
	length := bits.Len(uint(n))
	passes := (length + digitBits - 1) / digitBits
	var counts [1<<digitBits + 1]int32
	for pass := range passes {
		width := (length + passes - 1) / passes
		shift, mask, next := pass*width, int32(1)<<width-1, counts[:1<<width+1]
		clear(next)
		for _, a := range arcs {
			next[a.to>>shift&mask+1]++
		}
		for digit := range mask {
			next[digit+1] += next[digit]
		}
		for _, a := range arcs {
			digit := a.to >> shift & mask
			spare[next[digit]] = a
			next[digit]++
		}
		arcs, spare = spare, arcs
	}
	return arcs
}

// fill writes the lists of the vertices low to high-1, keeping the order of
// their arcs. The lists before them are complete.
func (g *Graph) fill(arcs []arc, low, high int) {
	// next[v] runs from the start of the list of v to that of v+1.
	next := g.start[1:]
	for _, a := range arcs {
		next[a.from]++
	}
	for v, at := low, g.start[low]; v < high; v++ {
		next[v], at = at, at+next[v]
	}
	for _, a := range arcs {
		g.adjacent[next[a.from]], g.weights[next[a.from]] = a.to, a.weight
		next[a.from]++
	}
}
