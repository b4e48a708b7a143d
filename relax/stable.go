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

func (f *stableForm) multipliers(c *referee.Candidate) proof.Multipliers {
	if c.Lift == nil {
		return f.cover.multipliers(f.rest, c.Multipliers)
	}
	m := f.cover.multipliers(f.rest, liftApex(c, len(f.rest.vertices)))
	for _, clique := range f.cover.cliques {
		for _, v := range clique {
			m.Vertex[v] += reducedShare*c.Excess/float64(len(m.Vertex)) + roundingRoom*float64(len(clique))
		}
	}
	return m
}

// liftApex returns a candidate's multipliers, with the lift δ of its n vertices turned into
// one of the added vertex, which costs ϑδ and not nδ. The slack is congruent to the lifted one.
func liftApex(c *referee.Candidate, n int) []float64 {
	y, lifted := slices.Clone(c.Multipliers), 1+slices.Max(c.Lift[:n])
	y[0] = (y[0] + c.Lift[n]) * lifted
	floats.Scale(1/lifted, y[1:])
	return y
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

// stableGain returns the objective of stableProblem, less what is settled, at a factor whose
// last row is a unit vector. What is left on an edge can be moved to the diagonal at both
// ends, and is charged for that.
func stableGain(rest kernel, root func(v int) float64, factor *mat.Dense) (gain float64) {
	apex := factor.RawRowView(len(rest.vertices))
	for v := range rest.vertices {
		row := factor.RawRowView(v)
		gain += 2*root(v)*dense.Dot(row, apex) - dense.Dot(row, row)
	}
	for _, e := range rest.edges {
		gain -= 2 * math.Abs(entryOf(factor, e.U, e.V))
	}
	return gain
}

// stableVectors returns the vectors and their objective.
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
	gain := stableGain(rest, func(int) float64 { return 1 }, factor)
	if !(gain > 0) { // an early iterate can be worse than none
		return u, value
	}
	for i, v := range rest.vertices {
		copy(u.RawRowView(int(v)), factor.RawRowView(i))
	}
	return u, value + gain
}
