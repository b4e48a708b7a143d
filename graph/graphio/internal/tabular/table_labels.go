package tabular

import (
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
)

// frame is what surrounds the numbers of a table.
type frame struct {
	delimited.Preamble      // names, if any, has a cell for each column, that of the labels too
	labelled           bool // the first column names the rows
}

// cornerNames are what a header calls a column of row labels.
const cornerNames = delimited.IndexNames + " row rows name names label user userid"

// findFrame tells titles, column names and row labels from the numbers.
func (t *table) findFrame() error {
	rows := t.Top
	width := len(rows[len(rows)/2].Cells)
	for len(rows) > 1 && len(t.Titles) < codec.MaxTitles && t.isTitle(rows[0], rows[1:], width) {
		t.Titles, rows = append(t.Titles, rows[0]), rows[1:]
	}
	header, err := t.hasHeader(rows[0], rows[1:])
	if err != nil {
		return err
	}
	if t.Data = rows; header {
		if t.Names, t.Data = rows[0], rows[1:]; len(t.Data) == 0 {
			return t.Errorf(t.Names.Line, "no rows of numbers follow the header %s", t.Names.Quoted())
		}
		if t.namesLackCorner() {
			t.Names.Cells = append([]string{""}, t.Names.Cells...)
		}
	}
	t.labelled = t.hasRowLabels()
	return nil
}

// namesLackCorner reports whether the rows have one cell more than the header,
// and not just a stray delimiter at their end.
func (t *table) namesLackCorner() bool {
	return len(t.Names.Cells) == len(t.Data[0].Cells)-1 && (len(t.Data[0].Filled()) > len(t.Names.Filled()) || startWithLabels(t.Data))
}

// startWithLabels reports whether the first column is text throughout.
func startWithLabels(rows []codec.Row) bool {
	return len(rows) > 0 && literal.All(rows, func(r codec.Row) bool { return r.Cells[0] != "" }) && slices.ContainsFunc(delimited.ColumnOf(delimited.Body(rows), 0), literal.IsWord) &&
		!slices.ContainsFunc(delimited.ColumnOf(rows, 0), literal.IsNumber)
}

// isTitle reports whether a row above the others is neither data nor a header.
func (t *table) isTitle(r codec.Row, below []codec.Row, width int) bool {
	cells := r.Filled()
	switch {
	case !literal.IsWord(cells[0]) || width == 1:
		return false
	case len(r.Cells) == width-1 && len(cells) > 1:
		// R leaves the corner out of a header.
		return !startWithLabels(below) && !delimited.IsCounter(below, 0) && t.Opts.RowLabels != codec.Yes
	case len(r.Cells) != width:
		return len(cells) == 1 || !startWithLabels(below) || slices.ContainsFunc(cells[1:], literal.IsWord)
	}
	// A label with empty cells after it is a row, where rows have labels.
	next := below[0]
	if len(cells) > 1 {
		return false
	}
	if !literal.IsWord(next.Cells[0]) || slices.ContainsFunc(next.Cells[1:], literal.IsWord) {
		return true
	}
	return len(next.Filled()) == 1 && len(below) > 1 && t.isTitle(next, below[1:], width)
}

// hasHeader reports whether the first row names the columns. Words do; numbers
// do only with a sign from the corner or the row labels.
func (t *table) hasHeader(first codec.Row, below []codec.Row) (bool, error) {
	if t.Opts.Header != codec.Detect || len(below) == 0 {
		return t.Opts.Header == codec.Yes, nil
	}
	cells := first.Filled()
	corner, rest := cells[0], cells[1:]
	labels := t.Opts.RowLabels == codec.Yes || startWithLabels(below)
	words := 0
	for _, cell := range rest {
		if literal.IsWord(cell) {
			words++
		}
	}
	switch {
	case len(rest) == 0:
		return literal.IsWord(corner) && !labels, nil
	case 2*words > len(rest) || (words > 0 && words == len(rest)-1 && literal.IsWord(corner) && !labels):
		// A number in the corner makes the words faulty values.
		return !literal.IsNumber(corner), nil
	case len(first.Cells) == len(below[0].Cells)-1:
		return labels, nil
	case labels && (corner == "" || isCorner(corner)):
		return true, nil
	case literal.IsWord(corner) && literal.IsRun(rest) && (!labels || literal.IsYear(rest[0])):
		t.Notef("line %d, %s, was read as the names of the columns; if it is data, give --header no", first.Line, first.Quoted())
		return true, nil
	case corner == "" && t.Opts.RowLabels != codec.No:
		return t.hasNumbersForNames(first, below)
	case corner == "0" && len(cells) > 2 && literal.CountsFrom(0, cells) && slices.ContainsFunc(below, hasFraction):
		return false, t.Errorf(first.Line, "%s may be a row of values or the names of the columns; give --header yes or --header no", first.Quoted())
	case (labels && len(rest) > 2 && literal.IsRun(rest)) || (len(cells) > 3 && literal.IsRun(cells)):
		t.Notef("line %d, %s, was read as data; if it names the columns, give --header yes", first.Line, first.Quoted())
	}
	return false, nil
}

// hasNumbersForNames decides a table with an empty corner and numbers along
// its top and side: a missing value, or the index that pandas writes?
func (t *table) hasNumbersForNames(first codec.Row, below []codec.Row) (bool, error) {
	top, side := first.Filled()[1:], delimited.ColumnOf(below, 0)
	ascends := func(cells []string) bool {
		numbers := literal.Counts(cells)
		return len(numbers) > 1 && slices.IsSorted(numbers) && len(slices.Compact(numbers)) == len(cells)
	}
	const guess = "line %d and column 1 were read as %s; if they are %s, give --header %s"
	switch {
	case !ascends(top) || !ascends(side):
		return false, nil
	case literal.CountsFrom(0, top) && literal.CountsFrom(0, side):
		t.Notef(guess, first.Line, "labels", "data", "no")
		return true, nil
	case (literal.IsRun(top) && literal.IsYear(top[0])) || (len(top) > 2 && (top[0] == "0" || top[0] == "1") && (side[0] == "0" || side[0] == "1") && literal.IsRun(top) && literal.IsRun(side)):
		return false, t.Errorf(first.Line, "the first row and column may be labels or values; give --header yes or --header no")
	}
	t.Notef(guess, first.Line, "data", "labels", "yes")
	return false, nil
}

func (t *table) hasRowLabels() bool {
	if t.Opts.RowLabels != codec.Detect {
		return t.Opts.RowLabels == codec.Yes
	}
	if startWithLabels(t.Data) {
		return true
	}
	if t.Names.Cells == nil || len(t.Names.Filled()) < 2 {
		return false
	}
	corner := t.Names.Cells[0]
	if corner == "" || isCorner(corner) || (literal.IsWord(corner) && literal.IsRun(t.Names.Filled()[1:])) {
		return true
	}
	if side := delimited.ColumnOf(t.Data, 0); len(side) > 2 && literal.IsRun(side) {
		t.Notef("the column %s was read as data; if it names the rows, give --row-labels yes", codec.Row{Cells: []string{corner}}.Quoted())
	}
	return false
}

func isCorner(name string) bool {
	words := delimited.WordsOf(name)
	return len(words) > 0 && (words[0] == "unnamed" || words[len(words)-1] == "id" || literal.IsAmong(strings.Join(words, ""), cornerNames))
}

func hasFraction(r codec.Row) bool {
	return slices.ContainsFunc(r.Cells, func(cell string) bool { return literal.IsNumber(cell) && strings.ContainsAny(cell, ".,") })
}
