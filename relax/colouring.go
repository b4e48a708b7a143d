package relax

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/internal/referee"
)

// colouringForm is the strict vector colouring of g, whose optimum is ϑ of the
// complement of g. It is a minimum, so the roles swap: the factor proves the
// upper bound, and the multipliers give the value.
type colouringForm struct {
	g       *graph.Graph
	weights proof.Weights
	scale   float64 // a power of 4, by which the program divides them
}

func (f colouringForm) problem() *core.Problem {
	rules, minusT := newEntryRules(f.g.NumVertices()+f.g.NumEdges()), []core.Term{{Value: -1}}
	for v := range f.g.NumVertices() {
		rules.add(v, v, core.Equal(-f.weights.At(v)/f.scale))
		rules.constraints[v].Terms = minusT
	}
	for _, e := range f.g.Edges() {
		rules.add(e.U, e.V, core.Equal(-f.weights.Root(e.U)*f.weights.Root(e.V)/f.scale))
	}
	return &core.Problem{
		Blocks: []core.Block{{Order: f.g.NumVertices()}}, Scalars: []core.Range{core.AtLeast(0)},
		Objective: core.Form{Terms: []core.Term{{Value: 1}}}, Constraints: rules.constraints,
	}
}

func (f colouringForm) outline() outline {
	return outline{
		slack: proof.Colouring{Graph: f.g, Weights: f.weights}, trivial: f.weights.Total(f.g.NumVertices()),
		scale: f.scale, floor: f.weights.Largest(), aim: 1,
	}
}

func (f colouringForm) order(s search) (*ordering, error) {
	d, err := s.decompose(f.g)
	return same(d), err
}

func (f colouringForm) fromFactor(u *mat.Dense) finding {
	n := f.g.NumVertices()
	if u == nil {
		return finding{objective: f.weights.Largest(), vectors: mat.NewDense(n, 1, nil)}
	}
	if f.scale != 1 {
		u.Scale(math.Sqrt(f.scale), u)
	}
	bound, err := proof.SealGram(f.g, f.weights, view(u))
	if err != nil {
		return finding{objective: f.weights.Total(n), side: boundSide}
	}
	return finding{objective: bound, side: boundSide, proof: &Proof{Factor: u, Graph: f.g}}
}

func (f colouringForm) multipliers(c *referee.Candidate) proof.Multipliers {
	n := f.g.NumVertices()
	m := proof.Multipliers{Vertex: make([]float64, n), Edge: make([]float64, f.g.NumEdges())}
	floats.ScaleTo(m.Vertex, -1, c.Multipliers[:n])
	floats.ScaleTo(m.Edge, -0.5, c.Multipliers[n:])
	if c.Lift != nil {
		floats.Add(m.Vertex, c.Lift)
	}
	return m
}

// fromSlack reads the memberships: the slack has trace 1, and its diagonal is
// each one times its weight over ϑ.
func (f colouringForm) fromSlack(m proof.Multipliers, value float64) finding {
	vectors := mat.NewDense(len(m.Vertex), 1, nil)
	for v, share := range m.Vertex {
		if w := f.weights.At(v); w > 0 {
			vectors.Set(v, 0, math.Sqrt(min(max(share*value/w, 0), 1)))
		}
	}
	return finding{objective: value, vectors: vectors}
}
