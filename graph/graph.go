// Package graph holds the weighted, labelled, undirected graph that the rest
// of Bramble works on.
package graph

import (
	"fmt"
	"math"
	"strconv"
)

// Edge joins the vertices U and V, which count from 0.
type Edge struct {
	U, V   int
	Weight float64
}

// Graph is a simple undirected graph with finite edge weights of any sign.
// It never changes once built, so goroutines may share it. The slices that
// its methods return are views, and must not be modified.
type Graph struct {
	labels []string // nil when vertex v is called v+1
	edges  []Edge

	// The neighbours of v are adjacent[start[v]:start[v+1]], ascending.
	start    []int32
	adjacent []int32
	weights  []float64

	// Where all weights are equal, the vertices share one list of them.
	uniform bool
}

// maxSize keeps every vertex and both directions of every edge within an int32.
const maxSize = math.MaxInt32 / 2

// New returns the graph on the vertices 0 to n-1, labelled "1" to "n". It
// keeps edges, which the caller must not change afterwards. A loop, a
// repeated pair, an end out of range or a weight that is not finite is an
// error.
func New(n int, edges []Edge) (*Graph, error) {
	if n < 0 || n > maxSize || len(edges) > maxSize {
		return nil, fmt.Errorf("graph: %d vertices and %d edges are outside the range 0 to %d", n, len(edges), maxSize)
	}
	for i, e := range edges {
		switch {
		case e.U < 0 || e.U >= n || e.V < 0 || e.V >= n:
			return nil, fmt.Errorf("graph: edge %d joins %d and %d, but the vertices are 0 to %d", i, e.U, e.V, n-1)
		case e.U == e.V:
			return nil, fmt.Errorf("graph: edge %d is a loop at vertex %d", i, e.U)
		case math.IsNaN(e.Weight) || math.IsInf(e.Weight, 0):
			return nil, fmt.Errorf("graph: edge %d has the weight %v, which is not a finite number", i, e.Weight)
		}
	}
	g := index(n, edges)
	for v := range n {
		around, _ := g.Neighbors(v)
		for i := 1; i < len(around); i++ {
			if around[i] == around[i-1] {
				return nil, fmt.Errorf("graph: the edge between %d and %d is given twice", v, around[i])
			}
		}
	}
	return g, nil
}

// NewLabelled is like [New], with one vertex for each label. It keeps both
// slices. Labels should be distinct, since files and certificates name a
// vertex by its label alone.
func NewLabelled(labels []string, edges []Edge) (*Graph, error) {
	g, err := New(len(labels), edges)
	if err != nil {
		return nil, err
	}
	g.labels = labels
	return g, nil
}

// NumVertices returns the number of vertices.
func (g *Graph) NumVertices() int { return max(len(g.start)-1, 0) }

// NumEdges returns the number of edges.
func (g *Graph) NumEdges() int { return len(g.edges) }

// Edges returns the edges in the order in which they were given.
func (g *Graph) Edges() []Edge { return g.edges }

// Degree returns the number of neighbours of v.
func (g *Graph) Degree(v int) int { return int(g.start[v+1] - g.start[v]) }

// Neighbors returns the neighbours of v in ascending order, and the weights
// of the edges that lead to them.
func (g *Graph) Neighbors(v int) (vertices []int32, weights []float64) {
	from, to := g.start[v], g.start[v+1]
	if g.uniform {
		return g.adjacent[from:to:to], g.weights[: to-from : to-from]
	}
	return g.adjacent[from:to:to], g.weights[from:to:to]
}

// Label returns the name of v as its source wrote it.
func (g *Graph) Label(v int) string {
	if g.labels == nil {
		return strconv.Itoa(v + 1)
	}
	return g.labels[v]
}
