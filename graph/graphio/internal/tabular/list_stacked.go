package tabular

import (
	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
)

// gaps are the rows under a header that lack their value. They are faults,
// unless the list turns out to be a stacked table.
type gaps struct {
	count int
	fault error // of the first
}

func (l *list) addGap(r codec.Row) error {
	c := &l.columns
	if l.gaps.count++; l.gaps.fault == nil {
		if l.gaps.fault = l.lacksWeight(r); r.Cells[c.weight] != "" {
			_, l.gaps.fault = l.Weight(r.Cells[c.weight], r.Line)
		}
	}
	if l.declared > 0 {
		return l.gaps.fault
	}
	l.Rows.Intern(r.Cell(c.first))
	l.Second().Intern(r.Cell(c.second))
	if l.gaps.count%codec.PollEvery == 0 {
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
	stacked := delimited.IsStacked(l.Names.Filled())
	if l.gaps.count > 0 {
		if !full && !stacked {
			return l.gaps.fault
		}
		l.Notef("the list is a stacked table, so %s without a value %s", codec.Counted(l.gaps.count, "row", "rows"), l.Term("gave no edge", "gave no observation"))
	}
	if l.Purpose != codec.ForGraph || l.Format != edgeListName || l.Names.Cells == nil || (!full && !stacked) {
		return nil
	}
	if l.Opts.Unweighted {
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
