package proof

import (
	"context"
	"errors"
	"math"
	"slices"
)

// Budget is what Mend may spend.
type Budget struct {
	Raise float64 // on the multipliers, in all
	Time  float64 // in nanoseconds, as Cost predicts them; one attempt is always made
}

// A pivot of the factor that is over replacedPivot stands for one that failed.
const replacedPivot = 1e32

// Mend is Seal, but raises the multipliers wherever the factorisation fails, and tries
// again. On a large sparse graph the slack of a nearly optimal point is negative along
// a few directions that each touch few vertices. Raising those alone costs far less
// than raising all by what the worst one needs.
//
// The raises are only guesses. The bound rests on the last Seal alone.
func (p *Prover) Mend(ctx context.Context, m Multipliers, budget Budget) (Multipliers, float64, error) {
	each, _ := p.Cost()
	m.Vertex = slices.Clone(m.Vertex)
	var mender *mender
	for spent := each; ; spent += each {
		sealed, bound, err := p.Seal(ctx, m)
		if !errors.Is(err, ErrIndefinite) || spent+each > budget.Time || !(budget.Raise > 0) {
			return sealed, bound, err
		}
		if mender == nil {
			mender = p.newMender(budget.Raise)
		}
		mender.trace()
		if !(mender.raise(m) <= budget.Raise) {
			return Multipliers{}, 0, ErrIndefinite
		}
	}
}

// mender turns the failed pivots of a factor into raises. Its vectors are by position.
type mender struct {
	*Prover
	even   float64   // the budget's share for each row
	raised []float64 // so far

	// A failed pivot has a direction z that is 1 there and 0 on later rows, and along
	// which the slack is not positive. These are held as one sum, in which each row is
	// put down to the failure that gave it most.
	z      []float64
	fault  []int32
	faults []fault
}

// fault holds sums over the rows of one direction.
type fault struct{ curvature, squares, fourths, raised float64 }

func (p *Prover) newMender(budget float64) *mender {
	n := len(p.Order())
	return &mender{Prover: p, even: budget / float64(n), raised: make([]float64, n), z: make([]float64, n), fault: make([]int32, n)}
}

// trace finds the directions by backward substitution.
func (m *mender) trace() {
	const negligible = 1e-6
	factor := m.cholesky.factor
	clear(m.z)
	m.faults = m.faults[:0]
	for k := range slices.Backward(factor.Parent) {
		front, positions := factor.Panel(k), factor.Rows[factor.Start[k]:factor.Start[k+1]]
		live := slices.ContainsFunc(positions[front.Pivots:], func(at int32) bool { return m.z[at] != 0 })
		for i := front.Pivots - 1; i >= 0; i-- {
			row, at := front.Row(i), positions[i]
			if !(row[0] < replacedPivot) {
				m.z[at], m.fault[at], m.faults, live = 1, int32(len(m.faults)), append(m.faults, fault{}), true
				continue
			}
			if !live {
				continue
			}
			total, most := 0.0, 0.0
			for j, later := range positions[i+1:] {
				term := row[j+1] * m.z[later]
				if total += term; math.Abs(term) > most {
					most, m.fault[at] = math.Abs(term), m.fault[later]
				}
			}
			if z := -total / row[0]; math.Abs(z) > negligible {
				m.z[at] = z
			}
		}
	}
}

// raise adds to the multipliers in proportion to the square of each direction, and
// returns the total of all raises so far. A direction gains twice what it lacks, and a
// little more, and again all that it has had, so that a stubborn one takes few rounds.
func (m *mender) raise(multipliers Multipliers) (total float64) {
	t := m.cholesky.tree
	diagonal, off := m.program.slack(multipliers)
	for at, z := range m.z {
		if z != 0 {
			f, square := &m.faults[m.fault[at]], z*z
			f.curvature, f.raised = f.curvature+square*diagonal[t.Vertex[at]], f.raised+square*m.raised[at]
			f.squares, f.fourths = f.squares+square, f.fourths+square*square
		}
	}
	for e, s := range off {
		u, v := m.program.pair(e)
		i, j := t.Position[u], t.Position[v]
		if term := s * m.z[i] * m.z[j]; term != 0 && m.fault[i] == m.fault[j] {
			m.faults[m.fault[i]].curvature += 2 * term
		}
	}
	for at, z := range m.z {
		if z != 0 {
			f := &m.faults[m.fault[at]]
			raise := (2*max(-f.curvature, 0) + f.raised + m.even*f.squares) * z * z / f.fourths
			m.raised[at] += raise
			multipliers.Vertex[t.Vertex[at]] += raise
		}
		total += m.raised[at]
	}
	return total
}
