package robust

import (
	"cmp"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/block"
)

// program is a block program in the order of its block elimination tree. A
// scalar is held as a matrix of order 1, and a vector such as x is the
// concatenation of its blocks' full row-major matrices.
type program struct {
	source *block.Program
	tree   *BlockElimTree
	blocks []variableBlock
	b, c   []float64

	kappa    float64 // κ = Σνᵢ, the parameter of the whole barrier
	maxOrder int
	maxRows  int     // the most rows that one block touches
	unit     float64 // the size of x that b and A suggest
}

// variableBlock is one factor Kᵢ of the cone with its columns Aᵢ.
type variableBlock struct {
	cone  cone
	order int
	upper float64 // the end of an interval
	at    int     // where it starts in a vector

	rows  []int32 // the rows that it touches, ascending
	terms []term  // ascending by slot

	column []float64 // of a scalar: its coefficient in each of those rows
}

// term is the coefficient value·(eᵢeⱼᵀ + eⱼeᵢᵀ) in the row rows[slot].
type term struct {
	slot  int32
	i, j  uint16
	value float64
}

// point is an explicit primal-dual point, with s = c − Aᵀy.
type point struct {
	x, y, s []float64
}

func newProgram(source *block.Program) *program {
	p := &program{source: source, tree: ConstructBlockElimTree(source), maxOrder: 1}
	p.b = make([]float64, len(source.B))
	for r, b := range source.B {
		p.b[p.tree.position[r]] = b
	}
	p.blocks = make([]variableBlock, len(p.tree.factors))
	for i, factor := range p.tree.factors {
		v, terms, cost := readFactor(source, int(factor))
		v.at, v.rows = len(p.c), p.tree.blockRows[i]
		v.setTerms(terms, p.tree.position)
		p.blocks[i] = v
		p.c = append(p.c, make([]float64, v.order*v.order)...)
		for _, t := range cost {
			v.of(p.c)[int(t.I)*v.order+int(t.J)] = t.Value
			v.of(p.c)[int(t.J)*v.order+int(t.I)] = t.Value
		}
		p.kappa += float64(v.order)
		p.maxOrder, p.maxRows = max(p.maxOrder, v.order), max(p.maxRows, len(v.rows))
	}
	p.unit = p.suggestedUnit()
	return p
}

// readFactor returns a factor of the source in matrix form. The scalars are
// numbered after the PSD blocks.
func readFactor(source *block.Program, factor int) (v variableBlock, terms, cost []block.Term) {
	if factor < len(source.Blocks) {
		b := source.Blocks[factor]
		return variableBlock{cone: semidefinite, order: int(b.Order)}, b.Terms, b.Cost
	}
	s := source.Scalars[factor-len(source.Blocks)]
	v = variableBlock{cone: semidefinite, order: 1, upper: s.Upper}
	switch {
	case s.Free:
		v.cone = line
	case !math.IsInf(s.Upper, 1):
		v.cone = interval
	}
	for _, coef := range s.Coefs {
		terms = append(terms, block.Term{Row: coef.Row, Value: coef.Value})
	}
	return v, terms, []block.Term{{Value: s.Cost}}
}

func (v *variableBlock) setTerms(terms []block.Term, position []int32) {
	v.terms = make([]term, len(terms))
	for k, t := range terms {
		slot, _ := slices.BinarySearch(v.rows, position[t.Row])
		v.terms[k] = term{slot: int32(slot), i: t.I, j: t.J, value: t.Value}
		if t.I == t.J {
			v.terms[k].value /= 2
		}
	}
	slices.SortStableFunc(v.terms, func(a, b term) int { return cmp.Compare(a.slot, b.slot) })
	if v.order == 1 {
		v.column = make([]float64, len(v.rows))
		v.multiply(v.column, []float64{1})
	}
}

// rowNorms returns the most that one unit in one entry of x adds to each row.
func (p *program) rowNorms() []float64 {
	norms := make([]float64, len(p.b))
	for _, v := range p.blocks {
		for _, t := range v.terms {
			norms[v.rows[t.slot]] = max(norms[v.rows[t.slot]], 2*math.Abs(t.value))
		}
	}
	return norms
}

func (p *program) suggestedUnit() float64 {
	unit := 0.0
	for r, norm := range p.rowNorms() {
		if norm > 0 {
			unit = max(unit, math.Abs(p.b[r])/norm)
		}
	}
	return cmp.Or(unit, 1)
}

// of returns this block's part of a vector.
func (v *variableBlock) of(vector []float64) []float64 {
	return vector[v.at : v.at+v.order*v.order]
}

// multiply sets dst, which has an element for each of v.rows, to Aᵢx.
func (v *variableBlock) multiply(dst, x []float64) {
	clear(dst)
	for _, t := range v.terms {
		i, j := int(t.i), int(t.j)
		dst[t.slot] += t.value * (x[i*v.order+j] + x[j*v.order+i])
	}
}

// addTransposed adds scale·Aᵢᵀy to the matrix dst.
func (v *variableBlock) addTransposed(dst []float64, scale float64, y []float64) {
	for _, t := range v.terms {
		i, j, value := int(t.i), int(t.j), scale*t.value*y[v.rows[t.slot]]
		dst[i*v.order+j] += value
		dst[j*v.order+i] += value
	}
}

// addProduct adds scale·Ax to dst.
func (p *program) addProduct(dst []float64, scale float64, x []float64) {
	part := make([]float64, p.maxRows)
	for i := range p.blocks {
		v := &p.blocks[i]
		v.multiply(part[:len(v.rows)], v.of(x))
		for slot, r := range v.rows {
			dst[r] += scale * part[slot]
		}
	}
}

// residual sets dst to b − Ax.
func (p *program) residual(dst, x []float64) {
	copy(dst, p.b)
	p.addProduct(dst, -1, x)
}

// setSlack sets s to c − Aᵀy.
func (p *program) setSlack(pt *point) {
	copy(pt.s, p.c)
	for i := range p.blocks {
		p.blocks[i].addTransposed(p.blocks[i].of(pt.s), -1, pt.y)
	}
}

func (p *program) newVector() []float64 { return make([]float64, len(p.c)) }

func (p *program) newPoint() *point {
	return &point{x: p.newVector(), y: make([]float64, len(p.b)), s: slices.Clone(p.c)}
}

func (pt *point) set(from *point) {
	copy(pt.x, from.x)
	copy(pt.y, from.y)
	copy(pt.s, from.s)
}

// carve returns count slices of the given sizes that share one array.
func carve(count int, size func(k int) int) [][]float64 {
	total := 0
	for k := range count {
		total += size(k)
	}
	parts, rest := make([][]float64, count), make([]float64, total)
	for k := range parts {
		n := size(k)
		parts[k], rest = rest[:n:n], rest[n:]
	}
	return parts
}
