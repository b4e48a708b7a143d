package proof

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
)

// wide is a signed integer of 128 bits.
type wide struct {
	high int64
	low  uint64
}

func (a wide) plus(b wide) wide {
	low, carry := bits.Add64(a.low, b.low, 0)
	high, _ := bits.Add64(uint64(a.high), uint64(b.high), carry)
	return wide{int64(high), low}
}

func (a wide) minus(b wide) wide {
	low, borrow := bits.Sub64(a.low, b.low, 0)
	high, _ := bits.Sub64(uint64(a.high), uint64(b.high), borrow)
	return wide{int64(high), low}
}

func (a wide) abs() wide {
	if a.high < 0 {
		return wide{}.minus(a)
	}
	return a
}

func product(a, b int64) wide {
	high, low := bits.Mul64(uint64(a), uint64(b))
	return wide{int64(high) - a>>63&b - b>>63&a, low}
}

func wideDot(a, b []int64) wide {
	var total wide
	b = b[:len(a)]
	for i, x := range a {
		total = total.plus(product(x, b[i]))
	}
	return total
}

func (a wide) exact() *big.Float {
	x := dyadic(0).SetInt64(a.high)
	x.SetMantExp(x, 64)
	return x.Add(x, dyadic(0).SetUint64(a.low))
}

// A factor's entries are whole multiples of 2^−fixedBits, and so those of its
// square are multiples of the square of that, the unit of a residual.
const fixedBits = 61

// inUnits returns a number under 1 in size in those units, rounded towards zero,
// and whether that lost anything.
func inUnits(x *big.Float) (units wide, rounded bool) {
	whole, accuracy := new(big.Float).SetMantExp(x, 2*fixedBits).Int(nil)
	var digits [16]byte
	whole.FillBytes(digits[:])
	units = wide{int64(binary.BigEndian.Uint64(digits[:8])), binary.BigEndian.Uint64(digits[8:])}
	if x.Sign() < 0 {
		units = wide{}.minus(units)
	}
	return units, accuracy != big.Exact
}

// float returns about what a count of those units comes to.
func (a wide) float() float64 { return math.Ldexp(float64(a.high)*0x1p64+float64(a.low), -2*fixedBits) }
