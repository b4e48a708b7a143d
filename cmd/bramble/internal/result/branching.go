package result

import (
	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/rounding"
)

// bestBound names the row for what a search proved.
const bestBound = "Best bound"

var stops = map[bramble.Stop]string{
	bramble.StopTimeLimit:   "the time ran out before the proof was done",
	bramble.StopInterrupted: "stopped before the proof was done",
	bramble.StopNodeLimit:   "the proof needs more than --max-nodes allows",
	bramble.StopMemoryLimit: "the proof needs more than --max-memory allows",
	bramble.StopPrecision:   "the weights differ too much in size to prove the answer optimal",
}

// addBranching says what --prove came to, if it had anything to do.
func addBranching(s *sheet, c *bramble.Cut) {
	if c.OptimalBy == rounding.ProofBranch || c.StoppedBy != "" {
		addTreeBound(s, c.Bound, c.Nodes, "proved")
	}
	addStop(s, c.StoppedBy)
}

func addStop(s *sheet, stop bramble.Stop) {
	if stop != "" {
		s.add("Search", string(stop), "%s", stops[stop])
	}
}

func addTreeBound(s *sheet, bound bramble.Number, nodes int, standing string) {
	s.add(bestBound, format(bound, weightDigits, typeset.Up), "%s in %s: no cut weighs more", standing, count(nodes, "node", "nodes"))
}

// shareOf returns the share of the maximum that a cut is known to reach: that of
// a search's bound if there was one, and else the plain ratio.
func shareOf(value, bound, ratio bramble.Number, nodes int) bramble.Number {
	if nodes == 0 || !(bound > 0) {
		return ratio
	}
	return max(ratio, value/bound)
}
