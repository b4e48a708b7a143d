package tabular

import (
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

// readTripletsOrTable takes for triplets what has their names, or three full
// columns.
func readTripletsOrTable(s *delimited.Sheet) (*codec.Draft, error) {
	p := s.FindPreamble(s.Opts.Header)
	if namesTriplets(p.Names) {
		return readTriplets(s, p)
	}
	corner := p.Names.Cells != nil && (p.Names.Cells[0] == "" || len(p.Names.Filled()) != 3)
	if len(p.Data) > 1 && len(p.Data[0].Cells) == 2 && literal.All(p.Data[0].Cells, literal.IsWord) {
		corner = true // left out, as R does
	}
	if corner || delimited.ShapeOf(delimited.Body(p.Data)).Width != 3 || slices.ContainsFunc(p.Data, func(r codec.Row) bool { return len(r.Cells) > 3 && r.Cells[3] != "" }) {
		return readWholeTable(s)
	}
	d, err := readTriplets(s, p)
	if err != nil || slices.ContainsFunc(d.Rows.Labels, literal.IsMissing) || slices.ContainsFunc(d.Cols.Labels, literal.IsMissing) {
		switch gap, verdict := findGap(s, p.Data[0].Line); verdict {
		case codec.Yes:
			return readTable(s)
		case codec.Detect:
			return nil, s.Errorf(gap.Line, "in %s the value is missing or not a finite number; remove the line from triplets, or give --format table", gap.Quoted())
		}
	}
	if err != nil {
		return nil, err
	}
	d.Notef("three full columns were read as row, column and value; if they are a table, give --format table")
	return d, nil
}

// readWholeTable reads a table, and doubts one that has nothing missing.
func readWholeTable(s *delimited.Sheet) (*codec.Draft, error) {
	d, err := readTable(s)
	if err == nil && d.Cols.Size >= 3 && d.Cols.Size <= 5 && d.Rows.Size > 2*d.Cols.Size && len(d.Entries) == d.Rows.Size*d.Cols.Size {
		d.Notef("no cell of the table is missing; if its rows are triplets, name their columns with --columns")
	}
	return d, err
}

func namesTriplets(names codec.Row) bool {
	const widest = 8
	if n := len(names.Filled()); n < 3 || n > widest {
		return false
	}
	h := delimited.HeaderOf(names.Filled())
	first, second, sure := h.Ends()
	_, valued := h.Find(delimited.ValueNames + " " + delimited.WeightNames)
	three := len(h) == 3 || (len(h) == 4 && h.IsIndex(0))
	return len(first) == 1 && len(second) == 1 && (sure || (valued && three))
}

// findGap looks for a missing cell in three columns, and reports whether that
// makes them a table. It is Detect if only values are missing, while the first
// two columns recur and pair up as rows and columns do.
func findGap(s *delimited.Sheet, from int) (gap codec.Row, isTable codec.Choice) {
	const enough = 1 << 16 // rows to judge the pairs by
	r := s.Records
	r.SkipTo(from)
	firsts, seconds, pairs := map[string]bool{}, map[string]bool{}, map[[2]string]bool{}
	rows, inPosition, fractional := 0, false, false
	for r.Next() {
		if len(r.Filled()) == 0 {
			continue
		}
		if len(r.Cells) < 3 || literal.IsWord(r.Cells[1]) {
			return gap, codec.No
		}
		first, second := r.Cells[0], r.Cells[1]
		if gap.Line == 0 && slices.ContainsFunc(r.Cells[:3], literal.IsMissing) {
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
