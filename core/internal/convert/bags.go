package convert

import (
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/chordal"
	"github.com/bramble-sdp/bramble/internal/frontal"
	"github.com/bramble-sdp/bramble/internal/par"
)

// termList gathers terms for all the bags before it deals them out.
type termList struct {
	bags  []int32
	terms []block.Term
}

func (l *termList) add(bag int, row int32, i, j int, value float64) {
	l.bags = append(l.bags, int32(bag))
	l.terms = append(l.terms, block.Term{Row: row, I: uint16(i), J: uint16(j), Value: value})
}

func (l *termList) deal(bags int, give func(bag int, terms []block.Term)) {
	start, order := frontal.Group(bags, len(l.terms), func(t int) int32 { return l.bags[t] })
	sorted := make([]block.Term, len(order))
	for i, t := range order {
		sorted[i] = l.terms[t]
	}
	for bag := range bags {
		give(bag, sorted[start[bag]:start[bag+1]])
	}
}

// build keeps the model's rows as the first rows of the program.
func (f *bagForm) build(*par.Team) *block.Program {
	first := f.firstBags()
	if f.tree == nil {
		in := newIncidence(f)
		f.adopt(in, in.alongBlocks(f))
	}
	p := &block.Program{Parent: f.tree.parent, B: make([]float64, len(f.m.Rows)), Offset: f.m.Offset}
	f.patterns, f.copies, f.sources = nil, nil, nil
	for b, t := range f.trees {
		f.patterns = append(f.patterns, chordal.NewPattern(t))
		for k := range t.Parent {
			p.Blocks = append(p.Blocks, block.Block{Order: int32(t.Order(k)), Node: f.tree.bagNode[first[b]+k]})
		}
	}

	var terms, costs termList
	fixedBy := make([][]int32, len(f.trees)) // by entry, the row plus one
	for r := range f.m.Rows {
		model.EachPiece(f.m.Row(r), func(b int32, piece []model.Coef) {
			place(f.trees[b], piece, func(node, i, j int, value float64) {
				terms.add(first[b]+node, int32(r), i, j, value)
			})
			if fixes(f.m, r) && f.trees[b].Len() > 1 {
				if fixedBy[b] == nil {
					fixedBy[b] = make([]int32, f.patterns[b].Size())
				}
				fixedBy[b][f.patterns[b].Entry(piece[0].I, piece[0].J)] = int32(r + 1)
			}
		})
	}
	for _, c := range f.m.Objective {
		if c.Block != model.Scalar {
			node, i, j := f.trees[c.Block].Locate(c.I, c.J)
			costs.add(first[c.Block]+node, 0, i, j, c.Value)
		}
	}
	f.buildScalars(p)
	for b := range f.trees {
		f.buildOverlaps(p, &terms, f.patterns[b], first[b], fixedBy[b])
	}
	terms.deal(len(p.Blocks), func(k int, t []block.Term) { p.Blocks[k].Terms = t })
	costs.deal(len(p.Blocks), func(k int, t []block.Term) { p.Blocks[k].Cost = t })
	return p
}

// buildOverlaps makes each bag agree with its parent on their separator. A
// fixed entry is fixed again instead, which keeps its row out of the parent's front.
func (f *bagForm) buildOverlaps(p *block.Program, terms *termList, t *chordal.Pattern, first int, fixedBy []int32) {
	var above []int
	for k, up := range t.Parent {
		separator, own := t.Separator(k), t.Own(k)
		above = above[:0]
		for _, position := range separator {
			above = append(above, t.Index(int(up), position))
		}
		for i, u := range separator {
			for j := i; j < len(separator); j++ {
				row, source := int32(len(p.B)), int32(-1)
				if fixedBy != nil {
					source = fixedBy[t.Entry(t.Vertex[u], t.Vertex[separator[j]])] - 1
				}
				if source >= 0 {
					terms.add(first+k, row, own+i, own+j, f.m.Row(int(source))[0].Value)
					p.B = append(p.B, p.B[source])
					f.copies, f.sources = append(f.copies, row), append(f.sources, source)
					continue
				}
				terms.add(first+k, row, own+i, own+j, 1)
				terms.add(first+int(up), row, above[i], above[j], -1)
				p.B = append(p.B, 0)
			}
		}
	}
}

// addScalar appends a scalar that covers a range, and returns how. It counts
// from the end that is nearer to zero, which loses the fewest digits.
func addScalar(p *block.Program, bounds model.Range, node int32) placement {
	column := int32(len(p.Scalars))
	switch {
	case bounds.IsPoint():
		return placement{shift: bounds.Lower, column: -1}
	case model.Finite(bounds.Lower) && -bounds.Lower <= math.Abs(bounds.Upper):
		p.Scalars = append(p.Scalars, block.Scalar{Node: node, Upper: bounds.Upper - bounds.Lower})
		return placement{shift: bounds.Lower, sign: 1, column: column}
	case model.Finite(bounds.Upper):
		p.Scalars = append(p.Scalars, block.Scalar{Node: node, Upper: bounds.Upper - bounds.Lower})
		return placement{shift: bounds.Upper, sign: -1, column: column}
	}
	p.Scalars = append(p.Scalars, block.Scalar{Node: node, Upper: math.Inf(1), Free: true})
	return placement{sign: 1, column: column}
}

// buildScalars adds the model's scalars, and a slack for each inequality.
func (f *bagForm) buildScalars(p *block.Program) {
	slacks := f.slacks()
	p.Scalars = make([]block.Scalar, 0, len(f.m.Scalars)+slacks)
	f.scalars = make([]placement, len(f.m.Scalars))
	for j, bounds := range f.m.Scalars {
		f.scalars[j] = addScalar(p, bounds, f.tree.scalarNode[j])
	}
	for _, c := range f.m.Objective {
		if c.Block == model.Scalar {
			at := f.scalars[c.I]
			if p.Offset += c.Value * at.shift; at.column >= 0 {
				p.Scalars[at.column].Cost = c.Value * at.sign
			}
		}
	}
	size := slacks
	for _, c := range f.m.Coefs {
		if c.Block == model.Scalar {
			size++
		}
	}
	columns, coefs := make([]int32, 0, size), make([]block.Coef, 0, size)
	enter := func(r int, at placement, value float64) {
		if p.B[r] -= value * at.shift; at.column >= 0 {
			columns, coefs = append(columns, at.column), append(coefs, block.Coef{Row: int32(r), Value: value * at.sign})
		}
	}
	for r, bounds := range f.m.Rows {
		for _, c := range f.m.Row(r) {
			if c.Block == model.Scalar {
				enter(r, f.scalars[c.I], c.Value)
			}
		}
		enter(r, addScalar(p, bounds, f.tree.rowNode[r]), -1)
	}
	start, order := frontal.Group(len(p.Scalars), len(coefs), func(i int) int32 { return columns[i] })
	sorted := make([]block.Coef, len(order))
	for i, c := range order {
		sorted[i] = coefs[c]
	}
	for j := range p.Scalars {
		p.Scalars[j].Coefs = sorted[start[j]:start[j+1]]
	}
}

func (f *bagForm) read(_ *par.Team, sol *block.Solution) ([]*chordal.Partial, *model.Point) {
	point := &model.Point{Scalars: make([]float64, len(f.scalars)), Y: slices.Clone(sol.Y[:len(f.m.Rows)])}
	for i, row := range f.copies {
		point.Y[f.sources[i]] += sol.Y[row]
	}
	for j, at := range f.scalars {
		if point.Scalars[j] = at.shift; at.column >= 0 {
			point.Scalars[j] += at.sign * sol.ScalarX[at.column]
		}
	}
	point.Scalars, point.Y = point.Scalars[:len(f.scalars)-f.links], point.Y[:len(f.m.Rows)-f.links]
	partials, blocks := make([]*chordal.Partial, len(f.patterns)), sol.X
	for b, pattern := range f.patterns {
		partials[b], blocks = readPartial(pattern, blocks)
	}
	return partials, point
}
