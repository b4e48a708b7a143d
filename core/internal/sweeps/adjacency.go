package sweeps

import (
	"math"

	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/memory"
)

// adjacency is a weighted graph. The arcs of vertex v are start[v] to start[v+1].
type adjacency struct {
	start, adjacent []int32
	weights         []float64
}

// newAdjacency has an edge for each entry off the diagonal, which must not repeat.
func newAdjacency(vertices int, entries []model.Coef, weight func(model.Coef) float64) adjacency {
	next := make([]int32, vertices+2)
	for _, c := range entries {
		if c.I != c.J {
			next[c.I+2]++
			next[c.J+2]++
		}
	}
	for v := range vertices {
		next[v+2] += next[v+1]
	}
	arcs := int(next[vertices+1])
	a := adjacency{start: next[:vertices+1], adjacent: memory.Make[int32](arcs), weights: memory.Make[float64](arcs)}
	for _, c := range entries {
		if c.I != c.J {
			there, back, w := next[c.I+1], next[c.J+1], weight(c)
			a.adjacent[there], a.adjacent[back], a.weights[there], a.weights[back] = c.J, c.I, w, w
			next[c.I+1], next[c.J+1] = there+1, back+1
		}
	}
	return a
}

func (a *adjacency) vertices() int { return len(a.start) - 1 }

func (a *adjacency) edges() int { return len(a.adjacent) / 2 }

func (a *adjacency) around(v int) []int32 { return a.adjacent[a.start[v]:a.start[v+1]] }

// degree returns the sum of the weights around v, and strength that of their sizes.
func (a *adjacency) degree(v int) (total float64) {
	for _, w := range a.weights[a.start[v]:a.start[v+1]] {
		total += w
	}
	return total
}

func (a *adjacency) strength(v int) (total float64) {
	for _, w := range a.weights[a.start[v]:a.start[v+1]] {
		total += math.Abs(w)
	}
	return total
}

// renumbered returns the graph whose vertex v is original[v].
func (a *adjacency) renumbered(original []int32) adjacency {
	renamed := make([]int32, len(original))
	for v, old := range original {
		renamed[old] = int32(v)
	}
	b := adjacency{make([]int32, len(a.start)), memory.Make[int32](len(a.adjacent)), memory.Make[float64](len(a.weights))}
	for v, old := range original {
		at := b.start[v]
		for e := a.start[old]; e < a.start[old+1]; e, at = e+1, at+1 {
			b.adjacent[at], b.weights[at] = renamed[a.adjacent[e]], a.weights[e]
		}
		b.start[v+1] = at
	}
	return b
}
