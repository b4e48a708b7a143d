package tabular

import (
	"fmt"
	"slices"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

const tripletsName codec.Name = "triplets"

// Triplets has a row, a column and a value on each line.
var Triplets = codec.Format{
	Name: tripletsName, Holds: codec.Matrices,
	Takes: codec.ByColumns | codec.ByWeight,
	Read:  fromSheet(func(s *delimited.Sheet) (*codec.Draft, error) { return readTriplets(s, s.FindPreamble(s.Opts.Header)) }),
}

func readTriplets(s *delimited.Sheet, p delimited.Preamble) (*codec.Draft, error) {
	l, err := readList(s, tripletsName, "triplets", p)
	if err != nil {
		return nil, err
	}
	l.noteDoubtfulData()
	return l.Draft, nil
}

// readTripletsOrTable weighs the first rows. Triplets that then turn out to have
// gaps get a second look, at the whole file.
func readTripletsOrTable(s *delimited.Sheet) (*codec.Draft, error) {
	p := s.FindPreamble(s.Opts.Header)
	if namesTriplets(p.Names) {
		return readTriplets(s, p)
	}
	if len(s.Top) > 2 && len(s.Top[0].Cells) == len(s.Top[2].Cells) && len(s.Top[0].Filled()) > 1 && len(p.Titles) == 0 && namesIndex(s.Top[1], s.Top[2:], false) {
		return readTable(s)
	}
	first, evidence := tripletEvidence(s, p)
	columns := fmt.Sprintf("--columns %d,%d,%d", first+1, first+2, first+3)
	listed, note, err := weigh(s.Source, s.Top[0].Line,
		reading[bool]{true, evidence, "a list of row, column and value", columns},
		reading[bool]{false, 0, "a table", "--format table"},
		reading[bool]{true, timesBeforeValuesEvidence(p.Data), "a list of row, column, time and value", "--columns 1,2,4"})
	if err != nil {
		return nil, err
	}
	if !listed {
		return noted(note)(readWholeTable(s, note == ""))
	}
	d, err := readTriplets(s, p)
	if err != nil || slices.ContainsFunc(d.Rows.Labels, literal.IsMissing) || slices.ContainsFunc(d.Cols.Labels, literal.IsMissing) {
		switch gap, verdict := findGap(s, p.Data[0].Line, first); verdict {
		case codec.Yes:
			return readTable(s)
		case codec.Detect:
			return nil, s.Errorf(gap.Line, "in %s the value is missing or not a finite number; remove the line from triplets, or give --format table", gap.Quoted())
		}
	}
	if (first == 0 && len(p.Data[0].Filled()) == 3) || (note == "" && evidence < certain) {
		note = "three full columns were read as row, column and value; if they are a table, give --format table"
	}
	return noted(note)(d, err)
}

// tripletEvidence weighs triplets against a table, and returns their first
// column. They are three columns, after any index and before any times.
func tripletEvidence(s *delimited.Sheet, p delimited.Preamble) (first int, bits float64) {
	rows, names := p.Data, p.Names.Filled()
	if len(rows) == 0 {
		return 0, -certain
	}
	if len(rows) > 1 && (literal.CountsFrom(0, rows[0].Filled()) || len(rows[0].Cells) < len(rows[1].Cells)) && names == nil {
		if names, rows = rows[0].Filled(), rows[1:]; len(names) == 2 && literal.All(names, literal.IsWord) {
			return 0, -certain
		}
	}
	width := 0
	for _, r := range rows {
		width = max(width, len(r.Filled()))
	}
	timed := width > 3 && holdsTimes(delimited.ColumnOf(rows, width-1))
	if width = max(width, len(names)); timed {
		width--
	}
	indexed := width == 4 && !s.Bare && literal.All(delimited.ColumnOf(rows, 0), isInteger) && (delimited.IsCounter(rows, 0) ||
		(len(names) > 0 && (len(names) < len(rows[0].Cells) || delimited.HeaderOf(names).IsIndex(0))))
	if indexed {
		first = 1
	}
	if width != first+3 || (!indexed && len(names) > 0 && (names[0] == "" || len(names) == 2)) {
		return first, -certain
	}
	bits = 3 + bitsIf(timed, 1) - bitsIf(indexed, 7)
	if len(names) > 0 && len(names) <= sampleColumns {
		_, valued := delimited.HeaderOf(names).Find(delimited.ValueNames)
		bits += bitsIf(valued, 4)
	}
	return first, bits + keyEvidence(rows, first)
}

// timesBeforeValuesEvidence is never enough to be taken, only to raise a doubt.
func timesBeforeValuesEvidence(rows []codec.Row) float64 {
	fits := func(r codec.Row) bool {
		return len(r.Filled()) == 4 && !isFraction(r.Cells[0]) && !isFraction(r.Cells[1]) && literal.IsNumber(r.Cells[3]) && !isUnixTime(r.Cells[3])
	}
	if literal.All(rows, fits) && holdsTimes(delimited.ColumnOf(rows, 2)) && !recur(pairsOf(rows, 0, 1)) && recur(delimited.ColumnOf(rows, 0)) {
		return 0
	}
	return -2 * certain
}

// keyEvidence weighs two columns as the positions of the values in a third.
func keyEvidence(rows []codec.Row, first int) float64 {
	i, j, values := delimited.ColumnOf(rows, first), delimited.ColumnOf(rows, first+1), delimited.ColumnOf(rows, first+2)
	both, n := slices.Concat(i, j), len(rows)
	keys := n > 3 && !recur(pairsOf(rows, first, first+1))
	switch {
	case slices.ContainsFunc(j[n/2:], literal.IsWord), slices.ContainsFunc(i[n/2:], literal.IsWord) && (first > 0 || recur(i)):
		return certain + likely // no table has such cells
	case slices.ContainsFunc(both, literal.IsMissing) && literal.All(rows, func(r codec.Row) bool { return len(r.Cells) >= first+3 }):
		return -certain
	case slices.ContainsFunc(both, isFraction):
		return bitsIf(keys && recur(i) && (recur(j) || distinct(i) < n/2), 9) - 9
	}
	whole := !slices.ContainsFunc(both, isPrintedFloat)
	complete := !slices.ContainsFunc(values, literal.IsMissing)
	grouped := func(cells []string) bool {
		return recur(cells) && len(slices.Compact(slices.Clone(cells))) == distinct(cells)
	}
	if !keys {
		return 0
	}
	return bitsIf(recur(i) && recur(j) && whole, 3) + bitsIf(n > 5 && (grouped(i) || grouped(j)) && distinct(i) < n-1, 3) +
		bitsIf(whole && !slices.ContainsFunc(values, isInteger), 4) + bitsIf(whole && complete && n > 7, 3)
}

// readWholeTable reads a table, and doubts one that has nothing missing.
func readWholeTable(s *delimited.Sheet, doubt bool) (*codec.Draft, error) {
	d, err := readTable(s)
	if err == nil && doubt && d.Cols.Size >= 3 && d.Cols.Size <= 5 && d.Rows.Size > 2*d.Cols.Size && len(d.Entries) == d.Rows.Size*d.Cols.Size {
		d.Notef("no cell of the table is missing; if its rows are triplets, name their columns with --columns")
	}
	return d, err
}

func namesTriplets(names codec.Row) bool {
	const widest = 8
	if n := len(names.Filled()); n < 3 || n > widest {
		return false
	}
	if delimited.IsStacked(names.Filled()) {
		return true
	}
	h := delimited.HeaderOf(names.Filled())
	first, second, sure := h.Ends()
	_, valued := h.Find(delimited.ValueNames + " " + delimited.WeightNames)
	three := len(h) == 3 || (len(h) == 4 && h.IsIndex(0))
	return len(first) == 1 && len(second) == 1 && (sure || (valued && (three || h.HasIDs())))
}

// findGap looks for a missing cell in three columns, and reports whether that
// makes them a table. It is Detect if only values are missing, while the first
// two columns recur and pair up as rows and columns do.
func findGap(s *delimited.Sheet, from, column int) (gap codec.Row, isTable codec.Choice) {
	const enough = 1 << 16 // rows to judge the pairs by
	r := s.Records
	r.SkipTo(from)
	firsts, seconds, pairs := map[string]bool{}, map[string]bool{}, map[[2]string]bool{}
	rows, inPosition, fractional := 0, false, false
	for r.Next() {
		if len(r.Filled()) == 0 {
			continue
		}
		cells := r.Cells[min(column, len(r.Cells)):]
		if len(cells) < 3 || literal.IsWord(cells[1]) {
			return gap, codec.No
		}
		first, second := cells[0], cells[1]
		if gap.Line == 0 && slices.ContainsFunc(cells[:3], literal.IsMissing) {
			gap = codec.Row{Cells: slices.Clone(r.Cells), Line: r.Line}
		}
		inPosition = inPosition || literal.IsMissing(first) || literal.IsMissing(second)
		if rows < enough {
			rows++
			firsts[first], seconds[second], pairs[[2]string{first, second}] = true, true, true
			_, whole := text.Count(second)
			fractional = fractional || !whole
		}
	}
	switch {
	case gap.Line == 0:
		return gap, codec.No
	case !inPosition && !fractional && len(firsts) < rows && len(seconds) < rows && len(pairs) == rows:
		return gap, codec.Detect
	}
	return gap, codec.Yes
}
