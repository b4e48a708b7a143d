package mps

import (
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/internal/frontal"
	"github.com/bramble-sdp/bramble/internal/text"
)

// finish gathers the coefficients by row.
func (p *parser) finish() error {
	if p.objective < 0 && p.objectiveName != "" {
		return p.source.Errorf(0, "OBJNAME names %s, which is not a row of type N", text.Quote(p.objectiveName))
	}
	start, order := frontal.Group(len(p.rows), len(p.coefficients), func(c int) int32 { return p.coefficients[c].row })
	terms, latest := make([]core.Term, len(order)), make([]*coefficient, len(p.Variables))
	for at, index := range order {
		c := &p.coefficients[index]
		if other := latest[c.column]; other != nil && other.row == c.row {
			return p.source.Errorf(int(c.line), "the variable %s was given a coefficient in the row %s on line %d already",
				text.Quote(p.Variables[c.column]), text.Quote(p.rows[c.row].name), other.line)
		}
		terms[at], latest[c.column] = core.Term{Scalar: int(c.column), Value: c.value}, c
	}
	for r, row := range p.rows {
		form := core.Form{Terms: terms[start[r]:start[r+1]:start[r+1]]}
		if r == int(p.objective) {
			p.Problem.Objective, p.Problem.Offset = form, 0-row.side.value
		} else if row.kind != 'N' {
			p.Problem.Constraints = append(p.Problem.Constraints, core.Constraint{Form: form, Range: row.bounds()})
			p.Constraints = append(p.Constraints, strings.Clone(row.name))
		}
	}
	p.finishRelaxation()
	p.noteGuesses()
	return nil
}

func (p *parser) noteGuesses() {
	if p.senseLine > 0 {
		p.notef("the objective is maximised, as the comment on line %d says", p.senseLine)
	}
	if p.objective < 0 {
		p.notef("there is no row of type N, so the objective is zero")
	} else if spare := len(p.rows) - len(p.Constraints) - 1; spare > 0 {
		p.notef("the objective is the row %s; other rows of type N, which bind nothing: %d", text.Quote(p.rows[p.objective].name), spare)
	}
	if offset := p.Problem.Offset; offset != 0 {
		p.notef("the objective's right-hand side is read as minus its constant, which is then %v", offset)
	}
	for _, s := range [...]section{sides, ranges, bounds} {
		if count := p.ignored[s]; count > 0 {
			p.notef("only the first set of a section is used, here %s; lines of other sets: %d", text.Quote(p.sets[s]), count)
		}
	}
	if j := slices.IndexFunc(p.Problem.Scalars, func(r core.Range) bool { return r.Lower > r.Upper }); j >= 0 {
		p.notef("the lower bound of the variable %s is above its upper bound", text.Quote(p.Variables[j]))
	}
	freed := 0
	for j, bounds := range p.Problem.Scalars {
		if bounds.Lower < 0 && !p.lowerGiven[j] {
			freed++
		}
	}
	if freed > 0 {
		p.notef("a variable with a negative upper bound and no lower bound is taken to be unbounded below; such variables: %d", freed)
	}
}
