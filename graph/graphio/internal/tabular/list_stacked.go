package tabular

import (
	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
)

// gaps are the rows under a header that lack their value. They are faults,
// unless the list turns out to be a stacked table.
type gaps struct {
	count int
	fault error // of the first
	// column, unless 0, holds the values of a stacked table whose weights are
	// ignored. They still tell the edges from the other pairs.
	column int
}

func (l *list) watchStackedValues() {
	if l.Opts.Unweighted && l.Opts.Columns == nil {
		l.gaps.column = l.columns.stacked
	}
}

func (l *list) isStackedBlank(r codec.Row) bool {
	if l.gaps.column == 0 {
		return false
	}
	value, ok := numberIn(r.Cell(l.gaps.column))
	return (ok && value == 0) || literal.IsMissing(r.Cell(l.gaps.column))
}

func (l *list) addGap(r codec.Row) error {
	if cell := r.Cells[l.columns.weight]; l.gaps.fault == nil {
		if l.gaps.fault = l.lacksWeight(r); cell != "" {
			_, l.gaps.fault = l.Weight(cell, r.Line)
		}
	}
	return l.addBlank(r)
}

// addBlank keeps the labels of a row that gives no entry.
func (l *list) addBlank(r codec.Row) error {
	l.Rows.Intern(r.Cell(l.columns.first))
	l.Second().Intern(r.Cell(l.columns.second))
	if l.gaps.count++; l.gaps.count%codec.PollEvery == 0 {
		return l.Poll(r.Line)
	}
	return nil
}

// settleGaps follows the reading of the rows. A list with every cell of a table
// is read as that table: a missing value is not observed, and neither it nor a
// zero is an edge.
func (l *list) settleGaps(failure error) error {
	if failure != nil {
		return failure
	}
	full := l.Rows.Size > 1 && l.Second().Size > 1 && len(l.Entries)+l.gaps.count == l.Rows.Size*l.Second().Size
	stacked := l.columns.stacked > 0
	if l.gaps.count > 0 {
		if !full && !stacked {
			return l.gaps.fault
		}
		l.Notef("the list is a stacked table, so %s without a value %s", codec.Counted(l.gaps.count, "row", "rows"), l.Term("gave no edge", "gave no observation"))
	}
	if l.Purpose != codec.ForGraph || l.Format != edgeListName || l.Names.Cells == nil || (!full && !stacked) {
		return nil
	}
	kept := 0
	for i, e := range l.Entries {
		if e.Weight != 0 {
			l.Entries[kept], l.EntryLines[kept] = e, l.EntryLines[i]
			kept++
		}
	}
	if zeros := len(l.Entries) - kept; zeros > 0 {
		l.Notef("the list is a stacked table, so %s with a zero gave no edge", codec.Counted(zeros, "row", "rows"))
	}
	l.Entries, l.EntryLines = l.Entries[:kept], l.EntryLines[:kept]
	return nil
}
