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
	Loss    float64 // what it may give away for that, if the multipliers are nearly feasible
	MaxWork float64 // nanoseconds on one core, beyond which it gives away more

	// Random must be independent of the multipliers.
	Random *rand.Rand

	// Enough, if not nil, says whether a bound would do. The work ends as soon as
	// one does, or with ErrIndefinite as soon as none can.
	Enough func(bound float64) bool
}

const (
	// roughestShare keeps the bound from being needlessly loose on an easy input.
	roughestShare = 0.01

	// The bound is looked at up to looksPerWager times, and each look takes its
	// share of the probability of failure.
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
// plus (ρ/(1−ε) − c)·D is PSD. If ctx ends, the last look stands.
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
	exponent := math.Log(1.648 * math.Sqrt(float64(len(diagonal))) * looksPerWager / w.Failure)
	steps := int(min((exponent/math.Sqrt(share)+1)/2+1, max(w.MaxWork/walk.stepTime(), exponent/math.Sqrt(roughestShare))))
	missed := func(q int) float64 { return math.Pow(exponent/float64(2*q-1), 2) }

	bound, err := 0.0, ErrIndefinite
	for look, invariant := 1, false; look <= looksPerWager; look++ {
		q := steps * look / looksPerWager
		for walk.steps() < q && !invariant {
			if ctx.Err() != nil {
				return bound, err
			}
			invariant = !walk.step() // more steps would then change nothing
		}
		ritz := walk.ceiling - walk.least()
		shiftAfter := func(q int) float64 { return ritz/(1-missed(q)) - walk.ceiling*(1-lanczosRounding) }
		if w.Enough != nil && !w.Enough(boundAt(max(shiftAfter(steps), 0))) {
			return 0, ErrIndefinite
		}
		if missed(q) >= 1 {
			continue
		}
		if bound, err = boundAt(shiftAfter(q)), nil; !finite(bound) {
			return 0, ErrNotFinite
		}
		if w.Enough != nil && w.Enough(bound) {
			break
		}
	}
	return bound, err
}
