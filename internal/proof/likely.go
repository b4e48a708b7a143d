package proof

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/bramble-sdp/bramble/internal/par"
)

// Wager says what is asked of a likely bound.
type Wager struct {
	Failure float64 // the probability that the bound may be wrong
	Loss    float64 // what it may give away for that, in the units of the bound
	MaxWork float64 // nanoseconds on one core, beyond which it gives away more

	// Random must be independent of the multipliers.
	Random *rand.Rand

	// Useless, if not nil, ends the work with ErrIndefinite as soon as it holds
	// for a bound that the result cannot beat.
	Useless func(bound float64) bool
}

const (
	// roughestShare keeps the bound from being needlessly loose on an easy input.
	roughestShare = 0.01

	// looksPerWager is how often Useless is asked.
	looksPerWager = 32

	// lanczosRounding covers the errors of the steps, relative to the spectrum.
	lanczosRounding = 0x1p-40
)

// Likely returns a bound that needs no factorisation, and is not a proof.
//
// Let M be the slack scaled by a diagonal D, and c a bound on its eigenvalues.
// After q Lanczos steps from a random start, the largest Ritz value ρ of cI − M
// misses its largest eigenvalue by a share ε with probability at most
//
//	1.648 √n exp(−√ε (2q − 1))
//
// (Kuczyński and Woźniakowski, 1992, for exact arithmetic). Otherwise the slack
// plus (ρ/(1−ε) − c)·D is PSD. If ctx ends, ε follows from the steps so far.
func Likely(ctx context.Context, p Program, m Multipliers, w Wager, team *par.Team) (float64, error) {
	if err := checkShape(p, m); err != nil {
		return 0, err
	}
	diagonal, off := p.slack(m)
	typical := typicalEntry(diagonal, off)
	weights, shifted := make([]float64, len(diagonal)), make([]float64, len(diagonal))
	for i, d := range diagonal {
		weights[i] = math.Abs(d) + typical
	}
	boundAt := func(shift float64) float64 {
		for i, d := range diagonal {
			shifted[i] = d + shift*weights[i]
		}
		return p.bound(shifted, off)
	}
	if len(diagonal) == 0 {
		return boundAt(0), nil
	}
	walk := newLanczos(p, diagonal, off, weights, w.Random, team)
	const probe = 0x1p-20
	slope := math.Abs(boundAt(probe)-boundAt(0)) / probe
	share := min(w.Loss/(slope*walk.ceiling+math.SmallestNonzeroFloat64), roughestShare)
	exponent := math.Log(1.648 * math.Sqrt(float64(len(diagonal))) / w.Failure)
	steps := int(min((exponent/math.Sqrt(share)+1)/2+1, max(w.MaxWork/walk.stepTime(), exponent/math.Sqrt(roughestShare))))
	for walk.steps() < steps && walk.step() {
		if ctx.Err() != nil {
			steps = walk.steps()
		} else if w.Useless != nil && walk.steps()%(steps/looksPerWager+1) == 0 && w.Useless(boundAt(-walk.least())) {
			return 0, ErrIndefinite
		}
	}
	if share = math.Pow(exponent/float64(2*steps-1), 2); share >= 1 {
		return 0, ErrIndefinite
	}
	bound := boundAt((walk.ceiling-walk.least())/(1-share) - walk.ceiling*(1-lanczosRounding))
	if !finite(bound) {
		return 0, ErrNotFinite
	}
	return bound, nil
}
