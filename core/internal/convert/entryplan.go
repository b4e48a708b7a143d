package convert

import (
	"cmp"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/chordal"
)

// maxEntryScalars limits the scalars in the entry form, where each one may add
// a row to every front.
const maxEntryScalars = 8

// entryForm converts a model with one block, in which each equality fixes an
// entry or ties it to a scalar, and each inequality bounds one variable.
type entryForm struct {
	m       *model.Model
	tree    *chordal.Tree
	pattern *chordal.Pattern

	// The scalars are the first unknowns, and the free entries follow.
	unknown []int32 // by entry; for a pinned one, the complement of its row's number
	limits  []limit // one for each scalar of the block program

	pinnedCost []float64 // by row, the objective's coefficient on the entry that it pins
}

// limit is one finite end of a range.
type limit struct {
	row  int32   // of the model, or -1 for a scalar's own range
	sign float64 // 1 for a lower end, -1 for an upper
}

// pinnedBy returns the entry that an equality determines, if it is a fix or a tie.
func pinnedBy(row []model.Coef) (model.Coef, bool) {
	if len(row) == 0 {
		return model.Coef{}, false
	}
	entry := row[len(row)-1]
	return entry, entry.Block != model.Scalar && (len(row) == 1 || len(row) == 2 && row[0].Block == model.Scalar)
}

// planEntries returns nil if the form does not apply.
func planEntries(m *model.Model, fine *chordal.Tree, opt Options) (*entryForm, Cost) {
	if len(m.Scalars) > maxEntryScalars || slices.ContainsFunc(m.Scalars, model.Range.IsPoint) {
		return nil, Cost{}
	}
	var pinned, bounded []model.Coef
	for r, bounds := range m.Rows {
		entry, ok := pinnedBy(m.Row(r))
		switch {
		case bounds.IsPoint() && ok:
			pinned = append(pinned, entry)
		case bounds.IsPoint() || len(m.Row(r)) != 1:
			return nil, Cost{}
		default:
			bounded = append(bounded, entry)
		}
	}
	byPlace := func(a, b model.Coef) int { return cmp.Or(cmp.Compare(a.I, b.I), cmp.Compare(a.J, b.J)) }
	slices.SortFunc(pinned, byPlace)
	for i := 1; i < len(pinned); i++ {
		if byPlace(pinned[i-1], pinned[i]) == 0 {
			return nil, Cost{}
		}
	}
	for _, entry := range bounded {
		if _, clash := slices.BinarySearchFunc(pinned, entry, byPlace); clash && entry.Block != model.Scalar {
			return nil, Cost{}
		}
	}

	tree, cost := mergeForEntries(fine, pinned, len(m.Scalars), opt)
	cost.add(scalarCost(len(bounded)))
	return &entryForm{m: m, tree: tree}, cost
}

// MergeCliques merges bags as suits a program with a row for each entry of their pattern.
func MergeCliques(d *treedec.Decomposition) *chordal.Tree {
	tree, _ := mergeForEntries(chordal.New(d), nil, 0, Options{})
	return tree
}

func mergeForEntries(fine *chordal.Tree, pinned []model.Coef, scalars int, opt Options) (*chordal.Tree, Cost) {
	pinnedOwn, pinnedShared := countEntries(fine, pinned)
	shapes := make([]shape, fine.Len())
	for k := range shapes {
		own, shared := float64(fine.Own(k)), float64(len(fine.Separator(k)))
		shapes[k] = shape{
			own: own, shared: shared,
			pivots: triangle(own) + own*shared - float64(pinnedOwn[k]),
			passed: triangle(shared) - float64(pinnedShared[k]) + float64(scalars),
		}
	}
	bytes := entryFootprint
	if slices.ContainsFunc(pinned, func(c model.Coef) bool { return c.I != c.J }) {
		bytes = pinnedFootprint
	}
	return bytes.merge(fine, shapes, opt, func(child, parent *shape) shape {
		fill := child.own * (parent.order() - child.shared)
		return shape{own: child.own + parent.own, shared: parent.shared, pivots: child.pivots + parent.pivots + fill, passed: parent.passed}
	})
}

func scalarCost(count int) Cost {
	const scalarTime, scalarBytes = 80, 220
	n := float64(count)
	return Cost{Time: scalarTime * n, blockTime: scalarTime * n, Bytes: scalarBytes * n}
}
