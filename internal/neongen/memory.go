package main

import (
	"fmt"
	"strings"
)

// mem is an address.
type mem struct {
	base   reg
	offset int
}

func at(base reg) mem { return mem{base: base} }

// column returns the address so many float64s on.
func (m mem) column(j int) mem { return mem{m.base, m.offset + word*j} }

func (m mem) String() string {
	if m.offset == 0 {
		return "(" + m.base + ")"
	}
	return fmt.Sprintf("%d(%s)", m.offset, m.base)
}

// A row of float64s lies in registers with column j in lane j%2 of vector j/2.
// Arithmetic is always on whole vectors. Only loads and stores know where a row
// starts and ends, so nothing outside it is touched, and odd lengths need no
// code of their own.

// load reads the columns from..to-1 of a row. The lane after an odd end is zero.
func (a *asm) load(row []vec, m mem, from, to int) {
	if from%lanes == 1 && from < to {
		v := row[from/lanes]
		a.op("FMOVD", m.column(from).String(), v.scalar())
		a.duplicate(v, v, 0)
		from++
	}
	pieces(row, m, from, to, "FLDPQ", func(name, registers, address string) { a.op(name, address, registers) })
}

// store writes the columns from..to-1 of a row. It spoils the lane before an odd start.
func (a *asm) store(row []vec, m mem, from, to int) {
	if from%lanes == 1 && from < to {
		v := row[from/lanes]
		a.duplicate(v, v, 1)
		a.op("FMOVD", v.scalar(), m.column(from).String())
		from++
	}
	pieces(row, m, from, to, "FSTPQ", func(name, registers, address string) { a.op(name, registers, address) })
}

// pieces covers the columns from an even one on with the fewest moves.
func pieces(row []vec, m mem, from, to int, pairMove string, move func(name, registers, address string)) {
	for j := from; j < to; j += lanes {
		switch v, address := row[j/lanes], m.column(j); {
		case j+2*lanes <= to && address.offset%vectorBytes == 0:
			j += lanes
			move(pairMove, fmt.Sprintf("(%s, %s)", v.scalar(), row[j/lanes].scalar()), address.String())
		case j+lanes <= to:
			move("FMOVQ", v.scalar(), address.String())
		default:
			move("FMOVD", v.scalar(), address.String())
		}
	}
}

// read loads so many columns into new registers.
func (a *asm) read(m mem, cols int) []vec {
	row := a.newVecs(vectorsFor(cols))
	a.load(row, m, 0, cols)
	return row
}

// take is read for up to eight columns, and moves the pointer past them.
func (a *asm) take(pointer reg, cols int) []vec {
	row := a.newVecs(vectorsFor(cols))
	if next := (mem{pointer, word * cols}).String(); cols == 1 {
		a.op("FMOVD.P", next, row[0].scalar())
	} else {
		a.op("VLD1.P", next, list(row))
	}
	return row
}

// put stores what take loads, from consecutive registers.
func (a *asm) put(row []vec, pointer reg, cols int) {
	if next := (mem{pointer, word * cols}).String(); cols == 1 {
		a.op("FMOVD.P", row[0].scalar(), next)
	} else {
		a.op("VST1.P", list(row), next)
	}
}

// takeSpread loads one float64 into both lanes, and moves the pointer past it.
func (a *asm) takeSpread(pointer reg) vec {
	v := a.newVecs(1)
	a.op("VLD1R.P", mem{pointer, word}.String(), list(v))
	return v[0]
}

func list(vs []vec) string {
	var names []string
	for _, v := range vs {
		names = append(names, v.as("D2"))
	}
	return "[" + strings.Join(names, ", ") + "]"
}

// cursor addresses the rows of an array in code without branches. It moves its
// register only when a row is beyond the reach of a paired load.
type cursor struct {
	*asm
	base     reg
	position int // bytes from the array's start
}

// row returns the address of up to 16 float64s from the given one on.
func (c *cursor) row(start int) mem {
	const lowest, highest = -1024, 1024 - largestFixed*word
	offset := word*start - c.position
	if offset%vectorBytes != 0 || offset < lowest || offset > highest {
		c.advance(offset, c.base)
		c.position, offset = word*start, 0
	}
	return mem{c.base, offset}
}
