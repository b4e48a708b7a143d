package ipm

import "github.com/bramble-sdp/bramble/internal/dense"

// A lift adds firstLift·σμ to each product on the diagonal of X and S. It doubles up to
// liftShare of X•S in all, beyond which its block would be too far from the central path.
const firstLift, liftShare = 0.25, 1e-3

// lift keeps a block of X from cutting a step short by a little, as a few among many
// always would. It raises the diagonal of the block's direction, and reports whether it
// has seen the step stay inside the cone. No row may read that diagonal, so that A·dX is as before.
func (s *solver) lift(w *worker, c *cone, aim target, length float64) bool {
	n, x, dx := int(c.order), c.of(s.x), c.of(s.dx)
	most := liftShare * aim.mu * s.degree / float64(n)
	for added, wanted := 0.0, firstLift*aim.centre; 0 < wanted && wanted < most; added, wanted = wanted, 2*wanted {
		if dense.Definite(w.team, n, x, dx, length, w.work) {
			return true
		}
		for _, e := range c.cost {
			if e.I == e.J { // and so half of the element of S
				dx[int(e.I)*(n+1)] += (wanted - added) / (2 * e.Value)
			}
		}
	}
	return false
}
