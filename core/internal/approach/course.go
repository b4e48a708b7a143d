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

// workLeft extrapolates the second half of the work so far to a gap at which an
// offer would be made.
func (c *course) workLeft(tolerance float64) float64 {
	now, then := c.least[len(c.least)-1], c.least[0]
	for _, m := range c.least {
		if m.work <= now.work/2 {
			then = m
		}
	}
	if !(now.gap < then.gap) {
		return math.Inf(1)
	}
	return (now.work - then.work) * max(math.Log(now.gap/(firstTrial*tolerance))/math.Log(then.gap/now.gap), 0.1)
}
