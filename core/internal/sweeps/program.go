package sweeps

import (
	"errors"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/approach"
	"github.com/bramble-sdp/bramble/core/internal/model"
)

// Program is a model whose objective is constant − ¼ L•X, for the Laplacian L of
// a graph, once its rows are scaled so that diag X = 1.
type Program struct {
	graph    adjacency
	search   approach.Search
	constant float64
	fixes    []fix // by vertex

	colour   []int32 // of each vertex; neighbours differ
	colours  int
	oddShare float64 // of the vertices, those beyond the first two colours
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
	entries := slices.Clip(m.Objective)
	for _, c := range idle {
		if _, given := slices.BinarySearchFunc(m.Objective, c, model.Compare); !given {
			entries = append(entries, c)
		}
	}
	if len(entries) > math.MaxInt32/2 {
		return nil, errors.New("the objective has more than 2³⁰ entries")
	}
	if len(entries) > len(m.Objective) {
		slices.SortFunc(entries, model.Compare)
	}
	cost := func(c model.Coef) float64 { return c.Value * p.fixes[c.I].length * p.fixes[c.J].length }
	for _, c := range entries {
		if c.I == c.J {
			p.fixes[c.I].rest = cost(c)
		}
	}
	p.graph = newAdjacency(len(p.fixes), entries, func(c model.Coef) float64 { return 4 * cost(c) })
	p.search = approach.NewSearch(len(p.fixes), p.graph.around)
	p.colourGreedily()
	for v := range p.fixes {
		p.fixes[v].rest += p.graph.degree(v) / 4
		p.constant += p.fixes[v].rest
	}
	if !model.Finite(p.constant) {
		return nil, errors.New("the costs overflow once the diagonal is scaled to 1")
	}
	return p, nil
}

// colourGreedily follows the search, and so gives a bipartite graph two colours.
func (p *Program) colourGreedily() {
	colour := make([]int32, p.graph.vertices()) // plus one, until the end
	takenFor := []int32{0}                      // the last vertex, plus one, with a neighbour of each colour
	for _, v := range p.search.Order {
		for _, other := range p.graph.around(int(v)) {
			takenFor[colour[other]] = v + 1
		}
		for colour[v] = 1; int(colour[v]) < len(takenFor) && takenFor[colour[v]] == v+1; {
			colour[v]++
		}
		if int(colour[v]) == len(takenFor) {
			takenFor = append(takenFor, 0)
		}
	}
	odd := 0
	for v := range colour {
		if colour[v]--; colour[v] >= 2 {
			odd++
		}
	}
	p.colour, p.colours, p.oddShare = colour, len(takenFor)-1, float64(odd)/float64(len(colour))
}
