package main

import "fmt"

// block is the addresses of the rows of a block of up to 2×2.
type block []mem

func (a *asm) readBlock(b block, cols int) (rows []vec) {
	for _, row := range b {
		rows = append(rows, a.read(row, cols)...)
	}
	return rows
}

func (a *asm) storeBlock(rows []vec, b block, cols int) {
	for i, row := range b {
		a.store(rows[i:], row, 0, cols)
	}
}

// storeMirrored writes the transpose of one or two rows.
func (a *asm) storeMirrored(rows []vec, b block) {
	a.storeBlock(a.transposed(rows[0], rows[len(rows)-1]), b, len(rows))
}

// blockPair is a block on or above the diagonal, and its mirror image.
type blockPair struct{ upper, lower block }

// symmetrizer sets blocks of C to half·(A+Aᵀ) + beta·C.
type symmetrizer struct {
	*asm
	half, beta, ignored, zero vec // ignored is all ones if beta is zero
}

func newSymmetrizer(a *asm) symmetrizer {
	s := symmetrizer{asm: a, half: a.broadcast(a.place("half")), beta: a.broadcast(a.place("beta")), zero: a.zeros(1)[0]}
	s.ignored = a.calc("fcmeq", s.beta, s.zero)
	return s
}

// pair reads before it writes, so A may be C.
func (s symmetrizer) pair(in, out blockPair, diagonal bool) {
	s.scope(func() {
		rows, cols := len(in.upper), len(in.lower)
		sums, lower, old := s.readBlock(in.upper, cols), s.readBlock(in.lower, rows), s.readBlock(out.upper, cols)
		for i, mirrored := range s.transposed(lower[0], lower[cols-1])[:rows] {
			s.do("fadd", sums[i], sums[i], mirrored)
			s.do("fmul", sums[i], sums[i], s.half)
			s.bits("bit", old[i], s.zero, s.ignored)
			s.do("fmla", sums[i], old[i], s.beta)
		}
		s.storeBlock(sums, out.upper, cols)
		if !diagonal {
			s.storeMirrored(sums, out.lower)
		}
	})
}

// blockAt addresses the block at an even row and column of a matrix of order n.
// Both of its rows are within the reach of an unaligned load.
func (c *cursor) blockAt(n, i, j int) block {
	const reach = 256 - vectorBytes
	offset := word*(i*n+j) - c.position
	if offset < -reach || offset+word*n > reach {
		c.advance(offset, c.base)
		c.position, offset = c.position+offset, 0
	}
	corner := mem{c.base, offset}
	return block{corner, corner.column(n)}[:min(lanes, n-i)]
}

func symmetrizeFixed(a *asm, n int) {
	a.function(fmt.Sprint("symmetrize", n), "half float64, a *float64, beta float64, c *float64", "", func() {
		pairsOf := func(name string) func(i, j int) blockPair {
			upper, lower := cursor{asm: a, base: a.arg(name)}, cursor{asm: a, base: a.arg(name)}
			return func(i, j int) blockPair { return blockPair{upper.blockAt(n, i, j), lower.blockAt(n, j, i)} }
		}
		s, in, out := newSymmetrizer(a), pairsOf("a"), pairsOf("c")
		for i := 0; i < n; i += lanes {
			for j := i; j < n; j += lanes {
				s.pair(in(i, j), out(i, j), i == j)
			}
		}
	})
}

// walker moves a pair of blocks away from the diagonal.
type walker struct {
	*asm
	stride       reg
	upper, lower []reg
}

// newWalker starts on the diagonal of an argument, at row 0 or 2.
func (a *asm) newWalker(name string, stride reg, row int) walker {
	corner := a.arg(name)
	if row > 0 {
		a.op("ADD", stride+"<<1", corner)
		a.advance(word*row, corner)
	}
	return walker{a, stride, a.rowPointers(corner, stride, lanes), a.rowPointers(corner, stride, lanes)}
}

func (w walker) pair() blockPair {
	return blockPair{block{at(w.upper[0]), at(w.upper[1])}, block{at(w.lower[0]), at(w.lower[1])}}
}

func (w walker) step() {
	w.advance(vectorBytes, w.upper...)
	for _, row := range w.lower {
		w.op("ADD", w.stride+"<<1", row)
	}
}

// halfStrips calls body for the two halves of a strip, with the columns to the
// right of its 4×4 block on the diagonal.
func (a *asm) halfStrips(body func(row int, cols reg)) {
	for row := 0; row < stripRows; row += lanes {
		a.scope(func() { body(row, a.derive("LSL", imm(2), a.arg("blocks"))) })
	}
}

func symmetrizeStrip(a *asm) {
	a.function("symmetrizeStripAsm", "half float64, a *float64, beta float64, c *float64, stride, blocks int", "", func() {
		s, stride := newSymmetrizer(a), a.bytes("stride")
		a.halfStrips(func(row int, cols reg) {
			in, out := a.newWalker("a", stride, row), a.newWalker("c", stride, row)
			s.pair(in.pair(), out.pair(), true)
			a.advance(lanes-row, cols)
			a.chunks(cols, []int{lanes}, func(int) {
				in.step()
				out.step()
				s.pair(in.pair(), out.pair(), false)
			})
		})
	})
}

func mirrorStrip(a *asm) {
	a.function("mirrorStripAsm", "c *float64, stride, blocks int", "", func() {
		stride := a.bytes("stride")
		a.halfStrips(func(row int, cols reg) {
			w := a.newWalker("c", stride, row)
			if row == 0 {
				w.step()
			}
			a.chunks(cols, []int{lanes}, func(int) {
				w.step()
				a.storeMirrored(a.readBlock(w.pair().upper, lanes), w.pair().lower)
			})
		})
	})
}
