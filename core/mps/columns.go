package mps

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/internal/text"
)

type coefficient struct {
	row, column, line int32
	value             float64
}

func (p *parser) readColumn(r record) error {
	// In the fixed format an empty name continues the last column.
	column := int32(len(p.Variables) - 1)
	if r.owner == "" && column < 0 {
		return p.lines.Errorf("the variable has no name")
	}
	if r.owner != "" && (column < 0 || r.owner != p.Variables[column]) {
		var known bool
		if column, known = p.columnByName[r.owner]; !known {
			column = int32(len(p.Variables))
			p.columnByName[r.owner] = column
			p.Variables, p.lowerGiven = append(p.Variables, strings.Clone(r.owner)), append(p.lowerGiven, false)
			p.Problem.Scalars = append(p.Problem.Scalars, core.AtLeast(0))
			if p.integers.marking {
				p.integers.update(column, func(k *integerKind) { k.marked = true })
			}
		}
	}
	return p.eachPair(r, func(row int32, word string) error {
		value, ok := text.Number(word)
		if !ok {
			return p.lines.Errorf("the coefficient %s is not a finite number", text.Quote(word))
		}
		p.coefficients = append(p.coefficients, coefficient{row, column, int32(p.lines.Line()), value})
		return nil
	})
}

func takesValue(kind string) bool {
	return slices.Contains([]string{"LO", "UP", "FX", "LI", "UI"}, strings.ToUpper(kind))
}

func (p *parser) readBound(r record) error {
	kind, name := strings.ToUpper(r.kind), r.pairs[0].name
	relaxed, integer := relaxedBounds[kind]
	if integer && !p.relax {
		return p.refuseIntegers("the bound " + kind + " declares an integer or semi-continuous variable")
	}
	if !p.inUse(r.owner) {
		return nil
	}
	column, ok := p.columnByName[name]
	if !ok {
		return p.lines.Errorf("the variable %s does not appear under COLUMNS", text.Quote(name))
	}
	semiContinuous := kind == "SC" || kind == "SI"
	if _, known := p.integers.kinds[column]; known || integer {
		p.integers.update(column, func(k *integerKind) { k.bounded, k.semiContinuous = true, k.semiContinuous || semiContinuous })
	}
	if kind = cmp.Or(relaxed, kind); semiContinuous && r.pairs[0].value == "" {
		kind = "PL"
	}
	var value float64
	if takesValue(kind) {
		var err error
		if value, err = p.limit(r.pairs[0].value); err != nil {
			return err
		}
	}
	bounds := &p.Problem.Scalars[column]
	switch kind {
	case "LO":
		bounds.Lower = value
	case "UP":
		if bounds.Upper = value; value < 0 && !p.lowerGiven[column] {
			bounds.Lower = math.Inf(-1)
		}
	case "FX":
		*bounds = core.Equal(value)
	case "BV":
		*bounds = core.Range{Lower: 0, Upper: 1}
	case "FR":
		*bounds = core.Free()
	case "MI":
		bounds.Lower = math.Inf(-1)
	case "PL":
		bounds.Upper = math.Inf(1)
	default:
		return p.lines.Errorf("the bound's type is %s, and should be LO, UP, FX, FR, MI or PL", text.Quote(r.kind))
	}
	p.lowerGiven[column] = p.lowerGiven[column] || kind != "UP" && kind != "PL"
	if !holdsNumbers(*bounds) {
		return p.lines.Errorf("this bound leaves the variable %s no finite value", text.Quote(name))
	}
	return nil
}
