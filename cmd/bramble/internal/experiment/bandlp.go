package experiment

import (
	"math"
	"math/rand/v2"

	"github.com/bramble-sdp/bramble/core"
)

// bandProgram returns a linear program in the form of Gu and Song's Section 8,
//
//	minimise c·x subject to Ax = b and 0 ≤ x ≤ 1,
//
// with n > width rows and 2n columns. Each column has Gaussian entries at the marks
// of a [ruler], which takes every position along the rows. So the graph that joins
// the rows which share a column is a band, and its treewidth is the width. The
// right-hand side is that of a point well inside the box, so there is a central path.
func bandProgram(n, width int, seed uint64) *core.Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &core.Problem{Constraints: make([]core.Constraint, n)}
	b, marks := make([]float64, n), ruler(width)
	for column := range 2 * n {
		p.Scalars = append(p.Scalars, core.Range{Upper: 1})
		p.Objective.Terms = append(p.Objective.Terms, core.Term{Scalar: column, Value: random.NormFloat64()})
		inside := 0.25 + random.Float64()/2
		first := column*(n+width)/(2*n) - width
		for _, mark := range marks {
			row := first + mark
			if row < 0 || row >= n {
				continue
			}
			a := random.NormFloat64()
			p.Constraints[row].Terms = append(p.Constraints[row].Terms, core.Term{Scalar: column, Value: a})
			b[row] += a * inside
		}
	}
	for row := range b {
		p.Constraints[row].Range = core.Equal(b[row])
	}
	return p
}

// widestBand keeps the columns short enough that the solver does not take them for
// dense ones and split them, which would give it another program.
const widestBand = 512

// ruler returns about 2√length marks from 0 to length, between which every
// distance up to length occurs.
func ruler(length int) (marks []int) {
	step := int(math.Ceil(math.Sqrt(float64(length))))
	for mark := range length + 1 {
		if mark < step || (length-mark)%step == 0 {
			marks = append(marks, mark)
		}
	}
	return marks
}
