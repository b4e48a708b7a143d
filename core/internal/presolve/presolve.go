// Package presolve makes a model smaller and better scaled, and carries a
// solution back. Each transformation records its own reverse.
package presolve

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/core/internal/entrywise"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/graph/treedec"
)

// Options says how far to go.
type Options struct {
	// Literal keeps every row and every bound, and only scales.
	Literal bool

	// Fitted scales by least squares, which suits a program in wild units, and
	// is quicker to take a large end for none.
	Fitted bool
}

// Reduction is a model that stands for another.
type Reduction struct {
	// Model is nil if there is a Conflict, or if the context ended.
	Model *model.Model

	// Conflict holds multipliers of the original rows that seem to show them
	// infeasible. It is for the caller to check.
	Conflict []float64

	// Unit is what 1 in Model's objective is worth in the original's.
	Unit float64

	// Dual means that Model is the dual of the original: the sides are swapped, and
	// the objective is negated.
	Dual bool

	// Patterns holds the true decompositions of blocks that were written entry by
	// entry. It is nil for any other program.
	Patterns []*treedec.Decomposition

	reverses []func(*model.Point)
	removed  [kinds]int
}

// Reduce transforms a model whose blocks have decompositions and whose ranges
// are not empty. It leaves m as it is.
func Reduce(ctx context.Context, m *model.Model, opt Options) *Reduction {
	red := reduceOnce(ctx, m, opt)
	if red.Model != nil && entrywise.Applies(m) {
		red.restate(ctx, opt)
	}
	return red
}

func reduceOnce(ctx context.Context, m *model.Model, opt Options) *Reduction {
	red := &Reduction{}
	r := newReducer(red.detachDiagonals(m), &red.removed)
	if !opt.Literal {
		r.reduce(ctx, opt)
	}
	if ctx.Err() != nil {
		return red
	}
	if r.conflict != nil {
		red.Conflict = r.explainConflict()
		return red
	}
	red.Model = red.compact(r)
	if opt.Fitted {
		red.scale(red.Model, fit(red.Model))
	} else {
		red.scale(red.Model, balance(red.Model))
	}
	return red
}

// Restore turns a point of Model, with all its factors, into one of the original.
func (red *Reduction) Restore(p *model.Point) {
	for _, reverse := range slices.Backward(red.reverses) {
		reverse(p)
	}
}

// kind is a reason for a removal.
type kind int

const (
	emptyRow kind = iota
	boundingRow
	idleRow
	repeatedRow
	dependentRow
	fixedScalar
	repeatedScalar
	unusedVertex
	kinds
)

var kindNames = [kinds][2]string{
	{"empty constraint", "empty constraints"},
	{"constraint that only sets bounds", "constraints that only set bounds"},
	{"constraint that cannot bind", "constraints that cannot bind"},
	{"repeated constraint", "repeated constraints"},
	{"dependent constraint", "dependent constraints"},
	{"fixed scalar", "fixed scalars"},
	{"repeated scalar", "repeated scalars"},
	{"unused row of a block", "unused rows of blocks"},
}

// Note says what was removed. It is empty if nothing was.
func (red *Reduction) Note() string {
	var parts []string
	for k, count := range red.removed {
		if count > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", count, kindNames[k][min(count-1, 1)]))
		}
	}
	var notes []string
	if parts != nil {
		notes = append(notes, "presolve removed "+strings.Join(parts, ", "))
	}
	if red.Patterns != nil {
		side := "in its sparse form"
		if red.Dual {
			side = "through its dual"
		}
		notes = append(notes, fmt.Sprintf("the program is written entry by entry, and was solved %s, with %d constraints", side, len(red.Model.Rows)))
	}
	return strings.Join(notes, "; ")
}
