// Package experiment runs batches of solves, and turns them into a table,
// figures and a page.
//
// A [Plan] fixes a list of runs. Each finished run is one file in the batch's
// folder, written in one step, and everything else is derived from those
// files. So a batch can be killed at any moment and resumed, and any number of
// processes can share it, without a lock.
package experiment

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/internal/text"
)

// Plan holds everything that decides the results of a batch. A zero Size,
// Repeats or Trials means the experiment's default.
type Plan struct {
	Name string `json:"name"`
	Seed uint64 `json:"seed"`
	// Size is the number of vertices of a generated graph, the side of a
	// generated matrix, or the largest number of vertices in "scaling".
	Size int `json:"size"`
	// Repeats is the number of seeds for each case.
	Repeats int `json:"repeats"`
	Trials  int `json:"trials"`
	// Methods are those that "scaling" compares. The others take only one.
	Methods []core.Method `json:"methods"`
	// Tolerance is that of each solve; zero is the solver's default.
	Tolerance float64 `json:"tolerance"`
	// TimeLimit applies to each run; zero means none.
	TimeLimit time.Duration `json:"time_limit_ns"`
	// Files, if there are any, take the place of the generated inputs.
	Files []File `json:"files"`
	// Reading records the options with which the files are read.
	Reading string `json:"reading"`

	// The rest must be left out when empty, or the digests of stored batches
	// would no longer match.

	// Problems give "scaling" its long sweeps, and Widths are those that they try.
	// For "published" they take the place of the one that suits each file.
	Problems []Problem `json:"problems,omitempty"`
	Widths   []int     `json:"widths,omitempty"`
	// Reference is the table of values for "published".
	Reference File `json:"reference,omitzero"`
}

// Limits that turn a mistyped number into an error.
const (
	smallestSize, largestSize = 12, 100_000_000
	mostRepeats               = 1000
)

// catalogue lists the experiments in the order of the manual.
func catalogue() []experiment {
	return []experiment{roundingStudy(), kCutStudy(), thetaStudy(), completionStudy(), scalingStudy(), publishedStudy(), worstCaseStudy()}
}

// Names returns the names of the experiments.
func Names() []string {
	var names []string
	for _, e := range catalogue() {
		names = append(names, e.defaults().Name)
	}
	return names
}

func find(name string) (experiment, error) {
	i := slices.Index(Names(), name)
	if i < 0 {
		return nil, fmt.Errorf("unknown experiment %s; use one of %s", text.Quote(name), strings.Join(Names(), ", "))
	}
	return catalogue()[i], nil
}

// Resolved returns the plan with its defaults filled in, or says what is wrong with it.
func (p Plan) Resolved() (Plan, error) {
	e, err := find(p.Name)
	if err != nil {
		return p, err
	}
	usual := e.defaults()
	if len(p.Files) > 0 {
		if p.Size != 0 {
			return p, fmt.Errorf("a size applies to generated inputs, and not to files")
		}
		usual.Size, usual.Repeats, usual.Methods = 0, 1, []core.Method{core.Auto}
	}
	p.Files = append([]File{}, p.Files...) // nil would be stored, and digested, differently
	p.Size, p.Repeats, p.Trials = cmp.Or(p.Size, usual.Size), cmp.Or(p.Repeats, usual.Repeats), cmp.Or(p.Trials, usual.Trials)
	p.Tolerance = cmp.Or(p.Tolerance, usual.Tolerance, core.DefaultTolerance)
	if len(p.Methods) == 0 {
		p.Methods = usual.Methods
	}
	p.Methods = slices.Compact(slices.Sorted(slices.Values(p.Methods)))
	if p.Name == Scaling && len(p.Widths) > 0 && len(p.Problems) == 0 {
		p.Problems = []Problem{SDP}
	}
	p.Problems, p.Widths = slices.Compact(slices.Sorted(slices.Values(p.Problems))), slices.Compact(slices.Sorted(slices.Values(p.Widths)))
	if err := p.checkOwnSettings(); err != nil {
		return p, err
	}
	switch {
	case len(p.Files) == 0 && (p.Size < smallestSize || p.Size > largestSize):
		return p, fmt.Errorf("the size must be from %d to %d, not %d", smallestSize, largestSize, p.Size)
	case p.Repeats < 1 || p.Repeats > mostRepeats:
		return p, fmt.Errorf("the number of repeats must be from 1 to %d, not %d", mostRepeats, p.Repeats)
	case usual.Trials > 0 && p.Trials < 2:
		return p, fmt.Errorf("a sampling error needs at least 2 trials, not %d", p.Trials)
	case !(p.Tolerance > 0 && p.Tolerance < 1):
		return p, fmt.Errorf("the tolerance must lie between 0 and 1, not %v", p.Tolerance)
	case p.TimeLimit < 0:
		return p, fmt.Errorf("the time limit must be positive, not %v", p.TimeLimit)
	case len(p.Methods) > 1 && p.Name != Scaling:
		return p, fmt.Errorf("only scaling compares methods; give %s one", p.Name)
	}
	return p, nil
}

// seeds returns a seed for each repeat. Plans with different seeds share none.
func (p *Plan) seeds() []uint64 {
	seeds := make([]uint64, p.Repeats)
	for i := range seeds {
		seeds[i] = p.Seed*mostRepeats + uint64(i)
	}
	return seeds
}

// inputs returns the names of the files, or else those of the generated inputs.
func (p *Plan) inputs(generated ...string) []string {
	if len(p.Files) == 0 {
		return generated
	}
	var names []string
	for _, f := range p.Files {
		names = append(names, f.inputs()...)
	}
	return names
}

func (p *Plan) fileNames() string {
	var names []string
	for _, f := range p.Files {
		names = append(names, f.Name)
	}
	return cmp.Or(strings.Join(names, " "), "none")
}

// difference names the first setting in which the plans differ, or is empty.
func (p *Plan) difference(q *Plan) string {
	for _, s := range [][3]string{
		{"experiment", p.Name, q.Name},
		{"files", p.fileNames(), q.fileNames()},
		{"seed", fmt.Sprint(p.Seed), fmt.Sprint(q.Seed)},
		{"size", fmt.Sprint(p.Size), fmt.Sprint(q.Size)},
		{"repeats", fmt.Sprint(p.Repeats), fmt.Sprint(q.Repeats)},
		{"trials", fmt.Sprint(p.Trials), fmt.Sprint(q.Trials)},
		{"methods", fmt.Sprint(p.Methods), fmt.Sprint(q.Methods)},
		{"tolerance", fmt.Sprint(p.Tolerance), fmt.Sprint(q.Tolerance)},
		{"time limit", p.TimeLimit.String(), q.TimeLimit.String()},
		{"reading options", p.Reading, q.Reading},
		{"problems", fmt.Sprint(p.Problems), fmt.Sprint(q.Problems)},
		{"widths", fmt.Sprint(p.Widths), fmt.Sprint(q.Widths)},
		{"the table", cmp.Or(p.Reference.Name, "none"), cmp.Or(q.Reference.Name, "none")},
	} {
		if s[1] != s[2] {
			return fmt.Sprintf("%s %s, not %s", s[0], text.Quote(s[1]), text.Quote(s[2]))
		}
	}
	if !slices.Equal(p.Files, q.Files) {
		return "files of the same names but other contents"
	}
	if p.Reference != q.Reference {
		return "a table of the same name but other contents"
	}
	return ""
}
