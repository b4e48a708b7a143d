// Package cuttree is the proof that no cut of a graph is heavier than a bound: a
// tree of ever smaller problems, with a bound at each leaf.
//
// The search that grows a tree and the check that walks one take the same steps,
// which are all here. No step trusts its arguments, and nothing here solves.
// docs/certificates.md gives the mathematics.
package cuttree

import (
	"cmp"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/frontal"
	"github.com/bramble-sdp/bramble/internal/proof"
)

// Problem asks for the most that Constant plus the weight of a cut can be. Its
// edges have U < V and no zero weight, and are sorted.
//
// Every weight is a multiple of grain, and their absolute sum is under
// 2^exactBits grains. No step raises that sum, so none rounds.
type Problem struct {
	*graph.Graph
	Constant float64
	grain    float64
}

// exactBits leaves a float64 room for the doubled sums of a step.
const exactBits = 51

// BytesPerEdge is about the most memory that scaling a graph and taking a step need,
// for each edge or vertex.
const BytesPerEdge = 300

// derive returns a problem on the same grain. It adds up parallel edges, and
// drops loops.
func (p *Problem) derive(n int, edges []graph.Edge, constant float64) *Problem {
	g, _ := graph.New(n, combine(n, edges)) // which is simple
	return &Problem{Graph: g, Constant: constant, grain: p.grain}
}

// combine returns the sorted sums of the weights on each pair, but for loops and
// zeros. It overwrites edges.
func combine(n int, edges []graph.Edge) []graph.Edge {
	for i, e := range edges {
		edges[i].U, edges[i].V = min(e.U, e.V), max(e.U, e.V)
	}
	start, grouped := frontal.Group(n, len(edges), func(i int) int32 { return int32(edges[i].U) })
	sums, sorted := make([]float64, n), make([]graph.Edge, 0, min(len(edges), n*n/2))
	var around []int
	for u := range n {
		around = around[:0]
		for _, i := range grouped[start[u]:start[u+1]] {
			e := edges[i]
			if sums[e.V] == 0 {
				around = append(around, e.V)
			}
			sums[e.V] += e.Weight
		}
		slices.Sort(around)
		for _, v := range around {
			if v != u && sums[v] != 0 {
				sorted = append(sorted, graph.Edge{U: u, V: v, Weight: sums[v]})
			}
			sums[v] = 0
		}
	}
	return sorted
}

func byEnds(a, b graph.Edge) int { return cmp.Or(a.U-b.U, a.V-b.V) }

// Value returns Constant plus the weight of a cut, whose parts are 0 and 1.
func (p *Problem) Value(parts []int) float64 {
	value := p.Constant
	for _, e := range p.Edges() {
		if parts[e.U] != parts[e.V] {
			value += e.Weight
		}
	}
	return value
}

// Ceiling returns the trivial bound, which cuts just the positive edges.
func (p *Problem) Ceiling() float64 { return p.Constant + proof.PositiveWeight(p.Graph) }

// Spacing returns a number that divides the weight of every cut. A cut weighs the
// sum of the degrees on one side less twice the edges within it, so on a torus of
// weights ±1 that is 2.
func (p *Problem) Spacing() float64 {
	var divisor int64
	include := func(x float64) {
		for b := int64(math.Abs(x / p.grain)); b != 0; {
			divisor, b = b, divisor%b
		}
	}
	for v := range p.NumVertices() {
		_, weights := p.Neighbors(v)
		degree := 0.0
		for _, w := range weights {
			degree += w
		}
		include(degree)
	}
	for _, e := range p.Edges() {
		include(2 * e.Weight)
	}
	return float64(max(divisor, 1)) * p.grain
}

// Floor lowers a bound to the nearest value that a cut might have, from Constant
// to the Ceiling.
func (p *Problem) Floor(bound float64) float64 {
	if ceiling := p.Ceiling(); !(bound < ceiling) {
		bound = ceiling
	}
	return p.roundDown(max(bound, p.Constant))
}

func (p *Problem) roundDown(value float64) float64 {
	weight := math.Floor(value/p.grain)*p.grain - p.Constant
	return p.Constant + (weight - math.Mod(weight, p.Spacing()))
}

// Above returns the least value that a cut might have above the given one. A bound
// under it shows that no cut is better.
func (p *Problem) Above(value float64) float64 {
	if value < p.Constant {
		return p.Constant
	}
	return p.roundDown(value) + p.Spacing()
}
