package ipm

import (
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/frontal"
	"github.com/bramble-sdp/bramble/internal/par"
)

// assemble adds a node's part of the normal matrix, M[s,t] = tr(A_s X A_t Z).
func (s *solver) assemble(worker int, inner *par.Team, node int, front *dense.Front) {
	w := &s.workers[worker]
	for k := s.coneStart[node]; k < s.coneStart[node+1]; k++ {
		c := &s.cones[k]
		w.reserve(int(c.order))
		front.AddNormal(inner, int(c.order), c.of(s.x), c.of(s.z), c.entries[:c.simple], w.work)
		if int(c.simple) < len(c.entries) {
			s.assembleCompound(w, inner, c, front)
		}
	}
	s.assembleScalars(node, front)
	s.raiseDiagonal(front)
}

func (c *stencil) assemblyTime() float64 {
	n, simple := float64(c.order), float64(c.simple)
	total := 0.5 * simple * simple
	for rest := c.entries[c.simple:]; len(rest) > 0; {
		length := rowLength(rest)
		support := min(n, 2*float64(length))
		total += n*float64(length) + min(productTime(n, support), dotsTime(support)*(simple+float64(len(rest)))) + simple + float64(len(rest))
		rest = rest[length:]
	}
	return total
}

// productTime and dotsTime price the two ways to get X·A·Z for an A with
// nonzeros in support rows: whole, or one element at a time.
func productTime(n, support float64) float64 { return n * n * (2*support*frontal.FlopTime + 0.5) }
func dotsTime(support float64) float64       { return 6 + support/3 }

// assembleCompound adds the rows that have several entries in the block, by
// the formulas F1 and F2 of Fujisawa, Kojima and Nakata. Each is paired with
// the simple rows, itself and the shorter rows, so each element has one writer.
func (s *solver) assembleCompound(w *worker, team *par.Team, c *cone, front *dense.Front) {
	w.rowStarts = w.rowStarts[:0]
	for at := int(c.simple); at < len(c.entries); at += rowLength(c.entries[at:]) {
		w.rowStarts = append(w.rowStarts, at)
	}
	starts := w.rowStarts
	if team == nil {
		for _, at := range starts {
			s.assembleRow(w, c, c.entries[at:], front)
		}
		return
	}
	team.Run(len(starts), func(worker, i int) { s.assembleRow(&s.workers[worker], c, c.entries[starts[i]:], front) })
}

// assembleRow handles the first row of rest.
func (s *solver) assembleRow(w *worker, c *cone, rest []dense.Entry, front *dense.Front) {
	n, x, z := int(c.order), c.of(s.x), c.of(s.z)
	w.reserve(n)
	row := rest[:rowLength(rest)]
	support := w.supportOf(row)
	r := len(support)

	// X·A·Z = PᵀQ, where P and Q are the rows of A·X and Z in the support.
	p, q := w.left[:r*n], w.right[:r*n]
	clear(p)
	for _, e := range row {
		dense.Axpy(e.Value, x[int(e.J)*n:][:n], p[int(w.seen[e.I]-1)*n:][:n])
		dense.Axpy(e.Value, x[int(e.I)*n:][:n], p[int(w.seen[e.J]-1)*n:][:n])
	}
	for a, i := range support {
		copy(q[a*n:][:n], z[int(i)*n:])
		w.seen[i] = 0
	}
	var product []float64
	if productTime(float64(n), float64(r)) < dotsTime(float64(r))*float64(int(c.simple)+len(rest)) {
		product = room(&w.product, n*n)
		dense.Gemm(nil, true, false, 1, dense.Matrix{Rows: r, Cols: n, Stride: n, Data: p},
			dense.Matrix{Rows: r, Cols: n, Stride: n, Data: q}, 0, dense.Matrix{Rows: n, Cols: n, Stride: n, Data: product})
	}
	if s.raise > 0 {
		front.Row(int(row[0].Slot))[0] += s.raise * uncancelledShare * uncancelled(row, n, x, z)
	}
	for _, others := range [...][]dense.Entry{c.entries[:c.simple], rest} {
		sum := 0.0
		for t, e := range others {
			i, j := int(e.I), int(e.J)
			if product != nil {
				sum += e.Value * (product[i*n+j] + product[j*n+i])
			} else {
				both := 0.0
				for at := 0; at < len(p); at += n {
					both += p[at+i]*q[at+j] + p[at+j]*q[at+i]
				}
				sum += e.Value * both
			}
			if t+1 == len(others) || others[t+1].Slot != e.Slot {
				low, high := min(e.Slot, row[0].Slot), max(e.Slot, row[0].Slot)
				front.Row(int(low))[high-low] += sum
				sum = 0
			}
		}
	}
}

// uncancelledShare allows for errors that cancel too.
const uncancelledShare = 0x1p-8

// uncancelled is the size that a row's diagonal element would have if its terms
// did not cancel. Its rounding error goes by that, however small it comes out.
func uncancelled(row []dense.Entry, n int, x, z []float64) float64 {
	sum := 0.0
	for _, e := range row {
		i, j := int(e.I)*(n+1), int(e.J)*(n+1)
		sum += e.Value * e.Value * (x[i]*z[j] + x[j]*z[i])
	}
	return sum
}

// supportOf lists the indices that a row touches, and leaves in seen each
// one's place in the list, plus one.
func (w *worker) supportOf(row []dense.Entry) []int32 {
	support := w.support[:0]
	for _, e := range row {
		for _, i := range [...]uint16{e.I, e.J} {
			if w.seen[i] == 0 {
				support = append(support, int32(i))
				w.seen[i] = int32(len(support))
			}
		}
	}
	return support
}
