package frontal

import "github.com/bramble-sdp/bramble/internal/dense"

// packedSize is the largest front whose panel is packed. The rows of a larger one
// are long enough for the vector kernels to gain more than its triangle wastes.
const packedSize = 32

// packed is a panel without its lower triangle: each row from its diagonal on, and
// that as its reciprocal. A large factor of small fronts is read at the speed of
// the memory, so the third that this saves is saved in time too.
type packed []float64

// PackedLength returns how many numbers a packed layout keeps of a front that
// eliminates e rows and passes on p.
func PackedLength(e, p float64) float64 {
	if e+p > packedSize {
		return e * (e + p)
	}
	return e*(e+1)/2 + e*p
}

func (p packed) fill(front *dense.Front) {
	size := front.Size
	for i := range front.Pivots {
		row := front.Panel[i*size+i : (i+1)*size]
		copy(p, row)
		p[0], p = 1/row[0], p[len(row):]
	}
}

// forward is [dense.Front.Forward]. It takes two rows at a time, to halve the
// traffic on v.
func (p packed) forward(v []float64) {
	for n := len(v); len(p) > n; n -= 2 {
		upper, lower := p[:n], p[n:2*n-1]
		a := v[0] * upper[0]
		b := (v[1] - a*upper[1]) * lower[0]
		v[0], v[1] = a, b
		v, p = v[2:], p[2*n-1:]
		upper, lower = upper[2:][:len(v)], lower[1:][:len(v)]
		for j := range v {
			v[j] -= a*upper[j] + b*lower[j]
		}
	}
	if len(p) > 0 {
		a := v[0] * p[0]
		v[0], v, p = a, v[1:], p[1:]
		for j, u := range p[:len(v)] {
			v[j] -= a * u
		}
	}
}

// backward is [dense.Front.Backward].
func (p packed) backward(v []float64, pivots int) {
	if pivots%2 == 1 {
		pivots--
		known := v[pivots+1:]
		row, sum := p[len(p)-len(known)-1:], v[pivots]
		for j, u := range row[1:] {
			sum -= u * known[j]
		}
		v[pivots], p = sum*row[0], p[:len(p)-len(row)]
	}
	for i := pivots - 2; i >= 0; i -= 2 {
		known := v[i+2:]
		n := len(known)
		pair := p[len(p)-2*n-3:]
		upper, lower := pair[2:][:n], pair[n+3:][:n]
		a, b := v[i], v[i+1]
		for j := n - 1; j >= 0; j-- { // the newest values come last
			a -= upper[j] * known[j]
			b -= lower[j] * known[j]
		}
		b *= pair[n+2]
		v[i], v[i+1] = (a-pair[1]*b)*pair[0], b
		p = p[:len(p)-len(pair)]
	}
}
