package model

import (
	"cmp"
	"math"

	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/frontal"
)

// Weight returns what a coefficient multiplies its variable by.
func (c Coef) Weight() float64 {
	if c.I != c.J {
		return 2 * c.Value
	}
	return c.Value
}

// OnScalar returns a coefficient of scalar j.
func OnScalar(j int, value float64) Coef {
	return Coef{Block: Scalar, I: int32(j), J: int32(j), Value: value}
}

// EndRow makes a row of the coefficients that were appended since the last.
func (m *Model) EndRow(bounds Range) {
	if m.RowStart == nil {
		m.RowStart = []int{0}
	}
	m.Rows, m.RowStart = append(m.Rows, bounds), append(m.RowStart, len(m.Coefs))
}

// Row returns row i of U.
func (f Factor) Row(i int32) []float64 { return f.Data[int(i)*f.Rank:][:f.Rank] }

// At returns the value of the variable that a coefficient belongs to.
func (p *Point) At(c Coef) float64 {
	if c.Block == Scalar {
		return p.Scalars[c.I]
	}
	u := p.Factors[c.Block]
	return dense.Dot(u.Row(c.I), u.Row(c.J))
}

// Columns lists the rows of each scalar.
type Columns struct {
	start []int
	cells []Cell
}

// Cell is a scalar's coefficient in a row.
type Cell struct {
	Row   int32
	Value float64
}

// Of returns the coefficients of scalar j, by ascending row.
func (c Columns) Of(j int) []Cell { return c.cells[c.start[j]:c.start[j+1]] }

// Columns transposes the scalars' part of the rows.
func (m *Model) Columns() Columns {
	start := make([]int, len(m.Scalars)+2)
	for _, c := range m.Coefs {
		if c.Block == Scalar {
			start[c.I+2]++
		}
	}
	for j := range m.Scalars {
		start[j+2] += start[j+1]
	}
	cells := make([]Cell, start[len(m.Scalars)+1])
	for r := range m.Rows {
		for _, c := range m.Row(r) {
			if c.Block == Scalar {
				cells[start[c.I+1]] = Cell{Row: int32(r), Value: c.Value}
				start[c.I+1]++
			}
		}
	}
	return Columns{start, cells}
}

// Costs returns the objective's coefficient of each scalar.
func (m *Model) Costs() []float64 {
	costs := make([]float64, len(m.Scalars))
	for _, c := range m.Objective {
		if c.Block == Scalar {
			costs[c.I] = c.Value
		}
	}
	return costs
}

// Vertices numbers the rows of all the blocks in one run. It returns where
// each block starts, and then their number.
func (m *Model) Vertices() []int32 {
	first := make([]int32, len(m.Blocks)+1)
	for b, block := range m.Blocks {
		first[b+1] = first[b] + int32(block.Order)
	}
	return first
}

// Index numbers the variables of a model: the scalars, then the diagonal
// entries, then the other entries that have a coefficient somewhere.
type Index struct {
	Objective, Coefs []int32 // the variable of each coefficient

	Diagonals, OffDiagonals, Count int        // the first variable of each kind, and the end
	Pairs                          [][2]int32 // the vertices of each entry off the diagonal
}

// Index numbers the variables.
func (m *Model) Index() *Index {
	first := m.Vertices()
	vertices := int(first[len(m.Blocks)])
	x := &Index{Diagonals: len(m.Scalars), OffDiagonals: len(m.Scalars) + vertices}
	variable := make([]int32, len(m.Objective)+len(m.Coefs))
	x.Objective, x.Coefs = variable[:len(m.Objective)], variable[len(m.Objective):]
	coef := func(k int) *Coef {
		if k < len(m.Objective) {
			return &m.Objective[k]
		}
		return &m.Coefs[k-len(m.Objective)]
	}
	_, byVertex := frontal.Group(vertices, len(variable), func(k int) int32 {
		switch c := coef(k); {
		case c.Block == Scalar:
			variable[k] = c.I
		case c.I == c.J:
			variable[k] = int32(x.Diagonals) + first[c.Block] + c.I
		default:
			return first[c.Block] + c.I
		}
		return -1
	})
	latest := make([]int32, vertices) // the last pair that ends at a vertex, plus one
	for _, k := range byVertex {
		c := coef(int(k))
		u, v := first[c.Block]+c.I, first[c.Block]+c.J
		if latest[v] == 0 || x.Pairs[latest[v]-1][0] != u {
			x.Pairs = append(x.Pairs, [2]int32{u, v})
			latest[v] = int32(len(x.Pairs))
		}
		variable[k] = int32(x.OffDiagonals) + latest[v] - 1
	}
	x.Count = x.OffDiagonals + len(x.Pairs)
	return x
}

// Row returns the variables of row r of the model.
func (x *Index) Row(m *Model, r int) []int32 { return x.Coefs[m.RowStart[r]:m.RowStart[r+1]] }

// RowSize returns the largest magnitude of a coefficient of row r, or 1 if it has none.
func (m *Model) RowSize(r int) float64 {
	size := 0.0
	for _, c := range m.Row(r) {
		size = max(size, math.Abs(c.Value))
	}
	return cmp.Or(size, 1)
}

// EachPiece visits the part of a row that lies in each block.
func EachPiece(row []Coef, visit func(b int32, piece []Coef)) {
	for len(row) > 0 {
		n := 1
		for n < len(row) && row[n].Block == row[0].Block {
			n++
		}
		if row[0].Block != Scalar {
			visit(row[0].Block, row[:n])
		}
		row = row[n:]
	}
}
