package lowrank

import (
	"math"

	"github.com/bramble-sdp/bramble/core/internal/approach"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/frontal"
	"github.com/bramble-sdp/bramble/internal/kernel"
	"github.com/bramble-sdp/bramble/internal/memory"
)

// program is a model on one matrix X. Its vertices are the rows of the blocks and
// then the scalars, each of which lies X_vv from an end of its range. Its entries
// are the diagonal, and then the pairs that have a coefficient.
type program struct {
	m                   *model.Model
	vertices, firstPair int
	pairs               []kernel.Pair
	start               []int32 // of each vertex in arcs
	arcs                []kernel.Arc

	// The objective is constant + unit·Σ Cost·x, over the entries x.
	kernel.Terms
	constant, unit float64
	softness       float64 // of the entries' ranges, in that unit

	// A constraint fixes the length of a vertex, or keeps one entry in the range
	// of its term, or else is general.
	inverseSquare []float64 // by vertex, as in kernel.Rows
	lengths       []owner   // by vertex
	owners        []owner   // by entry
	general       []rule
	cells         []cell
}

// owner is the row of the model that says coefficient·x is in a range. Without
// one, the coefficient is 0.
type owner struct {
	row         int32
	coefficient float64
}

// rule is a general constraint, scaled to length 1. It has a term like an entry's.
type rule struct {
	owner
	model.Range
	from, to              int // in cells
	shift, penalty, value float64
}

type cell struct {
	entry int32
	value float64
}

func padded(count int) int { return (count + kernel.PairStep - 1) / kernel.PairStep * kernel.PairStep }

// anchor returns the end of a range from which its scalar is measured, and the direction.
func anchor(r model.Range) (end, sign float64) {
	if model.Finite(r.Lower) {
		return r.Lower, 1
	}
	return r.Upper, -1
}

func newProgram(m *model.Model) *program {
	index := m.Index()
	blockRows := index.OffDiagonals - index.Diagonals
	p := &program{m: m, vertices: index.OffDiagonals, firstPair: padded(index.OffDiagonals), constant: m.Offset}
	p.link(index.Pairs)
	p.inverseSquare, p.lengths = make([]float64, p.vertices), make([]owner, p.vertices)

	// locate returns a coefficient's entry, and the constant that goes with it.
	locate := func(c model.Coef, variable int32) (cell, float64) {
		switch v := int(variable); {
		case v < index.Diagonals:
			end, sign := anchor(m.Scalars[v])
			return cell{int32(blockRows + v), sign * c.Value}, end * c.Value
		case v < index.OffDiagonals:
			return cell{int32(v - index.Diagonals), c.Value}, 0
		default:
			return cell{int32(v - index.OffDiagonals + p.firstPair), c.Weight()}, 0
		}
	}
	for j, bounds := range m.Scalars {
		p.Upper[blockRows+j] = bounds.Upper - bounds.Lower
	}
	for _, c := range m.Objective {
		p.unit += math.Abs(c.Weight()) / float64(len(m.Objective))
	}
	if p.unit == 0 {
		p.unit = 1
	}
	for k, c := range m.Objective {
		at, constant := locate(c, index.Objective[k])
		p.Cost[at.entry], p.constant = at.value/p.unit, p.constant+constant
	}
	for r, bounds := range m.Rows {
		from := len(p.cells)
		for k, c := range m.Row(r) {
			at, constant := locate(c, index.Row(m, r)[k])
			p.cells, bounds = append(p.cells, at), bounds.Minus(constant)
		}
		p.constrain(r, bounds, from)
	}
	p.softness = m.Softness * p.unit
	return p
}

// link lays out the entries and the arcs between their vertices.
func (p *program) link(pairs [][2]int32) {
	p.pairs = memory.Make[kernel.Pair](padded(len(pairs)))
	for e, pair := range pairs {
		p.pairs[e] = kernel.Pair{I: pair[0], J: pair[1]}
	}
	var ends []int32
	p.start, ends = frontal.Group(p.vertices, 2*len(pairs), func(end int) int32 { return pairs[end/2][end%2] })
	p.arcs = memory.Make[kernel.Arc](len(ends))
	for a, end := range ends {
		p.arcs[a] = kernel.Arc{Row: pairs[end/2][1-end%2], Entry: int32(p.firstPair) + end/2}
	}
	entries := p.firstPair + len(p.pairs)
	for _, array := range [...]*[]float64{&p.Cost, &p.Lower, &p.Upper, &p.Shift, &p.Penalty} {
		*array = memory.Make[float64](entries)
	}
	for e := range entries {
		p.Lower[e], p.Upper[e] = math.Inf(-1), math.Inf(1)
	}
	p.owners = make([]owner, entries)
}

// constrain places row r, whose cells are the last from the given one on.
func (p *program) constrain(r int, bounds model.Range, from int) {
	cells := p.cells[from:]
	if len(cells) == 1 {
		e, own := cells[0].entry, owner{int32(r), cells[0].value}
		if _, length, ok := approach.FixedLength(p.m, r); ok && p.inverseSquare[e] == 0 {
			p.inverseSquare[e], p.lengths[e], p.cells = 1/(length*length), own, p.cells[:from]
			return
		}
		if !p.limited(int(e)) {
			bounds = bounds.Over(own.coefficient)
			p.Lower[e], p.Upper[e], p.owners[e], p.cells = bounds.Lower, bounds.Upper, own, p.cells[:from]
			return
		}
	}
	length := 0.0
	for _, c := range cells {
		length = math.Hypot(length, c.value)
	}
	if length == 0 {
		return // no point can mend an empty row, and the check will say so
	}
	for k := range cells {
		cells[k].value /= length
	}
	p.general = append(p.general, rule{owner: owner{int32(r), length}, Range: bounds.Over(length), from: from, to: len(p.cells)})
}

func (p *program) firstScalar() int { return p.vertices - len(p.m.Scalars) }

func (p *program) entryRange(e int) model.Range {
	return model.Range{Lower: p.Lower[e], Upper: p.Upper[e]}
}

func (p *program) limited(e int) bool { return !p.entryRange(e).IsFree() }

// ends returns the two vertices of an entry that is not padding.
func (p *program) ends(e int) (i, j int32) {
	if e < p.firstPair {
		return int32(e), int32(e)
	}
	return p.pairs[e-p.firstPair].I, p.pairs[e-p.firstPair].J
}

func (p *program) around(v int) []kernel.Arc { return p.arcs[p.start[v]:p.start[v+1]] }
