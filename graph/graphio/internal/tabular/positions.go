package tabular

import (
	"slices"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
	"github.com/bramble-sdp/bramble/observed"
)

// Positions is pairs of a row and a column, with the labels of those that follow the matrix's own.
type Positions struct {
	Pairs            []observed.Entry
	NewRows, NewCols []string
}

// ReadPositions reads pairs by the labels of m. Any other label is an error, unless
// it may add a row or a column.
func ReadPositions(s *codec.Source, m *observed.Matrix, mayAdd bool) (*Positions, error) {
	s.Opts.Weight = ""
	sheet, err := delimited.Open(s)
	if err != nil {
		return nil, err
	}
	rows, cols := codec.KnownAxis(m.Rows, m.RowLabels), codec.KnownAxis(m.Cols, m.ColLabels)
	p := sheet.FindPreamble(s.Opts.Header)
	// The matrix settles what a list alone leaves in doubt.
	if first := sheet.Top[0]; s.Opts.Header == codec.Detect && s.Opts.Columns == nil {
		knowsRow, knowsCol := rows.Place(first.Cell(0)) != codec.Absent, cols.Place(first.Cell(1)) != codec.Absent
		if knowsRow && knowsCol {
			p = delimited.Preamble{Data: sheet.Top}
		} else if _, valued := delimited.HeaderOf(first.Cells[:min(len(first.Cells), 3)]).Find(delimited.ValueNames); valued && p.Names.Cells == nil && len(sheet.Top) > 1 {
			p = delimited.Preamble{Names: first, Data: sheet.Top[1:]}
		}
	}
	l, err := readList(sheet, tripletsName, "pairs", p)
	if err != nil {
		return nil, err
	}
	if first := l.suspects.first; first.Line > 0 && rows.Place(first.Cell(0)) != codec.Absent {
		return nil, l.suspects.settle(l.Draft, m.RowLabels)
	}
	rowOf, colOf := rows.Places(l.Rows.Labels), cols.Places(l.Cols.Labels)
	pairs := make([]observed.Entry, len(l.Entries))
	found := &Positions{Pairs: pairs}
	// A first line of two unknown words may be a header, and stays an error.
	if mayAdd && len(pairs) > 0 && (rowOf[l.Entries[0].U] != codec.Absent || colOf[l.Entries[0].V] != codec.Absent || !l.mayBeHeader(l.Rows.Labels[l.Entries[0].U])) {
		found.NewRows, found.NewCols = placeNew(rowOf, l.Rows.Labels, m.Rows), placeNew(colOf, l.Cols.Labels, m.Cols)
	}
	for i, e := range l.Entries {
		pairs[i] = observed.Entry{Row: rowOf[e.U], Col: colOf[e.V]}
		if pairs[i].Row == codec.Absent {
			return nil, l.unknownLabel(i, "row", l.Rows.Labels[e.U], m.Rows, m.RowLabel)
		}
		if pairs[i].Col == codec.Absent {
			return nil, l.unknownLabel(i, "column", l.Cols.Labels[e.V], m.Cols, m.ColLabel)
		}
	}
	return found, nil
}

// placeNew gives each label that has no place the next one from size on, and returns them.
func placeNew(places []int, labels []string, size int) (added []string) {
	for i, place := range places {
		if place == codec.Absent {
			places[i], added = size+len(added), append(added, labels[i])
		}
	}
	return added
}

// mayBeHeader is given a label from the first line of data.
func (l *list) mayBeHeader(label string) bool {
	return literal.IsWord(label) && !slices.ContainsFunc(l.Data[0].Cells, literal.IsNumber)
}

func (l *list) unknownLabel(entry int, what, label string, size int, labelOf func(int) string) error {
	hint := ""
	if size > 0 {
		hint = "; they run from " + text.Quote(labelOf(0)) + " to " + text.Quote(labelOf(size-1))
	}
	if entry == 0 && l.mayBeHeader(label) {
		hint += `; a header should read "row,column"`
	}
	return l.Errorf(int(l.EntryLines[entry]), "the matrix has no %s %s%s", what, text.Quote(label), hint)
}
