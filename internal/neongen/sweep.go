package main

// sweepVertices follows sweepGo of package sweeps, with a whole vector in registers.
func sweepVertices(a *asm) {
	a.function("sweepAsm", "p *span, rank int, sums *float64", "", func() {
		p, stride, out := a.arg("p"), a.bytes("rank"), a.arg("sums")
		vectors, own, start := a.field(p, "span_vectors"), a.field(p, "span_own"), a.field(p, "span_start")
		adjacent, weights, count := a.field(p, "span_adjacent"), a.field(p, "span_weights"), a.field(p, "(span_start+8)")
		a.advance(-1, count)
		a.eachWidth(double, a.arg("rank"), func(cols int) {
			a.chunks(count, []int{1}, func(int) {
				g := a.weightedSum(double, cols, start, func(index reg) (reg, vec) {
					return a.rowAt(a.derive("MOVW", element(adjacent, index, 2)), vectors, stride), a.float(element(weights, index, 3))
				})
				a.either(out, "EQ", imm(0), func() { a.turn(p, own, g) }, func() {
					a.store(g, at(out), 0, cols)
					a.op("ADD", stride, out)
				})
				a.op("ADD", stride, own)
			})
		})
	})
}

// turn moves the vector at own away from its neighbours' sum g, unless that is faint.
func (a *asm) turn(p, own reg, g []vec) {
	setting := func(name string) string { return a.float("span_" + name + "(" + p + ")").scalar() }
	squares, along, faint := a.zeros(2), a.zeros(2), a.label("faint")
	a.pieceByPiece(g, own, func(g, v []vec, _ mem) {
		a.addProducts(squares, g, g)
		a.addProducts(along, g, v)
	})
	length, scale := a.total(squares), a.total(along)
	a.scope(func() {
		a.op("FCMPD", setting("faint"), length.scalar())
		a.op("BLS", faint)
	})
	forward, back := squares[1], along[1]
	a.scope(func() {
		inverse := a.inverseRoot(length)
		a.op("FMULD", inverse.scalar(), scale.scalar())
		a.op("FNMULD", setting("forward"), inverse.scalar(), forward.scalar())
	})
	a.scope(func() { a.op("FMADDD", setting("cross"), setting("square"), scale.scalar(), scale.scalar()) })
	a.scope(func() {
		shrink := a.inverseRoot(scale).scalar()
		a.op("FMULD", shrink, forward.scalar())
		a.op("FMULD", setting("back"), shrink, back.scalar())
	})
	a.pieceByPiece(g, own, func(g, v []vec, address mem) {
		a.scaled("fmul", g, g, []vec{forward}, 0)
		a.scaled("fmls", g, v, []vec{back}, 0)
		a.store(g, address, 0, lanes*len(g))
	})
	a.mark(faint)
}

// sweepSingles is sweepVertices for a singleSpan.
func sweepSingles(a *asm) {
	a.function("sweepSingle", "p *singleSpan, rank int", "", func() {
		p, rank := a.arg("p"), a.arg("rank")
		vectors, own, start := a.field(p, "singleSpan_vectors"), a.field(p, "singleSpan_own"), a.field(p, "singleSpan_start")
		arcs, count, stride := a.field(p, "singleSpan_arcs"), a.field(p, "(singleSpan_start+8)"), a.derive("LSL", imm(2), rank)
		number := func(source string) vec {
			v := a.newVec()
			a.op("FMOVS", source, v.scalar())
			return v
		}
		setting := func(name string) vec { return number("singleSpan_" + name + "(" + p + ")") }
		back, faint := setting("back"), setting("faint")
		a.op("VDUP", faint.as("S[0]"), faint.as("S4"))

		// stretch scales g to the length in a setting, or to the opposite of that.
		stretch := func(g []vec, length string, opposite bool) {
			a.scope(func() {
				squares, factor := a.newVecs(2), setting(length)
				for _, sum := range squares {
					a.bits("orr", sum, faint, faint)
				}
				for v, x := range g {
					a.arithmetic(single, "fmla", squares[v%2], x, x)
				}
				root := a.singleTotal(squares[0], squares[1]).scalar()
				a.op("FSQRTS", root, root)
				a.op("FDIVS", root, factor.scalar())
				if opposite {
					a.op("FNEGS", factor.scalar(), factor.scalar())
				}
				a.times(single, "fmul", g, g, factor)
			})
		}
		a.advance(-1, count)
		a.eachWidth(single, rank, func(cols int) {
			a.chunks(count, []int{1}, func(int) {
				g := a.weightedSum(single, cols, start, func(index reg) (reg, vec) {
					arc := a.derive("ADD", words(index), arcs)
					return a.rowAt(a.derive("MOVW", "arc_to("+arc+")"), vectors, stride), number("arc_weight(" + arc + ")")
				})
				stretch(g, "forward", true)
				a.pieceByPiece(g, own, func(g, v []vec, _ mem) { a.times(single, "fmls", g, v, back) })
				stretch(g, "length", false)
				a.store(g, at(own), 0, cols)
				a.op("ADD", stride, own)
			})
		})
	})
}
