package admm

import (
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/kernel"
)

// program is a model on one vector. That holds the upper triangle of each block,
// row by row and with √2 on the entries off the diagonal, and then the scalars.
// So inner products of vectors are those of the matrices.
//
// Row i of a block is scaled by d_i, which leaves its cone as it is.
type program struct {
	m      *model.Model
	blocks []span
	first  int           // the position of the first scalar
	ranges []model.Range // of the scalars: the model's, and a slack for each general inequality
	size   int           // of the vector, padded for the kernels

	costs []cell
	clips []clip

	// The general rows are equalities of length 1.
	general []equality
	cells   []cell
	touched []int // the positions that they involve
}

// span is where a block lies in the vector.
type span struct {
	order, from int
	scale       []float64 // d
}

// at returns the position of entry (i, j), for i ≤ j.
func (b span) at(i, j int) int { return b.from + i*b.order - i*(i+1)/2 + j }

type cell struct {
	at    int
	value float64
}

// clip is a row with one variable, which no other row has.
type clip struct {
	cell
	model.Range // of the variable
	row         int
}

type equality struct {
	row      int
	from, to int // in cells
	end      float64
	length   float64 // that it was divided by
}

func newProgram(m *model.Model) *program {
	p := &program{m: m}
	for _, b := range m.Blocks {
		p.blocks = append(p.blocks, span{order: b.Order, from: p.first, scale: slices.Repeat([]float64{1}, b.Order)})
		p.first += b.Order * (b.Order + 1) / 2
	}
	p.compile()
	p.size = (p.first + len(p.ranges) + kernel.Step - 1) / kernel.Step * kernel.Step
	return p
}

func (p *program) locate(c model.Coef) cell {
	if c.Block == model.Scalar {
		return cell{p.first + int(c.I), c.Value}
	}
	b := p.blocks[c.Block]
	value := c.Value / (b.scale[c.I] * b.scale[c.J])
	if c.I != c.J {
		value *= math.Sqrt2
	}
	return cell{b.at(int(c.I), int(c.J)), value}
}

// compile states the objective and the rows at the current scale.
func (p *program) compile() {
	m := p.m
	p.ranges = append(p.ranges[:0], m.Scalars...)
	p.costs, p.clips, p.general, p.cells, p.touched = p.costs[:0], p.clips[:0], p.general[:0], p.cells[:0], p.touched[:0]
	for _, c := range m.Objective {
		p.costs = append(p.costs, p.locate(c))
	}
	uses := make([]uint8, p.first+len(m.Scalars))
	for _, c := range m.Coefs {
		at := p.locate(c).at
		uses[at] = min(uses[at]+1, 2)
	}
	for r, bounds := range m.Rows {
		row, from, length := m.Row(r), len(p.cells), 0.0
		if len(row) == 1 {
			if c := p.locate(row[0]); uses[c.at] == 1 {
				p.clips = append(p.clips, clip{c, bounds.Over(c.value), r})
				continue
			}
		}
		for _, c := range row {
			p.cells = append(p.cells, p.locate(c))
			length = math.Hypot(length, p.cells[len(p.cells)-1].value)
		}
		if length == 0 {
			continue // no point can mend an empty row, and the check will say so
		}
		end := bounds.Lower
		if !bounds.IsPoint() {
			size := m.RowSize(r) // not the length, so that the slack keeps its units at any scale
			p.cells, p.ranges = append(p.cells, cell{p.first + len(p.ranges), -size}), append(p.ranges, bounds.Over(size))
			end, length = 0, math.Hypot(length, size)
		}
		for k := from; k < len(p.cells); k++ {
			p.cells[k].value /= length
			p.touched = append(p.touched, p.cells[k].at)
		}
		p.general = append(p.general, equality{row: r, from: from, to: len(p.cells), end: end / length, length: length})
	}
	slices.Sort(p.touched)
	p.touched = slices.Compact(p.touched)
}

// apply returns the left side of a general row at v.
func (p *program) apply(e equality, v []float64) (value float64) {
	for _, c := range p.cells[e.from:e.to] {
		value += c.value * v[c.at]
	}
	return value
}

// spread adds Σ scale·y·row to v, over the general rows.
func (p *program) spread(scale float64, y, v []float64) {
	for r, e := range p.general {
		for _, c := range p.cells[e.from:e.to] {
			v[c.at] += scale * y[r] * c.value
		}
	}
}
