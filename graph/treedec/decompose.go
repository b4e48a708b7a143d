package treedec

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec/internal/order"
	"github.com/bramble-sdp/bramble/internal/text"
)

// Goal says what a decomposition should make small.
type Goal int

const (
	// MinWork seeks the cheapest semidefinite solve, whose cost grows with the
	// fourth to sixth power of the bag sizes.
	MinWork Goal = iota
	// MinWidth seeks the least width, and tries harder than the other goals.
	MinWidth
	// MinFill seeks the cheapest sparse Cholesky factorisation of a matrix
	// with the pattern of the graph.
	MinFill
)

// Options tunes [Decompose]. A nil pointer means the zero value.
type Options struct {
	// Goal is MinWork by default.
	Goal Goal
	// Threads is the most goroutines to use; 0 means one for each processor.
	// It does not change the result.
	Threads int
	// Effort multiplies the work spent on the search; 0 means 1. A tiny value,
	// such as 1e-9, leaves only the fastest ordering.
	Effort float64
	// MaxMemory is the most bytes that the bags may take; 0 means no limit.
	MaxMemory int64
	// MaxWidth ends the search with [ErrTooWide] as soon as its first, quick
	// ordering proves wider; 0 means no limit. A full search can do better than
	// that ordering, on a mesh by up to half.
	MaxWidth int
}

// ErrTooWide reports a search that was given up at [Options.MaxWidth].
var ErrTooWide = errors.New("the first ordering of the graph is wider than the limit")

func (o *Options) search() (order.Search, error) {
	objectives := [...]order.Goal{MinWork: order.Work, MinWidth: order.Width, MinFill: order.Fill}
	if o.Goal < 0 || int(o.Goal) >= len(objectives) {
		return order.Search{}, fmt.Errorf("treedec: %d is not a goal", o.Goal)
	}
	if !(o.Effort >= 0) || math.IsInf(o.Effort, 1) {
		return order.Search{}, fmt.Errorf("treedec: the effort is %v, but must be finite and not negative", o.Effort)
	}
	return order.Search{Goal: objectives[o.Goal], Effort: cmp.Or(o.Effort, 1), Threads: o.Threads, MaxWidth: o.MaxWidth}, nil
}

// TooLargeError reports bags that would not fit in [Options.MaxMemory].
type TooLargeError struct {
	Width       int
	Need, Limit int64 // bytes
}

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("the best tree decomposition found has width %d, and its bags need %s, over the memory limit of %s",
		e.Width, text.Size(e.Need), text.Size(e.Limit))
}

// Decompose returns a tree decomposition of g whose bags are the maximal
// cliques of a chordal graph that contains g. Components hang under one root.
// A graph without vertices gets one empty bag.
//
// If ctx ends, Decompose returns the best decomposition so far, or the
// context's error if there is none.
func Decompose(ctx context.Context, g *graph.Graph, options *Options) (*Decomposition, error) {
	if options == nil {
		options = &Options{}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	search, err := options.search()
	if err != nil {
		return nil, err
	}
	tree := search.Run(ctx, order.Pattern(g))
	if tree == nil {
		return nil, cmp.Or(ctx.Err(), ErrTooWide)
	}
	return fromTree(ctx, g, tree, options.MaxMemory)
}

// LowerBound returns a width that no tree decomposition of g can beat. If ctx
// ends, it returns the bound proved so far.
func LowerBound(ctx context.Context, g *graph.Graph) int {
	return order.MinorMinWidth(order.Pattern(g), order.NewMeter(ctx, order.Unlimited))
}
