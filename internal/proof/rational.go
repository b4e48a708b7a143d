package proof

import (
	"cmp"
	"context"
	"math/big"

	"github.com/bramble-sdp/bramble/internal/memory"
)

const (
	// rationalWork limits elimination in rationals to about a second. It counts
	// products of machine words, and stepWork for each entry that is touched.
	rationalWork = 1 << 26
	stepWork     = 100
)

// eliminate decides in rationals whether the matrix is PSD. The numbers grow with
// each step, so on all but small or simple matrices it ends with ErrUndecided.
func (s *exactMatrix) eliminate(ctx context.Context, maxMemory int64) error {
	work, bytes := stepWork*int64(len(s.diagonal)+len(s.entries)), 2*s.bytes()
	if work > rationalWork {
		return ErrUndecided
	}
	if err := memory.Check(bytes, maxMemory); err != nil {
		return err
	}
	rows := make([]map[int32]*big.Rat, len(s.diagonal)) // from the diagonal on
	for i, d := range s.diagonal {
		x, _ := d.Rat(nil)
		rows[i] = map[int32]*big.Rat{int32(i): x}
	}
	for _, e := range s.entries {
		rows[e.i][e.j], _ = e.value.Rat(nil)
	}
	words := func(x *big.Rat) int64 { return int64(x.Num().BitLen()+x.Denom().BitLen()) / 64 }
	var ratio, term big.Rat
	for k, row := range rows {
		pivot := row[int32(k)]
		delete(row, int32(k))
		if pivot.Sign() < 0 || pivot.Sign() == 0 && len(row) > 0 {
			return ErrNotSemidefinite
		}
		for i, x := range row {
			ratio.Quo(x, pivot)
			for j, y := range row {
				if j < i {
					continue
				}
				entry := rows[i][j]
				if entry == nil {
					entry, bytes = new(big.Rat), bytes+bytesPerExactEntry
					rows[i][j] = entry
				}
				before := words(entry)
				if entry.Sub(entry, term.Mul(&ratio, y)); entry.Sign() == 0 && j != i {
					delete(rows[i], j)
				}
				size := before + words(&term)
				bytes += 8 * (words(entry) - before)
				if work += stepWork + size*(size+stepWork); work > rationalWork {
					return ErrUndecided
				}
				if err := cmp.Or(ctx.Err(), memory.Check(bytes, maxMemory)); err != nil {
					return err
				}
			}
		}
	}
	return nil
}
