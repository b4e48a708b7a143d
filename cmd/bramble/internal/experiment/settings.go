package experiment

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/internal/text"
)

// The experiments that take settings of their own.
const (
	Scaling   = "scaling"
	Published = "published"
	WorstCase = "worst-case"
)

// Problem is what a run solves, in an experiment that has a choice.
type Problem string

// The problems of "scaling": the MaxCut relaxation of a band, and a linear program
// whose rows form one.
const (
	SDP Problem = "sdp"
	LP  Problem = "lp"
)

// The problems of "published".
const (
	MaxCut         Problem = "maxcut"
	Clique         Problem = "clique"
	IndependentSet Problem = "independent-set"
)

// Problems lists those that an experiment can be asked for.
func Problems(experiment string) []string {
	switch experiment {
	case Scaling:
		return []string{string(SDP), string(LP)}
	case Published:
		return []string{string(MaxCut), string(Clique), string(IndependentSet)}
	}
	return nil
}

// checkOwnSettings says what is wrong with the settings that only some experiments take.
func (p *Plan) checkOwnSettings() error {
	choices := Problems(p.Name)
	for _, problem := range p.Problems {
		if choices == nil {
			return fmt.Errorf("only scaling and published have a choice of problem, and %s does not", p.Name)
		} else if !slices.Contains(choices, string(problem)) {
			return fmt.Errorf("unknown problem %s; %s takes %s", text.Quote(string(problem)), p.Name, strings.Join(choices, ", "))
		}
	}
	switch {
	case p.Name == Published && len(p.Files) == 0:
		return errors.New("published needs files: name some Gset, Biq Mac or DIMACS graphs, or a table with --reference that lists them")
	case p.Name != Published && p.Reference != (File{}):
		return fmt.Errorf("only published takes a table of values, and %s does not", p.Name)
	case p.Name == WorstCase && len(p.Files) > 0:
		return errors.New("worst-case makes its own graphs; for files, use rounding or published")
	case p.Name != Scaling && len(p.Widths) > 0:
		return fmt.Errorf("only scaling takes widths, and %s does not", p.Name)
	case p.Name == Scaling && len(p.Problems) > 0 && len(p.Files) > 0:
		return errors.New("problems and widths apply to generated inputs, and not to files")
	case len(p.Widths) == 1:
		return errors.New("an exponent needs at least two widths")
	case slices.ContainsFunc(p.Widths, func(w int) bool { return w < 1 || w > widestBand }):
		return fmt.Errorf("each width must be from 1 to %d", widestBand)
	case slices.Contains(p.Problems, LP) && (slices.Contains(p.Methods, core.LowRank) || slices.Contains(p.Methods, core.ADMM)):
		return errors.New("a linear program is for the methods ipm and robust, and not for lowrank or admm")
	}
	return nil
}
