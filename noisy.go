package bramble

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/bramble-sdp/bramble/internal/center"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/relax"
)

// PathPoint is one lambda that [Options.AutoLambda] tried.
type PathPoint = relax.PathPoint

// A tenth of the observations are held out, or up to a fifth if that gives under fewHeldOut.
const (
	heldOutOneIn, smallOneIn = 10, 5
	fewHeldOut               = 1000
)

// completion returns the relaxation that the options ask for, of a matrix that has
// been checked. The path is nil unless they leave lambda open.
func (r *run) completion(ctx context.Context, m *observed.Matrix) (relaxation *relax.CompletionRelaxation, path *relax.Path, err error) {
	if relaxation = relax.NoisyCompletion(m, r.opts.Lambda); r.opts.AutoLambda {
		if path, err = r.chooseLambda(ctx, m); err != nil {
			return nil, nil, err
		}
		relaxation = path.Completion(m)
	}
	if r.opts.Center {
		relaxation, err = relaxation.Centred()
	}
	return relaxation, path, err
}

func (r *run) chooseLambda(ctx context.Context, m *observed.Matrix) (*relax.Path, error) {
	switch {
	case r.opts.Lambda != 0:
		return nil, errors.New("both Lambda and AutoLambda are set: give one")
	case len(m.Entries) < smallOneIn:
		return nil, fmt.Errorf("choosing lambda takes at least %d observations, so that one can be held out, and there are %d: give lambda a value", smallOneIn, len(m.Entries))
	}
	r.enter(PhasePath)
	defer r.enter(PhaseSolve)
	training, heldOut := holdOut(m, r.opts.Seed)
	if r.opts.Center { // without the held-out observations, which would flatter the offsets
		offsets := center.Fit(training)
		training, heldOut = center.Subtract(training, offsets), center.Subtract(heldOut, offsets)
	}
	path, err := relax.WalkPath(ctx, training, heldOut.Entries, r.settings(0))
	switch {
	case err != nil:
		return nil, err
	case ctx.Err() != nil:
		r.warn("the run was stopped while lambda was being chosen, so it is the best of those tried by then")
	case path.Exhausted:
		r.warn("the held-out error was still falling at the least lambda that is tried: the observations seem to have no noise, and exact completion may suit them")
	case path.Best == 0:
		r.warn("no lambda predicted the held-out observations better than one that leaves the rank at 0")
	}
	return path, nil
}

// holdOut splits the observations at random, and keeps their order.
func holdOut(m *observed.Matrix, seed uint64) (training, heldOut *observed.Matrix) {
	count := len(m.Entries)
	wanted, random := max(count/heldOutOneIn, min(count/smallOneIn, fewHeldOut)), rand.New(rand.NewPCG(seed, 0x401d))
	training, heldOut = &observed.Matrix{Rows: m.Rows, Cols: m.Cols}, &observed.Matrix{Rows: m.Rows, Cols: m.Cols}
	for i, e := range m.Entries {
		part := training
		if random.IntN(count-i) < wanted-len(heldOut.Entries) {
			part = heldOut
		}
		part.Entries = append(part.Entries, e)
	}
	return training, heldOut
}
