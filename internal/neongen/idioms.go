package main

// These are the runs of instructions that kernels of several files share.

// addProducts adds x·y to sums, vector by vector.
func (a *asm) addProducts(sums, x, y []vec) {
	for v := range x {
		a.do("fmla", sums[v%len(sums)], x[v], y[v])
	}
}

// times is byLane for rows, with the first lane of factor.
func (a *asm) times(p precision, name string, d, x []vec, factor vec) {
	for v := range d {
		a.byLane(p, name, d[v], x[v], factor, 0)
	}
}

// scaled is byLane for rows of float64s, with the element at index in factors.
func (a *asm) scaled(name string, d, x, factors []vec, index int) {
	for v := range d {
		a.byLane(double, name, d[v], x[v], factors[index/lanes], index%lanes)
	}
}

// productOrSum names the instruction that starts a sum of products, or adds to it.
func productOrSum(first bool) string {
	if first {
		return "fmul"
	}
	return "fmla"
}

// total adds up all lanes into both lanes of the first register, and returns it.
func (a *asm) total(vs []vec) vec {
	for ; len(vs) > 1; vs = vs[:(len(vs)+1)/2] {
		for i, v := range vs[(len(vs)+1)/2:] {
			a.do("fadd", vs[i], vs[i], v)
		}
	}
	a.do("faddp", vs[0], vs[0], vs[0])
	return vs[0]
}

// singleTotal adds up the float32s of two registers into the first, and returns it.
func (a *asm) singleTotal(x, y vec) vec {
	a.arithmetic(single, "fadd", x, x, y)
	a.arithmetic(single, "faddp", x, x, x)
	a.arithmetic(single, "faddp", x, x, x)
	return x
}

// takeColumns returns the next one or two columns of four rows.
func (a *asm) takeColumns(rows []reg, count int) (columns [][]vec) {
	var taken []vec
	for _, row := range rows {
		taken = append(taken, a.take(row, count)...)
	}
	for _, zip := range []string{"zip1", "zip2"}[:count] {
		columns = append(columns, []vec{a.calc(zip, taken[0], taken[1]), a.calc(zip, taken[2], taken[3])})
	}
	return columns
}

// inverseRoot returns 1/√x in the first lane.
func (a *asm) inverseRoot(x vec) vec {
	root, result := a.newVec(), a.float(constant(1))
	a.op("FSQRTD", x.scalar(), root.scalar())
	a.op("FDIVD", root.scalar(), result.scalar())
	return result
}

// rescale multiplies count elements, so many at a time. It uses up both registers.
func (a *asm) rescale(pointer, count reg, step int, factor vec) {
	a.countDown(count, step, func() {
		x := a.read(at(pointer), step)
		a.scaled("fmul", x, x, []vec{factor}, 0)
		a.put(x, pointer, step)
	})
}
