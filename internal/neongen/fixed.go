package main

import "fmt"

// largestFixed is the largest order with kernels of its own.
const largestFixed = 16

func fixedOrders(a *asm) {
	for _, write := range []func(*asm, int){mulFixed, symmetrizeFixed, definiteFixed, inverseFixed} {
		for n := 1; n <= largestFixed; n++ {
			write(a, n)
		}
	}
}

// mulFixed sums as many rows at once as fit in the registers, beside two
// elements of A for each and four of B.
func mulFixed(a *asm, n int) {
	a.function(fmt.Sprint("mul", n), "a, b, c *float64", "", func() {
		left, out := a.arg("a"), a.arg("c")
		most := (vecCount - 2) / (vectorsFor(n) + 1)
		groups := (n + most - 1) / most
		rows := (n + groups - 1) / groups
		if n/rows == 1 {
			a.scope(func() { a.mulGroup(n, rows, left, out) })
		} else {
			a.countDown(a.get(imm(n/rows)), 1, func() { a.mulGroup(n, rows, left, out) })
		}
		if n%rows > 0 {
			a.mulGroup(n, n%rows, left, out)
		}
	})
}

// mulGroup sets rows of the product, and moves both pointers past them.
func (a *asm) mulGroup(n, count int, left, out reg) {
	const piece = 2 * lanes
	right := cursor{asm: a, base: a.arg("b")}
	rows, sums := make([]reg, count), make([][]vec, count)
	for i := range count {
		rows[i], sums[i] = a.derive("ADD", imm(word*n*i), left), a.newVecs(vectorsFor(n))
	}
	elements := a.newVecs(count)
	for k := range n {
		for i := 0; i < count && k%lanes == 0; i++ {
			a.load(elements[i:], at(rows[i]).column(k), 0, min(lanes, n-k))
		}
		row := right.row(k * n)
		for j := 0; j < n; j += piece {
			a.scope(func() {
				b := a.read(row.column(j), min(piece, n-j))
				for i, sum := range sums {
					a.scaled(productOrSum(k == 0), sum[j/lanes:][:len(b)], b, elements[i:], k%lanes)
				}
			})
		}
	}
	for _, sum := range sums {
		a.store(sum, at(out), 0, n)
		a.advance(word*n, out)
	}
	a.advance(word*n*count, left)
}

// ldl writes the unrolled factorisation A = LDLᵀ, two rows at a time. Row i of
// W = DLᵀ is row i of A less L[i,k]·W[k] for k < i. The same steps turn the
// identity into M = L⁻¹.
//
// The frame keeps two records for each row. The plain one has M up to the vector
// on the diagonal and W after it, and the weighed one has V = D^(−1/2)·M and Lᵀ.
type ldl struct {
	*asm
	n, width int // the order, and that rounded up to whole vectors
	invert   bool
	records  cursor
	one      vec // in the first lane
	fail     string
}

// ldlRow is a row of W from the diagonal's vector on, and of M up to it.
type ldlRow struct{ w, m []vec }

func newLDL(a *asm, n int, invert bool) *ldl {
	f := &ldl{asm: a, n: n, width: lanes * vectorsFor(n), invert: invert, one: a.float(constant(1)), fail: a.label("fail")}
	if invert || n > lanes {
		f.records = cursor{asm: a, base: a.scratch(2 * word * n * f.width)}
	}
	return f
}

func (f *ldl) plain(row int) mem   { return f.records.row(2 * row * f.width) }
func (f *ldl) weighed(row int) mem { return f.records.row((2*row + 1) * f.width) }

// factor writes the factorisation of the matrix whose rows load provides, each
// from an even column on.
func (f *ldl) factor(load func(row, from int) []vec) {
	for top := 0; top < f.n; top += lanes {
		f.scope(func() {
			rows := make([]ldlRow, min(lanes, f.n-top))
			for r := range rows {
				if rows[r].w = load(top+r, top); f.invert {
					rows[r].m = f.zeros(top/lanes + 1)
					f.op("VMOV", f.one.lane(0), rows[r].m[top/lanes].lane(r))
				}
			}
			for k := range top {
				f.scope(func() { f.subtract(k, top, rows) })
			}
			for r := range rows {
				f.scope(func() { f.eliminate(top, r, rows) })
			}
		})
	}
}

// subtract applies the earlier row k to the rows from top on.
func (f *ldl) subtract(k, top int, rows []ldlRow) {
	multipliers := f.read(f.weighed(k).column(top), lanes)
	record := f.plain(k)
	w := f.read(record.column(top), f.width-top)
	var m []vec
	if f.invert {
		m = f.read(record, k-k%lanes+lanes)
	}
	for r, row := range rows {
		f.scaled("fmls", row.w, w, multipliers, r)
		f.scaled("fmls", row.m[:len(m)], m, multipliers, r)
	}
}

// eliminate checks the pivot of row top+r, applies the row to the other of its
// pair, and records it.
func (f *ldl) eliminate(top, r int, rows []ldlRow) {
	row, pivot, reciprocal := rows[r], f.newVec(), f.newVecs(1)
	f.duplicate(pivot, row.w[0], r)
	f.jumpUnlessAbove(pivot, constant(0), f.fail)
	if !f.invert && top+r == f.n-1 {
		return
	}
	f.op("FDIVD", pivot.scalar(), f.one.scalar(), reciprocal[0].scalar())
	if r+1 < len(rows) {
		multiplier := []vec{pivot}
		f.scaled("fmul", multiplier, row.w, reciprocal, 0)
		f.scaled("fmls", rows[1].w, row.w, multiplier, 1)
		f.scaled("fmls", rows[1].m, row.m, multiplier, 1)
	}
	record := func(address func(int) mem) {
		if next := top + lanes; f.invert {
			f.store(append(row.m, row.w[1:]...), address(top+r), 0, f.width)
		} else if next < f.width {
			f.store(row.w[1:], address(top+r).column(next), 0, f.width-next)
		}
	}
	if top+lanes < f.n {
		record(f.plain)
	}
	f.scaled("fmul", row.w[1:], row.w[1:], reciprocal, 0)
	if f.invert {
		f.op("FSQRTD", reciprocal[0].scalar(), reciprocal[0].scalar())
		f.scaled("fmul", row.m, row.m, reciprocal, 0)
	}
	record(f.weighed)
}

// gram writes VᵀV, as its lower blocks and their mirror images. In a block on the
// diagonal both sides add the same products in the same order.
func (f *ldl) gram() {
	lower, upper := cursor{asm: f.asm, base: f.arg("inv")}, cursor{asm: f.asm, base: f.arg("inv")}
	for top := 0; top < f.n; top += lanes {
		f.scope(func() {
			sums := make([][]vec, min(lanes, f.n-top))
			for r := range sums {
				sums[r] = f.newVecs(top/lanes + 1)
			}
			for k := top; k < f.n; k++ {
				f.scope(func() {
					v := f.read(f.weighed(k), top+lanes)
					for r, sum := range sums {
						f.scaled(productOrSum(k == top), sum, v, v, top+r)
					}
				})
			}
			for r, sum := range sums {
				f.store(sum, lower.row((top+r)*f.n), 0, top+len(sums))
			}
			for j := 0; j < top; j += lanes {
				rows := []vec{sums[0][j/lanes], sums[len(sums)-1][j/lanes]}[:len(sums)]
				f.scope(func() { f.storeMirrored(rows, upper.blockAt(f.n, j, top)) })
			}
		})
	}
}

// finish returns 1, or 0 after a pivot that was not positive.
func (f *ldl) finish() {
	f.op("MOVD", f.get(imm(1)), f.place("ret"))
	f.op("RET")
	f.mark(f.fail)
	f.op("MOVD", "ZR", f.place("ret"))
}

func definiteFixed(a *asm, n int) {
	a.function(fmt.Sprint("definite", n), "x, d *float64, step float64", "ret int", func() {
		x, d := cursor{asm: a, base: a.arg("x")}, cursor{asm: a, base: a.arg("d")}
		f, step := newLDL(a, n, false), []vec{a.float(a.place("step"))}
		f.factor(func(i, from int) []vec {
			row := a.read(x.row(i*n+from), n-from)
			a.scope(func() { a.scaled("fmla", row, a.read(d.row(i*n+from), n-from), step, 0) })
			return row
		})
		f.finish()
	})
}

func inverseFixed(a *asm, n int) {
	a.function(fmt.Sprint("inverse", n), "a, inv *float64", "ret int", func() {
		f, source := newLDL(a, n, true), cursor{asm: a, base: a.arg("a")}
		f.factor(func(i, from int) []vec { return a.read(source.row(i*n+from), n-from) })
		f.gram()
		f.finish()
	})
}
