package cuttree

import (
	"fmt"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/parity"
)

// Literal is a vertex v as v+1, or its opposite as −(v+1). Zero is none.
type Literal int32

// LiteralOf returns the literal of v, or of its opposite.
func LiteralOf(v int, opposite bool) Literal { return Literal(v + 1).Flip(opposite) }

// Vertex returns the vertex, which is −1 for none.
func (l Literal) Vertex() int { return max(int(l), -int(l)) - 1 }

// Opposite reports whether l is the opposite of its vertex.
func (l Literal) Opposite() bool { return l < 0 }

// Flip returns the opposite of l if so is true, and else l.
func (l Literal) Flip(so bool) Literal {
	if so {
		return -l
	}
	return l
}

// Step leads from a problem to a smaller one, whose vertices keep their order.
type Step struct {
	*Problem
	// Image gives for each old vertex the new one that it follows. A vertex that
	// was removed from between several follows its heaviest edge only mostly.
	Image []Literal

	removed []removal
}

// Lift turns a cut of the smaller problem into one of the same value before the step.
func (s *Step) Lift(parts []int) []int {
	lifted := make([]int, len(s.Image))
	for v, l := range s.Image {
		if l != 0 && (parts[l.Vertex()] == 1) != l.Opposite() {
			lifted[v] = 1
		}
	}
	for _, r := range slices.Backward(s.removed) {
		gain := 0.0 // of part 1 over part 0
		for i, u := range r.around {
			gain += r.weights[i] * float64(1-2*lifted[u])
		}
		if lifted[r.vertex] = 0; gain > 0 {
			lifted[r.vertex] = 1
		}
	}
	return lifted
}

// Restrict turns a cut before the step into one after it. Each vertex stays where
// it was, and the least one speaks for those that were merged.
func (s *Step) Restrict(parts []int) []int {
	gone := make([]bool, len(parts))
	for _, r := range s.removed {
		gone[r.vertex] = true
	}
	restricted := make([]int, s.NumVertices())
	for v, l := range slices.Backward(s.Image) {
		if !gone[v] {
			restricted[l.Vertex()] = parts[v]
		}
	}
	return restricted
}

// Tie holds two vertices on one side, or apart.
type Tie struct {
	U, V  int32
	Apart bool
}

// Contract merges each set of tied vertices into its least. A tie between two
// that earlier ties have joined is passed over.
func (p *Problem) Contract(ties []Tie) (*Step, error) {
	n := p.NumVertices()
	sets := parity.New(n)
	for _, t := range ties {
		if min(t.U, t.V) < 0 || int(max(t.U, t.V)) >= n || t.U == t.V {
			return nil, fmt.Errorf("%d and %d are not two of its %d vertices", t.U, t.V, n)
		}
		sets.Join(t.U, t.V, t.Apart)
	}
	image, kept := Merge(sets, n)
	edges, constant := make([]graph.Edge, p.NumEdges()), p.Constant
	for i, e := range p.Edges() {
		u, v := image[e.U], image[e.V]
		if u.Opposite() != v.Opposite() { // the old edge is cut where the new one is not
			constant, e.Weight = constant+e.Weight, -e.Weight
		}
		edges[i] = graph.Edge{U: u.Vertex(), V: v.Vertex(), Weight: e.Weight}
	}
	return &Step{Problem: p.derive(kept, edges, constant), Image: image}, nil
}

// Merge numbers the sets of n vertices in the order of their least members. It returns
// the literal that each vertex equals, in which that of a least member is no opposite.
func Merge(sets *parity.Sets, n int) (image []Literal, count int) {
	image = make([]Literal, n)
	for v := range image {
		root, opposite := sets.Find(int32(v))
		if image[root] == 0 {
			image[root] = LiteralOf(count, opposite)
			count++
		}
		image[v] = image[root].Flip(opposite)
	}
	return image, count
}
