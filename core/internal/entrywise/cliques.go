package entrywise

import (
	"context"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/convert"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/chordal"
)

// entry is a place above the diagonal of a block.
type entry struct{ i, j int32 }

// cliques says what becomes of one block. A PSD matrix that is zero outside a chordal
// pattern is a sum of PSD matrices on the pattern's cliques (Agler, Helton,
// McCullough and Rodman), so the rows that pin those zeros can go. The slack then
// need only have a PSD completion, which gives these rows their multipliers.
type cliques struct {
	first   int32            // of the new blocks
	pattern *chordal.Pattern // nil if the block stays whole
	pins    map[entry]int    // for an entry that is pinned to zero, a row that does it
	copies  [][]model.Coef   // by entry of the pattern, its place in each clique
}

// splitIntoCliques gives every block its decomposition, and splits those that are
// mostly pinned to zero.
func (s *Statement) splitIntoCliques(ctx context.Context) error {
	m := s.Model
	blocks, used := make([]cliques, len(m.Blocks)), make([][]graph.Edge, len(m.Blocks))
	for b := range blocks {
		blocks[b].pins = map[entry]int{}
	}
	for r, bounds := range m.Rows {
		if c, ok := LoneEntry(m.Row(r)); ok && len(m.Row(r)) == 1 && bounds == (model.Range{}) {
			blocks[c.Block].pins[entry{c.I, c.J}] = r
		}
	}
	first := m.Vertices()
	for _, pair := range m.Index().Pairs {
		b, _ := slices.BinarySearch(first, pair[0]+1)
		used[b-1] = append(used[b-1], graph.Edge{U: int(pair[0] - first[b-1]), V: int(pair[1] - first[b-1])})
	}
	out := &model.Model{Scalars: m.Scalars, Offset: m.Offset}
	for b, block := range m.Blocks {
		d, err := blocks[b].plan(ctx, block.Order, out)
		if d == nil && err == nil {
			d, err = decomposePattern(ctx, block.Order, used[b])
			out.Blocks = append(out.Blocks, model.Block{Order: block.Order, Decomposition: d})
		}
		if err != nil {
			return err
		}
		s.Patterns = append(s.Patterns, d)
	}
	rewrite := func(to, row []model.Coef) []model.Coef {
		from := len(to)
		for _, c := range row {
			if c.Block == model.Scalar {
				to = append(to, c)
			} else {
				to = blocks[c.Block].appendCopies(to, c)
			}
		}
		slices.SortFunc(to[from:], model.Compare)
		return to
	}
	out.Objective = rewrite(nil, m.Objective)
	for r, bounds := range m.Rows {
		out.Coefs = rewrite(out.Coefs, m.Row(r))
		out.EndRow(bounds)
	}
	s.Model, s.reverses = out, append(s.reverses, func(ctx context.Context, p *model.Point) {
		factors := make([]model.Factor, len(blocks))
		for b, c := range blocks {
			if factors[b] = p.Factors[c.first]; c.pattern != nil {
				factors[b] = c.sum(ctx, p)
			}
		}
		p.Factors = factors
		pricePins(ctx, m, blocks, p.Y)
	})
	return nil
}

// plan appends the cliques of a block to a model, and returns the decomposition that
// they came from. It returns nil if they would not halve the block's entries.
func (c *cliques) plan(ctx context.Context, order int, out *model.Model) (*treedec.Decomposition, error) {
	if c.first = int32(len(out.Blocks)); order < leastOrder || 2*len(c.pins) < offDiagonals(order) {
		return nil, nil
	}
	var edges []graph.Edge
	eachEntryOf(0, order, func(e model.Coef) {
		if _, pinned := c.pins[entry{e.I, e.J}]; !pinned && e.I != e.J {
			edges = append(edges, graph.Edge{U: int(e.I), V: int(e.J)})
		}
	})
	d, err := decomposePattern(ctx, order, edges)
	if err != nil {
		return nil, err
	}
	t, count := convert.MergeCliques(d), 0
	for k := range t.Parent {
		count += offDiagonals(t.Order(k)) - offDiagonals(len(t.Separator(k)))
	}
	if 2*count > offDiagonals(order) {
		return nil, nil
	}
	c.pattern = chordal.NewPattern(t)
	c.copies = make([][]model.Coef, c.pattern.Size())
	for k := range t.Parent {
		entries, bag := c.pattern.BagEntries(k, nil), make([]int32, t.Order(k))
		eachEntryOf(len(out.Blocks), len(bag), func(e model.Coef) {
			c.copies[entries[0]], entries, bag[e.J] = append(c.copies[entries[0]], e), entries[1:], e.J
		})
		whole, err := treedec.New(len(bag), [][]int32{bag}, []int32{-1})
		if err != nil {
			return nil, err
		}
		out.Blocks = append(out.Blocks, model.Block{Order: len(bag), Decomposition: whole})
	}
	return d, nil
}

// holds reports whether an entry is in some clique.
func (c *cliques) holds(e model.Coef) bool {
	_, _, j := c.pattern.Locate(e.I, e.J)
	return j >= 0
}

func (c *cliques) appendCopies(to []model.Coef, e model.Coef) []model.Coef {
	if c.pattern == nil {
		e.Block = c.first
		return append(to, e)
	}
	if c.holds(e) {
		for _, place := range c.copies[c.pattern.Entry(e.I, e.J)] {
			place.Value = e.Value
			to = append(to, place)
		}
	}
	return to
}

// sum returns the factor of the sum of the cliques.
func (c *cliques) sum(ctx context.Context, p *model.Point) model.Factor {
	x := wholeMatrix(len(c.pattern.Vertex))
	for k := range c.pattern.Parent {
		vertex := func(i int32) int32 { return c.pattern.Vertex[c.pattern.Member(k, int(i))] }
		eachEntryOf(int(c.first)+k, c.pattern.Order(k), func(e model.Coef) { x.Values[x.Entry(vertex(e.I), vertex(e.J))] += p.At(e) })
	}
	return factorOf(ctx, x)
}

// pricePins sets the multipliers of the rows that were emptied, so that they complete each slack.
func pricePins(ctx context.Context, m *model.Model, blocks []cliques, y []float64) {
	slacks := make([]*chordal.Partial, len(blocks))
	for b, c := range blocks {
		if c.pattern != nil {
			slacks[b] = wholeMatrix(m.Blocks[b].Order)
		}
	}
	add := func(scale float64, row []model.Coef) {
		for _, c := range row {
			if c.Block != model.Scalar && slacks[c.Block] != nil {
				slacks[c.Block].Values[slacks[c.Block].Entry(c.I, c.J)] += scale * c.Value
			}
		}
	}
	add(1, m.Objective)
	for r := range m.Rows {
		add(-y[r], m.Row(r))
	}
	for b, c := range blocks {
		if c.pattern == nil {
			continue
		}
		completed := &model.Point{Factors: []model.Factor{factorOf(ctx, slacks[b].On(nil, c.pattern.Tree))}}
		for at, r := range c.pins {
			if e := (model.Coef{I: at.i, J: at.j}); !c.holds(e) {
				y[r] += (slacks[b].At(e.I, e.J) - completed.At(e)) / m.Row(r)[0].Value
			}
		}
	}
}
