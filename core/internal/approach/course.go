package approach

import "math"

// course records how the gap has fallen.
type course struct {
	milestone float64 // the gap when it last halved
	halvedAt  int     // in steps
	least     []mark  // the least gap so far, after each batch
}

type mark struct{ work, gap float64 }

// restart gives a method that has changed course time to halve the gap afresh.
func (c *course) restart() { c.milestone = math.Inf(1) }

func (c *course) note(e Estimate) {
	gap := e.gap()
	if gap < c.milestone/2 {
		c.milestone, c.halvedAt = gap, e.Steps
	}
	if len(c.least) > 0 {
		gap = min(gap, c.least[len(c.least)-1].gap)
	}
	c.least = append(c.least, mark{e.Work, gap})
}

// fall returns the log of the factor by which the gap fell while the work grew from a
// share of what it is, and that of the factor by which it has yet to fall.
func (c *course) fall(share, tolerance float64) (past, toCome float64) {
	now, then := c.least[len(c.least)-1], c.least[0]
	for _, m := range c.least {
		if m.work <= share*now.work {
			then = m
		}
	}
	return math.Log(then.gap / now.gap), max(math.Log(now.gap/(firstTrial*tolerance)), 0.1)
}

// workLeft extrapolates the second half of the work so far, at a linear rate.
func (c *course) workLeft(tolerance float64) float64 {
	past, toCome := c.fall(0.5, tolerance)
	return c.least[len(c.least)-1].work / 2 * toCome / past
}

// hopeless reports a gap that falls like a power of the work, and that would need
// many times the work so far.
func (c *course) hopeless(tolerance float64) bool {
	const window, tooMany = 8, 200
	past, toCome := c.fall(1.0/window, tolerance)
	return toCome*math.Log(window) > past*math.Log(tooMany)
}
