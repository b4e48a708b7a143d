package precise

import (
	"context"
	"slices"
)

// freeWeight is how many times the weight of a variable on the central path a free
// one gets. A step misses its dual equation by the inverse of that, as a share of μ.
const freeWeight = 1e6

// factorise inverts the iterate and factors M[r,t] = tr(A_r X A_t S⁻¹). It fails if
// the iterate has left the cone, or if ctx ends.
func (s *solver) factorise(ctx context.Context) bool {
	s.factor.reset()
	for k := range s.cones {
		c := &s.cones[k]
		if !inverseRoot(c.n, c.of(s.x), c.of(s.rootX), s.work) || !inverseRoot(c.n, c.of(s.s), c.of(s.rootS), s.work) {
			return false
		}
		gramOfUpper(c.n, s.work, c.of(s.z))
		left := len(c.Terms)
		for i, row := range c.rows {
			if ctx.Err() != nil {
				return false
			}
			s.assembleRow(c, c.rows[i:], left)
			left -= len(row.terms)
		}
	}
	s.eachPair(func(at int) { s.z[at] = exactly(1).div(s.s[at]) })
	for j, c := range s.columns {
		switch x := s.x[c.at]; {
		case c.Free:
			s.theta[j] = exactly(freeWeight * (s.sides*s.sides*s.tau.hi*s.tau.hi + x.hi*x.hi) / s.mu)
		case c.room > 0:
			s.theta[j] = exactly(1).div(s.s[c.at].div(x).add(s.s[c.room].div(s.x[c.room])))
		default:
			s.theta[j] = x.mul(s.z[c.at])
		}
		for i, a := range c.Coefs {
			scale := s.theta[j].times(a.Value)
			for l, b := range c.Coefs[:i+1] {
				s.factor.add(c.Node, c.places[i], c.places[l], scale.times(b.Value))
			}
		}
	}
	s.factor.compute(ctx)
	return ctx.Err() == nil
}

// assembleRow pairs the first of some rows with them all. They have so many terms.
func (s *solver) assembleRow(c *cone, rows []coneRow, terms int) {
	n, x, z, row := c.n, c.of(s.x), c.of(s.z), rows[0]
	r := len(row.support)

	// X·A·Z = PQᵀ, where P and Q are the columns of X·A and Z in the support.
	p, q, product := s.work[:n*r], s.work[n*n:][:n*r], s.work[2*n*n:][:n*n]
	clear(p)
	addColumn := func(from, to uint16, value float64) {
		a, _ := slices.BinarySearch(row.support, to)
		for i, v := range x[int(from)*n:][:n] {
			p[i*r+a] = p[i*r+a].add(v.times(value))
		}
	}
	for _, t := range row.terms {
		if addColumn(t.I, t.J, t.Value); t.I != t.J {
			addColumn(t.J, t.I, t.Value)
		}
	}
	for a, from := range row.support {
		for i, v := range z[int(from)*n:][:n] {
			q[i*r+a] = v
		}
	}
	whole := n*n < 2*terms
	for at := 0; whole && at < n*n; at++ {
		product[at] = dot(p[at/n*r:][:r], q[at%n*r:])
	}
	element := func(i, j uint16) number {
		if whole {
			return product[int(i)*n+int(j)]
		}
		return dot(p[int(i)*r:][:r], q[int(j)*r:])
	}
	for _, other := range rows {
		var sum number
		for _, t := range other.terms {
			v := element(t.I, t.J)
			if t.I != t.J {
				v = v.add(element(t.J, t.I))
			}
			sum = sum.add(v.times(t.Value))
		}
		s.factor.add(c.Node, row.place, other.place, sum)
	}
}
