package presolve

import (
	"context"

	"github.com/bramble-sdp/bramble/core/internal/entrywise"
	"github.com/bramble-sdp/bramble/core/internal/model"
)

// restatedShare is the share of the rows that a restatement must get under.
const restatedShare = 0.6

// restate goes on from a model that was written entry by entry. It takes the side of
// the duality that has the fewer rows once it is reduced again.
func (red *Reduction) restate(ctx context.Context, opt Options) {
	var best *Reduction
	var statement *entrywise.Statement
	rows := int(restatedShare * float64(len(red.Model.Rows)))
	for _, dual := range [...]bool{false, true} {
		s := entrywise.Restate(ctx, red.Model, dual)
		if s == nil {
			continue
		}
		next := reduceOnce(ctx, s.Model, Options{Fitted: opt.Fitted})
		if next.Conflict != nil { // it would be in the wrong terms, so the method is left to find a ray
			next = reduceOnce(ctx, s.Model, Options{Literal: true})
		}
		if next.Model != nil && (len(next.Model.Rows) < rows || best == nil && !dual && width(s.Model) < width(red.Model)) {
			best, statement, rows = next, s, min(rows, len(next.Model.Rows))
		}
	}
	if best == nil {
		return
	}
	red.Model, red.Unit, red.Dual, red.Patterns = best.Model, red.Unit*best.Unit, statement.Dual, statement.Patterns
	red.reverses = append(red.reverses, func(p *model.Point) {
		best.Restore(p)
		statement.Restore(context.WithoutCancel(ctx), p)
	})
}

func width(m *model.Model) (widest int) {
	for _, b := range m.Blocks {
		widest = max(widest, b.Decomposition.Width())
	}
	return widest
}
