package main

// The kernels for matrices of any size work on strips of up to four rows, and
// sweep each with tiles of up to twelve columns. A full tile has 24 sums, which
// leaves just the registers for a row of B and a column of A. Every element sees
// the same operations in the same order whichever tile it falls in.
const stripRows = 4

var (
	stripSizes = []int{stripRows, 3, 2, 1}
	tileWidths = []int{12, 8, 4, 3, 2, 1}
)

// strip holds the registers of a sweep that computes C from the product A·B.
type strip struct {
	*asm
	left, leftDepth    reg   // A at the strip's first row, and the bytes from A[i,k] to A[i,k+1]
	leftRows           []reg // the bytes to rows 1 to 3 of A, or nil if they are adjacent
	right, rightStride reg   // B at the tile's first column
	corner, stride     reg   // of the tile in C
	depth              reg
}

// tile is a block of C in registers, by rows.
type tile struct {
	rows     [][]vec
	cols     int
	diagonal bool // its corner is on the diagonal, and what is below must stay
}

// start returns the first column of a row that belongs to the tile.
func (t tile) start(row int) int {
	if t.diagonal {
		return row
	}
	return 0
}

// part drops the vectors of a row that are wholly below the diagonal.
func (t tile) part(row int, vs []vec) []vec { return vs[t.start(row)/lanes:] }

// visit calls body with one tile, and moves past it.
func (s strip) visit(rows, cols int, diagonal bool, body func(tile)) {
	s.scope(func() {
		t := tile{cols: cols, diagonal: diagonal}
		for range rows {
			t.rows = append(t.rows, s.newVecs(vectorsFor(cols)))
		}
		body(t)
	})
	s.advance(word*cols, s.right, s.corner)
}

// sweep covers so many columns with tiles, and uses up that register.
func (s strip) sweep(rows int, cols reg, body func(tile)) {
	s.chunks(cols, tileWidths, func(width int) { s.visit(rows, width, false, body) })
}

// eachRow calls body with the address of each row of the tile.
func (s strip) eachRow(t tile, body func(i int, row mem)) {
	s.scope(func() {
		row := s.get(s.corner)
		for i := range t.rows {
			if i > 0 {
				s.op("ADD", s.stride, row)
			}
			s.scope(func() { body(i, at(row)) })
		}
	})
}

// accumulate applies fmla or fmls to the tile and each of depth outer products,
// of which there is at least one.
func (s strip) accumulate(t tile, fused string) {
	s.scope(func() {
		left, right := s.get(s.left), s.get(s.right)
		s.countDown(s.get(s.depth), 1, func() {
			b, column := s.read(at(right), t.cols), s.newVecs(2)
			if s.leftRows == nil {
				s.load(column, at(left), 0, len(t.rows))
			}
			for i, row := range t.rows {
				index := i
				if s.leftRows != nil {
					element := at(left).String()
					if index = i % 2 * lanes; i > 0 {
						element += at(s.leftRows[i-1]).String()
					}
					s.op("FMOVD", element, column[i%2].scalar())
				}
				s.scaled(fused, t.part(i, row), t.part(i, b), column, index)
			}
			s.op("ADD", s.leftDepth, left)
			s.op("ADD", s.rightStride, right)
		})
	})
}

// product sets a tile to alpha·A·B, plus its old content unless keep is 0.
func (s strip) product(t tile) {
	for i, row := range t.rows {
		for _, v := range t.part(i, row) {
			s.op("VMOVI", "$0", v.as("B16"))
		}
	}
	s.accumulate(t, "fmla")
	alpha := []vec{s.float(s.place("alpha"))}
	s.either(s.arg("keep"), "EQ", imm(0), func() {
		s.eachRow(t, func(i int, row mem) {
			s.scaled("fmul", t.part(i, t.rows[i]), t.part(i, t.rows[i]), alpha, 0)
			s.store(t.rows[i], row, t.start(i), t.cols)
		})
	}, func() {
		s.eachRow(t, func(i int, row mem) {
			old := s.newVecs(vectorsFor(t.cols))
			s.load(old, row, t.start(i), t.cols)
			s.scaled("fmla", t.part(i, old), t.part(i, t.rows[i]), alpha, 0)
			s.store(old, row, t.start(i), t.cols)
		})
	})
}

// down moves a pointer past a full strip.
func (a *asm) down(pointer, stride reg) { a.op("ADD", stride+"<<2", pointer) }

func multiply(a *asm) {
	const parameters = "a *float64, aRow, aDepth, aStrip int, b *float64, bStride int, " +
		"c *float64, cStride, rows, cols, depth int, alpha float64, keep, wide int"
	a.function("multiplyAsm", parameters, "", func() {
		aRow, c := a.bytes("aRow"), a.arg("c")
		s := strip{
			asm: a, left: a.arg("a"), leftDepth: a.bytes("aDepth"), leftRows: a.rowPointers(aRow, aRow, stripRows-1),
			right: a.newReg(), rightStride: a.bytes("bStride"), corner: a.newReg(), stride: a.bytes("cStride"), depth: a.arg("depth"),
		}
		a.chunks(a.arg("rows"), stripSizes, func(rows int) {
			a.op("MOVD", a.place("b"), s.right)
			a.op("MOVD", c, s.corner)
			s.sweep(rows, a.arg("cols"), s.product)
			a.op("ADD", words(a.arg("aStrip")), s.left)
			a.down(c, s.stride)
		})
	})
}

// syrk needs no sweep in a short strip, which is the last.
func syrk(a *asm) {
	const parameters = "a *float64, aStride int, c *float64, cStride, n, depth int, alpha float64, keep, wide int"
	a.function("syrkAsm", parameters, "", func() {
		aStride, c, beyond := a.bytes("aStride"), a.arg("c"), a.arg("n")
		s := strip{
			asm: a, left: a.arg("a"), leftDepth: aStride, right: a.newReg(), rightStride: aStride,
			corner: a.newReg(), stride: a.bytes("cStride"), depth: a.arg("depth"),
		}
		a.chunks(a.arg("n"), stripSizes, func(rows int) {
			a.op("MOVD", s.left, s.right)
			a.op("MOVD", c, s.corner)
			s.visit(rows, rows, true, s.product)
			if rows == stripRows {
				a.advance(-rows, beyond)
				s.sweep(rows, a.get(beyond), s.product)
				a.advance(word*rows, s.left, c)
				a.down(c, s.stride)
			}
		})
	})
}
