package main

// rootFinder follows secular.root of package eigen, with a root in each lane.
type rootFinder struct {
	*asm
	zero, one, half        vec
	origin, x, done        vec // done is all ones in a lane that has its root
	below, above           vec // the two poles, from the origin
	low, high              vec // the bracket of x
	f, slope, curve, sizes vec
}

func roots(a *asm) {
	const parameters = "poles, weights *float64, n, root int, origins, offsets *float64, lastStep, noise float64"
	a.function("rootsAsm", parameters, "", func() {
		r := rootFinder{asm: a, zero: a.zeros(1)[0], one: a.broadcast(constant(1)), half: a.broadcast(constant(0.5))}
		for _, v := range []*vec{&r.origin, &r.x, &r.done, &r.below, &r.above, &r.low, &r.high, &r.f, &r.slope, &r.curve, &r.sizes} {
			*v = a.newVec()
		}
		root, origins, offsets := a.arg("root"), a.arg("origins"), a.arg("offsets")
		a.countDown(a.get(imm(quad)), lanes, func() {
			a.scope(func() { r.start(root) })
			steps, again, found := a.get("$const_maxSteps"), a.label("again"), a.label("found")
			a.mark(again)
			a.scope(r.keepInBracket)
			a.op("SUBS", imm(1), steps)
			a.op("BLT", found)
			a.scope(r.step)
			both := a.derive("VMOV", r.done.lane(0))
			a.op("AND", a.derive("VMOV", r.done.lane(1)), both)
			a.op("CBZ", both, again)
			a.mark(found)
			a.put([]vec{r.origin}, origins, lanes)
			a.put([]vec{r.x}, offsets, lanes)
			a.advance(lanes, root)
		})
	})
}

// evaluate sets f at origin + x, and if asked the derivatives and the sizes.
func (r rootFinder) evaluate(derivatives bool) {
	r.scope(func() {
		for _, sum := range []vec{r.f, r.slope, r.curve, r.sizes} {
			r.bits("orr", sum, r.zero, r.zero)
		}
		poles, weights := r.arg("poles"), r.arg("weights")
		r.countDown(r.arg("n"), 1, func() {
			inverse, term := r.takeSpread(poles), r.takeSpread(weights)
			r.do("fsub", inverse, inverse, r.origin)
			r.do("fsub", inverse, inverse, r.x)
			r.do("fdiv", inverse, r.one, inverse)
			r.do("fmul", term, term, inverse)
			if r.do("fadd", r.f, r.f, term); derivatives {
				r.do("fadd", r.sizes, r.sizes, r.calc("fabs", term))
				r.do("fmla", r.slope, term, inverse)
				r.do("fmla", r.curve, r.calc("fmul", term, inverse), inverse)
			}
		})
		r.do("fadd", r.f, r.f, r.one)
	})
}

// between replaces b by the root of cx² − ax + b that lies between the two poles.
func (r rootFinder) between(c, a, b vec) {
	r.scope(func() {
		r.do("fadd", b, b, b)
		r.do("fadd", c, c, c)
		root := r.calc("fmul", a, a)
		r.do("fmls", root, b, c)
		r.do("fabs", root, root)
		r.do("fsqrt", root, root)
		positive := r.calc("fcmgt", a, r.zero)
		r.bits("bif", b, r.calc("fsub", a, root), positive)
		r.bits("bit", c, r.calc("fadd", a, root), positive)
		r.do("fdiv", b, b, c)
	})
}

// start chooses the origin, the bracket and the first point.
func (r rootFinder) start(root reg) {
	poles, weights := at(r.derive("ADD", words(root), r.arg("poles"))), at(r.derive("ADD", words(root), r.arg("weights")))
	r.load([]vec{r.origin}, poles, 0, lanes)
	next, lower, upper := r.read(poles.column(1), lanes)[0], r.read(weights, lanes)[0], r.read(weights.column(1), lanes)[0]
	r.do("fcmeq", r.done, lower, r.zero) // the lanes beyond the last root
	gap := r.calc("fsub", next, r.origin)
	r.do("fmul", r.x, gap, r.half)
	r.evaluate(false)
	rest := r.calc("fsub", lower, upper)
	r.do("fdiv", rest, rest, r.x)
	r.do("fadd", rest, rest, r.f)

	negative := r.calc("fcmgt", r.zero, r.f)
	r.bits("bit", r.origin, next, negative)
	r.bits("orr", r.above, gap, gap)
	r.bits("bit", r.above, r.zero, negative)
	r.do("fsub", r.below, r.above, gap)
	r.do("fmul", r.low, r.below, r.half)
	r.do("fmul", r.high, r.above, r.half)

	linear := r.calc("fadd", lower, upper)
	r.do("fmla", linear, rest, r.calc("fadd", r.below, r.above))
	r.do("fmul", r.x, lower, r.above)
	r.do("fmla", r.x, upper, r.below)
	r.between(rest, linear, r.x)
}

// keepInBracket bisects where x is outside the bracket, NaN or zero.
func (r rootFinder) keepInBracket() {
	inside := r.calc("fcmge", r.x, r.low)
	r.bits("and", inside, inside, r.calc("fcmge", r.high, r.x))
	r.bits("bit", inside, r.zero, r.calc("fcmeq", r.x, r.zero))
	r.bits("orr", inside, inside, r.done)
	r.bits("bif", r.x, r.calc("fmul", r.calc("fadd", r.low, r.high), r.half), inside)
}

// settle marks the lanes as done in which |value| ≤ tolerance·|size|.
func (r rootFinder) settle(value vec, tolerance string, size vec) {
	r.scope(func() {
		limit := r.calc("fmul", r.broadcast(r.place(tolerance)), r.calc("fabs", size))
		r.bits("orr", r.done, r.done, r.calc("fcmge", limit, r.calc("fabs", value)))
	})
}

// step is Gragg's.
func (r rootFinder) step() {
	r.evaluate(true)
	r.do("fadd", r.sizes, r.sizes, r.one)
	r.settle(r.f, "noise", r.sizes)
	negative := r.calc("fcmgt", r.zero, r.f)
	r.bits("bit", r.low, r.x, negative)
	r.bits("bif", r.high, r.x, negative)

	below, above := r.calc("fsub", r.below, r.x), r.calc("fsub", r.above, r.x)
	sum, product := r.calc("fadd", below, above), r.calc("fmul", below, above)
	linear, step := r.calc("fmul", sum, r.f), r.calc("fmul", product, r.f)
	r.do("fmls", linear, product, r.slope)
	r.do("fmls", r.f, sum, r.slope)
	r.do("fmla", r.f, product, r.curve)
	r.between(r.f, linear, step)
	r.bits("bit", step, r.zero, r.done)
	r.settle(step, "lastStep", r.x)
	r.do("fadd", r.x, r.x, step)
}

func refit(a *asm) {
	a.function("refitAsm", "z, d, poles, origins, offsets *float64, n int", "", func() {
		z, poles, origins, offsets := at(a.arg("z")), a.arg("poles"), a.arg("origins"), a.arg("offsets")
		own, one := a.read(at(a.arg("d")), quad), a.broadcast(constant(1))
		products := []vec{a.broadcast(constant(1)), a.broadcast(constant(1))}
		a.countDown(a.arg("n"), 1, func() {
			pole, origin, offset := a.takeSpread(poles), a.takeSpread(origins), a.takeSpread(offsets)
			for v, d := range own {
				factor, distance := a.calc("fsub", origin, d), a.calc("fsub", pole, d)
				a.do("fadd", factor, factor, offset)
				a.bits("bit", distance, one, a.calc("fcmeq", pole, d))
				a.do("fdiv", factor, factor, distance)
				a.do("fmul", products[v], products[v], factor)
			}
		})
		sign := a.calc("fneg", a.zeros(1)[0])
		for v, old := range a.read(z, quad) {
			a.do("fsqrt", products[v], a.calc("fabs", products[v]))
			a.bits("bit", products[v], old, sign)
		}
		a.store(products, z, 0, quad)
	})
}

func secularVector(a *asm) {
	a.function("vectorAsm", "dst, z, poles *float64, n int, origin, offset float64", "", func() {
		dst, z, poles := a.arg("dst"), a.arg("z"), a.arg("poles")
		origin, offset, squares := a.broadcast(a.place("origin")), a.broadcast(a.place("offset")), a.zeros(2)
		a.countDown(a.arg("n"), quad, func() {
			x := a.take(z, quad)
			for v, distance := range a.take(poles, quad) {
				a.do("fsub", distance, distance, origin)
				a.do("fsub", distance, distance, offset)
				a.do("fdiv", x[v], x[v], distance)
			}
			a.addProducts(squares, x, x)
			a.put(x, dst, quad)
		})
		a.rescale(a.arg("dst"), a.arg("n"), quad, a.inverseRoot(a.total(squares)))
	})
}
