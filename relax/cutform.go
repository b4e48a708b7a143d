package relax

import (
	"cmp"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/internal/referee"
)

// The rows of the slack that a reduction adds are singular. So they get
// reducedShare of a candidate's excess, and roundingRoom of their own size.
const (
	reducedShare = 0.01
	roundingRoom = 0x1p-44
)

// widestRange is the largest weight that a program may have. Lighter edges than
// its inverse are lost in rounding anyway.
const widestRange = 0x1p52

// cutForm is a cut relaxation on the kernel that peeling leaves.
type cutForm struct {
	*CutRelaxation
	peeled   peeling
	rest     kernel
	scale    float64
	gapFloor float64

	// firstLook, if not nil, waits for a quick search that has been begun. It serves once.
	firstLook func() (*treedec.Decomposition, error)
}

func (r *CutRelaxation) reduce(set *Settings) *cutForm {
	f := &cutForm{CutRelaxation: r, gapFloor: cmp.Or(proof.CutFloor(r.g), 1)}
	f.scale = max(f.gapFloor, r.largestWeight()/widestRange)
	if set.reduces() {
		f.peeled = r.peel()
	}
	f.rest = newKernel(r.g, f.peeled.removed)
	return f
}

func (f *cutForm) problem() *core.Problem {
	if len(f.rest.vertices) == 0 {
		return nil
	}
	return f.program(f.rest, f.scale, nil)
}

func (f *cutForm) outline() outline {
	return outline{slack: proof.Cut{Graph: f.g, K: f.k}, trivial: proof.PositiveWeight(f.g), scale: f.scale, floor: f.gapFloor, aim: 1}
}

func (f *cutForm) order(s search) (*ordering, error) {
	find := f.firstLook
	if f.firstLook = nil; find == nil || !s.quick {
		find = func() (*treedec.Decomposition, error) { return s.decompose(f.g) }
	}
	d, err := find()
	o := same(d)
	if o != nil {
		o.block = func() *treedec.Decomposition { return f.rest.restrict(d) }
	}
	return o, err
}

func (f *cutForm) fromFactor(u *mat.Dense) finding {
	vectors := f.vectors(f.rest, f.peeled, u)
	return finding{objective: f.value(vectors), vectors: vectors}
}

// multipliers adds to the slack, for each edge outside the kernel, a PSD matrix
// of its own that proves max(w, 0) for it.
func (f *cutForm) multipliers(c *referee.Candidate) proof.Multipliers {
	program, y := proof.Cut{Graph: f.g, K: f.k}, c.Multipliers
	m := proof.Multipliers{Vertex: make([]float64, f.g.NumVertices())}
	for i, v := range f.rest.vertices {
		if m.Vertex[v] = y[i]; c.Lift != nil {
			m.Vertex[v] += c.Lift[i]
		}
		m.Vertex[v] *= f.scale
	}
	if f.k > 2 {
		m.Edge, y = make([]float64, f.g.NumEdges()), y[len(f.rest.vertices):]
	}
	for i, e := range f.g.Edges() {
		s := max(program.Coupling(e.Weight), 0)
		switch {
		case f.rest.holds(e):
			if f.k > 2 {
				m.Edge[i], y = max(-f.scale*y[0], 0), y[1:]
			}
			continue
		case f.k > 2:
			m.Edge[i] = 2 * s
		default:
			s *= 2
		}
		m.Vertex[e.U] += s
		m.Vertex[e.V] += s
	}
	if c.Lift != nil {
		for _, step := range f.peeled.steps {
			_, weights := f.g.Neighbors(int(step.vertex))
			m.Vertex[step.vertex] += reducedShare*c.Excess*f.scale/float64(len(m.Vertex)) + roundingRoom*floats.Norm(weights, 1)
		}
	}
	return m
}

func (f *cutForm) fromSlack(m proof.Multipliers, bound float64) finding {
	return finding{objective: bound, side: boundSide, edge: m.Edge, proof: &Proof{Vertex: m.Vertex, Edge: m.Edge, Graph: f.g}}
}
