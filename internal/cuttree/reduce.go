package cuttree

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
)

// Two rules remove a vertex and keep the optimum.
//
// If one edge weighs as much as all its others, the vertex can always suit that
// edge, and so is merged into the far end. That takes in every degree under 3.
//
// With three edges, its best gain depends only on which neighbours are parted,
// which a constant and a triangle on them express.

// removal is a vertex, and the edges that decide its side, the heaviest first.
type removal struct {
	vertex  int32
	around  [3]int32
	weights [3]float64
}

// Reduce removes vertices for as long as a rule applies and ctx lasts. It returns
// them in order, for [Problem.Remove].
func (p *Problem) Reduce(ctx context.Context) (*Step, []int32) {
	// A vertex of a larger degree is not looked at again for each edge that changes.
	const revisitedDegree, checkEvery = 64, 1 << 12
	var queue, removed []int32
	for v := range p.NumVertices() {
		if _, weights := p.Neighbors(v); len(weights) <= 3 || dominant(weights) >= 0 {
			queue = append(queue, int32(v))
		}
	}
	s := newShrinking(p, len(queue) > 0)
	for i := 0; i < len(queue) && (i%checkEvery > 0 || ctx.Err() == nil); i++ {
		if v := queue[i]; s.remove(v) {
			removed = append(removed, v)
			for _, u := range s.around {
				if s.degree[u] <= revisitedDegree {
					queue = append(queue, u)
				}
			}
		}
	}
	return s.step(), removed
}

// Remove takes out vertices in order, each of which must suit a rule by then.
func (p *Problem) Remove(vertices []int32) (*Step, error) {
	s := newShrinking(p, len(vertices) > 0)
	for _, v := range vertices {
		if v < 0 || int(v) >= p.NumVertices() || !s.remove(v) {
			return nil, fmt.Errorf("no rule removes its vertex %d", v)
		}
	}
	return s.step(), nil
}

// dominant returns the first weight that is as large as all the others together, or −1.
func dominant(weights []float64) int {
	total := 0.0
	for _, w := range weights {
		total += math.Abs(w)
	}
	return slices.IndexFunc(weights, func(w float64) bool { return 2*math.Abs(w) >= total })
}

// shrinking is a problem that loses vertices and gains edges.
type shrinking struct {
	from     *Problem
	constant float64
	weight   map[[2]int32]float64 // by ends, the lesser first
	met      [][]int32            // every vertex that has been a neighbour
	degree   []int32
	gone     []bool
	removed  []removal

	// The edges of the vertex last looked at, ascending.
	around  []int32
	weights []float64
}

func newShrinking(p *Problem, changes bool) *shrinking {
	n := p.NumVertices()
	s := &shrinking{from: p, constant: p.Constant, gone: make([]bool, n)}
	if !changes {
		return s
	}
	s.weight, s.met, s.degree = make(map[[2]int32]float64, p.NumEdges()), make([][]int32, n), make([]int32, n)
	for v := range n {
		s.met[v], _ = p.Neighbors(v) // whose capacity is its length
		s.degree[v] = int32(len(s.met[v]))
	}
	for _, e := range p.Edges() {
		s.weight[ends(int32(e.U), int32(e.V))] = e.Weight
	}
	return s
}

func ends(u, v int32) [2]int32 { return [2]int32{min(u, v), max(u, v)} }

func (s *shrinking) add(u, v int32, w float64) {
	before, change := s.weight[ends(u, v)], int32(0)
	switch {
	case w == 0:
		return
	case before == 0:
		s.met[u], s.met[v], change = append(s.met[u], v), append(s.met[v], u), 1
	}
	if s.weight[ends(u, v)] = before + w; before+w == 0 {
		delete(s.weight, ends(u, v))
		change = -1
	}
	s.degree[u] += change
	s.degree[v] += change
}

func (s *shrinking) look(v int32) {
	s.around = slices.DeleteFunc(append(s.around[:0], s.met[v]...), func(u int32) bool { return s.weight[ends(u, v)] == 0 })
	slices.Sort(s.around)
	s.around, s.weights = slices.Compact(s.around), s.weights[:0]
	for _, u := range s.around {
		s.weights = append(s.weights, s.weight[ends(u, v)])
	}
}

// remove takes v out, if a rule allows.
func (s *shrinking) remove(v int32) bool {
	if s.gone[v] {
		return false
	}
	s.look(v)
	r := removal{vertex: v}
	if i := dominant(s.weights); i >= 0 {
		r.around[0], r.weights[0] = s.around[i], s.weights[i]
		s.merge(i)
	} else if len(s.around) == 3 && s.triangulate() {
		r.around, r.weights = [3]int32(s.around), [3]float64(s.weights)
		for i := range r.weights {
			if math.Abs(r.weights[i]) > math.Abs(r.weights[0]) {
				r.around[0], r.around[i], r.weights[0], r.weights[i] = r.around[i], r.around[0], r.weights[i], r.weights[0]
			}
		}
	} else if len(s.around) > 0 {
		return false
	}
	for i, u := range s.around {
		s.add(v, u, -s.weights[i])
	}
	s.gone[v], s.met[v], s.removed = true, nil, append(s.removed, r)
	return true
}

// merge moves the edges to the end of the dominant one.
func (s *shrinking) merge(dominant int) {
	for i, w := range s.weights {
		if s.weights[dominant] > 0 {
			s.constant, w = s.constant+w, -w
		}
		if i != dominant {
			s.add(s.around[dominant], s.around[i], w)
		}
	}
}

// triangulate puts a triangle in place of three edges, unless its weights would
// be finer than the grain.
func (s *shrinking) triangulate() bool {
	total := s.weights[0] + s.weights[1] + s.weights[2]
	together := max(total, 0)
	var alone [3]float64 // the further gain when one neighbour is parted from the others
	for i, w := range s.weights {
		alone[i] = max(w, total-w) - together
	}
	half := (alone[0] + alone[1] + alone[2]) / 2
	if math.Mod(half, s.from.grain) != 0 {
		return false
	}
	s.constant += together
	for i := range alone {
		s.add(s.around[(i+1)%3], s.around[(i+2)%3], half-alone[i])
	}
	return true
}

func (s *shrinking) step() *Step {
	step, kept := &Step{Problem: s.from, Image: make([]Literal, len(s.gone)), removed: s.removed}, 0
	for v, gone := range s.gone {
		if !gone {
			step.Image[v] = LiteralOf(kept, false)
			kept++
		}
	}
	if len(s.removed) == 0 {
		return step
	}
	edges := make([]graph.Edge, 0, len(s.weight))
	for pair, w := range s.weight {
		edges = append(edges, graph.Edge{U: step.Image[pair[0]].Vertex(), V: step.Image[pair[1]].Vertex(), Weight: w})
	}
	for _, r := range slices.Backward(s.removed) {
		if r.weights[0] != 0 {
			step.Image[r.vertex] = step.Image[r.around[0]].Flip(r.weights[0] > 0)
		}
	}
	step.Problem = s.from.derive(kept, edges, s.constant)
	return step
}
