package proof

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/par"
)

// balanced is an exact matrix made ready for a floating-point factorisation. If
// it is PSD, so is the matrix that it came from.
type balanced struct {
	*exactMatrix
	cholesky              *cholesky
	nearDiagonal, nearOff []float64 // rounded to the nearest
}

// balance moves the cancelled entries to the diagonal, changes to the stiff
// basis, and scales each row and column by a power of two so that the diagonal
// lies in [¼, 1). The check will hold so many copies of the factor.
func (s *exactMatrix) balance(ctx context.Context, team *par.Team, maxMemory int64, copies int64) (*balanced, error) {
	s, held := s.withoutCancelled(), s.bytes()
	if b := s.stiffBasis(); b != nil {
		var err error
		if s, err = s.rebased(ctx, b, maxMemory); err != nil {
			return nil, err
		}
		held += s.bytes()
	}
	b, err := s.scaled(ctx)
	if err != nil {
		return nil, err
	}
	pattern := listed{order: len(b.diagonal), pairs: make([][2]int32, len(b.entries))}
	for e, entry := range b.entries {
		pattern.pairs[e] = [2]int32{entry.i, entry.j}
	}
	order := make([]int32, pattern.order)
	for i := range order {
		order[i] = int32(i)
	}
	d, err := eliminate(ctx, pattern, func(int) bool { return true }, order, maxMemory)
	if err != nil {
		return nil, err
	}
	if maxMemory > 0 {
		_, layout, err := plan(d, team, 0)
		if err != nil {
			return nil, err
		}
		if err := memory.Check(held+copies*layout.Bytes(), maxMemory); err != nil {
			return nil, err
		}
	}
	b.cholesky, err = newCholesky(pattern, d, team, 0)
	return b, err
}

// withoutCancelled subtracts |x|·(e_i ± e_j)(e_i ± e_j)ᵀ for each cancelled entry x.
func (s *exactMatrix) withoutCancelled() *exactMatrix {
	r := &exactMatrix{diagonal: slices.Clone(s.diagonal), entries: make([]exactEntry, 0, len(s.entries))}
	for _, e := range s.entries {
		if !e.cancelled {
			r.entries = append(r.entries, e)
			continue
		}
		size := dyadic(0).Abs(e.value)
		r.diagonal[e.i], r.diagonal[e.j] = dyadic(0).Sub(r.diagonal[e.i], size), dyadic(0).Sub(r.diagonal[e.j], size)
	}
	return r
}

func (s *exactMatrix) scaled(ctx context.Context) (*balanced, error) {
	n := len(s.diagonal)
	b := &balanced{
		exactMatrix:  &exactMatrix{diagonal: make([]*big.Float, n), entries: slices.Clone(s.entries)},
		nearDiagonal: make([]float64, n), nearOff: make([]float64, len(s.entries)),
	}
	shift := make([]int, n)
	for i, d := range s.diagonal {
		switch d.Sign() {
		case -1:
			return nil, ErrIndefinite
		case 0: // the row must be zero, and then any diagonal will do
			d = dyadic(1)
		}
		shift[i] = -((d.MantExp(nil) + 1) >> 1)
		b.diagonal[i] = new(big.Float).SetMantExp(d, 2*shift[i])
		b.nearDiagonal[i], _ = b.diagonal[i].Float64()
	}
	for e, entry := range s.entries {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		x := new(big.Float).SetMantExp(entry.value, shift[entry.i]+shift[entry.j])
		if x.MantExp(nil) > 0 || s.diagonal[entry.i].Sign() == 0 || s.diagonal[entry.j].Sign() == 0 {
			return nil, ErrIndefinite // by a minor of order 2
		}
		b.entries[e].value = x
		b.nearOff[e], _ = x.Float64()
	}
	return b, nil
}

// factor factors the matrix less a multiple of Diag(shift), which may be nil. It
// returns a margin that also covers the rounding of the entries.
func (b *balanced) factor(ctx context.Context, shift []float64, multiple float64) ([]float64, error) {
	diagonal := slices.Clone(b.nearDiagonal)
	for i, m := range shift {
		diagonal[i] -= multiple * m
	}
	margin, err := b.cholesky.marginAt(ctx, diagonal, b.nearOff, 0)
	if err != nil {
		return nil, err
	}
	for i, d := range b.nearDiagonal {
		margin[i] += gamma(3) * d
	}
	for e, entry := range b.entries {
		lost := gamma(2)*math.Abs(b.nearOff[e]) + underflowMargin
		margin[entry.i] += lost
		margin[entry.j] += lost
	}
	return margin, nil
}

// clears shows in floating point that the matrix is PSD, by factoring it with so
// many margins taken off its diagonal. That multiple is a power of two above 1.
func (b *balanced) clears(ctx context.Context, margins float64) error {
	shift, err := b.factor(ctx, nil, 0)
	if err != nil {
		return err
	}
	margin, err := b.factor(ctx, shift, margins)
	for i, m := range margin {
		if !(m*(1+0x1p-20) <= margins*shift[i]) { // with room for the sums that gave m
			return ErrIndefinite
		}
	}
	return err
}

// dominates shows that the matrix is PSD with no error analysis: it finds a U for
// which the matrix less UᵀU, worked out in integers, is diagonally dominant. U is
// the factor of the matrix less a shift, which has to exceed the errors of the
// factorisation and stay under the least eigenvalue.
func (b *balanced) dominates(ctx context.Context, team *par.Team) error {
	shift, err := b.factor(ctx, nil, 0)
	if err != nil {
		return err
	}
	if _, err = b.factor(ctx, shift, 1); errors.Is(err, ErrIndefinite) {
		// The margin is for the worst case. Measure the errors instead.
		clear(shift)
		_, err = b.factor(ctx, nil, 0)
	}
	const attempts = 3
	for attempt := 0; err == nil && attempt < attempts; attempt++ {
		var r *residual
		if r, err = b.residual(ctx, team); err != nil || r.dominant() {
			return err
		}
		for i := range shift {
			shift[i] = max(shift[i], 2*r.offDiagonal[i].float()+gamma(3)*b.nearDiagonal[i])
		}
		_, err = b.factor(ctx, shift, 1)
	}
	if err == nil {
		return ErrIndefinite
	}
	return err
}
