package precise

import (
	"cmp"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/internal/frontal"
)

// Program is a block program that is laid out for the method. A primal vector
// holds the blocks, then the scalars, then the room u − x of each boxed scalar. A
// dual one has the multiplier of each in the same place.
type Program struct {
	source         *block.Program
	tree           *frontal.Tree
	cones          []cone
	columns        []column
	size, matrices int     // the length of a primal vector, and of its blocks
	degree         float64 // of the barrier, with τκ
	order          int     // of the largest block

	sides, costs float64 // the largest elements of b and c, or 1
}

// cone is a PSD block.
type cone struct {
	*block.Block
	n, at int
	rows  []coneRow // longest first
}

// coneRow is the part of a row that lies in one block.
type coneRow struct {
	place   int32 // in the front of the block's node
	terms   []block.Term
	support []uint16 // the indices that the terms use, ascending
}

// column is a scalar.
type column struct {
	*block.Scalar
	at, room int     // room is 0 unless it is boxed
	places   []int32 // of its rows, in the front of its node
}

func (c *cone) of(v []number) []number { return v[c.at:][:c.n*c.n] }

// Compile lays a program out. It allocates nothing larger than the program.
func Compile(source *block.Program) (*Program, error) {
	p := &Program{source: source, degree: 1, sides: 1, costs: 1}
	for _, b := range source.B {
		p.sides = max(p.sides, math.Abs(b))
	}
	var touches []frontal.Touch
	for k := range source.Blocks {
		c := newCone(&source.Blocks[k], p.size)
		for _, t := range c.Cost {
			p.costs = max(p.costs, math.Abs(t.Value))
		}
		for _, row := range c.rows {
			touches = append(touches, frontal.Touch{Row: row.terms[0].Row, Node: c.Node})
		}
		p.cones, p.size, p.degree, p.order = append(p.cones, c), p.size+c.n*c.n, p.degree+float64(c.n), max(p.order, c.n)
	}
	p.matrices = p.size
	p.size += len(source.Scalars)
	for j := range source.Scalars {
		c := column{Scalar: &source.Scalars[j], at: p.matrices + j}
		for _, a := range c.Coefs {
			touches = append(touches, frontal.Touch{Row: a.Row, Node: c.Node})
		}
		if p.costs = max(p.costs, math.Abs(c.Cost)); !c.Free {
			p.degree++
		}
		if !math.IsInf(c.Upper, 1) {
			c.room, p.size, p.degree = p.size, p.size+1, p.degree+1
		}
		p.columns = append(p.columns, c)
	}
	tree, places, err := frontal.Analyze(source.Parent, len(source.B), touches)
	if err != nil {
		return nil, err
	}
	p.tree = tree
	for _, c := range p.cones {
		for i := range c.rows {
			c.rows[i].place, places = places[0], places[1:]
		}
	}
	for j := range p.columns {
		c := &p.columns[j]
		c.places, places = places[:len(c.Coefs)], places[len(c.Coefs):]
	}
	return p, nil
}

func newCone(b *block.Block, at int) cone {
	c := cone{Block: b, n: int(b.Order), at: at}
	terms := slices.Clone(b.Terms)
	slices.SortStableFunc(terms, func(a, b block.Term) int { return cmp.Compare(a.Row, b.Row) })
	for len(terms) > 0 {
		var row coneRow
		n := 0
		for ; n < len(terms) && terms[n].Row == terms[0].Row; n++ {
			row.support = append(row.support, terms[n].I, terms[n].J)
		}
		slices.Sort(row.support)
		row.terms, row.support, terms = terms[:n], slices.Compact(row.support), terms[n:]
		c.rows = append(c.rows, row)
	}
	slices.SortStableFunc(c.rows, func(a, b coneRow) int { return len(b.terms) - len(a.terms) })
	return c
}

// The nanoseconds for a product within dot, and for one that stands alone.
const dotTime, looseTime = 1, 10

// The iterations that the forecast allows for, from the usual start and from a given one.
const coldIterations, warmIterations = 40, 10

// Time predicts the nanoseconds that Solve takes.
func (p *Program) Time(warm bool) float64 {
	const productsOfBlocks, passesOverVectors = 18, 30
	dots, loose := 0.0, float64(passesOverVectors*p.size)
	for _, c := range p.cones {
		n, left := float64(c.n), float64(len(c.Terms))
		dots, loose = dots+productsOfBlocks*n*n*n, loose+productsOfBlocks*n*n
		for _, row := range c.rows {
			dots += float64(len(row.support)) * min(n*n, 2*left)
			loose += 2*n*float64(len(row.terms)) + 3*left
			left -= float64(len(row.terms))
		}
	}
	for _, c := range p.columns {
		loose += float64(len(c.Coefs) * (len(c.Coefs) + passesOverVectors))
	}
	for k, pivots := range p.tree.Pivots {
		e, n := float64(pivots), float64(p.tree.Size(k))
		dots, loose = dots+(n*n*n-(n-e)*(n-e)*(n-e))/6, loose+n*n+4*e*n
	}
	if warm {
		return warmIterations * (dotTime*dots + looseTime*loose)
	}
	return coldIterations * (dotTime*dots + looseTime*loose)
}

// Bytes predicts the memory that Solve takes.
func (p *Program) Bytes() float64 {
	const primalVectors, rowVectors, matrices = 17 + 2*keptIterates, 8, 6
	numbers := float64(primalVectors*p.size + rowVectors*len(p.source.B) + matrices*p.order*p.order)
	for k := range p.tree.Parent {
		numbers += float64(p.tree.Size(k)) * float64(p.tree.Size(k))
	}
	return 16 * numbers
}

// weight returns what a term multiplies its entry by.
func weight(t block.Term) float64 {
	if t.I != t.J {
		return 2 * t.Value
	}
	return t.Value
}

// addTerm adds scale times a term to a matrix of the cone.
func (c *cone) addTerm(scale number, t block.Term, m []number) {
	i, j := int(t.I), int(t.J)
	m[i*c.n+j] = m[i*c.n+j].add(scale.times(t.Value))
	m[j*c.n+i] = m[i*c.n+j]
}

// subtractImage takes A·x from out.
func (p *Program) subtractImage(x, out []number) {
	for _, c := range p.cones {
		for _, t := range c.Terms {
			out[t.Row] = out[t.Row].sub(x[c.at+int(t.I)*c.n+int(t.J)].times(weight(t)))
		}
	}
	for _, c := range p.columns {
		for _, a := range c.Coefs {
			out[a.Row] = out[a.Row].sub(x[c.at].times(a.Value))
		}
	}
}

// subtractAdjoint takes Aᵀy from out.
func (p *Program) subtractAdjoint(y, out []number) {
	for _, c := range p.cones {
		for _, t := range c.Terms {
			c.addTerm(y[t.Row].neg(), t, c.of(out))
		}
	}
	for _, c := range p.columns {
		for _, a := range c.Coefs {
			out[c.at] = out[c.at].sub(y[a.Row].times(a.Value))
		}
	}
}

// objectives returns c·x and b·y − u·z.
func (p *Program) objectives(v *point) (primal, dual number) {
	for _, c := range p.cones {
		for _, t := range c.Cost {
			primal = primal.add(v.x[c.at+int(t.I)*c.n+int(t.J)].times(weight(t)))
		}
	}
	for _, c := range p.columns {
		if primal = primal.add(v.x[c.at].times(c.Cost)); c.room > 0 {
			dual = dual.sub(v.s[c.room].times(c.Upper))
		}
	}
	for r, b := range p.source.B {
		dual = dual.add(v.y[r].times(b))
	}
	return primal, dual
}

// eachPair visits the place of every scalar that has a multiplier.
func (p *Program) eachPair(visit func(at int)) {
	for _, c := range p.columns {
		if !c.Free {
			visit(c.at)
		}
		if c.room > 0 {
			visit(c.room)
		}
	}
}
