package convert

import (
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/chordal"
	"github.com/bramble-sdp/bramble/internal/par"
)

// read takes X from the dual slack of the bags. Their primal blocks add up to
// the model's dual slack, which gives each equality its multiplier.
func (f *entryForm) read(team *par.Team, sol *block.Solution) ([]*chordal.Partial, *model.Point) {
	point := &model.Point{Scalars: append([]float64(nil), sol.Y[:len(f.m.Scalars)]...), Y: slices.Clone(f.pinnedCost)}
	for _, span := range f.pinnedParts(team, sol.X) {
		for _, part := range span {
			point.Y[part.row] -= part.amount
		}
	}
	for r, bounds := range f.m.Rows {
		if bounds.IsPoint() {
			c, _ := pinnedBy(f.m.Row(r))
			point.Y[r] /= c.Value
		}
	}
	for j, l := range f.limits {
		if l.row >= 0 {
			point.Y[l.row] += l.sign * sol.ScalarX[j]
		}
	}
	x, _ := readPartial(f.pattern, sol.S)
	return []*chordal.Partial{x}, point
}

// pinnedPart is what one bag takes from the entry of the slack that a row pins.
type pinnedPart struct {
	row    int32
	amount float64
}

// pinnedParts picks the pinned entries out of the blocks, in order.
func (f *entryForm) pinnedParts(team *par.Team, blocks []float64) [][]pinnedPart {
	start := f.bagStarts(func(order int) int { return order * order })
	spans := make([][]pinnedPart, par.Spans(f.tree.Len()))
	team.RunSpans(f.tree.Len(), func(_, span, from, to int) {
		var entries []int
		parts := make([]pinnedPart, 0, (to-from)*f.tree.Order(from))
		for k := from; k < to; k++ {
			order, next := f.tree.Order(k), 0
			entries = f.pattern.BagEntries(k, entries[:0])
			for i := range order {
				for _, v := range blocks[start[k]:][i*order+i : (i+1)*order] {
					if u := f.unknown[entries[next]]; u < 0 {
						parts = append(parts, pinnedPart{^u, v})
					}
					next++
				}
			}
		}
		spans[span] = parts
	})
	return spans
}
