package main

import (
	"fmt"
	"slices"
	"strings"
)

// word is the size in bytes of a float64, an int and a pointer.
const word = 8

// asm collects functions in Go assembly. Its methods take the destination
// first, except for op, which follows Go and takes it last.
type asm struct {
	text *strings.Builder

	// These belong to the function being written.
	body               strings.Builder
	args               map[string]int
	frame, labels      int
	usedRegs, usedVecs int
}

// reg is a general register, or a constant where an instruction allows one.
type reg = string

// general leaves out the registers that are reserved: R16 and R17 for the linker,
// R18 for the platform, R27 for the assembler, and g, the frame pointer and the link.
var general = strings.Fields("R0 R1 R2 R3 R4 R5 R6 R7 R8 R9 R10 R11 R12 R13 R14 R15 R19 R20 R21 R22 R23 R24 R25 R26")

func imm(value int) reg { return fmt.Sprint("$", value) }

// function writes one function. Each parameter and result takes one word.
func (a *asm) function(name, parameters, results string, body func()) {
	*a = asm{text: a.text, args: map[string]int{}}
	for parameter := range strings.SplitSeq(parameters+","+results, ",") {
		if fields := strings.Fields(parameter); len(fields) > 0 {
			a.args[fields[0]] = word * len(a.args)
		}
	}
	body()
	a.op("RET")

	const largestUncheckedFrame = 512
	flags := "NOSPLIT"
	if a.frame > largestUncheckedFrame {
		flags = "0"
	}
	signature := strings.TrimSuffix(fmt.Sprintf("func %s(%s) (%s)", name, parameters, results), " ()")
	fmt.Fprintf(a.text, "\n// %s\nTEXT ·%s(SB), %s, $%d-%d\n%s", signature, name, flags, a.frame, word*len(a.args), a.body.String())
}

// op writes one instruction.
func (a *asm) op(name string, operands ...string) {
	fmt.Fprintf(&a.body, "\t%s\n", strings.TrimSpace(name+" "+strings.Join(operands, ", ")))
}

// scope frees the registers that body takes. So does every loop and branch.
func (a *asm) scope(body func()) {
	regs, vecs := a.usedRegs, a.usedVecs
	body()
	a.usedRegs, a.usedVecs = regs, vecs
}

func (a *asm) newReg() reg {
	a.usedRegs++
	return general[a.usedRegs-1]
}

// get puts the operand of a MOVD in a new register.
func (a *asm) get(source string) reg { return a.derive("MOVD", source) }

// derive puts the result of an instruction in a new register.
func (a *asm) derive(name string, operands ...string) reg {
	result := a.newReg()
	a.op(name, append(slices.Clip(operands), result)...)
	return result
}

func (a *asm) place(argument string) string {
	offset, ok := a.args[argument]
	if !ok {
		panic("there is no argument " + argument)
	}
	return fmt.Sprintf("%s+%d(FP)", argument, offset)
}

func (a *asm) arg(name string) reg { return a.get(a.place(name)) }

// bytes loads an argument that counts float64s as a number of bytes.
func (a *asm) bytes(name string) reg {
	r := a.arg(name)
	a.op("LSL", imm(3), r)
	return r
}

// words is the operand of an addition for a count of float64s.
func words(count reg) string { return count + "<<3" }

// field loads a word of a struct, by its name in go_asm.h.
func (a *asm) field(base reg, name string) reg { return a.get(name + "(" + base + ")") }

// scratch points a register at so many bytes of the frame, aligned for vectors.
func (a *asm) scratch(bytes int) reg {
	a.frame = bytes + vectorBytes
	return a.derive("ADD", imm(vectorBytes), "RSP")
}

// advance adds a constant to each register.
func (a *asm) advance(bytes int, pointers ...reg) {
	for _, p := range pointers {
		if bytes > 0 {
			a.op("ADD", imm(bytes), p)
		} else if bytes < 0 {
			a.op("SUB", imm(-bytes), p)
		}
	}
}

// rowPointers returns new registers for count rows from first on.
func (a *asm) rowPointers(first, stride reg, count int) []reg {
	rows := []reg{a.get(first)}
	for len(rows) < count {
		rows = append(rows, a.derive("ADD", stride, rows[len(rows)-1]))
	}
	return rows
}

func (a *asm) label(purpose string) string {
	a.labels++
	return fmt.Sprint(purpose, a.labels)
}

func (a *asm) mark(label string) { fmt.Fprintf(&a.body, "%s:\n", label) }

// jumpIf compares the integers x and y, and jumps on a condition such as "LT".
func (a *asm) jumpIf(x reg, condition string, y reg, label string) {
	a.op("CMP", y, x)
	a.op("B"+condition, label)
}

var opposite = map[string]string{"LT": "GE", "GE": "LT", "GT": "LE", "LE": "GT", "EQ": "NE", "NE": "EQ"}

// when writes body to run only if the condition holds.
func (a *asm) when(x reg, condition string, y reg, body func()) {
	skip := a.label("skip")
	a.jumpIf(x, opposite[condition], y, skip)
	a.scope(body)
	a.mark(skip)
}

// either writes one body for where the condition holds, and one for where it does not.
func (a *asm) either(x reg, condition string, y reg, then, otherwise func()) {
	done := a.label("done")
	a.when(x, condition, y, func() {
		then()
		a.op("B", done)
	})
	a.scope(otherwise)
	a.mark(done)
}

// while writes body to run for as long as the condition holds.
func (a *asm) while(x reg, condition string, y reg, body func()) {
	a.when(x, condition, y, func() {
		loop := a.label("loop")
		a.mark(loop)
		body()
		a.jumpIf(x, condition, y, loop)
	})
}

// countDown writes body to run once for each step in counter, which is a
// positive multiple of step.
func (a *asm) countDown(counter reg, step int, body func()) {
	loop := a.label("loop")
	a.mark(loop)
	a.scope(body)
	a.op("SUBS", imm(step), counter)
	a.op("BGT", loop)
}

// chunks uses up counter in pieces of each size in turn, as many as fit. Body
// must not read the counter.
func (a *asm) chunks(counter reg, sizes []int, body func(size int)) {
	done := a.label("done")
	for _, size := range sizes {
		loop, rest := a.label("loop"), a.label("rest")
		a.op("SUBS", imm(size), counter)
		a.op("BLT", rest)
		a.mark(loop)
		a.scope(func() { body(size) })
		a.op("SUBS", imm(size), counter)
		a.op("BGE", loop)
		a.mark(rest)
		a.op("ADDS", imm(size), counter)
		if size > 1 {
			a.op("BEQ", done)
		}
	}
	a.mark(done)
}
