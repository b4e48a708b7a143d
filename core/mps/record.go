package mps

import (
	"math"
	"strings"

	"github.com/bramble-sdp/bramble/internal/text"
)

// record is the six fields of a line of data, any of which may be empty.
type record struct {
	kind, owner string // the owner is a row, a column or a set
	pairs       [2]pair
}

type pair struct{ name, value string }

// fixedFields holds where each field of the fixed format starts and ends.
var fixedFields = [6][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}

func (p *parser) record(line string) (record, error) {
	var fields [6]string
	var ok bool
	if p.Fixed {
		if fields, ok = p.cutFixed(line); !ok {
			return record{}, p.lines.Errorf("the line strays from the columns of the fixed format, which names with spaces need")
		}
	} else {
		fields, ok = p.cutFree()
	}
	r := record{fields[0], fields[1], [2]pair{{fields[2], fields[3]}, {fields[4], fields[5]}}}
	first, second := r.pairs[0], r.pairs[1]
	var shape string
	switch p.section {
	case rows:
		shape, ok = "a type and a name", ok && r.owner != "" && first == pair{} && second == pair{}
	case bounds:
		shape, ok = "a type, a set, a variable and a value", ok && first.name != "" && second == pair{}
	default:
		shape = "a name, and then one or two rows, each with a value"
		ok = ok && r.kind == "" && first.name != "" && first.value != "" && (second.name == "") == (second.value == "")
	}
	if !ok {
		return r, p.lines.Errorf("%s is neither a section nor a line of this one, which should hold %s", text.Quote(strings.TrimSpace(line)), shape)
	}
	return r, nil
}

// cutFixed fails if anything lies between the fields. A dollar sign at the
// start of either of the last two names begins a comment.
func (p *parser) cutFixed(line string) (fields [6]string, ok bool) {
	part := func(from, to int) string { return strings.Trim(line[min(from, len(line)):min(to, len(line))], " ") }
	done := 0
	for k, field := range fixedFields {
		if part(done, field[0]) != "" {
			return fields, false
		}
		if (k == 2 || k == 4) && p.startsComment(part(field[0], field[1])) {
			return fields, true
		}
		fields[k], done = part(field[0], field[1]), field[1]
	}
	return fields, part(done, len(line)) == "" && !strings.Contains(line, "\t")
}

// startsComment reports whether what stands in place of a name begins a comment.
// A row or a variable may be called $name, and then it does not.
func (p *parser) startsComment(name string) bool {
	if !strings.HasPrefix(name, "$") {
		return false
	}
	_, isRow := p.rowByName[name]
	return name == "$" || (!isRow && !p.isColumn(name))
}

// cutFree deals the words out to the fields. The name of a set may be missing.
func (p *parser) cutFree() (fields [6]string, ok bool) {
	words := p.words
	for k, word := range words {
		// The first two words may introduce a name, and a bound's set is the second.
		if (k > 1 || (k > 0 && word == "$")) && p.startsComment(word) {
			words = words[:k]
			break
		}
	}
	rest := fields[1:]
	switch p.section {
	case rows:
		rest = fields[:]
	case sides, ranges:
		rest = fields[2-len(words)%2:]
	case bounds:
		fields[0], words = words[0], words[1:]
		if len(words) == 1 || len(words) == 2 && (takesValue(fields[0]) || !p.isColumn(words[1])) {
			rest = fields[2:]
		}
	}
	ok = copy(rest, words) == len(words)
	return fields, ok
}

func (p *parser) isColumn(name string) bool {
	_, ok := p.columnByName[name]
	return ok
}

// infinity is the size from which a bound stands for none, as in other solvers.
const infinity = 1e20

// limit parses one end of a range.
func (p *parser) limit(word string) (float64, error) {
	value, ok := text.Number(word)
	if !ok {
		if name := strings.ToLower(strings.TrimLeft(word, "+-")); name != "inf" && name != "infinity" {
			return 0, p.lines.Errorf("%s is not a number", text.Quote(word))
		}
		if value = infinity; word[0] == '-' {
			value = -infinity
		}
	}
	if math.Abs(value) >= infinity {
		value *= math.Inf(1)
	}
	return value, nil
}
