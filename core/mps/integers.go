package mps

import (
	"math"
	"slices"
	"strings"
)

// integers are the variables that a relaxation makes continuous.
type integers struct {
	marking bool // between the markers INTORG and INTEND
	kinds   map[int32]integerKind
}

type integerKind struct {
	marked, bounded, semiContinuous bool
}

func (in *integers) update(column int32, change func(*integerKind)) {
	if in.kinds == nil {
		in.kinds = map[int32]integerKind{}
	}
	kind := in.kinds[column]
	change(&kind)
	in.kinds[column] = kind
}

// isMarker takes INTEND for one only after an INTORG, as elsewhere it may be a name.
func (p *parser) isMarker() bool {
	return slices.ContainsFunc(p.words, func(word string) bool {
		return strings.EqualFold(word, "'MARKER'") || strings.EqualFold(word, "'INTORG'") || word == "INTORG" ||
			p.integers.marking && strings.EqualFold(strings.Trim(word, "'"), "INTEND")
	})
}

func (p *parser) readMarker() error {
	has := func(name string) bool {
		return slices.ContainsFunc(p.words, func(word string) bool { return strings.EqualFold(strings.Trim(word, "'"), name) })
	}
	switch {
	case !has("INTORG") && !has("INTEND"):
		return p.lines.Errorf("this marker is neither INTORG nor INTEND, and is not part of a linear program")
	case !p.relax:
		return p.refuseIntegers("this marker declares integer variables")
	}
	p.integers.marking = has("INTORG")
	return nil
}

func (p *parser) refuseIntegers(cause string) error {
	return p.lines.Errorf("%s, and only continuous programs are solved; give --relax to solve the relaxation", cause)
}

// relaxedBounds holds what each bound of an integer variable becomes. BV is from
// 0 to 1.
var relaxedBounds = map[string]string{"BV": "BV", "LI": "LO", "UI": "UP", "SC": "UP", "SI": "UP"}

// finishRelaxation lets a semi-continuous variable be 0, as well as within its
// bounds, and tells what was relaxed.
func (p *parser) finishRelaxation() {
	unbounded := 0
	for column, kind := range p.integers.kinds {
		if bounds := &p.Problem.Scalars[column]; kind.semiContinuous {
			bounds.Lower, bounds.Upper = math.Min(bounds.Lower, 0), math.Max(bounds.Upper, 0)
		}
		if kind.marked && !kind.bounded {
			unbounded++
		}
	}
	if count := len(p.integers.kinds); count > 0 {
		p.notef("this is the continuous relaxation, which bounds the integer program; variables relaxed: %d", count)
	}
	if unbounded > 0 {
		p.notef("an integer variable without bounds is taken to be at least 0, though some solvers also take it to be at most 1; such variables: %d", unbounded)
	}
}
