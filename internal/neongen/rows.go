package main

import "fmt"

// The kernels of the first-order methods work on rows of a factor.
const (
	rankStep   = 8  // divides every rank
	widestRow  = 48 // float64s that stay in registers
	indexBytes = 4
)

// eachWidth writes body once for each width of a row in registers, and gives it
// the room that the row takes, in float64s.
func (a *asm) eachWidth(p precision, width reg, body func(cols int)) {
	step := rankStep
	if p == single {
		step = singleWords
	}
	for cols := step; cols <= widestRow; cols += step {
		a.when(width, "EQ", imm(cols/step*rankStep), func() { body(cols) })
	}
}

// nextIndex loads an int32, and moves the pointer past it.
func (a *asm) nextIndex(pointer reg) reg {
	return a.derive("MOVW.P", mem{pointer, indexBytes}.String())
}

// rowAt replaces an index by the address of its row.
func (a *asm) rowAt(index, base, stride reg) reg {
	a.op("MADD", index, base, stride, index)
	return index
}

// pieceByPiece loads a row that is as long as held, and gives body the matching parts.
func (a *asm) pieceByPiece(held []vec, row reg, body func(held, loaded []vec, address mem)) {
	const cols = 2 * lanes
	for j := 0; j < lanes*len(held); j += cols {
		a.scope(func() { body(held[j/lanes:][:cols/lanes], a.read(at(row).column(j), cols), at(row).column(j)) })
	}
}

// weightedSum returns the sum of so many columns of the rows that term names for
// each index from start[0] to start[1]. It moves start on by one.
func (a *asm) weightedSum(p precision, cols int, start reg, term func(index reg) (row reg, weight vec)) []vec {
	sum, index := a.zeros(cols/lanes), a.nextIndex(start)
	a.while(index, "LT", a.derive("MOVW", at(start).String()), func() {
		row, weight := term(index)
		a.pieceByPiece(sum, row, func(sum, x []vec, _ mem) { a.times(p, "fmla", sum, x, weight) })
		a.advance(1, index)
	})
	return sum
}

func element(base, index reg, shift int) string {
	return fmt.Sprintf("(%s)(%s<<%d)", base, index, shift)
}

func dots(a *asm) {
	a.function("dotsAsm", "u *float64, stride int, pairs *Pair, out *float64, count int", "", func() {
		u, stride, pairs, out := a.arg("u"), a.arg("stride"), a.arg("pairs"), a.arg("out")
		a.countDown(a.arg("count"), lanes, func() {
			var rows []reg
			for range 2 * lanes {
				rows = append(rows, a.rowAt(a.nextIndex(pairs), u, stride))
			}
			sums := [lanes][]vec{a.zeros(2), a.zeros(2)}
			a.countDown(a.get(stride), word*rankStep, func() {
				for e, sum := range sums {
					a.addProducts(sum, a.take(rows[2*e], rankStep), a.take(rows[2*e+1], rankStep))
				}
			})
			a.put([]vec{a.calc("faddp", a.calc("fadd", sums[0]...), a.calc("fadd", sums[1]...))}, out, lanes)
		})
	})
}

func sums(a *asm) {
	a.function("sumsAsm", "u *float64, stride int, start *int32, rows int, arcs *Arc, weights, out *float64, width int", "", func() {
		u, stride, start, arcs, weights, out := a.arg("u"), a.arg("stride"), a.arg("start"), a.arg("arcs"), a.arg("weights"), a.arg("out")
		a.eachWidth(double, a.arg("width"), func(cols int) {
			a.countDown(a.arg("rows"), 1, func() {
				a.store(a.weightedSum(double, cols, start, func(index reg) (reg, vec) {
					arc := a.derive("ADD", words(index), arcs)
					row, entry := a.derive("MOVW", "Arc_Row("+arc+")"), a.derive("MOVW", "Arc_Entry("+arc+")")
					return a.rowAt(row, u, stride), a.float(element(weights, entry, 3))
				}), at(out), 0, cols)
				a.op("ADD", stride, out)
			})
		})
	})
}

func penalise(a *asm) {
	a.function("penaliseAsm", "t *Terms, x, slope *float64, from, to int", "ret float64", func() {
		const step = 4
		t, from, count, x, slope := a.arg("t"), a.arg("from"), a.arg("to"), a.arg("x"), a.arg("slope")
		cost, lower, upper := a.field(t, "Terms_Cost"), a.field(t, "Terms_Lower"), a.field(t, "Terms_Upper")
		shift, penalty := a.field(t, "Terms_Shift"), a.field(t, "Terms_Penalty")
		for _, pointer := range []reg{x, slope, cost, lower, upper, shift, penalty} {
			a.op("ADD", words(from), pointer)
		}
		a.op("SUB", from, count)
		linear, squares := a.zeros(2), a.zeros(2)
		a.countDown(count, step, func() {
			z, costs, shifts := a.take(x, step), a.take(cost, step), a.take(shift, step)
			lows, highs, pulls := a.take(lower, step), a.take(upper, step), a.take(penalty, step)
			a.addProducts(linear, costs, z)
			for v, d := range lows {
				a.do("fsub", z[v], z[v], shifts[v])
				a.do("fmax", d, d, z[v])
				a.do("fmin", d, d, highs[v])
				a.do("fsub", d, d, z[v])
				a.do("fmul", pulls[v], pulls[v], d)
				a.do("fsub", costs[v], costs[v], pulls[v])
				a.do("fmla", squares[v], pulls[v], d)
			}
			a.put(costs, slope, step)
		})
		a.scaled("fmla", linear, squares, []vec{a.float(constant(0.5))}, 0)
		a.op("FMOVD", a.total(linear).scalar(), a.place("ret"))
	})
}

// singleWords is the room that a step of float32s takes, in float64s.
const singleWords = rankStep / 2

// factorRows is the registers for a kernel.Rows.
type factorRows struct{ u, scale, inverses, rank, count reg }

func (a *asm) loadRows() factorRows {
	r := a.arg("r")
	return factorRows{
		a.field(r, "Rows_U"), a.field(r, "Rows_Scale"), a.field(r, "Rows_InverseSquare"),
		a.field(r, "Rows_Rank"), a.field(r, "(Rows_InverseSquare+8)"),
	}
}

func move(a *asm) {
	a.function("moveAsm", "r *Rows, step float64, direction *float32, moved, squares *float64", "", func() {
		r, direction, moved, squares := a.loadRows(), a.arg("direction"), a.arg("moved"), a.arg("squares")
		step := []vec{a.float(a.place("step"))}
		a.countDown(r.count, 1, func() {
			row, sums, free := a.get(moved), a.zeros(4), a.label("free")
			a.countDown(a.get(r.rank), rankStep, func() {
				x, scales, directions := a.take(r.u, rankStep), a.take(r.scale, singleWords), a.take(direction, singleWords)
				for half := range scales {
					change, scale := a.widen(directions[half]), a.widen(scales[half])
					for v := range change {
						a.do("fmul", change[v], change[v], scale[v])
					}
					a.scaled("fmla", x[2*half:][:2], change, step, 0)
				}
				a.addProducts(sums, x, x)
				a.put(x, moved, rankStep)
			})
			square, inverse := a.total(sums), a.take(r.inverses, 1)[0]
			a.jumpUnlessAbove(inverse, constant(0), free)
			a.rescale(row, a.get(r.rank), rankStep, a.inverseRoot(a.calc("fmul", square, inverse)))
			a.op("FDIVD", inverse.scalar(), a.float(constant(1)).scalar(), square.scalar())
			a.mark(free)
			a.put([]vec{square}, squares, 1)
		})
	})
}

func finish(a *asm) {
	a.function("finishAsm", "r *Rows, sums, slope, multiple *float64, old, gradient, change *float32", "", func() {
		r, sums, slope, multiples := a.loadRows(), a.arg("sums"), a.arg("slope"), a.arg("multiple")
		old, gradient, change := a.arg("old"), a.arg("gradient"), a.arg("change")
		a.countDown(r.count, 1, func() {
			multiple, inverse, free := a.take(slope, 1), a.take(r.inverses, 1)[0], a.label("free")
			a.do("fadd", multiple[0], multiple[0], multiple[0])
			a.jumpUnlessAbove(inverse, constant(0), free)
			x, y, along := a.get(r.u), a.get(sums), a.zeros(4)
			a.countDown(a.get(r.rank), rankStep, func() { a.addProducts(along, a.take(x, rankStep), a.take(y, rankStep)) })
			a.op("FNMULD", inverse.scalar(), a.total(along).scalar(), multiple[0].scalar())
			a.mark(free)
			a.put(multiple, multiples, 1)
			a.countDown(a.get(r.rank), rankStep, func() {
				sum, g, difference := a.take(sums, rankStep), a.take(r.scale, singleWords), a.take(old, singleWords)
				a.scaled("fmla", sum, a.take(r.u, rankStep), multiple, 0)
				for half := range g {
					a.arithmetic(single, "fmul", g[half], g[half], a.narrow(sum[2*half:]))
					a.arithmetic(single, "fsub", difference[half], g[half], difference[half])
				}
				a.put(g, gradient, singleWords)
				a.put(difference, change, singleWords)
			})
		})
	})
}

// basis is how many vectors project and combine take, beside x.
const basis = 8

func project(a *asm) {
	a.function("projectAsm", "data *float32, stride int, x *float32, count int, out *[Basis + 1]float32", "", func() {
		x, vectors, sums := a.arg("x"), a.rowPointers(a.arg("data"), a.arg("stride"), basis), a.zeros(2*(basis+1))
		a.countDown(a.arg("count"), rankStep, func() {
			g := a.take(x, singleWords)
			for k := range basis + 1 {
				a.scope(func() {
					v := g
					if k < basis {
						v = a.take(vectors[k], singleWords)
					}
					for half := range g {
						a.arithmetic(single, "fmla", sums[2*k+half], g[half], v[half])
					}
				})
			}
		})
		out := a.arg("out")
		for k := range basis + 1 {
			a.op("FMOVS", a.singleTotal(sums[2*k], sums[2*k+1]).scalar(), mem{out, word / 2 * k}.String())
		}
	})
}

func combine(a *asm) {
	const parameters = "data *float32, stride int, x *float32, count int, weights *[Basis + 1]float32, out *float32"
	a.function("combineAsm", parameters, "", func() {
		const perVector = 2 * lanes
		x, out, vectors := a.arg("x"), a.arg("out"), a.rowPointers(a.arg("data"), a.arg("stride"), basis)
		source := at(a.arg("weights"))
		weights, own := a.read(source, basis/2), a.newVec()
		a.op("FMOVS", source.column(basis/2).String(), own.scalar())
		a.countDown(a.arg("count"), rankStep, func() {
			sum := a.take(x, singleWords)
			a.times(single, "fmul", sum, sum, own)
			for k, vector := range vectors {
				for half, v := range a.take(vector, singleWords) {
					a.byLane(single, "fmla", sum[half], v, weights[k/perVector], k%perVector)
				}
			}
			a.put(sum, out, singleWords)
		})
	})
}
