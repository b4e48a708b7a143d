package sweeps

import (
	"cmp"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/approach"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/graph"
)

// Program is a model whose objective is constant − ¼ L•X, for the Laplacian L of
// a graph, once its rows are scaled so that diag X = 1.
type Program struct {
	graph    *graph.Graph
	constant float64
	fixes    []fix // by vertex
}

// fix is the constraint on one diagonal entry.
type fix struct {
	row    int32
	end    float64 // its right side
	length float64 // of the vertex's vector
	rest   float64 // the cost of the entry, beyond that in −¼ L
}

// Takes reports whether m has one block, and constraints that only give each
// diagonal entry a positive value.
func Takes(m *model.Model) bool {
	if len(m.Blocks) != 1 || len(m.Scalars) > 0 || len(m.Rows) != m.Blocks[0].Order {
		return false
	}
	fixed := make([]bool, len(m.Rows))
	for r := range m.Rows {
		vertex, _, ok := approach.FixedLength(m, r)
		if !ok || fixed[vertex.I] {
			return false
		}
		fixed[vertex.I] = true
	}
	return true
}

// NewProgram restates a model that the sweeps take. It fails if a cost overflows.
// Idle entries become edges of weight zero, so that the order of a sweep depends on
// the stated pattern alone.
func NewProgram(m *model.Model, idle []model.Coef) (*Program, error) {
	p := &Program{fixes: make([]fix, len(m.Rows)), constant: m.Offset}
	for r, bounds := range m.Rows {
		vertex, length, _ := approach.FixedLength(m, r)
		p.fixes[vertex.I] = fix{row: int32(r), end: bounds.Lower, length: length}
	}
	edges := make([]graph.Edge, 0, len(m.Objective))
	for _, c := range m.Objective {
		cost := c.Value * p.fixes[c.I].length * p.fixes[c.J].length
		if c.I == c.J {
			p.fixes[c.I].rest = cost
		} else {
			edges = append(edges, graph.Edge{U: int(c.I), V: int(c.J), Weight: 4 * cost})
		}
	}
	for _, c := range idle {
		if _, given := slices.BinarySearchFunc(m.Objective, c, func(a, b model.Coef) int { return cmp.Or(cmp.Compare(a.I, b.I), cmp.Compare(a.J, b.J)) }); !given {
			edges = append(edges, graph.Edge{U: int(c.I), V: int(c.J)})
		}
	}
	var err error
	if p.graph, err = graph.New(len(p.fixes), edges); err != nil {
		return nil, err
	}
	for v := range p.fixes {
		degree := 0.0
		_, weights := p.graph.Neighbors(v)
		for _, w := range weights {
			degree += w
		}
		p.fixes[v].rest += degree / 4
		p.constant += p.fixes[v].rest
	}
	return p, nil
}

// Memory returns the bytes that a solver starts with, an offer included.
func (p *Program) Memory() int64 {
	return int64(p.graph.NumVertices())*(2*8*firstRank+40) + int64(p.graph.NumEdges())*64
}

// SweepTime predicts the nanoseconds of one sweep, measuring included.
func (p *Program) SweepTime() float64 { return sweepTime(p.graph.NumVertices(), p.graph.NumEdges()) }

func sweepTime(vertices, edges int) float64 { return 25*float64(vertices) + 5*float64(edges) }

// Time predicts the nanoseconds of a solve. News crosses a graph at about one
// edge in each sweep, so their number grows with its diameter.
func (p *Program) Time() float64 {
	const baseSweeps, sweepsPerStep = 100, 20
	return p.SweepTime() * float64(baseSweeps+sweepsPerStep*approach.Depth(p.graph.NumVertices(), func(v int) []int32 {
		around, _ := p.graph.Neighbors(v)
		return around
	}))
}
