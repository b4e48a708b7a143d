package main

func dot(a *asm) {
	a.function("dotAsm", "x, y *float64, n int", "ret float64", func() {
		x, y, sums := a.arg("x"), a.arg("y"), a.zeros(4)
		a.chunks(a.arg("n"), []int{8, 2, 1}, func(cols int) { a.addProducts(sums, a.take(x, cols), a.take(y, cols)) })
		a.op("FMOVD", a.total(sums).scalar(), a.place("ret"))
	})
}

func axpy(a *asm) {
	a.function("axpyAsm", "alpha float64, x, y *float64, n int", "", func() {
		x, y, alpha := a.arg("x"), a.arg("y"), []vec{a.float(a.place("alpha"))}
		a.chunks(a.arg("n"), []int{8, 2, 1}, func(cols int) {
			sum := a.read(at(y), cols)
			a.scaled("fmla", sum, a.take(x, cols), alpha, 0)
			a.put(sum, y, cols)
		})
	})
}

func copyPanels(a *asm) {
	a.function("copyPanelsAsm", "dst, src *float64, stride, rows, panels, width int", "", func() {
		const cols = 4 // divides the width
		dst, src, stride, width, rows := a.arg("dst"), a.arg("src"), a.bytes("stride"), a.bytes("width"), a.arg("rows")
		panelBytes := a.derive("MUL", rows, width)
		a.countDown(rows, 1, func() {
			from, panel := a.get(src), a.get(dst)
			a.countDown(a.arg("panels"), 1, func() {
				to := a.get(panel)
				a.countDown(a.get(width), word*cols, func() { a.put(a.take(from, cols), to, cols) })
				a.op("ADD", panelBytes, panel)
			})
			a.op("ADD", stride, src)
			a.op("ADD", width, dst)
		})
	})
}

// dotQuads keeps four sums, each with a carry for its rounding errors.
func dotQuads(a *asm) {
	a.function("dotQuads", "a, b *number, quads int", "sum, carry float64", func() {
		x, y, sums, carries := a.arg("a"), a.arg("b"), a.zeros(2), a.zeros(2)
		// accumulate adds p to a sum, and the error of that and e to its carry.
		accumulate := func(v int, p, e vec) {
			s := a.calc("fadd", sums[v], p)
			t := a.calc("fsub", s, sums[v])
			a.do("fsub", p, p, t)
			a.do("fsub", t, s, t)
			a.do("fsub", t, sums[v], t)
			a.bits("orr", sums[v], s, s)
			a.do("fadd", p, p, t)
			a.do("fadd", e, e, p)
			a.do("fadd", carries[v], carries[v], e)
		}
		parts := func(pointer reg) (high, low vec) {
			both := a.newVecs(2)
			a.op("VLD2.P", mem{pointer, 2 * vectorBytes}.String(), list(both))
			return both[0], both[1]
		}
		a.countDown(a.arg("quads"), 1, func() {
			for v := range sums {
				xHigh, xLow := parts(x)
				yHigh, yLow := parts(y)
				p := a.calc("fmul", xHigh, yHigh)
				e := a.calc("fneg", p)
				a.do("fmla", e, xHigh, yHigh)
				a.do("fmla", e, xHigh, yLow)
				a.do("fmla", e, xLow, yHigh)
				accumulate(v, p, e)
			}
		})
		accumulate(0, sums[1], carries[1])
		a.duplicate(sums[1], sums[0], 1)
		a.duplicate(carries[1], carries[0], 1)
		accumulate(0, sums[1], carries[1])
		a.op("FMOVD", sums[0].scalar(), a.place("sum"))
		a.op("FMOVD", carries[0].scalar(), a.place("carry"))
	})
}
