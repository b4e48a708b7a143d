package relax

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/internal/referee"
)

// stableForm is the program for ϑ with an added vertex, on the kernel that
// simplicial cliques leave.
type stableForm struct {
	cover cliqueCover
	rest  kernel
}

func newStableForm(g *graph.Graph, set *Settings) *stableForm {
	f := &stableForm{}
	if set.reduces() {
		f.cover = coverSimplicial(g)
	}
	f.rest = newKernel(g, f.cover.removed)
	return f
}

func (f *stableForm) problem() *core.Problem {
	if len(f.rest.vertices) == 0 {
		return nil
	}
	return stableProblem(f.rest, float64(len(f.cover.cliques)), proof.Weights(nil).Root, 1)
}

func (f *stableForm) outline() outline {
	return outline{slack: proof.Theta{Graph: f.rest.graph}, trivial: float64(len(f.rest.index)), scale: 1, aim: 1}
}

func (f *stableForm) order(s search) (*ordering, error) {
	inner, whole, err := f.cover.decompose(s, f.rest)
	if whole == nil {
		return nil, err
	}
	return &ordering{shown: whole, ofInput: f.rest.whole() || s.set.Decomposition != nil, block: inner.WithApex, slack: whole.WithApex}, nil
}

func (f *stableForm) fromFactor(u *mat.Dense) finding {
	vectors, value := stableVectors(f.rest, f.cover, u)
	return finding{objective: value, vectors: vectors}
}

// multipliers turns a lift δ of the vertices into one of the added vertex, which
// costs ϑδ and not nδ. The slack is congruent to the lifted one.
func (f *stableForm) multipliers(c *referee.Candidate) proof.Multipliers {
	if c.Lift == nil {
		return f.cover.multipliers(f.rest, c.Multipliers)
	}
	n, y := len(f.rest.vertices), slices.Clone(c.Multipliers)
	lifted := 1 + slices.Max(c.Lift[:n])
	y[0] = (y[0] + c.Lift[n]) * lifted
	floats.Scale(1/lifted, y[1:])
	m := f.cover.multipliers(f.rest, y)
	for _, clique := range f.cover.cliques {
		for _, v := range clique {
			m.Vertex[v] += reducedShare*c.Excess/float64(len(m.Vertex)) + roundingRoom*float64(len(clique))
		}
	}
	return m
}

func (f *stableForm) fromSlack(m proof.Multipliers, bound float64) finding {
	return finding{objective: bound, side: boundSide, proof: &Proof{Vertex: m.Vertex, Edge: m.Edge, Graph: f.rest.graph}}
}

// stableProblem gives the vector of o the length apex. Root gives that of each weight.
func stableProblem(rest kernel, settled float64, root func(v int) float64, apex float64) *core.Problem {
	n := len(rest.vertices)
	rules, objective := newEntryRules(1+rest.numEdges()), make([]core.Entry, 0, 2*n)
	rules.add(n, n, core.Equal(apex*apex))
	for _, e := range rest.edges {
		rules.add(e.U, e.V, core.Equal(0))
	}
	for v := range n {
		objective = append(objective, core.Entry{Row: v, Col: v, Value: -1}, core.Entry{Row: v, Col: n, Value: root(v) / apex})
	}
	return &core.Problem{
		Maximize: true, Blocks: []core.Block{{Order: n + 1}},
		Objective: core.Form{Entries: objective}, Offset: settled, Constraints: rules.constraints,
	}
}

// stableVectors returns the vectors and their objective. What is left on an
// edge can be moved to the diagonal at both ends, and is charged for that.
func stableVectors(rest kernel, cover cliqueCover, factor *mat.Dense) (*mat.Dense, float64) {
	if len(rest.index) == 0 {
		return nil, 0
	}
	apex, value := []float64{1}, float64(len(cover.cliques))
	if factor != nil {
		apex = factor.RawRowView(len(rest.vertices))
		normalise(apex)
	}
	u := mat.NewDense(len(rest.index), len(apex), nil)
	for _, clique := range cover.cliques {
		copy(u.RawRowView(int(clique[0])), apex)
	}
	if factor == nil {
		return u, value
	}
	gain := 0.0
	for i, v := range rest.vertices {
		row := factor.RawRowView(i)
		copy(u.RawRowView(int(v)), row)
		gain += 2*dense.Dot(row, apex) - dense.Dot(row, row)
	}
	for _, e := range rest.edges {
		gain -= 2 * math.Abs(dense.Dot(factor.RawRowView(e.U), factor.RawRowView(e.V)))
	}
	if !(gain > 0) { // an early iterate can be worse than none
		for _, v := range rest.vertices {
			clear(u.RawRowView(int(v)))
		}
		return u, value
	}
	return u, value + gain
}
