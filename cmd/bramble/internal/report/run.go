package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots"
)

// Run is what every kind of report says about a solve.
type Run struct {
	// Input names the file, and Format says how it was read. InputNotes are
	// the reader's notes, such as a count of repeated edges.
	Input, Format string
	InputNotes    []string

	// Command, Version and Seed repeat the run.
	Command, Version string
	Seed             uint64

	// Status and Method are the words of the JSON output, such as
	// "time_limit" and "ipm".
	Status, Method string
	Iterations     int
	Seconds        float64
	Warnings       []string

	// Value is the objective at the returned point, and Bound the other side.
	// Each of these three is NaN or infinite where there is none.
	Value, Bound, Gap float64
	Tolerance         float64
	// Certified says that Bound is proved.
	Certified bool
	// Likely may be nil. GapIsLikely says that Gap is measured to it.
	Likely      *bramble.LikelyBound
	GapIsLikely bool

	// History and BagSizes each give a figure, if they have something to show.
	// BagSizes[s] counts the bags of s vertices, up to the largest.
	History  []plots.Iteration
	BagSizes []int
}

// shortfalls explains each status under which the solver stopped short.
var shortfalls = [...]struct{ status, reason string }{
	{"inaccurate", "could not reach the tolerance"},
	{"time_limit", "ran out of time"},
	{"iteration_limit", "reached its limit on iterations"},
	{"interrupted", "was interrupted"},
}

// proved reports whether there is a bound that may be called proved.
func (r *Run) proved() bool { return r.Certified && finite(r.Bound) }

// finish adds to p what all reports share. The facts describe the input.
func (r *Run) finish(p *Page, towards typeset.Side, input ...Fact) *Page {
	p.Subject = r.Input
	for _, s := range shortfalls {
		if s.status == r.Status {
			p.Warnings = append(p.Warnings, "The solver "+s.reason+". This page shows the best result so far.")
		}
	}
	p.Warnings = append(p.Warnings, r.Warnings...)
	if slices.ContainsFunc(r.History, func(it plots.Iteration) bool { return it.Gap > 0 || it.Primal > 0 || it.Dual > 0 }) {
		p.Figures = append(p.Figures, plots.Convergence(r.History, r.Tolerance))
	}
	if len(r.BagSizes) > 1 && slices.Max(r.BagSizes[1:]) > 0 {
		p.Figures = append(p.Figures, plots.BagSizes(r.BagSizes))
	}
	p.Sections = append(p.Sections,
		Section{Heading: "How it was solved", Facts: r.solverFacts(towards)},
		Section{
			Heading: "How the input was read",
			Facts:   append([]Fact{{"Input", r.Input}, {"Format", r.Format}}, input...),
			Notes:   r.InputNotes,
		},
		Repeat(r.Command, r.Version, r.Seed))
	return p
}

// Repeat returns the section that closes every page.
func Repeat(command, version string, seed uint64) Section {
	return Section{
		Heading: "How to repeat it",
		Command: command,
		Facts:   []Fact{{"Bramble version", version}, {"Seed", strconv.FormatUint(seed, 10)}},
	}
}

func (r *Run) solverFacts(towards typeset.Side) []Fact {
	facts := []Fact{{"Status", r.Status}, {"Method", r.Method}, {"Iterations", whole(r.Iterations)}}
	if len(r.BagSizes) > 0 {
		facts = append(facts, Fact{"Width of the decomposition", whole(len(r.BagSizes) - 2)})
	}
	if finite(r.Value) {
		facts = append(facts, Fact{"Objective value", number(r.Value)})
	}
	if r.proved() {
		facts = append(facts, Fact{"Bound", bound(r.Bound, towards) + ", certified"})
	} else if finite(r.Bound) {
		facts = append(facts, Fact{"Bound", bound(r.Bound, towards) + ", not certified"})
	}
	if r.Likely != nil {
		facts = append(facts, Fact{"Likely bound", bound(r.Likely.Value, towards) + ", " + r.odds()})
	}
	if name := "Relative gap"; finite(r.Gap) {
		if r.GapIsLikely {
			name += " to the likely bound"
		}
		facts = append(facts, Fact{name, fmt.Sprintf("%s, against a tolerance of %s", typeset.Number(r.Gap, 2), typeset.Number(r.Tolerance, 3))})
	}
	return append(facts, Fact{"Time", typeset.Number(r.Seconds, 2) + " s"})
}

func (r *Run) odds() string {
	return fmt.Sprintf("wrong with a probability of at most %g", r.Likely.FailureProbability)
}

// boundHighlight shows the bound, and never as proved unless it is.
func (r *Run) boundHighlight(towards typeset.Side, of string) Highlight {
	limit := "upper bound on "
	if towards == typeset.Down {
		limit = "lower bound on "
	}
	switch {
	case r.proved():
		return Highlight{"Proved", bound(r.Bound, towards), limit + of}
	case r.Likely != nil:
		return Highlight{"Not proved", bound(r.Likely.Value, towards), "likely " + limit + of + ", " + r.odds()}
	case finite(r.Bound):
		return Highlight{"Not proved", bound(r.Bound, towards), "estimated " + limit + of}
	}
	return Highlight{"Not proved", "–", "no bound could be certified"}
}

// gap is the third tile, which says how far the answer may be from the best.
func gap(value, note string) Highlight { return Highlight{"Gap", value, note} }

func noGap(reason string) Highlight { return gap("none", "optimal: "+reason) }

var unknownGap = gap("unknown", "there is no bound to compare with")

func graphFacts(g *graph.Graph) []Fact {
	return []Fact{{"Vertices", whole(g.NumVertices())}, {"Edges", whole(g.NumEdges())}}
}
