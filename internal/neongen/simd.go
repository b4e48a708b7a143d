package main

import (
	"fmt"
	"math"
	"strings"
)

// vec is a vector register, which holds two float64s or four float32s.
type vec int

const (
	lanes       = 2
	vectorBytes = lanes * word
	vecCount    = 32
)

// vectorsFor returns how many vectors hold so many float64s.
func vectorsFor(count int) int { return (count + lanes - 1) / lanes }

func (v vec) scalar() string            { return fmt.Sprintf("F%d", v) }
func (v vec) as(shape string) string    { return fmt.Sprintf("V%d.%s", v, shape) }
func (v vec) lane(index int) string     { return fmt.Sprintf("V%d.D[%d]", v, index) }
func (v vec) inGNU(shape string) string { return fmt.Sprintf("v%d.%s", v, shape) }

// newVecs returns consecutive registers.
func (a *asm) newVecs(count int) []vec {
	vs := make([]vec, count)
	for i := range vs {
		vs[i] = vec(a.usedVecs + i)
	}
	if a.usedVecs += count; a.usedVecs > vecCount {
		panic("out of vector registers")
	}
	return vs
}

func (a *asm) newVec() vec { return a.newVecs(1)[0] }

// zeros returns new registers that are clear.
func (a *asm) zeros(count int) []vec {
	vs := a.newVecs(count)
	for _, v := range vs {
		a.op("VMOVI", "$0", v.as("B16"))
	}
	return vs
}

// precision is the kind of a vector's lanes.
type precision struct {
	inGo, inGNU string
	sizeBit     uint32
}

var (
	double = precision{"D2", "2d", 1 << 22}
	single = precision{"S4", "4s", 0}
)

// The encodings of what Go's assembler lacks, for float32 lanes and registers 0.
// They are from the A64 instruction set, and a test disassembles every use.
var (
	plainCodes = map[string]uint32{
		"fadd": 0x4e20d400, "fsub": 0x4ea0d400, "fmul": 0x6e20dc00, "fdiv": 0x6e20fc00,
		"fmax": 0x4e20f400, "fmin": 0x4ea0f400, "faddp": 0x6e20d400,
		"fcmeq": 0x4e20e400, "fcmge": 0x6e20e400, "fcmgt": 0x6ea0e400,
		"fabs": 0x4ea0f800, "fneg": 0x6ea0f800, "fsqrt": 0x6ea1f800,
	}
	laneCodes = map[string]uint32{"fmla": 0x4f801000, "fmls": 0x4f805000, "fmul": 0x4f809000}
)

// encode writes an instruction as a number, beside its text in GNU syntax.
func (a *asm) encode(code uint32, registers []vec, name string, operands ...string) {
	for i, v := range registers {
		code |= uint32(v) << [...]int{0, 5, 16}[i]
	}
	a.op("WORD", fmt.Sprintf("$%#08x // %s %s", code, name, strings.Join(operands, ", ")))
}

// arithmetic writes an instruction that works lane by lane.
func (a *asm) arithmetic(p precision, name string, registers ...vec) {
	code, lacking := plainCodes[name]
	if !lacking {
		a.native(name, p.inGo, registers[0], registers[1], registers[2])
		return
	}
	var operands []string
	for _, v := range registers {
		operands = append(operands, v.inGNU(p.inGNU))
	}
	a.encode(code|p.sizeBit, registers, name, operands...)
}

func (a *asm) native(name, shape string, d, x, y vec) {
	a.op("V"+strings.ToUpper(name), y.as(shape), x.as(shape), d.as(shape))
}

// do is arithmetic on float64s.
func (a *asm) do(name string, registers ...vec) { a.arithmetic(double, name, registers...) }

// calc is do with a new register for the result.
func (a *asm) calc(name string, operands ...vec) vec {
	d := a.newVec()
	a.do(name, append([]vec{d}, operands...)...)
	return d
}

// bits writes "and" or "orr", or else "bit" or "bif", which copy x to d where
// the mask y is set or clear.
func (a *asm) bits(name string, d, x, y vec) { a.native(name, "B16", d, x, y) }

// byLane is fmla, fmls or fmul with a factor that is one lane of y.
func (a *asm) byLane(p precision, name string, d, x, y vec, lane int) {
	position := uint32(lane) << 11
	if p == single {
		position = uint32(lane>>1)<<11 | uint32(lane&1)<<21
	}
	a.encode(laneCodes[name]|p.sizeBit|position, []vec{d, x, y}, name,
		d.inGNU(p.inGNU), x.inGNU(p.inGNU), fmt.Sprintf("%s[%d]", y.inGNU(p.inGNU[1:]), lane))
}

// widen returns four float32s as float64s.
func (a *asm) widen(x vec) []vec {
	d := a.newVecs(2)
	a.encode(0x0e617800, []vec{d[0], x}, "fcvtl", d[0].inGNU("2d"), x.inGNU("2s"))
	a.encode(0x4e617800, []vec{d[1], x}, "fcvtl2", d[1].inGNU("2d"), x.inGNU("4s"))
	return d
}

// narrow returns four float64s as float32s.
func (a *asm) narrow(x []vec) vec {
	d := a.newVec()
	a.encode(0x0e616800, []vec{d, x[0]}, "fcvtn", d.inGNU("2s"), x[0].inGNU("2d"))
	a.encode(0x4e616800, []vec{d, x[1]}, "fcvtn2", d.inGNU("4s"), x[1].inGNU("2d"))
	return d
}

func (a *asm) duplicate(d, x vec, lane int) { a.op("VDUP", x.lane(lane), d.as("D2")) }

// float loads one number into the first lane of a new register, and clears the other.
func (a *asm) float(source string) vec {
	v := a.newVec()
	a.op("FMOVD", source, v.scalar())
	return v
}

// broadcast loads one number into both lanes of a new register.
func (a *asm) broadcast(source string) vec {
	v := a.float(source)
	a.duplicate(v, v, 0)
	return v
}

// constant is an operand for float or broadcast.
func constant(value float64) string {
	if value == math.Trunc(value) && math.Abs(value) < 1e9 {
		return fmt.Sprintf("$(%.1f)", value)
	}
	return fmt.Sprintf("$(%g)", value)
}

// transposed returns the transpose of a 2×2 block.
func (a *asm) transposed(top, bottom vec) []vec {
	return []vec{a.calc("zip1", top, bottom), a.calc("zip2", top, bottom)}
}

// jumpUnlessAbove jumps unless the first lane of x exceeds that of y, and so on NaN.
func (a *asm) jumpUnlessAbove(x vec, y, label string) {
	a.op("FCMPD", y, x.scalar())
	a.op("BLE", label)
}
