package report

import (
	"fmt"

	"github.com/bramble-sdp/bramble/internal/typeset"
)

// weighSet is countSet for a set that has a weight.
func weighSet(p *Page, run *Run, set *Set, kind, property string) {
	p.Title = "Weighted " + p.Title
	found := fmt.Sprintf("The heaviest %s that Bramble found weighs %s. It has %s", kind, weight(*set.Weight), typeset.Count(len(set.Members), "vertex", "vertices"))
	if len(set.Members) > 1 {
		found += ", " + property
	}
	proof := fmt.Sprintf("There is no certified bound on ϑ, and so none on the weight of the heaviest %s.", kind)
	tile := unknownGap
	if run.proved() {
		proof = fmt.Sprintf("It proved that the weighted ϑ is at most %s, so no %s weighs more.", bound(run.Bound, typeset.Up), kind)
		tile = gap(typeset.Number(typeset.Round(max(run.Bound-*set.Weight, 0), 4, typeset.Up), 4), "at most, from the heaviest "+kind)
	}
	if set.Optimal {
		tile = noGap("no heavier " + kind + " exists")
		proof += fmt.Sprintf(" This %s is proved to be the heaviest there is.", kind)
	}
	p.Highlights = []Highlight{{"Found", weight(*set.Weight), "weight of the " + kind}, run.boundHighlight(typeset.Up, "ϑ"), tile}
	p.Answer = []string{found + ".", proof}
}
