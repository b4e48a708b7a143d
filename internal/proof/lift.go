package proof

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/bramble-sdp/bramble/graph"
)

// This file takes a dual point of a contracted graph back to the whole.
//
// With the signs switched so that every tie is negative, write the entry of a
// vector at v as r + d_v, where r is that at its root and d_v the sum of the
// stretches z_e of the ties on the way there. Let every vertex but the roots have
// the multiplier that leaves only the edges within its group on its diagonal. Then
//
//	xᵀSx ≥ rᵀS′r + Σ H_e z_e² − 2 Σ |S_vu d_v r_u| − Σ F_v d_v²
//
// for the contracted slack S′. H_e is the size of a tie's entry, u runs over the
// neighbours of v in other groups, and the pull F_v is Σ |S_vu| plus twice the
// entries within the group that oppose the ties. Let F_e be the pull on all that
// hangs from e, and the stretch ρ_v the sum of F_e/H_e from v to its root. By
// Cauchy and Schwarz the last term takes at most the share max ρ of the second.
// The third takes the rest, if each r_u² gains |S_vu| ρ_v / (1 − max ρ).

// spareTension is the share of each tie's term that is left unused, for rounding errors.
const spareTension = 0.1

// entry returns an edge's entry in the switched slack. Nil multipliers are zero.
func (t *Ties) entry(multipliers []float64, i int, e graph.Edge) float64 {
	s := t.whole.Coupling(t.switched(e))
	if multipliers != nil {
		s -= multipliers[i] / 2
	}
	return s
}

// pullBelow returns the pull on each vertex and all that hangs from it.
func (t *Ties) pullBelow(multipliers []float64) []float64 {
	pull := make([]float64, len(t.Group))
	for i, e := range t.whole.Graph.Edges() {
		size := math.Abs(t.entry(multipliers, i, e))
		if t.Group[e.U] == t.Group[e.V] {
			if size *= 2; t.switched(e) <= 0 {
				continue
			}
		}
		pull[e.U] += size
		pull[e.V] += size
	}
	for i := len(t.order) - 1; i >= t.groups; i-- {
		pull[t.parent[t.order[i]]] += pull[t.order[i]]
	}
	return pull
}

// raises returns what each group's multiplier must gain, and the largest stretch.
func (t *Ties) raises(multipliers []float64) (raises []float64, most float64) {
	pull, stretch := t.pullBelow(multipliers), make([]float64, len(t.Group))
	for _, v := range t.order[t.groups:] {
		w, _ := t.forest.Weight(int(v), int(t.parent[v]))
		stretch[v] = stretch[t.parent[v]] + pull[v]/math.Abs(t.whole.Coupling(w))
		most = max(most, stretch[v])
	}
	raises = make([]float64, t.groups)
	for i, e := range t.whole.Graph.Edges() {
		if t.Group[e.U] != t.Group[e.V] {
			size := math.Abs(t.entry(multipliers, i, e)) / max(1-spareTension-most, 0)
			raises[t.Group[e.U]] += size * stretch[e.V]
			raises[t.Group[e.V]] += size * stretch[e.U]
		}
	}
	return raises, most
}

// loss is the sum of the raises. It is not finite if the ties do not hold.
func (t *Ties) loss(multipliers []float64) (total, stretch float64) {
	raises, stretch := t.raises(multipliers)
	for _, raise := range raises {
		total += raise
	}
	return total, stretch
}

// liftEdges gives the multiplier of each contracted edge to the first of its parts.
func (t *Ties) liftEdges(contracted []float64) []float64 {
	if t.whole.K == 2 {
		return nil
	}
	lifted, next := make([]float64, len(t.merged)), int32(0)
	for i, at := range t.merged {
		if at == next { // they are numbered as they first appear
			lifted[i], next = max(contracted[at], 0), next+1
		}
	}
	return lifted
}

// LiftBound returns the bound on the whole graph that follows from one on the
// contracted graph, and from the edge multipliers on which that rests.
func (t *Ties) LiftBound(bound float64, edge []float64) float64 {
	trivial := PositiveWeight(t.given)
	if loss, _ := t.loss(t.liftEdges(edge)); finite(loss) {
		return min(addUp(addUp(bound, loss), t.Settled()), trivial)
	}
	return trivial
}

// Lift returns multipliers for the whole graph from those of the contracted one.
// But for rounding errors, their slack is PSD if that is. For a cut in two there
// must be no edge multipliers.
func (t *Ties) Lift(m Multipliers) Multipliers {
	edge := t.liftEdges(m.Edge)
	raises, _ := t.raises(edge)
	floats.Add(raises, m.Vertex)
	return t.share(raises, edge, func(int32, int32) float64 { return 0 })
}

// LiftAround is Lift with nothing paid for stretching, and so with no promise. It
// takes the inner products of the groups at the optimum, and balances each vertex
// against the pull along its own vector. Only the pull across that is left, which
// tends to need far less than Lift pays for the worst case.
func (t *Ties) LiftAround(m Multipliers, inner func(g, h int32) float64) Multipliers {
	return t.share(m.Vertex, t.liftEdges(m.Edge), inner)
}

// share divides the multiplier of each group among its vertices.
func (t *Ties) share(groups, edge []float64, inner func(g, h int32) float64) Multipliers {
	y := make([]sum, len(t.Group))
	for group, root := range t.order[:t.groups] {
		y[root].add(groups[group])
	}
	for i, e := range t.whole.Graph.Edges() {
		for _, v := range [...]int{e.U, e.V} {
			if t.Flipped[e.U] != t.Flipped[e.V] {
				y[v].add(e.Weight / 2)
			}
			if t.parent[v] >= 0 && t.Group[e.U] != t.Group[e.V] {
				own := t.whole.Coupling(t.switched(e)) - t.entry(edge, i, e)*inner(t.Group[e.U], t.Group[e.V])
				y[v].add(own)
				y[t.order[t.Group[v]]].add(-own)
			}
		}
	}
	t.uncap(y, edge)
	lifted := Multipliers{Vertex: make([]float64, len(y)), Edge: edge}
	for v := range y {
		lifted.Vertex[v] = y[v].upper()
	}
	return lifted
}
