// Package entrywise restates programs as modelling tools write them, with a
// variable or a row for every entry of a matrix. Their pattern is complete, though
// most of those entries say nothing.
//
// Three transformations bring the sparsity back: free scalars are substituted, a
// block that is pinned to zero outside a pattern becomes a sum of cliques, and the
// program may be replaced by its dual. Each sits beside its reverse.
package entrywise

import (
	"context"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/chordal"
)

// leastOrder is the order under which a block is cheap however it is written.
const leastOrder = 8

// Statement is a model that stands for another.
type Statement struct {
	Model *model.Model // its blocks have decompositions
	Dual  bool         // it is the dual of the other, and has the negated optimum

	// Patterns holds a decomposition for each block of the other: of its entries
	// that matter, before any bags were merged.
	Patterns []*treedec.Decomposition

	reverses []func(context.Context, *model.Point)
}

// Restore turns a point of Model into one of the original. If ctx ends first, its
// factors and multipliers mean nothing.
func (s *Statement) Restore(ctx context.Context, p *model.Point) {
	for _, reverse := range slices.Backward(s.reverses) {
		reverse(ctx, p)
	}
}

// Applies reports whether some block has rows of their own for half of its entries.
func Applies(m *model.Model) bool {
	own := make([]int, len(m.Blocks))
	for r := range m.Rows {
		if c, ok := LoneEntry(m.Row(r)); ok {
			own[c.Block]++
		}
	}
	for b, block := range m.Blocks {
		if block.Order >= leastOrder && 2*own[b] >= offDiagonals(block.Order) {
			return true
		}
	}
	return false
}

// LoneEntry returns the entry of a row that has just one, if that is off the diagonal.
func LoneEntry(row []model.Coef) (model.Coef, bool) {
	n := len(row)
	if n == 0 || n > 1 && row[n-2].Block != model.Scalar {
		return model.Coef{}, false
	}
	return row[n-1], row[n-1].I != row[n-1].J
}

func offDiagonals(order int) int { return order * (order - 1) / 2 }

// Restate returns the program, or its dual, without what says nothing. It returns
// nil if that would be too large, or if ctx ends.
func Restate(ctx context.Context, m *model.Model, dual bool) *Statement {
	s := &Statement{Model: m, Dual: dual}
	if dual && !s.dualise() {
		return nil
	}
	for round := 0; round < maxRounds && s.substitute(); round++ {
		if ctx.Err() != nil {
			return nil
		}
	}
	if s.splitIntoCliques(ctx) != nil {
		return nil
	}
	return s
}

func decomposePattern(ctx context.Context, order int, edges []graph.Edge) (*treedec.Decomposition, error) {
	g, err := graph.New(order, edges)
	if err != nil {
		return nil, err
	}
	return treedec.Decompose(ctx, g, &treedec.Options{Threads: 1})
}

// factorOf factors a PSD matrix that is known on its bags.
func factorOf(ctx context.Context, x *chordal.Partial) model.Factor {
	u, _ := chordal.Complete(ctx, nil, x) // it fails only if ctx ends, and then has its shape still
	return model.Factor{Rank: u.Cols, Data: u.Data}
}

// wholeMatrix returns a zero matrix of which every entry is known.
func wholeMatrix(order int) *chordal.Partial {
	return chordal.NewPartial(chordal.NewPattern(chordal.Single(order)))
}
