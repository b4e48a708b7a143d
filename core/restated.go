package core

import (
	"context"

	"github.com/bramble-sdp/bramble/core/internal/entrywise"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/core/internal/presolve"
	"github.com/bramble-sdp/bramble/graph/treedec"
)

// restatement is the reduction that a forecast made of a model. The plain attempt takes it over.
type restatement struct {
	of        *model.Model
	reduction *presolve.Reduction
}

// restated returns a model that costs IPM about as much as m will. That is m itself,
// unless it is written entry by entry.
func (r *run) restated(ctx context.Context, m *model.Model) *model.Model {
	if entrywise.Applies(m) {
		if red := r.reduce(ctx, m, plain.Options); red.Model != nil {
			r.forecasted = restatement{m, red}
			return red.Model
		}
	}
	return m
}

// reduce is presolve.Reduce, unless a forecast has done that already.
func (r *run) reduce(ctx context.Context, m *model.Model, opt presolve.Options) *presolve.Reduction {
	if ready := r.forecasted; ready.of == m && opt == plain.Options {
		r.forecasted = restatement{}
		return ready.reduction
	}
	return presolve.Reduce(ctx, m, opt)
}

// describe reports some decompositions in place of those of the problem.
func (r *run) describe(patterns []*treedec.Decomposition) {
	var m model.Model
	r.result.Width = 0
	for _, d := range patterns {
		m.Blocks, r.result.Width = append(m.Blocks, model.Block{Decomposition: d}), max(r.result.Width, d.Width())
	}
	r.result.BagSizes = bagSizes(&m, r.result.Width)
}
