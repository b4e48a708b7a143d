package report

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots"
)

// Cut is a partition with the rounding that led to it.
type Cut struct {
	Graph *graph.Graph
	// Parts holds the part of each vertex, from 0, and Weight the weight cut.
	Parts  []int
	Weight float64
	// Optimal says that no heavier cut exists, by any proof.
	Optimal bool
	// Nodes is zero unless a proof of that was sought. Then Bound is the best one
	// proved, and Closing how the cut and the bound drew together.
	Nodes   int
	Bound   float64
	Closing []plots.Bracket

	// Vectors has a row for each vertex. Nil leaves out their figures.
	Vectors *mat.Dense
	// Normal is that of the best trial's hyperplane, or nil.
	Normal []float64
	// Trials holds the weight of each plainly rounded cut.
	Trials []float64
	// Expected is the exact mean of a trial. Only MaxCut reads it.
	Expected float64
	// Guarantee is the share of Run.Value that the mean trial reaches in
	// theory, such as 0.878. It is not shown if it is zero, or if some weight
	// is negative.
	Guarantee float64
	// BestKnown is the published record, or nil. Only MaxCut reads it.
	BestKnown *bramble.BestKnown
}

// CutOf returns what a page shows of a result that has a cut of g.
func CutOf(g *graph.Graph, res *bramble.Result) Cut {
	cut := res.Cut
	shown := Cut{
		Graph: g, Parts: cut.Parts, Weight: float64(cut.Value), Optimal: cut.Optimal, Vectors: res.Vectors,
		Normal: cut.Normal, Trials: cut.TrialValues, Guarantee: cut.Guarantee, BestKnown: cut.BestKnown,
		Nodes: cut.Nodes, Bound: float64(cut.Bound),
	}
	if cut.Expected != nil {
		shown.Expected = float64(*cut.Expected)
	}
	return shown
}

// MaxCut reports a cut in two.
func MaxCut(run Run, cut Cut) *Page {
	p := cutPage(&run, &cut, 2)
	p.Title = "Maximum cut"
	if known := cut.BestKnown; known != nil {
		p.Highlights = append(p.Highlights, Highlight{"Best known", number(known.Value), "published cut of " + known.Graph})
		p.Answer = append(p.Answer, fmt.Sprintf("This graph is %s from %s. The best published cut in Bramble's catalogue weighs %s; newer records may exist.",
			known.Graph, known.Credit, number(known.Value)))
	}
	return p
}

// MaxKCut reports a cut into at most k ≥ 2 parts.
func MaxKCut(run Run, cut Cut, k int) *Page {
	cut.Expected = math.NaN()
	p := cutPage(&run, &cut, k)
	p.Title = fmt.Sprintf("Maximum %d-cut", k)
	return p
}

func cutPage(run *Run, cut *Cut, k int) *Page {
	g := cut.Graph
	total, negative := 0.0, 0
	for _, e := range g.Edges() {
		total += e.Weight
		if e.Weight < 0 {
			negative++
		}
	}
	members := map[int][]int{}
	for v, part := range cut.Parts {
		members[part] = append(members[part], v)
	}
	best, proof := *run, cutProof(run, k)
	if cut.Nodes > 0 && (!run.proved() || cut.Bound < run.Bound) {
		best.Bound, best.Certified = cut.Bound, true
		proof += fmt.Sprintf(" A search of %s brings the bound to %s.", typeset.Count(cut.Nodes, "node", "nodes"), bound(cut.Bound, typeset.Up))
	}
	tile, distance := cutDistance(&best, cut)
	p := &Page{
		Highlights: []Highlight{{"Found", weight(cut.Weight), "weight of the cut"}, best.boundHighlight(typeset.Up, "any cut"), tile},
		Answer: []string{
			fmt.Sprintf("Bramble put the %s into %s, so that the edges between parts weigh %s. All the edges together weigh %s.",
				typeset.Count(g.NumVertices(), "vertex", "vertices"), typeset.Count(len(members), "part", "parts"), weight(cut.Weight), weight(total)),
			proof + " " + distance,
		},
		Figures:  cutFigures(run, cut, k, negative > 0),
		Sections: []Section{partsSection(g, members)},
	}
	if cut.Nodes > 0 && !cut.Optimal {
		p.Warnings = append(p.Warnings, "The search for a proof of optimality stopped short. This page shows the best cut and bound so far.")
	}
	input := graphFacts(g)
	if negative > 0 {
		input = append(input, Fact{"Negative weights", whole(negative) + ", so the guarantee of rounding does not apply"})
	}
	return run.finish(p, typeset.Up, input...)
}

// weight shows a cut in full, short of the noise of summing it.
func weight(w float64) string { return typeset.Number(w, 12) }

func cutProof(run *Run, k int) string {
	if !run.proved() {
		return "The relaxation gave no certified bound."
	}
	return fmt.Sprintf("The relaxation proves that no cut into %d parts weighs more than %s.", k, bound(run.Bound, typeset.Up))
}

// cutDistance says how far the cut may be from the best.
func cutDistance(run *Run, cut *Cut) (Highlight, string) {
	switch {
	case cut.Optimal:
		sentence := "This cut is proved to be the heaviest there is."
		if run.proved() && run.Bound-cut.Weight > run.Tolerance*math.Abs(run.Bound) {
			sentence += " The remaining " + typeset.Number(run.Bound-cut.Weight, 4) + " is slack in the bound, which no cut reaches."
		}
		return noGap("no heavier cut exists"), sentence
	case !run.proved():
		return unknownGap, "How far this cut is from the heaviest is not known."
	}
	room := typeset.Number(typeset.Round(run.Bound-cut.Weight, 4, typeset.Up), 4)
	sentence := fmt.Sprintf("So the heaviest cut is at most %s above this one", room)
	if cut.Weight <= 0 || run.Bound <= 0 {
		return gap(room, "at most, from the heaviest cut"), sentence + "."
	}
	return gap(percent((run.Bound-cut.Weight)/run.Bound, 3, typeset.Up), "at most, from the heaviest cut"),
		fmt.Sprintf("%s, which reaches at least %s of it.", sentence, percent(cut.Weight/run.Bound, 4, typeset.Down))
}

func cutFigures(run *Run, cut *Cut, k int, signed bool) []plots.Figure {
	var figures []plots.Figure
	if cut.Graph.NumVertices() > 0 {
		figures = append(figures, plots.Partition(cut.Graph, cut.Parts))
	}
	if len(cut.Closing) > 0 {
		figures = append(figures, plots.Closing(cut.Closing))
	}
	if !empty(cut.Vectors) && len(cut.Normal) > 0 {
		figures = append(figures, plots.Hyperplane(cut.Vectors, cut.Normal).WithLabels(cut.Graph.Label))
	} else if !empty(cut.Vectors) {
		figures = append(figures, plots.Vectors(cut.Vectors, cut.Parts).WithLabels(cut.Graph.Label))
	}
	if len(cut.Trials) > 0 {
		marks := plots.Landmarks{Guarantee: math.NaN(), Expected: cut.Expected, Best: cut.Weight, Bound: math.NaN()}
		if !signed && cut.Guarantee > 0 {
			marks.Guarantee = cut.Guarantee * run.Value
		}
		if run.proved() {
			marks.Bound = typeset.Round(run.Bound, 6, typeset.Up) // the legend shows six digits
		}
		figures = append(figures, plots.Trials(cut.Trials, marks))
	}
	if !empty(cut.Vectors) && cut.Graph.NumEdges() > 0 {
		figures = append(figures, plots.Angles(cut.Graph, cut.Vectors, k))
	}
	return figures
}

func empty(m *mat.Dense) bool { return m == nil || m.IsEmpty() }

func partsSection(g *graph.Graph, members map[int][]int) Section {
	const mostParts = 20
	section := Section{Heading: "The parts"}
	parts := slices.Sorted(maps.Keys(members))
	if len(parts) > mostParts {
		section.Notes = []string{fmt.Sprintf("These are the first %d of %s parts; --out writes them all.", mostParts, whole(len(parts)))}
		parts = parts[:mostParts]
	}
	for _, part := range parts {
		name := fmt.Sprintf("Part %d, %s", part, typeset.Count(len(members[part]), "vertex", "vertices"))
		section.Facts = append(section.Facts, Fact{name, listLabels(g, members[part])})
	}
	return section
}
