package relax

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/internal/referee"
)

// weightedForm is stableForm with vertex weights. Row v of its program is the vector
// of v times √w_v, which keeps the diagonal of the slack at 1 however the weights vary.
type weightedForm struct {
	weights proof.Weights
	cover   weightCover
	rest    kernel
	scale   float64
	roots   []float64 // of the kernel's weights over the scale
}

func newWeightedForm(g *graph.Graph, weights proof.Weights, set *Settings) *weightedForm {
	f := &weightedForm{weights: weights, cover: coverWeights(g, weights, set.reduces())}
	f.rest, f.scale = newKernel(g, f.cover.removed), weightScale(f.cover.left)
	for _, v := range f.rest.vertices {
		f.roots = append(f.roots, math.Sqrt(f.cover.left[v]/f.scale))
	}
	return f
}

// weightScale returns a power of 4 near the mean of the positive weights. Its root is exact.
func weightScale(weights []float64) float64 {
	total, count := 0.0, 0.0
	for _, w := range weights {
		if w > 0 {
			total, count = total+w, count+1
		}
	}
	if count == 0 {
		return 1
	}
	_, exponent := math.Frexp(total / count)
	return math.Ldexp(1, exponent&^1)
}

func (f *weightedForm) root(v int) float64 { return f.roots[v] }

func (f *weightedForm) problem() *core.Problem {
	if len(f.rest.vertices) == 0 {
		return nil
	}
	return stableProblem(f.rest, f.cover.settled/f.scale, f.root, 1)
}

func (f *weightedForm) outline() outline {
	return outline{
		slack: proof.Theta{Graph: f.rest.graph, Weights: f.weights}, trivial: f.weights.Total(0),
		scale: f.scale, floor: f.weights.Largest(), aim: 1,
	}
}

// order decomposes the edges that may have a multiplier: those of the kernel, and those
// of the cliques, which reach into it.
func (f *weightedForm) order(s search) (_ *ordering, err error) {
	pattern := f.rest.graph
	if !f.rest.whole() && s.set.Decomposition == nil {
		covered := f.cover.edges(f.weights)
		edges := slices.DeleteFunc(slices.Clone(pattern.Edges()), func(e graph.Edge) bool {
			_, inClique := covered[pairOf(e.U, e.V)]
			return !inClique && !f.rest.holds(e)
		})
		if pattern, err = graph.New(pattern.NumVertices(), edges); err != nil {
			return nil, err
		}
	}
	whole, err := s.decompose(pattern)
	if whole == nil || err != nil {
		return nil, err
	}
	ofInput := pattern.NumEdges() == f.rest.graph.NumEdges()
	return &ordering{shown: whole, ofInput: ofInput, block: f.rest.restrict(whole).WithApex, slack: whole.WithApex}, nil
}

func (f *weightedForm) fromFactor(factor *mat.Dense) finding {
	apex, gain := []float64{1}, 0.0
	if factor != nil {
		apex = factor.RawRowView(len(f.rest.vertices))
		normalise(apex)
		gain = stableGain(f.rest, f.root, factor)
	}
	found := finding{objective: f.cover.settled, vectors: mat.NewDense(len(f.weights), len(apex), nil)}
	if gain > 0 {
		found.objective += f.scale * gain
		for i, v := range f.rest.vertices {
			// The row of a very light vertex may be mostly error, which must not grow.
			row := factor.RawRowView(i)
			if length := max(f.roots[i], floats.Norm(row, 2)); length > 0 {
				floats.ScaleTo(found.vectors.RawRowView(int(v)), 1/length, row)
			}
		}
	}
	f.cover.fill(found.vectors, apex)
	return found
}

// multipliers is that of stableForm, with row v of the slack times √w_v.
func (f *weightedForm) multipliers(c *referee.Candidate) proof.Multipliers {
	n, y := len(f.weights), c.Multipliers
	m := proof.Multipliers{Vertex: append(slices.Clone([]float64(f.weights)), f.cover.settled), Edge: make([]float64, f.rest.graph.NumEdges())}
	if c.Lift != nil {
		y = liftApex(c, len(f.roots))
		for v, w := range f.weights {
			if f.cover.left[v] < w || w == 0 {
				m.Vertex[v] += reducedShare*f.scale*c.Excess/float64(n+1) + roundingRoom*(maxSimplicialDegree*w+f.scale)
			}
		}
	}
	if len(y) > 0 {
		m.Vertex[n], y = m.Vertex[n]+f.scale*y[0], y[1:]
	}
	covered := f.cover.edges(f.weights)
	for i, e := range f.rest.graph.Edges() {
		if m.Edge[i] = covered[pairOf(e.U, e.V)]; f.rest.holds(e) {
			m.Edge[i] += y[0] / 2 * f.scale * f.roots[f.rest.index[e.U]] * f.roots[f.rest.index[e.V]]
			y = y[1:]
		}
	}
	return m
}

func (f *weightedForm) fromSlack(m proof.Multipliers, bound float64) finding {
	return finding{objective: bound, side: boundSide, proof: &Proof{Vertex: m.Vertex, Edge: m.Edge, Graph: f.rest.graph}}
}
