package presolve

import (
	"math"

	"github.com/bramble-sdp/bramble/core/internal/model"
)

// maxExponent bounds each scale, so that their products stay finite.
const maxExponent = 240

// scales holds powers of two, so scaling and its reverse are exact. Row i is
// multiplied by rows[i]. A scalar is scalars[j] times the new one, and a block
// is D·X·D with D = Diag(vertices).
type scales struct {
	rows, scalars, vertices []float64
	first                   []int32
}

func newScales(m *model.Model) *scales {
	first := m.Vertices()
	return &scales{rows: ones(len(m.Rows)), scalars: ones(len(m.Scalars)), vertices: ones(int(first[len(m.Blocks)])), first: first}
}

func (s *scales) of(c model.Coef) float64 {
	if c.Block == model.Scalar {
		return s.scalars[c.I]
	}
	within := s.vertices[s.first[c.Block]:]
	return within[c.I] * within[c.J]
}

// DiagonalSizes returns the size that the data suggest for each diagonal entry.
func DiagonalSizes(m *model.Model) []float64 {
	s := balance(m)
	s.normaliseSides(m)
	for v, root := range s.vertices {
		s.vertices[v] *= root
	}
	return s.vertices
}

// normaliseSides brings the typical end of a range near 1, and changes no coefficient.
func (s *scales) normaliseSides(m *model.Model) {
	var sides mean
	for i, bounds := range m.Rows {
		sides.add(bounds.Size() * s.rows[i])
	}
	for j, bounds := range m.Scalars {
		sides.add(bounds.Size() / s.scalars[j])
	}
	root := powerOfTwo(math.Sqrt(sides.value()))
	multiply(s.vertices, root)
	multiply(s.scalars, root*root)
	multiply(s.rows, 1/(root*root))
}

// scale brings the coefficients, the ranges and the costs of m near 1, in place.
func (red *Reduction) scale(m *model.Model, s *scales) {
	s.normaliseSides(m)
	var costs mean
	for _, c := range m.Objective {
		costs.add(math.Abs(c.Value) * s.of(c))
	}
	unit := powerOfTwo(costs.value())
	red.Unit = unit

	for i := range m.Rows {
		m.Rows[i] = m.Rows[i].Times(s.rows[i])
		for k, c := range m.Row(i) {
			m.Row(i)[k].Value *= s.rows[i] * s.of(c)
		}
	}
	for j := range m.Scalars {
		m.Scalars[j] = m.Scalars[j].Over(s.scalars[j])
	}
	for k, c := range m.Objective {
		m.Objective[k].Value *= s.of(c) / unit
	}
	m.Offset /= unit

	red.reverses = append(red.reverses, func(p *model.Point) {
		for i := range p.Y {
			p.Y[i] *= s.rows[i] * unit
		}
		for j := range p.Scalars {
			p.Scalars[j] *= s.scalars[j]
		}
		for b, u := range p.Factors {
			for i, d := range s.vertices[s.first[b]:s.first[b+1]] {
				multiply(u.Row(int32(i)), d)
			}
		}
	})
}

// mean is the geometric mean of some numbers, zeros apart, or 1 if there are none.
type mean struct{ exponents, count float64 }

func (m *mean) add(v float64) {
	if v > 0 {
		m.addExponent(exponent(v))
	}
}

func (m *mean) addExponent(e float64) { m.exponents, m.count = m.exponents+e, m.count+1 }
func (m *mean) exponent() float64     { return m.exponents / max(m.count, 1) }
func (m *mean) value() float64        { return math.Exp2(m.exponent()) }

// exponent returns log₂|v|, rounded down.
func exponent(v float64) float64 {
	_, e := math.Frexp(v)
	return float64(e - 1)
}

// powerOfTwo returns the nearest one, or 1 for a v that is zero or not finite.
func powerOfTwo(v float64) float64 {
	if v == 0 || !model.Finite(v) {
		return 1
	}
	return math.Ldexp(1, int(min(max(exponent(v*math.Sqrt2), -maxExponent), maxExponent)))
}

func ones(n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = 1
	}
	return v
}

func multiply(v []float64, factor float64) {
	for i := range v {
		v[i] *= factor
	}
}
