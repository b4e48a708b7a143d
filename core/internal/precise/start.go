package precise

import (
	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/internal/dense"
)

// startCold starts at multiples of the identity that are as large as the data.
func (s *solver) startCold() {
	x, slack := exactly(s.sides), exactly(s.costs)
	s.tau, s.kappa = exactly(1), x.mul(slack)
	s.eachPair(func(at int) { s.x[at], s.s[at] = x, slack })
	for _, c := range s.columns {
		if c.room > 0 && c.Upper > 2*s.sides {
			s.x[c.room], s.s[c.room] = exactly(c.Upper-s.sides), exactly(s.kappa.hi/(c.Upper-s.sides))
		}
	}
	for _, c := range s.cones {
		for i := range c.n {
			c.of(s.x)[i*c.n+i], c.of(s.s)[i*c.n+i] = x, slack
		}
	}
}

// startWarm starts at an interior point that another method has reached.
func (s *solver) startWarm(from *block.Solution) {
	const leastRoom = 1e-12 // as a share of its box, for a scalar that has strayed beyond it
	for i := range from.X {
		s.x[i], s.s[i] = exactly(from.X[i]), exactly(from.S[i])
	}
	for r, y := range from.Y {
		s.y[r] = exactly(y)
	}
	gap := dense.Dot(from.X, from.S)
	for j, c := range s.columns {
		if s.x[c.at] = exactly(from.ScalarX[j]); c.room == 0 && !c.Free {
			s.s[c.at], gap = exactly(from.ScalarS[j]), gap+from.ScalarX[j]*from.ScalarS[j]
		}
	}
	mu := gap / s.degree
	s.tau, s.kappa = exactly(1), exactly(mu)
	for j, c := range s.columns {
		if x, slope := from.ScalarX[j], from.ScalarS[j]; c.room > 0 {
			room := max(c.Upper-x, leastRoom*c.Upper)
			s.x[c.room], s.s[c.room] = exactly(room), exactly(max(mu/room, mu/x-slope))
			s.s[c.at] = s.s[c.room].add(exactly(slope))
		}
	}
}
