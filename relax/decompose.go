package relax

import (
	"context"
	"errors"
	"math"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/referee"
	"github.com/bramble-sdp/bramble/internal/sideline"
)

// search says what a decomposition is for. By default that is an interior-point method.
type search struct {
	ctx      context.Context
	set      *Settings
	quick    bool // a first look, which may have to serve a proof too
	forProof bool
	maxWidth int
}

func searchFor(ctx context.Context, set *Settings, s referee.Search) search {
	return search{ctx: ctx, set: set, quick: s.Quick, maxWidth: s.MaxWidth}
}

// decompose returns the decomposition of g to work on, or nil if the search
// gives up or its context ends.
func (s search) decompose(g *graph.Graph) (*treedec.Decomposition, error) {
	if given := s.set.Decomposition; given != nil {
		if err := given.Validate(g); err != nil {
			return nil, err
		}
		sideline.Offer(s.ctx, g, given)
		return given, nil
	}
	// Only a sparse graph can be narrow enough for reductions to pay.
	const sparseDegree, leastEffort = 16, 1e-4 // any less would skip the reductions
	opt := &treedec.Options{Threads: s.set.Threads, MaxMemory: s.set.MaxMemory, MaxWidth: s.maxWidth}
	switch {
	case s.quick && 2*g.NumEdges() <= sparseDegree*g.NumVertices():
		opt.Effort = leastEffort
	case s.quick, s.forProof:
		opt.Goal = treedec.MinFill
	}
	d, err := treedec.Decompose(s.ctx, g, opt)
	if large := (*treedec.TooLargeError)(nil); errors.As(err, &large) {
		return nil, &core.MemoryError{Width: large.Width, Need: large.Need, Limit: large.Limit}
	}
	if errors.Is(err, treedec.ErrTooWide) || s.ctx.Err() != nil && errors.Is(err, s.ctx.Err()) {
		return nil, nil
	}
	if err == nil {
		sideline.Offer(s.ctx, g, d)
	}
	return d, err
}

// smallFactor is a width that is found in no time, so the search for a proof never
// gives up below it. A refusal can then say what memory would do.
const smallFactor = 2000

// widestFactor returns the width beyond which no Cholesky factor fits in so many
// bytes: its widest front alone is a square of that order.
func widestFactor(room int64) int {
	if room <= 0 {
		return math.MaxInt32
	}
	return max(int(math.Sqrt(float64(room)/8)), smallFactor)
}

// same returns the ordering of a form whose program and slack lie on the graph itself.
func same(d *treedec.Decomposition) *ordering {
	if d == nil {
		return nil
	}
	itself := func() *treedec.Decomposition { return d }
	return &ordering{shown: d, ofInput: true, block: itself, slack: itself}
}
