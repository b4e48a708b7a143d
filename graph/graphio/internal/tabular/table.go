package tabular

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

const tableName codec.Name = "table"

// Table is a matrix written out cell by cell; for a graph, its adjacency matrix.
var Table = codec.Format{
	Name: tableName, Holds: codec.Graphs | codec.Matrices,
	Read: fromSheet(func(s *delimited.Sheet) (*codec.Draft, error) {
		if s.Purpose == codec.ForGraph {
			return readAdjacency(s)
		}
		return readTable(s)
	}),
}

// table reads a matrix that is written out cell by cell.
type table struct {
	*codec.Draft
	*delimited.Sheet
	frame
	width     int // of a row, its label included
	used      int // one past the last column that holds something
	emptyRows int // since the last row that held something
	suspects  suspects
}

func readTable(s *delimited.Sheet) (*codec.Draft, error) {
	t, err := readFramed(s)
	if err != nil {
		return nil, err
	}
	return t.Draft, nil
}

func readFramed(s *delimited.Sheet) (*table, error) {
	f, note, err := findFrame(s)
	if err != nil {
		return nil, err
	}
	if len(f.Data) == 0 {
		return nil, s.Errorf(f.Names.Line, "no rows of numbers follow the header %s", f.Names.Quoted())
	}
	t := &table{Draft: s.NewDraft(tableName, s.Term("adjacency table", "table")), Sheet: s, frame: f}
	if t.TwoSided = true; note != "" {
		t.Notef("%s", note)
	}
	t.width = len(t.Data[0].Cells)
	if t.Names.Cells != nil {
		t.width = len(t.Names.Filled())
		t.used = t.width
	}
	if t.labelled {
		t.Rows = t.LabelledAxis()
	}
	r := s.Records
	if r.OnComment = t.inspectComment; t.Names.Cells != nil || t.Titles != nil {
		r.SkipTo(t.Data[0].Line)
	}
	for r.Next() {
		r.Err = t.addRow(r.Row)
	}
	if err := cmp.Or(r.Failure(), t.nameColumns()); err != nil {
		return nil, err
	}
	t.describe()
	t.noteTotals()
	return t, t.suspects.settle(t.Draft, t.Cols.Labels)
}

func (t *table) addRow(r codec.Row) error {
	cells := r.Filled()
	if len(cells) == 0 {
		t.emptyRows++
		return nil
	}
	if len(r.Cells) < t.width || len(cells) > t.width {
		return t.Errorf(r.Line, "the row has %s, but the table has %d; write NA in a missing one, or give --delimiter or --format",
			codec.Counted(len(r.Cells), "cell", "cells"), t.width)
	}
	i, err := t.openRow(r)
	if err != nil {
		return err
	}
	t.used = max(t.used, len(cells))
	for j, cell := range cells[t.offset():] {
		if literal.IsMissing(cell) && (cell == "" || !t.Form) {
			continue
		}
		if err := t.AddCell(i, j, literal.TruthAsNumber(cell), r.Line); err != nil {
			if literal.IsWord(cell) && (i == 0 || j == 0) {
				return t.Errorf(r.Line, "%s is not a finite number; correct or remove it, or if it is a name, give --header yes or --row-labels yes", text.Quote(cell))
			}
			return err
		}
	}
	return nil
}

// openRow returns the index of a new row. Where rows have only their place to
// go by, the empty ones before it count.
func (t *table) openRow(r codec.Row) (int, error) {
	empty := t.emptyRows
	t.emptyRows = 0
	if !t.labelled {
		if empty > 0 {
			t.sawEmptyRows(empty, r.Line)
		}
		t.Rows.Size += empty + 1
		return t.Rows.Size - 1, nil
	}
	switch label := r.Cells[0]; {
	case label == "":
		return 0, t.Errorf(r.Line, "the row has no label; add one, or give --row-labels no")
	case t.Rows.Has(label):
		return 0, t.Errorf(r.Line, "an earlier row has the label %s too; rename one, or for triplets give --columns", text.Quote(label))
	default:
		return t.Rows.Intern(label), nil
	}
}

func (t *table) sawEmptyRows(n, line int) {
	const mostNotes = 5
	if len(t.Remarks) < mostNotes {
		t.Notef("counted %s of empty cells above line %d as part of the matrix", codec.Counted(n, "row", "rows"), line)
	}
}

func (t *table) nameColumns() error {
	if t.Names.Cells == nil {
		if t.Purpose == codec.ForGraph && t.width-t.offset() == t.Rows.Size {
			t.used = t.width
		}
		t.Cols.Size = t.used - t.offset()
		return nil
	}
	t.Cols = t.LabelledAxis()
	for j, name := range t.Names.Cells[t.offset():t.width] {
		if name == "" {
			name = strconv.Itoa(j + 1)
		}
		if t.Cols.Intern(name) != j {
			return t.Errorf(t.Names.Line, "two columns are called %s; rename one", text.Quote(name))
		}
	}
	return nil
}

func (t *table) describe() {
	t.NoteTitles(t.Titles)
	t.Describef("%d×%d", t.Rows.Size, t.Cols.Size)
	delimited.DescribeSheet(t.Draft, t.Sheet)
	if t.Names.Cells != nil {
		t.Describef("column names on line %d", t.Names.Line)
	}
	if t.labelled {
		t.Describef("row labels in column 1")
	}
	if t.emptyRows > 0 && !t.labelled {
		t.Notef("left out %s of empty cells at the end; write NA in a row to keep it", codec.Counted(t.emptyRows, "row", "rows"))
	}
	if t.used < t.width {
		t.Notef("left out %s of empty cells on the right; write NA in a column to keep it", codec.Counted(t.width-t.used, "column", "columns"))
	}
}

// noteTotals points out the margins that a spreadsheet adds to a table.
func (t *table) noteTotals() {
	for _, labels := range [][]string{t.Rows.Labels, t.Cols.Labels} {
		if n := len(labels); n > 0 && slices.ContainsFunc(delimited.WordsOf(labels[n-1]), func(word string) bool { return literal.IsAmong(word, "total totals sum all") }) {
			t.Notef("%s was read as part of the matrix; if it is a total, remove it", text.Quote(labels[n-1]))
		}
	}
}
