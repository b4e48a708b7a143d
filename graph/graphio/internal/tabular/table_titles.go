package tabular

import (
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
)

// layout is the top of a table, without its titles.
type layout struct {
	*delimited.Sheet
	titles []codec.Row
	first  codec.Row
	below  []codec.Row
	corner corner
}

func layoutOf(s *delimited.Sheet) *layout {
	t, rows := &layout{Sheet: s}, s.Top
	width := len(rows[len(rows)/2].Cells)
	levels := false
	for len(rows) > 1 && len(t.titles) < codec.MaxTitles {
		if isUpperLevel(rows) {
			levels = true
		} else if !t.isTitle(rows[0], rows[1:], width) {
			break
		}
		t.titles, rows = append(t.titles, rows[0]), rows[1:]
	}
	t.first, t.below = rows[0], rows[1:]
	if len(t.below) > 1 && t.Opts.Header != codec.No && namesIndex(t.below[0], t.below[1:], levels) {
		t.below, levels = t.below[1:], true
	}
	switch name := t.first.Cells[0]; {
	case t.lacksCorner():
		t.corner = lackingCorner
	case levels || isCorner(name):
		t.corner = indexCorner
	case name == "":
		t.corner = emptyCorner
	case isEntity(name):
		t.corner = entityCorner
	case literal.IsWord(name):
		t.corner = wordCorner
	}
	return t
}

// isUpperLevel recognises ",rating,rating", which pandas writes above the
// names of the columns of a pivot table. A workbook has the word only once.
func isUpperLevel(rows []codec.Row) bool {
	cells := rows[0].Filled()
	return len(rows) > 2 && len(rows[0].Cells) > 2 && cells[0] == "" && literal.IsWord(cells[1]) && distinct(cells) == 2 &&
		len(rows[1].Filled()) == len(rows[0].Cells) && (rows[1].Cells[0] == "" || len(rows[2].Filled()) == 1)
}

// namesIndex recognises the row under the header in which pandas puts only the
// name of the row labels.
func namesIndex(r codec.Row, below []codec.Row, levels bool) bool {
	if len(r.Filled()) != 1 || !literal.IsWord(r.Cells[0]) {
		return false
	}
	return levels || (len(r.Cells) == 1 && len(below[0].Cells) > 2) || (len(below) > 1 && literal.All(delimited.ColumnOf(below, 0), isInteger))
}

// lacksCorner reports whether the rows have one cell more than the first, and
// not just a stray delimiter at their end.
func (t *layout) lacksCorner() bool {
	longer := func(r codec.Row) bool { return len(r.Filled()) > len(t.first.Filled()) }
	return len(t.below) > 0 && len(t.first.Cells) == len(t.below[0].Cells)-1 && (slices.ContainsFunc(t.below, longer) || startWithLabels(t.below))
}

// isTitle reports whether a row above the others is neither data nor a header.
func (t *layout) isTitle(r codec.Row, below []codec.Row, width int) bool {
	cells := r.Filled()
	switch {
	case !literal.IsWord(cells[0]) || width == 1:
		return false
	case len(r.Cells) == width-1 && len(cells) > 1:
		// R and pandas leave the corner out of a header.
		return !startWithLabels(below) && !t.startWithNumberedLabels(r, below) && t.Opts.RowLabels != codec.Yes
	case len(r.Cells) != width:
		return len(cells) == 1 || !startWithLabels(below) || slices.ContainsFunc(cells[1:], literal.IsWord)
	}
	// A label with empty cells after it is a row, where rows have labels.
	next := below[0]
	if len(cells) > 1 {
		return false
	}
	if !literal.IsWord(next.Cells[0]) || slices.ContainsFunc(next.Cells[1:], literal.IsWord) || isCorner(next.Cells[0]) || isEntity(next.Cells[0]) {
		return true
	}
	return len(next.Filled()) == 1 && len(below) > 1 && t.isTitle(next, below[1:], width)
}

// startWithNumberedLabels reports whether numbers in the first column are
// labels, going by themselves or by how the short row above them is written.
func (t *layout) startWithNumberedLabels(above codec.Row, below []codec.Row) bool {
	if len(below) > 1 && len(below[0].Cells) == 1 {
		below = below[1:]
	}
	side := t.signsOfSide(below)
	bits := side.total() + bitsIf(t.setApart(above, below[0]), 2*likely)
	if literal.All(above.Cells, literal.IsWord) {
		bits += 3 + bitsIf(t.Delimiter != codec.DelimiterSpace, likely)
	}
	return delimited.IsCounter(below, 0) || bits >= likely
}

// setApart reports whether a short first row is written as a header is: with
// the labels under it in quotes, or indented over them.
func (t *layout) setApart(first, next codec.Row) bool {
	above, under := t.LineText(first.Line), t.LineText(next.Line)
	return (strings.HasPrefix(under, `"`) && !strings.HasSuffix(under, `"`)) || (strings.HasPrefix(above, " ") && !strings.HasPrefix(under, " "))
}

// startWithLabels reports whether the first column is text throughout.
func startWithLabels(rows []codec.Row) bool {
	return len(rows) > 0 && literal.All(rows, func(r codec.Row) bool { return r.Cells[0] != "" }) && slices.ContainsFunc(delimited.ColumnOf(delimited.Body(rows), 0), literal.IsWord) &&
		!slices.ContainsFunc(delimited.ColumnOf(rows, 0), literal.IsNumber)
}
