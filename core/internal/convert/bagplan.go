package convert

import (
	"context"

	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/chordal"
	"github.com/bramble-sdp/bramble/internal/frontal"
)

// splitMargin is the share of the time of one dense bag under which a block is
// split. Overlaps cost iterations and accuracy, so a small gain is none.
const splitMargin = 0.6

// bagForm converts any model.
type bagForm struct {
	m        *model.Model
	trees    []*chordal.Tree
	patterns []*chordal.Pattern
	tree     *placing // nil for one block along its own tree
	links    int      // the last rows and scalars of m, which chain the copies of dense scalars

	// alongChains, if there are links, lists all rows in the order of their chains.
	alongChains []int32

	copies  []int32     // the rows that restate a fixed entry in another bag
	sources []int32     // and the rows that they restate
	scalars []placement // by scalar of the model
}

// placement is x = shift + sign·column. A fixed scalar has no column.
type placement struct {
	shift, sign float64
	column      int32
}

// slacks counts the inequalities.
func (f *bagForm) slacks() int {
	count := 0
	for _, bounds := range f.m.Rows {
		if !bounds.IsPoint() {
			count++
		}
	}
	return count
}

// fixes reports whether row r gives one entry of a block its value.
func fixes(m *model.Model, r int) bool {
	row := m.Row(r)
	return len(row) == 1 && row[0].Block != model.Scalar && m.Rows[r].IsPoint()
}

// place shares a row's piece out among the bags. As much as possible goes to
// the lowest bag that it needs, and the rest to the topmost bag of each entry.
// The row then runs along the subtree that connects those bags.
func place(t *chordal.Tree, piece []model.Coef, visit func(node, i, j int, value float64)) {
	lowest := int32(len(t.Vertex))
	for _, c := range piece {
		lowest = min(lowest, t.Position[c.I], t.Position[c.J])
	}
	home := int(t.Home[lowest])
	for _, c := range piece {
		node, i, j := home, t.Index(home, t.Position[c.I]), t.Index(home, t.Position[c.J])
		if i < 0 || j < 0 {
			node, i, j = t.Locate(c.I, c.J)
		}
		visit(node, min(i, j), max(i, j), c.Value)
	}
}

func planBags(ctx context.Context, m *model.Model, fine []*chordal.Tree, opt Options) (*bagForm, Cost) {
	fixed, general := make([][]model.Coef, len(fine)), make([][][]model.Coef, len(fine))
	for r := range m.Rows {
		model.EachPiece(m.Row(r), func(b int32, piece []model.Coef) {
			if fixes(m, r) {
				fixed[b] = append(fixed[b], piece[0])
			} else {
				general[b] = append(general[b], piece)
			}
		})
	}
	f := &bagForm{m: m}
	cost := scalarCost(f.slacks() + len(m.Scalars))
	for b := range fine {
		tree, c := planBlock(fine[b], fixed[b], general[b], opt)
		f.trees = append(f.trees, tree)
		cost.add(c)
	}
	if len(fine) == 1 && len(m.Scalars) <= maxEntryScalars {
		return f, cost
	}
	return planScalars(ctx, f, opt)
}

func planBlock(fine *chordal.Tree, fixed []model.Coef, general [][]model.Coef, opt Options) (*chordal.Tree, Cost) {
	n := len(fine.Vertex)
	whole := bagFootprint.total([]shape{{own: float64(n), pivots: float64(len(fixed) + len(general))}})
	if fine.Len() == 1 {
		return fine, whole
	}
	t := fine.SplitHubs()
	var touches []frontal.Touch
	for r, piece := range general {
		place(t, piece, func(node, _, _ int, _ float64) {
			touches = append(touches, frontal.Touch{Row: int32(r), Node: int32(node)})
		})
	}
	fronts, _, err := frontal.Analyze(t.Parent, len(general), touches)
	if err != nil {
		return chordal.Single(n), whole
	}
	fixedOwn, fixedShared := countEntries(t, fixed)
	shapes := make([]shape, t.Len())
	for k, up := range t.Parent {
		s := &shapes[k]
		s.own, s.shared = float64(t.Own(k)), float64(len(t.Separator(k)))
		links := triangle(s.shared) - float64(fixedShared[k])
		s.pivots += float64(fronts.Pivots[k] + fixedOwn[k] + fixedShared[k])
		s.passed = links + float64(fronts.Size(k)) - float64(fronts.Pivots[k])
		if up >= 0 {
			shapes[up].pivots += links
		}
	}
	t, cost := bagFootprint.merge(t, shapes, opt, func(child, parent *shape) shape {
		pivots := child.pivots + parent.pivots - triangle(child.shared)
		return shape{own: child.own + parent.own, shared: parent.shared, pivots: pivots, passed: parent.passed}
	})
	if !opt.Unmerged && cost.Time > splitMargin*whole.Time {
		return chordal.Single(n), whole
	}
	return t, cost
}
