package literal

import (
	"strings"

	"github.com/bramble-sdp/bramble/internal/text"
)

// Parser parses the weights or values of one file. A lone comma or point is
// taken for the decimal mark, and the sightings let the caller check that the
// file as a whole bears that out.
type Parser struct {
	Mark Decimal
	// The first number with each decimal mark, or better, the first in which
	// that mark cannot be grouping thousands.
	Point, Comma Sighting
	// Semicolons tells that the file is from a place that writes decimal commas.
	Semicolons bool
}

// Sighting is a number that shows a decimal mark.
type Sighting struct {
	Word string
	Line int
	Sure bool
}

func (s *Sighting) record(word string, line int, sure bool) {
	if s.Line == 0 || (sure && !s.Sure) {
		*s = Sighting{word, line, sure}
	}
}

// Parse returns a finite number, and remembers its decimal mark.
func (p *Parser) Parse(word string, line int) (float64, bool) {
	if value, ok := text.Number(word); ok {
		switch {
		case p.Point.Sure || !strings.Contains(word, "."):
			return value, true
		case p.Mark != DecimalComma:
			p.Point.record(word, line, !mayBeGrouped(word, '.'))
			return value, true
		}
	}
	word = strings.TrimSpace(word)
	mark := p.Mark
	if mark == DecimalAuto {
		mark = likelyMark(word)
	}
	value, ok := withMark(word, mark)
	switch {
	case !ok:
	case mark == DecimalComma && strings.ContainsAny(word, ",."):
		p.Comma.record(word, line, !mayBeGrouped(word, ','))
	case mark == DecimalPoint && strings.ContainsAny(word, ",."):
		p.Point.record(word, line, !mayBeGrouped(word, '.'))
	}
	return value, ok
}

// likelyMark is the last of the marks in a number, unless that one repeats.
func likelyMark(word string) Decimal {
	last := strings.LastIndexAny(word, ".,")
	if last >= 0 && (word[last] == ',') == (strings.Count(word, word[last:last+1]) == 1) {
		return DecimalComma
	}
	return DecimalPoint
}

// mayBeGrouped reports whether word is like 1,234: a whole number if its one
// mark groups thousands.
func mayBeGrouped(word string, mark byte) bool {
	whole, rest, _ := strings.Cut(strings.TrimLeft(word, "+-−"), string(mark))
	_, digits := text.Count(rest)
	return digits && len(rest) == 3 && isLeadingGroup(whole)
}

func isLeadingGroup(digits string) bool {
	n, ok := PlainNumber(digits)
	return ok && 0 < n && n < 1000
}

// withMark parses a number whose thousands may be grouped by the other mark,
// by spaces or by apostrophes.
func withMark(word string, mark Decimal) (float64, bool) {
	const longest = 128
	if len(word) > longest {
		return 0, false
	}
	decimal, grouping := ".", ","
	if mark == DecimalComma {
		decimal, grouping = ",", "."
	}
	whole, fraction, hasFraction := strings.Cut(word, decimal)
	for _, separator := range [...]string{grouping, " ", NoBreakSpace, "\u202f", "'", "’"} {
		lead, rest, grouped := strings.Cut(whole, separator)
		if !grouped {
			continue
		}
		for group := range strings.SplitSeq(rest, separator) {
			if _, digits := text.Count(group); !digits || len(group) != 3 || !isLeadingGroup(strings.TrimLeft(lead, "+-−")) {
				return 0, false
			}
		}
		whole = strings.ReplaceAll(whole, separator, "")
	}
	if hasFraction {
		whole += "." + fraction
	}
	return text.Number(whole)
}

// plainDigits is the length of a number that surely fits an int32.
const plainDigits = 9

// PlainNumber parses a number of at most plainDigits as strconv writes it:
// 007 is a label of its own, not 7.
func PlainNumber(s string) (number int, ok bool) {
	if len(s) > plainDigits || (len(s) > 1 && s[0] == '0') {
		return 0, false
	}
	return text.Count(s)
}

// NoBreakSpace comes with text that is pasted from a web page.
const NoBreakSpace = "\u00a0"
