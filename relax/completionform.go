package relax

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/frontal"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/internal/referee"
)

// entryAccuracy makes an interior-point method go on for an iteration or two. The
// entries are what users want, and their error can be the square root of the gap.
const entryAccuracy = 0.01

// searchTime is the nanoseconds, for each observation, that a proof must take for
// a better ordering to be worth seeking.
const searchTime = 5000

// completionForm is a completion whose observations are divided by the largest.
type completionForm struct {
	*CompletionRelaxation
	g     *graph.Graph // of the observations
	scale float64
}

func (f *completionForm) problem() *core.Problem {
	if f.scale == 0 {
		return nil
	}
	return f.program(f.scale)
}

func (f *completionForm) outline() outline {
	return outline{slack: proof.Completion{Matrix: f.m}, minimum: true, trivial: f.scale, scale: f.scale, aim: entryAccuracy}
}

func (f *completionForm) order(s search) (*ordering, error) {
	shorter := float64(min(f.m.Rows, f.m.Cols))
	if !s.forProof || s.set.Decomposition != nil || int(shorter) > s.maxWidth {
		d, err := s.decompose(f.g)
		return same(d), err
	}
	if frontal.FrontTime(shorter, 0) > searchTime*float64(f.g.NumEdges()) {
		s.maxWidth = int(shorter)
		if d, err := s.decompose(f.g); d != nil || err != nil || s.ctx.Err() != nil {
			return same(d), err
		}
	}
	// Eliminating the longer side leaves one front, with the order of the shorter.
	order := make([]int32, f.g.NumVertices())
	for i := range order {
		if order[i] = int32(i); f.m.Rows < f.m.Cols {
			order[i] = int32(len(order) - 1 - i)
		}
	}
	d, err := treedec.FromOrder(f.g, order)
	return same(d), err
}

func (f *completionForm) fromFactor(u *mat.Dense) finding {
	u = f.unscale(u)
	_, missed := residuals(f.g, u, f.scale)
	norm := mat.Norm(u, 2)
	return finding{objective: norm*norm/2 + missed, vectors: u}
}

// unscale undoes the scaling. A row or column with no observation is zero at the
// optimum, and is made exactly so.
func (f *completionForm) unscale(u *mat.Dense) *mat.Dense {
	if u == nil {
		u = mat.NewDense(f.g.NumVertices(), 1, nil)
	}
	u.Scale(math.Sqrt(f.scale), u)
	for v := range f.g.NumVertices() {
		if f.g.Degree(v) == 0 {
			clear(u.RawRowView(v))
		}
	}
	return u
}

// multipliers gives twice the program's slack.
func (f *completionForm) multipliers(c *referee.Candidate) proof.Multipliers {
	m := proof.Multipliers{Vertex: slices.Repeat([]float64{1}, f.g.NumVertices()), Edge: c.Multipliers}
	if f.scale == 0 {
		m.Edge = make([]float64, f.g.NumEdges())
	}
	if c.Lift != nil {
		floats.AddScaled(m.Vertex, 2, c.Lift)
	}
	return m
}

func (f *completionForm) fromSlack(m proof.Multipliers, bound float64) finding {
	return finding{objective: bound, side: boundSide, proof: &Proof{Vertex: m.Vertex, Edge: m.Edge}}
}
