package precise

import "math"

// number is the unevaluated sum of two float64s, and holds about 32 digits. The
// low part is at most half a unit in the last place of the high one.
//
// The conversions around products below keep a compiler from fusing them with a
// sum, which would spoil the remainder.
type number struct{ hi, lo float64 }

func exactly(v float64) number { return number{hi: v} }

// twoSum returns a + b with no error.
func twoSum(a, b float64) number {
	s := a + b
	t := s - a
	return number{s, (a - (s - t)) + (b - t)}
}

// add errs by 2⁻¹⁰⁴ of its operands, not of its result, as a rounding of them would.
func (a number) add(b number) number {
	s := twoSum(a.hi, b.hi)
	return twoSum(s.hi, s.lo+a.lo+b.lo)
}

func (a number) neg() number         { return number{-a.hi, -a.lo} }
func (a number) sub(b number) number { return a.add(b.neg()) }

func (a number) mul(b number) number {
	p := float64(a.hi * b.hi)
	e := math.FMA(a.hi, b.hi, -p) + (a.hi*b.lo + a.lo*b.hi)
	s := p + e
	return number{s, e - (s - p)}
}

func (a number) times(b float64) number { return a.mul(exactly(b)) }

func (a number) div(b number) number {
	q := a.hi / b.hi
	return twoSum(q, a.sub(b.times(q)).hi/b.hi)
}

func (a number) sqrt() number {
	r := math.Sqrt(a.hi)
	return twoSum(r, a.sub(exactly(r).times(r)).hi/(2*r))
}

// addProducts returns sum + carry + a·b. It is the Go twin of the kernel behind dot.
func addProducts(sum, carry float64, a, b []number) number {
	b = b[:len(a)]
	for i, x := range a {
		y := b[i]
		p := float64(x.hi * y.hi)
		s := twoSum(sum, p)
		sum, carry = s.hi, carry+(s.lo+(math.FMA(x.hi, y.hi, -p)+(x.hi*y.lo+x.lo*y.hi)))
	}
	return twoSum(sum, carry)
}

// axpy adds scale·x to y.
func axpy(scale number, x, y []number) {
	for i, v := range x {
		y[i] = y[i].add(scale.mul(v))
	}
}

// largest returns the largest magnitude, or NaN if there is one.
func largest(v []number) (size float64) {
	for _, x := range v {
		size = max(size, math.Abs(x.hi))
	}
	return size
}
