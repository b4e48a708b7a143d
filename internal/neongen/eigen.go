package main

// quad is the step of the eigensolver's kernels, which divides all their lengths.
const quad = 4

// magnitude relies on fmax, which passes on a NaN.
func magnitude(a *asm) {
	a.function("magnitudeAsm", "x *float64, n int", "ret float64", func() {
		x, largest := a.arg("x"), a.zeros(2)
		a.countDown(a.arg("n"), quad, func() {
			for v, element := range a.take(x, quad) {
				a.do("fmax", largest[v], largest[v], a.calc("fabs", element))
			}
		})
		a.do("fmax", largest[0], largest[0], largest[1])
		a.duplicate(largest[1], largest[0], 1)
		a.op("FMOVD", a.calc("fmax", largest...).scalar(), a.place("ret"))
	})
}

func rotate(a *asm) {
	a.function("rotateAsm", "x, y *float64, n int, cos, sin float64", "", func() {
		x, y, cos, sin := a.arg("x"), a.arg("y"), []vec{a.float(a.place("cos"))}, []vec{a.float(a.place("sin"))}
		a.countDown(a.arg("n"), quad, func() {
			oldX, oldY, newX, newY := a.read(at(x), quad), a.read(at(y), quad), a.newVecs(2), a.newVecs(2)
			a.scaled("fmul", newX, oldX, cos, 0)
			a.scaled("fmul", newY, oldX, sin, 0)
			a.scaled("fmls", newX, oldY, sin, 0)
			a.scaled("fmla", newY, oldY, cos, 0)
			a.put(newX, x, quad)
			a.put(newY, y, quad)
		})
	})
}

func spreadBlocks(a *asm) {
	a.function("spreadAsm", "dst, x *float64, n int, scale float64", "", func() {
		dst, x, scale := a.arg("dst"), a.arg("x"), []vec{a.float(a.place("scale"))}
		a.countDown(a.arg("n"), quad, func() {
			row := a.take(x, quad)
			a.scaled("fmul", row, row, scale, 0)
			a.store(row, at(dst), 0, quad)
			a.advance(word*quad*quad, dst)
		})
	})
}

func combineVectors(a *asm) {
	a.function("combineAsm", "dst, base *float64, step int, alpha float64, x *float64, beta float64, y *float64, n int", "", func() {
		dst, base, step, x, y := a.arg("dst"), a.arg("base"), a.bytes("step"), a.arg("x"), a.arg("y")
		alpha, beta := []vec{a.float(a.place("alpha"))}, []vec{a.float(a.place("beta"))}
		a.countDown(a.arg("n"), quad, func() {
			sum := a.read(at(base), quad)
			a.scaled("fmla", sum, a.take(x, quad), alpha, 0)
			a.scaled("fmla", sum, a.take(y, quad), beta, 0)
			a.put(sum, dst, quad)
			a.op("ADD", step, base)
		})
	})
}

func transposeStrip(a *asm) {
	a.function("transposeAsm", "dst *float64, dstStride int, src *float64, srcStride, cols int", "", func() {
		dst, stride, rows := a.arg("dst"), a.bytes("dstStride"), a.rowPointers(a.arg("src"), a.bytes("srcStride"), quad)
		a.countDown(a.arg("cols"), lanes, func() {
			for _, column := range a.takeColumns(rows, lanes) {
				a.store(column, at(dst), 0, quad)
				a.op("ADD", stride, dst)
			}
		})
	})
}

// sweepTile works through the 4×4 blocks of each strip of rows.
func sweepTile(a *asm) {
	a.function("sweepAsm", "a, v, w, u, p *float64, from, to, col, limit int", "", func() {
		blocks, row, to, limit := a.arg("a"), a.arg("from"), a.arg("to"), a.arg("limit")
		pointersAt := func(index reg) (v, w, u, p reg) {
			from := func(name string) reg {
				pointer := a.arg(name)
				a.op("ADD", words(index), pointer)
				return pointer
			}
			return from("v"), from("w"), from("u"), from("p")
		}
		a.while(row, "LT", to, func() {
			col := a.arg("col")
			ownV, ownW, ownU, ownP := pointersAt(row)
			v, w, u, p := pointersAt(col)
			vi, wi, ui, sums := a.read(at(ownV), quad), a.read(at(ownW), quad), a.read(at(ownU), quad), a.zeros(2*quad)

			// update serves one block, and adds its mirror image's part to pj unless that is nil.
			update := func(vj, wj, uj, pj []vec) {
				for i := range quad {
					a.scope(func() {
						x := a.read(at(blocks), quad)
						a.scaled("fmls", x, wj, vi, i)
						a.scaled("fmls", x, vj, wi, i)
						a.put(x, blocks, quad)
						a.addProducts(sums[2*i:][:2], x, uj)
						a.scaled("fmla", pj, x, ui, i)
					})
				}
			}
			a.op("CMP", limit, row)
			count := a.derive("CSEL", "LT", row, limit)
			a.op("SUB", col, count)
			a.chunks(count, []int{quad}, func(int) {
				pj := a.read(at(p), quad)
				update(a.take(v, quad), a.take(w, quad), a.take(u, quad), pj)
				a.put(pj, p, quad)
			})
			a.when(row, "LT", limit, func() { update(vi, wi, ui, nil) })
			pi := a.read(at(ownP), quad)
			for half, sum := range pi {
				s := sums[quad*half:]
				a.do("fadd", sum, sum, a.calc("faddp", a.calc("fadd", s[0], s[1]), a.calc("fadd", s[2], s[3])))
			}
			a.store(pi, at(ownP), 0, quad)
			a.advance(quad, row)
		})
	})
}
