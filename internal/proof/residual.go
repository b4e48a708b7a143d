package proof

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/bramble-sdp/bramble/internal/frontal"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/par"
)

// residual describes a balanced matrix less UᵀU, row by row, in whole units.
type residual struct {
	diagonal    []wide // at most that entry
	offDiagonal []wide // at least the sum of the sizes of the others
}

func (r *residual) dominant() bool {
	for i, d := range r.diagonal {
		if d.minus(r.offDiagonal[i]).high < 0 {
			return false
		}
	}
	return true
}

// fixedFactor is a factor in fixed point, with each panel stored by columns.
// Any U will do for the proof, so rounding it costs no rigour.
type fixedFactor struct {
	*frontal.Tree
	panels [][]int64
}

// column returns the part of a front's column that is on or above the diagonal.
func (u *fixedFactor) column(node, j int) []int64 {
	pivots := int(u.Pivots[node])
	return u.panels[node][j*pivots:][:min(j+1, pivots)]
}

// newFixedFactor refuses a column whose squared length passes 2. By Cauchy and
// Schwarz, no partial sum of an entry of UᵀU then comes near overflow.
func newFixedFactor(f *frontal.Factor, order int) (*fixedFactor, error) {
	u, size := &fixedFactor{Tree: f.Tree, panels: make([][]int64, len(f.Parent))}, 0
	for k, pivots := range f.Pivots {
		size += int(pivots) * f.Size(k)
	}
	store, squares := memory.Make[int64](size), make([]float64, order)
	for k := range u.panels {
		front, positions := f.Panel(k), f.Rows[f.Start[k]:]
		u.panels[k], store = store[:len(front.Panel)], store[len(front.Panel):]
		for i := range front.Pivots {
			for j, x := range front.Row(i) {
				if squares[positions[i+j]] += x * x; !(squares[positions[i+j]] <= 2) {
					return nil, ErrIndefinite
				}
				u.panels[k][(i+j)*front.Pivots+i] = int64(math.RoundToEven(x * (1 << fixedBits)))
			}
		}
	}
	return u, nil
}

// residual subtracts the square of the latest factor, a row at a time.
func (b *balanced) residual(ctx context.Context, team *par.Team) (*residual, error) {
	t, n := b.cholesky.tree, len(b.diagonal)
	u, err := newFixedFactor(b.cholesky.factor, n)
	if err != nil {
		return nil, err
	}
	nodes := make([]int32, len(u.Rows))
	for k := range u.Parent {
		for slot := u.Start[k]; slot < u.Start[k+1]; slot++ {
			nodes[slot] = int32(k)
		}
	}
	slotStart, slots := frontal.Group(n, len(u.Rows), func(slot int) int32 { return u.Rows[slot] })
	entryStart, entries := frontal.Group(n, len(b.entries), func(e int) int32 {
		return min(t.Position[b.entries[e].i], t.Position[b.entries[e].j])
	})

	r := &residual{diagonal: make([]wide, n), offDiagonal: make([]wide, n)}
	type scratch struct{ row, sums []wide } // by position
	workers := make([]scratch, team.Size())
	var huge atomic.Bool
	team.Run(n, func(worker, p int) {
		w := &workers[worker]
		if w.row == nil {
			w.row, w.sums = make([]wide, n), make([]wide, n)
		}
		charge := func(q int32, size wide) { w.sums[p], w.sums[q] = w.sums[p].plus(size), w.sums[q].plus(size) }
		for _, e := range entries[entryStart[p]:entryStart[p+1]] {
			q := max(t.Position[b.entries[e].i], t.Position[b.entries[e].j])
			var rounded bool
			if w.row[q], rounded = inUnits(b.entries[e].value); rounded {
				charge(q, wide{low: 1})
			}
		}
		w.row[p], _ = inUnits(b.diagonal[t.Vertex[p]])
		var later []int32 // ends as the rest of p's own front, which holds all of its row
		for _, slot := range slots[slotStart[p]:slotStart[p+1]] {
			if ctx.Err() != nil {
				return
			}
			k := int(nodes[slot])
			i := int(slot - u.Start[k])
			own := u.column(k, i)
			later = u.Rows[slot:u.Start[k+1]]
			for j, q := range later {
				w.row[q] = w.row[q].minus(wideDot(own, u.column(k, i+j)))
			}
		}
		r.diagonal[t.Vertex[p]] = w.row[p]
		for _, q := range later[1:] {
			size := w.row[q].abs()
			if size.high >= 1<<30 { // 2³¹ of them could overflow
				huge.Store(true)
			}
			charge(q, size)
			w.row[q] = wide{}
		}
		w.row[p] = wide{}
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if huge.Load() {
		return nil, ErrIndefinite
	}
	for _, w := range workers {
		for p, size := range w.sums {
			r.offDiagonal[t.Vertex[p]] = r.offDiagonal[t.Vertex[p]].plus(size)
		}
	}
	return r, nil
}
