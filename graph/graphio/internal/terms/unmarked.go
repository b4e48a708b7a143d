package terms

import (
	"slices"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/numbered"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/tabular"
	"github.com/bramble-sdp/bramble/internal/text"
)

// Detect returns the format of a text that has no mark, with a note if that is a
// guess. As a table must be square, only three rows of three leave a doubt.
func Detect(s *codec.Source, r *Remarks) (format codec.Name, note string, err error) {
	list, table := tabular.Triplets.Name, tabular.Table.Name
	switch {
	case s.Opts.Columns != nil || s.Opts.Weight != "":
		return list, "", nil
	case s.Opts.RowLabels != codec.Detect:
		return table, "", nil
	case s.Opts.Hint == numbered.MatrixMarket.Name:
		return s.Opts.Hint, "", nil
	case s.Opts.Header != codec.Yes && hasCounts(s):
		return biqMacName, "", nil
	}
	sheet, err := delimited.Open(s)
	if err != nil {
		return "", "", err
	}
	rows := sheet.Top
	width, corner := 0, rows[0].Cell(0)
	for _, row := range rows {
		width = max(width, len(row.Filled()))
	}
	if middle := rows[len(rows)/2]; len(rows) > width+1 && len(middle.Filled()) == 3 {
		width = 3 // so that the reader of lists names the row that is too long
	}
	switch {
	case len(rows) > len(rows[0].Cells)+1 && len(rows[0].Cells) <= widestList && namesEnds(rows[0]): // and too long for a table
		return list, "", nil
	case width == 4 && len(rows) > 5 && delimited.IsCounter(rows[1:], 0):
		return list, "", nil // after the index of a data frame
	case width != 3 || corner == "" || isLabelledSquare(rows):
		return table, "", nil
	case r.line > 0:
		return list, "", nil
	}
	if len(rows) == 4 && !slices.ContainsFunc(rows[0].Cells, literal.IsNumber) {
		if namesEnds(rows[0]) {
			return list, "", nil
		}
		rows = rows[1:]
	}
	if len(rows) != 3 || slices.ContainsFunc(rows, func(r codec.Row) bool { return slices.ContainsFunc(r.Cells, literal.IsWord) }) {
		return list, "", nil
	}
	return settleThree(s, rows)
}

// widestList is the most columns of a list that is told by their names.
const widestList = 8

func namesEnds(header codec.Row) bool {
	first, second, _ := delimited.HeaderOf(header.Filled()).Ends()
	return first != nil && second != nil
}

// hasCounts reports a first line "n m" over rows of three, after any count of problems.
func hasCounts(s *codec.Source) bool {
	h := headed{WordLines: s.WordLines()}
	if h.next() && len(literal.Counts(h.Words)) == 1 && !h.next() {
		return false
	}
	size := literal.Counts(h.Words)
	return len(size) == 2 && (!h.next() || len(h.Words) > 2)
}

// isLabelledSquare reports two variables that name both the rows and the columns.
func isLabelledSquare(rows []codec.Row) bool {
	names := rows[0].Cells
	return len(rows) == 3 && len(names) >= 2 && !literal.IsNumber(names[0]) && !literal.IsNumber(rows[0].Cell(2)) &&
		slices.Equal(names[len(names)-2:], delimited.ColumnOf(rows[1:], 0))
}

// settleThree tells three terms from a table of three variables.
func settleThree(s *codec.Source, rows []codec.Row) (format codec.Name, note string, err error) {
	var q [3][3]float64
	for i, row := range rows {
		if len(row.Filled()) != 3 || literal.Counts(row.Cells[:2]) == nil {
			return tabular.Table.Name, "", nil
		}
		for j := range q[i] {
			q[i][j], _ = text.Number(row.Cells[j])
		}
	}
	lower, upper := [3]float64{q[1][0], q[2][0], q[2][1]}, [3]float64{q[0][1], q[0][2], q[1][2]}
	if none := [3]float64{}; lower == upper || lower == none || upper == none {
		return "", "", s.Errorf(rows[0].Line, "this may be three terms, or a table of three variables; give --format triplets or --format table")
	}
	return tabular.Triplets.Name, "three rows of three were read as terms; if they are a table, give --format table", nil
}
