package report

import (
	"fmt"
	"math"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots"
)

// Set is an independent set of Graph or, for ϑ of the complement, a clique of it.
type Set struct {
	Graph   *graph.Graph
	Clique  bool
	Members []int
	// Weight is theirs, or nil if the vertices have none.
	Weight *float64
	// Optimal says that no larger set exists, by any proof.
	Optimal bool
}

// Theta reports the Lovász number and the set that was rounded from it.
func Theta(run Run, set Set) *Page {
	p := &Page{Title: "Lovász number"}
	kind, property, figure := "independent set", "no two of which are joined", plots.IndependentSet
	if set.Clique {
		p.Title += " of the complement"
		kind, property, figure = "clique", "every two of which are joined", plots.Clique
	}
	if set.Weight != nil {
		weighSet(p, &run, &set, kind, property)
	} else {
		countSet(p, &run, &set, kind, property)
	}
	if set.Graph.NumVertices() > 0 {
		p.Figures = []plots.Figure{figure(set.Graph, set.Members)}
	}
	p.Sections = []Section{{Heading: "The " + kind, Facts: []Fact{{"Members", listLabels(set.Graph, set.Members)}}}}
	return run.finish(p, typeset.Up, graphFacts(set.Graph)...)
}

// countSet words a page for a set of vertices with no weights. Kind and property say what it is.
func countSet(p *Page, run *Run, set *Set, kind, property string) {
	size := len(set.Members)
	found := fmt.Sprintf("The largest %s that Bramble found has %s, %s.", kind, typeset.Count(size, "vertex", "vertices"), property)
	if size < 2 {
		found = fmt.Sprintf("The largest %s that Bramble found has %s.", kind, typeset.Count(size, "vertex", "vertices"))
	}

	proof := fmt.Sprintf("There is no certified bound on ϑ, and so none on the size of the largest %s.", kind)
	tile := unknownGap
	if run.proved() {
		most := int(min(math.Floor(run.Bound), float64(set.Graph.NumVertices())))
		proof = fmt.Sprintf("It proved that ϑ is at most %s, so no %s has more than %s.", bound(run.Bound, typeset.Up), kind, typeset.Count(most, "vertex", "vertices"))
		if finite(run.Value) {
			proof += fmt.Sprintf(" The relaxation reached %s.", number(run.Value))
		}
		tile = gap(typeset.Count(most-size, "vertex", "vertices"), "at most, from the largest "+kind)
		if set.Optimal = set.Optimal || most == size; !set.Optimal {
			proof += fmt.Sprintf(" The largest has at most %s more than this one.", whole(most-size))
		}
	}
	if set.Optimal {
		tile = noGap("no larger " + kind + " exists")
		proof += fmt.Sprintf(" This %s is proved to be the largest there is.", kind)
	}

	p.Highlights = []Highlight{{"Found", whole(size), "size of the " + kind}, run.boundHighlight(typeset.Up, "ϑ"), tile}
	p.Answer = []string{found, proof}
}
