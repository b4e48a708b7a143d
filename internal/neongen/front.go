package main

const frontParameters = "panel, update *float64, pivots, size int, "

// front finds the rows of a front. A row's base is where its column 0 would
// be, which for a row of the update lies outside that row.
type front struct {
	*asm
	pivots, panel, panelStride, update, updateStride reg
}

func newFront(a *asm) front {
	f := front{a, a.arg("pivots"), a.arg("panel"), a.bytes("size"), a.arg("update"), a.newReg()}
	a.op("SUB", words(f.pivots), f.panelStride, f.updateStride)
	a.op("MSUB", f.pivots, f.update, f.updateStride, f.update)
	a.op("SUB", words(f.pivots), f.update)
	return f
}

// rowBase returns a new register with the base of a row.
func (f front) rowBase(row reg) reg {
	f.op("CMP", f.pivots, row)
	base := f.derive("CSEL", "LT", f.panel, f.update)
	f.scope(func() { f.op("MADD", row, base, f.derive("CSEL", "LT", f.panelStride, f.updateStride), base) })
	return base
}

// extendAdd takes four columns at once where they stay adjacent.
func extendAdd(a *asm) {
	const parameters = frontParameters + "child *float64, stride int, rel *int32, n, rows int"
	a.function("extendAddAsm", parameters, "", func() {
		const relBytes, run = 4, 4
		f, corner, stride, cornerRel := newFront(a), a.arg("child"), a.bytes("stride"), a.arg("rel")
		end := a.arg("n")
		a.op("ADD", end+"<<2", cornerRel, end)
		a.chunks(a.arg("rows"), stripSizes, func(count int) {
			sources, column := a.rowPointers(corner, stride, count), a.newReg()
			var bases []reg
			add := func(cols int) {
				for i, base := range bases {
					a.scope(func() {
						target := at(a.derive("ADD", words(column), base))
						sum := a.read(target, cols)
						for v, x := range a.take(sources[i], cols) {
							a.do("fadd", sum[v], sum[v], x)
						}
						a.store(sum, target, 0, cols)
					})
				}
			}
			for i := range count {
				a.op("MOVW.P", mem{cornerRel, relBytes}.String(), column)
				bases = append(bases, f.rowBase(column))
				a.advance(word*i, sources[i])
				add(1)
			}
			rel := a.get(cornerRel)
			a.while(rel, "LT", end, func() {
				alone, next := a.label("alone"), a.label("next")
				a.op("MOVW.P", mem{rel, relBytes}.String(), column)
				a.scope(func() {
					spare := a.derive("ADD", imm((run-1)*relBytes), rel)
					a.jumpIf(spare, "GT", end, alone)
					a.op("MOVW", mem{spare, -relBytes}.String(), spare)
					a.op("SUB", column, spare)
					a.jumpIf(spare, "NE", imm(run-1), alone)
				})
				add(run)
				a.advance((run-1)*relBytes, rel)
				a.op("B", next)
				a.mark(alone)
				add(1)
				a.mark(next)
			})
			a.advance(word*count, corner)
			a.down(corner, stride)
		})
	})
}

// The layout of a dense.Entry.
const (
	slotField, iField, jField, valueField = 0, 4, 6, 8
	entryBytes                            = 16
)

// A row of addNormal's table has four parts, each as wide as a window.
const (
	windowSlots = 4
	tableParts  = 4
	tableRow    = "<<7" // an index, as the bytes to its row
)

// window is four adjacent slots of a front.
type window struct {
	front
	first, table reg   // its first slot
	values       []vec // of its entries, and zero at a slot without one
}

// addNormal works on windows, from the last one down. For the entries (k, l) of
// a window it first tabulates, for every index i, the elements x[i,k], z[i,k],
// x[i,l] and z[i,l]. Each row of the front then costs four products of such
// parts, whatever the order of the entries.
func addNormal(a *asm) {
	const parameters = frontParameters + "x, z *float64, n int, entries *Entry, from, to int, table *float64"
	a.function("addNormalAsm", parameters, "", func() {
		w, lowest, end := window{newFront(a), a.newReg(), a.arg("table"), a.newVecs(windowSlots / lanes)}, a.arg("from"), a.arg("to")
		a.scope(func() {
			entries := a.arg("entries")
			a.op("ADD", lowest+"<<4", entries, lowest)
			a.op("ADD", end+"<<4", entries, end)
		})
		a.while(end, "GT", lowest, func() {
			lastRow := a.get(end)
			a.scope(func() { w.tabulate(w.gather(lowest, end)) })
			w.addRows(lastRow)
		})
	})
}

// gather moves end down past the entries of the window, but not below lowest.
// It returns their indices k and l by slot, with 0 where there is none.
func (w window) gather(lowest, end reg) (indices [2][]reg) {
	w.op("MOVW", mem{end, slotField - entryBytes}.String(), w.first)
	w.advance(1-windowSlots, w.first)
	values := w.zeros(windowSlots)
	for side := range indices {
		for range windowSlots {
			indices[side] = append(indices[side], w.get(imm(0)))
		}
	}
	for slot := windowSlots - 1; slot >= 0; slot-- {
		w.when(end, "GT", lowest, func() {
			found := w.derive("MOVW", mem{end, slotField - entryBytes}.String())
			w.op("SUB", w.first, found)
			w.when(found, "EQ", imm(slot), func() {
				w.advance(-entryBytes, end)
				w.op("MOVHU", mem{end, iField}.String(), indices[0][slot])
				w.op("MOVHU", mem{end, jField}.String(), indices[1][slot])
				w.load(values[slot:], mem{end, valueField}, 0, 1)
			})
		})
	}
	for v, pair := range w.values {
		w.do("zip1", pair, values[2*v], values[2*v+1])
	}
	return indices
}

// tabulate transposes rows of the symmetric x and z. It uses up the indices.
func (w window) tabulate(indices [2][]reg) {
	for side, rows := range indices {
		w.scope(func() {
			x, stride := w.arg("x"), w.bytes("n")
			for _, row := range rows {
				w.op("MADD", row, x, stride, row)
			}
		})
		w.tabulatePart(2*side, rows)
		w.scope(func() { // from the end of a row of x to the start of that of z
			shift := w.arg("z")
			w.op("SUB", w.arg("x"), shift)
			w.op("SUB", words(w.arg("n")), shift)
			for _, row := range rows {
				w.op("ADD", shift, row)
			}
		})
		w.tabulatePart(2*side+1, rows)
	}
}

func (w window) tabulatePart(part int, rows []reg) {
	const tableCols = tableParts * windowSlots
	w.scope(func() {
		target := w.get(w.table)
		w.chunks(w.arg("n"), []int{2, 1}, func(count int) {
			for i, column := range w.takeColumns(rows, count) {
				w.store(column, at(target).column(i*tableCols+part*windowSlots), 0, windowSlots)
			}
			w.advance(word*tableCols*count, target)
		})
	})
}

// addRows adds the window to the row of each entry before end.
func (w window) addRows(end reg) {
	const tableCols, width = tableParts * windowSlots, windowSlots / lanes
	entry, heldI, rowOfI := w.arg("entries"), w.get(imm(-1)), w.newVecs(tableCols/lanes)
	slot := w.derive("MOVW", mem{entry, slotField}.String())

	// terms returns the entry's sums of four products, its value, and the window in its row.
	terms := func() (sums, value []vec, target mem) {
		index := w.derive("MOVHU", mem{entry, iField}.String())
		w.when(index, "NE", heldI, func() {
			w.op("MOVD", index, heldI)
			w.op("ADD", index+tableRow, w.table, index)
			w.load(rowOfI, at(index), 0, tableCols)
			for v, x := range rowOfI {
				w.do("fmul", x, x, w.values[v%width])
			}
		})
		w.op("MOVHU", mem{entry, jField}.String(), index)
		w.op("ADD", index+tableRow, w.table, index)
		rowOfJ := w.read(at(index), tableCols)
		sums = w.newVecs(width)
		for v, x := range rowOfI {
			w.do(productOrSum(v < width), sums[v%width], x, rowOfJ[(tableParts-1-v/width)*width+v%width])
		}
		base := w.rowBase(slot)
		w.op("ADD", words(w.first), base)
		return sums, w.read(mem{entry, valueField}, 1), at(base)
	}
	w.while(slot, "LE", w.first, func() { // the entry of the window's last slot ends this loop
		sums, value, target := terms()
		old := w.read(target, windowSlots)
		w.scaled("fmla", old, sums, value, 0)
		w.store(old, target, 0, windowSlots)
		w.op("MOVW.W", mem{entry, entryBytes}.String(), slot)
	})
	w.while(entry, "LT", end, func() { // the rows whose diagonal is inside the window
		w.op("MOVW", mem{entry, slotField}.String(), slot)
		sums, value, target := terms()
		w.op("SUB", w.first, slot)
		for start := 1; start < windowSlots; start++ {
			w.when(slot, "EQ", imm(start), func() {
				old := w.newVecs(width)
				w.load(old, target, start, windowSlots)
				w.scaled("fmla", old[start/lanes:], sums[start/lanes:], value, 0)
				w.store(old, target, start, windowSlots)
			})
		}
		w.advance(entryBytes, entry)
	})
}
