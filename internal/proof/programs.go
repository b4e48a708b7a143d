// Package proof turns multipliers into bounds that hold in exact arithmetic.
//
// A program rebuilds its dual slack S from the original data. If the
// floating-point Cholesky factorisation of S succeeds, then S + Diag(m) is PSD
// for a margin m read off the factor, and weak duality gives a bound. Nothing
// here trusts a solver, or imports one.
package proof

import (
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/observed"
)

// Multipliers is a dual point. Vertex has a number for each row of the slack,
// and raising it raises that diagonal entry. What Edge holds is up to the program.
type Multipliers struct {
	Vertex, Edge []float64
}

// Program is a relaxation, seen from its dual.
type Program interface {
	// shape returns the order of the slack, the number of its entries above
	// the diagonal, and the length of Multipliers.Edge.
	shape() (order, pairs, edges int)
	pair(e int) (u, v int)
	slack(m Multipliers) (diagonal, off []float64)

	// bound is valid if the matrix is PSD, and weakens as its diagonal grows.
	bound(diagonal, off []float64) float64
}

// Cut bounds the Frieze-Jerrum relaxation of Max-k-Cut from above. With
// c = (k−1)/k the slack is Diag(y) − cL/2 − Λ/2, where Vertex is y and Edge holds
// the multiplier λ ≥ 0 of each edge's inequality. For K = 2 that is MaxCut. Then
// Edge may be empty, for all zeros, and a negative λ stands for X_ij ≤ 1.
type Cut struct {
	Graph *graph.Graph
	K     int
}

func (p Cut) shape() (order, pairs, edges int) {
	return p.Graph.NumVertices(), p.Graph.NumEdges(), p.Graph.NumEdges()
}

func (p Cut) pair(e int) (u, v int) { return p.Graph.Edges()[e].U, p.Graph.Edges()[e].V }

// Coupling returns cw/2 or a little less: the slack's entry for an edge of
// weight w whose multiplier is zero.
func (p Cut) Coupling(w float64) float64 {
	if quarter := w / 4; p.K == 2 && 4*quarter == w {
		return quarter
	}
	s := w / 2 * (float64(p.K-1) / float64(p.K))
	return down(down(s - 6*roundoff*math.Abs(s)))
}

// couplingRoom is what a vertex's multiplier must gain for the slack with the
// exact cw/2 to be PSD if that with Coupling is. An edge's shortfall δ is in both
// its entry and the diagonal, which takes 2δ, and a cancelled entry takes no more.
func (p Cut) couplingRoom(v int) float64 {
	const shortfall = 16 * roundoff // relative: the 6 that Coupling takes off, and its roundings
	room := 0.0
	_, weights := p.Graph.Neighbors(v)
	for _, w := range weights {
		if s := p.Coupling(w); p.K > 2 || 4*s != w {
			room += 2 * (shortfall*math.Abs(s) + 4*math.SmallestNonzeroFloat64)
		}
	}
	return room
}

// multiplier returns the λ that counts for an edge.
func (p Cut) multiplier(m Multipliers, e int) float64 {
	switch {
	case p.K > 2:
		return max(m.Edge[e], 0)
	case len(m.Edge) > 0:
		return m.Edge[e]
	}
	return 0
}

func (p Cut) slack(m Multipliers) (diagonal, off []float64) {
	diagonal, off = make([]float64, len(m.Vertex)), make([]float64, p.Graph.NumEdges())
	for v, y := range m.Vertex {
		d := sum{high: y}
		_, weights := p.Graph.Neighbors(v)
		for _, w := range weights {
			d.add(-p.Coupling(w))
		}
		diagonal[v] = d.high + d.low
	}
	for e, edge := range p.Graph.Edges() {
		off[e] = p.Coupling(edge.Weight) - p.multiplier(m, e)/2
	}
	return diagonal, off
}

// bound is tr S + Σ (w − 2s/(k−1)), which needs only S ⪰ 0 and s ≤ cw/2 on each
// edge. So rounding errors in forming S cost nothing. For k = 2, an edge with a
// larger s counts 2s instead.
func (p Cut) bound(diagonal, off []float64) float64 {
	var total sum
	for _, d := range diagonal {
		total.add(d)
	}
	for e, edge := range p.Graph.Edges() {
		if p.K == 2 && 4*off[e] > edge.Weight {
			total.add(2 * off[e])
			continue
		}
		total.add(edge.Weight)
		s := -2 * off[e] / float64(p.K-1)
		total.addRounded(s)
		total.doubt += roundoff * math.Abs(s) // k−1 may have been rounded too
	}
	return min(total.upper(), PositiveWeight(p.Graph))
}

// PositiveWeight returns the sum of the positive weights, rounded up, which
// bounds every cut and every cut relaxation.
func PositiveWeight(g *graph.Graph) float64 {
	var total sum
	for _, e := range g.Edges() {
		total.add(max(e.Weight, 0))
	}
	return total.upper()
}

// ExactPositiveWeight adds exactly and rounds up once. So it is never above
// PositiveWeight, in whatever order that took the edges.
func ExactPositiveWeight(g *graph.Graph) float64 {
	total, weight := dyadic(0), dyadic(0)
	for _, e := range g.Edges() {
		if e.Weight > 0 {
			total.Add(total, weight.SetFloat64(e.Weight))
		}
	}
	return quotient(total, dyadic(1), +1)
}

// Theta bounds ϑ(Graph) from above. The slack has a row for each vertex and a
// last one, with minus its weight between the two kinds. Vertex is its diagonal,
// and Edge its entries on the edges.
type Theta struct {
	Graph   *graph.Graph
	Weights Weights
}

func (p Theta) shape() (order, pairs, edges int) {
	n, m := p.Graph.NumVertices(), p.Graph.NumEdges()
	return n + 1, m + n, m
}

func (p Theta) pair(e int) (u, v int) {
	if edges := p.Graph.Edges(); e < len(edges) {
		return edges[e].U, edges[e].V
	}
	return e - p.Graph.NumEdges(), p.Graph.NumVertices()
}

func (p Theta) slack(m Multipliers) (diagonal, off []float64) {
	off = slices.Concat(m.Edge, make([]float64, p.Graph.NumVertices()))
	for v := range p.Graph.NumVertices() {
		off[len(m.Edge)+v] = -p.Weights.At(v)
	}
	return slices.Clone(m.Vertex), off
}

// bound is t + Σ max(d_i − w_i, 0), for the last diagonal entry t, because
// X_ii ≤ 1 at an optimum.
func (p Theta) bound(diagonal, _ []float64) float64 {
	n := p.Graph.NumVertices()
	total := sum{high: diagonal[n]}
	for v, d := range diagonal[:n] {
		total.add(max(addUp(d, -p.Weights.At(v)), 0))
	}
	return min(total.upper(), p.Weights.Total(n))
}

// Colouring bounds ϑ of the complement of Graph from below. Vertex is the
// diagonal of the slack, and Edge its entries on the edges.
type Colouring struct {
	Graph   *graph.Graph
	Weights Weights
}

func (p Colouring) shape() (order, pairs, edges int) {
	return p.Graph.NumVertices(), p.Graph.NumEdges(), p.Graph.NumEdges()
}

func (p Colouring) pair(e int) (u, v int) { return p.Graph.Edges()[e].U, p.Graph.Edges()[e].V }

func (p Colouring) slack(m Multipliers) (diagonal, off []float64) {
	return slices.Clone(m.Vertex), m.Edge
}

// bound is the sum of all entries, each times √(w_i·w_j), over the trace.
func (p Colouring) bound(diagonal, off []float64) float64 {
	if p.Weights != nil {
		return p.weightedBound(diagonal, off)
	}
	var trace, rest sum
	for _, d := range diagonal {
		trace.add(d)
	}
	for _, s := range off {
		rest.add(2 * s)
	}
	return max(down(1+down(rest.lower()/trace.upper())), 1)
}

func (p Colouring) weightedBound(diagonal, off []float64) float64 {
	var trace, total sum
	for v, d := range diagonal {
		trace.add(d)
		total.addRounded(float64(d * p.Weights[v]))
	}
	for e, edge := range p.Graph.Edges() {
		term := float64(2 * off[e] * math.Sqrt(p.Weights[edge.U]) * math.Sqrt(p.Weights[edge.V]))
		total.addRounded(term)
		total.doubt += gamma(3) * math.Abs(term)
	}
	return max(down(total.lower()/trace.upper()), p.Weights.Largest())
}

// Completion bounds the nuclear norm of every completion from below. The slack
// has the rows and then the columns of the matrix. Vertex is its diagonal, and
// it has −Edge[e] at observation e.
type Completion struct {
	Matrix *observed.Matrix
}

func (p Completion) shape() (order, pairs, edges int) {
	return p.Matrix.Rows + p.Matrix.Cols, len(p.Matrix.Entries), len(p.Matrix.Entries)
}

func (p Completion) pair(e int) (u, v int) {
	return p.Matrix.Entries[e].Row, p.Matrix.Rows + p.Matrix.Entries[e].Col
}

func (p Completion) slack(m Multipliers) (diagonal, off []float64) {
	off = make([]float64, len(m.Edge))
	for e, y := range m.Edge {
		off[e] = -y
	}
	return slices.Clone(m.Vertex), off
}

// bound is Σ y·B over the largest diagonal entry, which is at least the
// spectral norm of y.
func (p Completion) bound(diagonal, off []float64) float64 {
	var total sum
	for e, entry := range p.Matrix.Entries {
		// The conversion stops the product from being fused into the sum.
		total.addRounded(float64(-off[e] * entry.Value))
	}
	return max(down(total.lower()/slices.Max(diagonal)), LargestObservation(p.Matrix))
}

// LargestObservation returns the largest observed magnitude, which no nuclear
// norm is below.
func LargestObservation(m *observed.Matrix) float64 {
	largest := 0.0
	for _, e := range m.Entries {
		largest = max(largest, math.Abs(e.Value))
	}
	return largest
}
