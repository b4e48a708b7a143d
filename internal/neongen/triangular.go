package main

// substitution is a sweep that solves with the transpose of a triangle U. Its
// depth counts the rows already solved, which are its B.
type substitution struct {
	strip
	block       reg // the strip's block on the diagonal of U
	reciprocals reg // of that block's pivots, in the frame
}

func (a *asm) newSubstitution(u, uStride, stride reg) substitution {
	s := strip{asm: a, left: u, leftDepth: uStride, right: a.newReg(), rightStride: stride, corner: a.newReg(), stride: stride, depth: a.get(imm(0))}
	return substitution{s, a.get(u), a.scratch(word * stripRows)}
}

// reduce loads a tile less the part of the solved rows.
func (s substitution) reduce(t tile) {
	s.eachRow(t, func(i int, row mem) { s.load(t.rows[i], row, t.start(i), t.cols) })
	s.when(s.depth, "NE", imm(0), func() { s.accumulate(t, "fmls") })
}

func (s substitution) solveTile(t tile) {
	s.reduce(t)
	reciprocals, block := s.read(at(s.reciprocals), len(t.rows)), s.get(s.block)
	s.eachRow(t, func(i int, row mem) {
		s.scaled("fmul", t.rows[i], t.rows[i], reciprocals, i)
		s.store(t.rows[i], row, 0, t.cols)
		for below := i + 1; below < len(t.rows); below++ {
			s.scaled("fmls", t.rows[below], t.rows[i], s.read(at(block).column(below), 1), 0)
		}
		if i < len(t.rows)-2 {
			s.op("ADD", s.leftDepth, block)
		}
	})
}

// invert returns the reciprocal of pivot i, and keeps it for solveTile.
func (s substitution) invert(pivot vec, i int) []vec {
	reciprocal := s.float(constant(1))
	s.op("FDIVD", pivot.scalar(), reciprocal.scalar())
	s.op("FMOVD", reciprocal.scalar(), at(s.reciprocals).column(i).String())
	return []vec{reciprocal}
}

// next moves past a full strip. A short one is the last.
func (s substitution) next() {
	s.advance(word*stripRows, s.left, s.block)
	s.down(s.block, s.leftDepth)
	s.advance(stripRows, s.depth)
}

func solve(a *asm) {
	a.function("solveAsm", "u *float64, uStride int, b *float64, bStride, rows, cols, wide int", "", func() {
		s := a.newSubstitution(a.arg("u"), a.bytes("uStride"), a.bytes("bStride"))
		a.chunks(a.arg("rows"), stripSizes, func(rows int) {
			for i, row := range a.rowPointers(s.block, s.leftDepth, rows) {
				a.scope(func() { s.invert(a.read(at(row).column(i), 1)[0], i) })
			}
			a.op("MOVD", a.place("b"), s.right)
			a.op("MADD", s.depth, s.right, s.stride, s.corner)
			s.sweep(rows, a.arg("cols"), s.solveTile)
			s.next()
		})
	})
}

// factor keeps to the operations that the error bound of dense.Cholesky allows:
// fused inner products, a square root, and products with its rounded reciprocal.
func factor(a *asm) {
	a.function("factorAsm", "a *float64, stride, rows, cols int, floor *float64, wide int", "ret int", func() {
		stride, beyond, floors, replaced, done := a.bytes("stride"), a.arg("cols"), a.arg("floor"), a.get(imm(0)), a.label("done")
		s := a.newSubstitution(a.arg("a"), stride, stride)

		// mend replaces pivot i, or returns, unless it is above zero and its floor.
		mend := func(pivot vec, i int) {
			const hugePivot = 1e128
			floor, good := a.zeros(1)[0], a.label("good")
			a.when(floors, "NE", imm(0), func() {
				own := a.read(at(a.derive("ADD", words(s.depth), floors)).column(i), 1)[0]
				a.op("FMAXD", own.scalar(), floor.scalar())
			})
			a.op("FCMPD", floor.scalar(), pivot.scalar())
			a.op("BGT", good)
			a.advance(1, replaced)
			a.op("CBZ", floors, done)
			a.op("FMOVD", constant(hugePivot), pivot.scalar())
			a.mark(good)
		}
		factorTile := func(t tile) {
			s.reduce(t)
			s.eachRow(t, func(i int, address mem) {
				row, pivot := t.rows[i], a.newVec()
				a.duplicate(pivot, row[i/lanes], i%lanes)
				mend(pivot, i)
				a.op("FSQRTD", pivot.scalar(), pivot.scalar())
				a.scaled("fmul", t.part(i, row), t.part(i, row), s.invert(pivot, i), 0)
				for j := i + 1; j < t.cols; j++ {
					a.scaled("fmls", t.part(j, t.rows[j]), t.part(j, row), row, j)
				}
				a.op("VMOV", pivot.lane(0), row[i/lanes].lane(i%lanes))
				a.store(row, address, i, t.cols)
			})
		}
		a.chunks(a.arg("rows"), stripSizes, func(rows int) {
			a.op("MOVD", s.left, s.right)
			a.op("MOVD", s.block, s.corner)
			s.visit(rows, rows, true, factorTile)
			a.advance(-rows, beyond)
			s.sweep(rows, a.get(beyond), s.solveTile)
			s.next()
		})
		a.mark(done)
		a.op("MOVD", replaced, a.place("ret"))
	})
}

const panelParameters = "panel *float64, pivots, size int, v *float64"

// divide multiplies the first lane of x by the reciprocal of a pivot, which
// keeps the division off the chain of dependent operations.
func (a *asm) divide(x vec, pivot mem) {
	a.scope(func() {
		reciprocal := a.float(constant(1))
		a.op("FDIVD", a.read(pivot, 1)[0].scalar(), reciprocal.scalar())
		a.op("FMULD", reciprocal.scalar(), x.scalar())
	})
}

// subtractProduct takes an element times the first lane of y from that of x.
func (a *asm) subtractProduct(x vec, element mem, y vec) {
	a.scope(func() { a.op("FMSUBD", y.scalar(), x.scalar(), a.read(element, 1)[0].scalar(), x.scalar()) })
}

func forward(a *asm) {
	a.function("forwardAsm", panelParameters, "", func() {
		block, stride, v, beyond := a.arg("panel"), a.bytes("size"), a.arg("v"), a.arg("size")
		a.chunks(a.arg("pivots"), stripSizes, func(count int) {
			rows := a.rowPointers(block, stride, count)
			var solved []vec
			for i := range rows {
				x := a.read(at(v), 1)
				for k, known := range solved {
					a.subtractProduct(x[0], at(rows[k]).column(i), known)
				}
				a.divide(x[0], at(rows[i]).column(i))
				a.put(x, v, 1)
				solved = append(solved, x[0])
			}
			a.advance(word*count, rows...)
			a.advance(-count, beyond)
			rest := a.get(v)
			a.chunks(a.get(beyond), []int{8, 2, 1}, func(cols int) {
				x := a.read(at(rest), cols)
				for i, row := range rows {
					a.scaled("fmls", x, a.take(row, cols), solved[i:], 0)
				}
				a.put(x, rest, cols)
			})
			a.advance(word*count, block)
			a.down(block, stride)
		})
	})
}

func backward(a *asm) {
	a.function("backwardAsm", panelParameters, "", func() {
		block, stride, v, beyond, pivots := a.arg("panel"), a.bytes("size"), a.arg("v"), a.arg("size"), a.arg("pivots")
		diagonalStep := a.derive("ADD", imm(word), stride)
		a.op("MADD", pivots, block, diagonalStep, block)
		a.op("ADD", words(pivots), v)
		a.op("SUB", pivots, beyond)
		a.chunks(pivots, stripSizes, func(count int) {
			a.op("MSUB", a.get(imm(count)), block, diagonalStep, block)
			known, rows := a.get(v), a.rowPointers(a.derive("ADD", imm(word*count), block), stride, count)
			a.advance(-word*count, v)
			var sums [][]vec
			for i := range rows {
				sums = append(sums, append(a.read(at(v).column(i), 1), a.zeros(1)...))
			}
			a.chunks(a.get(beyond), []int{8, 2, 1}, func(cols int) {
				x := a.take(known, cols)
				for i, row := range rows {
					for j, u := range a.take(row, cols) {
						a.do("fmls", sums[i][j%2], u, x[j])
					}
				}
			})
			rows = a.rowPointers(block, stride, count)
			for i := count - 1; i >= 0; i-- {
				x := a.total(sums[i])
				for j := count - 1; j > i; j-- {
					a.subtractProduct(x, at(rows[i]).column(j), sums[j][0])
				}
				a.divide(x, at(rows[i]).column(i))
				a.store(sums[i], at(v).column(i), 0, 1)
			}
			a.advance(count, beyond)
		})
	})
}
