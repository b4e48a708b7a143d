package relax

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/par"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/internal/referee"
)

const (
	// shiftShare of the tolerance may go to the shift that certifies multipliers.
	shiftShare = 0.01

	// wagerShare of it may go to making a likely bound likely. All the likely
	// bounds of a solve together are wrong with the probability failure at most.
	wagerShare = 0.2
	failure    = 1e-9

	// asideWork is the nanoseconds that a likely bound may take beside a proved
	// one, and wagerWork those where it is the bound that was asked for.
	asideWork = 4e9
	wagerWork = 1000e9
)

// job is the referee of one form's solve.
type job struct {
	*Settings
	outline
	form form
	best *record

	ordering *ordering
	prover   *proof.Prover // kept while a first-order method runs
	unproved bool          // no factorisation is to be had, or none is wanted
	wagers   uint64
}

func newJob(f form, set *Settings) *job {
	o := f.outline()
	return &job{Settings: set, outline: o, form: f, best: &record{outline: o, kind: set.Bound}, unproved: set.Bound == Likely}
}

func (j *job) Terms() referee.Terms {
	terms := j.terms
	terms.Mends = j.Bound == Proved
	return terms
}

func (j *job) Aim() float64 { return j.aim }

func (j *job) Decompose(ctx context.Context, s referee.Search) (*treedec.Decomposition, error) {
	j.prover = nil
	if err := j.decompose(ctx, s); err != nil || j.ordering == nil {
		return nil, err
	}
	return j.ordering.block(), nil
}

func (j *job) decompose(ctx context.Context, s referee.Search) error {
	return j.order(searchFor(ctx, j.Settings, s))
}

func (j *job) order(s search) (err error) {
	if j.ordering, err = j.form.order(s); j.ordering != nil {
		j.best.describe(j.ordering)
	}
	return err
}

func (j *job) Prepare(ctx context.Context, team *par.Team, held int64) (referee.Outlook, error) {
	if j.Bound == Likely {
		return referee.Outlook{}, nil
	}
	room := roomLeft(j.MaxMemory, held)
	var err error
	if j.ordering == nil {
		err = j.order(search{ctx: ctx, set: j.Settings, forProof: true, maxWidth: widestFactor(room)})
	}
	if j.prover == nil && j.ordering != nil && ctx.Err() == nil {
		j.prover, err = proof.NewProver(j.slack, j.ordering.slack(), team, room)
	}
	if j.unproved = j.prover == nil; !j.unproved {
		time, bytes := j.prover.Cost()
		return referee.Outlook{Time: time, Bytes: bytes}, nil
	}
	outlook := referee.Outlook{Futile: true}
	if refusal := (*memory.Error)(nil); errors.As(err, &refusal) {
		outlook.Bytes = refusal.Need
	}
	if isRefusal(err) {
		err = nil
	}
	return outlook, err
}

func (j *job) Price(factor dense.Matrix) float64 {
	return j.form.fromFactor(mat.NewDense(factor.Rows, factor.Cols, slices.Clone(factor.Data))).objective / j.scale
}

func (j *job) Judge(ctx context.Context, team *par.Team, c *referee.Candidate) (referee.Verdict, error) {
	var primal finding
	readFactor := func() {
		if c.Later != nil {
			c.Factor = c.Later()
		}
		var factor *mat.Dense
		if u := c.Factor; u.Rows > 0 {
			factor = mat.NewDense(u.Rows, u.Cols, u.Data)
		}
		primal = j.form.fromFactor(factor)
		j.best.add(primal, j.ordering)
	}
	var dual *finding
	var err error
	switch {
	case c.Multipliers == nil:
		readFactor()
	case j.unproved:
		readFactor()
		dual, err = j.wager(ctx, team, c, primal.objective)
	case j.ordering == nil || ctx.Err() != nil:
		readFactor()
	default:
		par.Both(j.Threads, func() { dual, err = j.prove(ctx, team, j.form.multipliers(c), c) }, readFactor)
	}
	if dual != nil {
		j.best.addPair(primal, *dual, j.ordering, j.Tolerance)
	}
	if errors.Is(err, proof.ErrIndefinite) || errors.Is(err, proof.ErrNotFinite) || errors.Is(err, ctx.Err()) {
		err = nil // the bound so far stands
	}
	gap := j.best.gap()
	return referee.Verdict{Met: gap <= j.Tolerance, Gap: gap}, err
}

// prove bounds by multipliers of the whole slack, on the terms of their candidate.
func (j *job) prove(ctx context.Context, team *par.Team, m proof.Multipliers, c *referee.Candidate) (_ *finding, err error) {
	prover := j.prover
	if prover == nil {
		prover, err = proof.NewProver(j.slack, j.ordering.slack(), team, j.MaxMemory)
		if refusal := (*memory.Error)(nil); errors.As(err, &refusal) {
			return nil, &core.MemoryError{Need: refusal.Need, Limit: refusal.Limit}
		} else if err != nil {
			return nil, err
		}
	}
	var objective float64
	if c.Insist {
		m, objective, err = prover.Repair(ctx, m, cmp.Or(c.Gap, shiftShare*j.Tolerance))
	} else {
		m, objective, err = prover.Mend(ctx, m, proof.Budget{Raise: c.Spare * j.scale, Time: c.ProofTime})
	}
	if err != nil {
		return nil, err
	}
	found := j.form.fromSlack(m, objective)
	if found.proof != nil {
		found.proof.Order = prover.Order()
	}
	return &found, nil
}

// wager finds a likely bound, which needs no lift. The other side of the gap is known.
func (j *job) wager(ctx context.Context, team *par.Team, c *referee.Candidate, other float64) (*finding, error) {
	j.wagers++
	size := j.size(other)
	w := proof.Wager{
		Failure: math.Ldexp(failure, -int(j.wagers)), Loss: wagerShare * max(j.Tolerance, c.Gap) * size, MaxWork: wagerWork,
		Random: rand.New(rand.NewPCG(j.Seed, 0x11ce<<32+j.wagers)),
	}
	if j.Bound != Likely {
		w.MaxWork = asideWork
	}
	if !c.Insist {
		w.Enough = func(bound float64) bool {
			return math.Abs(bound-other) <= j.Tolerance*max(min(math.Abs(bound), size), j.scale)
		}
	}
	m := j.form.multipliers(&referee.Candidate{Multipliers: c.Multipliers})
	objective, err := proof.Likely(ctx, j.slack, m, w, team)
	if err != nil {
		return nil, err
	}
	found := j.form.fromSlack(m, objective)
	found.likely, found.proof = true, nil
	return &found, nil
}

// roomLeft returns what a limit leaves after used bytes. No limit stays none.
func roomLeft(limit, used int64) int64 {
	if limit <= 0 {
		return 0
	}
	return max(limit-used, 1)
}

// isRefusal reports an error that says only that something would not fit.
func isRefusal(err error) bool {
	tooWide, tooLarge := (*core.MemoryError)(nil), (*memory.Error)(nil)
	return errors.As(err, &tooWide) || errors.As(err, &tooLarge)
}
