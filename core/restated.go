package core

import (
	"context"

	"github.com/bramble-sdp/bramble/core/internal/entrywise"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/core/internal/presolve"
	"github.com/bramble-sdp/bramble/graph/treedec"
)

// restated returns a model that costs IPM about as much as m will. That is m itself,
// unless it is written entry by entry.
func restated(ctx context.Context, m *model.Model) *model.Model {
	if entrywise.Applies(m) {
		if reduced := presolve.Reduce(ctx, m, presolve.Options{}).Model; reduced != nil {
			return reduced
		}
	}
	return m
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
