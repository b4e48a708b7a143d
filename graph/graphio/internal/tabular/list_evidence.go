package tabular

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
)

// mayStartWithDefaultNames reports whether the first row, read as data, is
// "0,1" or "0,1,2", as pandas calls columns that have no names.
func (l *list) mayStartWithDefaultNames() bool {
	return l.Opts.Header == codec.Detect && l.Names.Cells == nil && len(l.Data) > 1 &&
		len(l.Data[0].Filled()) > 1 && literal.CountsFrom(0, l.Data[0].Filled())
}

// weighDefaultNames returns the list as it was read, with its failure, or reads
// it again under a header.
func (l *list) weighDefaultNames(title string, failure error) (*list, error) {
	top := l.Data[0]
	header, note, err := weigh(l.Source, top.Line,
		reading[bool]{false, 0, "a list that starts with the data " + top.Quoted(), "--header no"},
		reading[bool]{true, l.defaultNamesEvidence(failure == nil), "a list under the names " + top.Quoted(), "--header yes"})
	if header && err == nil {
		l = newList(l.Sheet, l.Format, title, delimited.Preamble{Titles: l.Titles, Names: top, Data: l.Data[1:]})
		failure = l.read()
	}
	if _, err = noted(note)(l.Draft, cmp.Or(err, failure)); err != nil {
		return nil, err
	}
	return l, nil
}

func (l *list) defaultNamesEvidence(read bool) float64 {
	rows, width := l.Data[1:], len(l.Data[0].Filled())
	bits := -likely + 2*float64(width-2) - bitsIf(l.Delimiter == codec.DelimiterSpace, 4)
	for column := range width {
		cells := delimited.ColumnOf(rows, column)
		long := func(cell string) bool { return len(cell) > len("0.123456") }
		switch {
		case literal.All(cells, literal.IsWord), slices.ContainsFunc(cells, isPrintedFloat) && !slices.ContainsFunc(cells, isInteger):
			bits += certain
		case !slices.ContainsFunc(cells, isInteger):
			bits += 2*math.Log2(float64(len(cells)+1)) - 2 + bitsIf(literal.All(cells, long), certain)
		}
	}
	if !read || len(l.Entries) < 3 || l.columns.first != 0 {
		return bits
	}
	first := l.Entries[0]
	restated := func(e graph.Edge) bool { return e.U == first.U && e.V == first.V && e.Weight != first.Weight }
	if l.Opts.Duplicates == codec.DuplicatesEqual && slices.ContainsFunc(l.Entries[1:], restated) {
		return bits + 2*likely
	}
	if l.recurs(&l.Rows, first.U) {
		return bits
	}
	if l.recurs(l.Second(), first.V) {
		return bits + 1
	}
	// Labels from 0 seldom leap from 1 to far beyond their number.
	ends := numbersIn(slices.Concat(delimited.ColumnOf(rows, 0), delimited.ColumnOf(rows, 1)))
	return bits + 2 + bitsIf(len(ends) > 0 && slices.Min(ends) >= 10 && !l.Rows.Has("2"), likely)
}

// hasIndex weighs whether the first of some columns without names counts the
// rows, and is not an end.
func (l *list) hasIndex(columns []int) (bool, error) {
	if len(columns) < 3 || len(columns) > 5 || l.Bare || l.Format == gsetName || l.Format == konectName || l.Purpose == codec.ForPositions || l.Opts.Weight != "" {
		return false, nil
	}
	index, u, v := delimited.ColumnOf(l.Data, columns[0]), delimited.ColumnOf(l.Data, columns[1]), delimited.ColumnOf(l.Data, columns[2])
	line := strings.TrimSpace(l.LineText(l.Data[0].Line))
	quoted := strings.HasPrefix(line, `"`) && !strings.HasSuffix(line, `"`) && isInteger(index[0]) && strings.Count(line, `"`) == 2
	if (!delimited.IsCounter(l.Data, columns[0]) && (!quoted || recur(index))) || (len(columns) == 3 && l.Purpose == codec.ForMatrix) {
		return false, nil
	}
	bits := bitsIf(quoted, 2*likely) - bitsIf(len(columns) == 3, likely) + bitsIf(l.Purpose == codec.ForMatrix, likely)
	shared := len(slices.DeleteFunc(slices.Clone(v), func(label string) bool { return !slices.Contains(u, label) }))
	loops := func(a, b int) bool {
		return slices.ContainsFunc(l.Data, func(r codec.Row) bool { return r.Cell(columns[a]) == r.Cell(columns[b]) })
	}
	switch {
	case literal.All(v, literal.IsWord) && !slices.ContainsFunc(v, isDictionary):
		// Words are no weights, but may be kinds of edge.
		bits += bitsIf(shared > 0 || len(columns) > 3, certain) + bitsIf(l.wantsWeights() && literal.All(u, literal.IsWord), likely+bitsIf(!recur(v), likely))
	case len(v) > 3 && literal.All(slices.Concat(u, v), isInteger) && recur(u) && shared > 0 && !loops(1, 2) && !recur(pairsOf(l.Data, columns[1], columns[2])):
		// The next two columns are labels of one kind. As ends, the first two would
		// have loops, or never meet, or the first would have far more labels.
		apart := !slices.ContainsFunc(u, func(label string) bool { return slices.Contains(index, label) })
		bits += 3 + bitsIf(loops(0, 1) || apart, 3) + bitsIf(len(index) > 11 && distinct(v) > 5 && slices.IsSorted(numbersIn(u)), 2)
	}
	positions := func(chosen []int) string {
		var list []string
		for _, column := range chosen[:min(len(chosen), 3)] {
			list = append(list, strconv.Itoa(column+1))
		}
		return "--columns " + strings.Join(list, ",")
	}
	leading := columns
	if literal.All(v, literal.IsWord) {
		leading = columns[:2]
	}
	indexed, note, err := weigh(l.Source, l.columns.model,
		reading[bool]{false, 0, fmt.Sprintf("%d columns that start with the %s", len(columns), l.Term("ends", "positions")), positions(leading)},
		reading[bool]{true, bits, "a list whose first column counts its rows", positions(columns[1:])})
	if indexed && note == "" {
		note = fmt.Sprintf("column %d counts the rows, and was passed over", columns[0]+1)
	}
	_, err = noted(note)(l.Draft, err)
	return indexed, err
}

// weighTimes takes no weights from a column without a telling name that is
// plainly Unix times: they are in order, or within a few years. Other numbers of
// that size stay weights, with a note.
func (l *list) weighTimes() {
	c := &l.columns
	if c.weight == codec.Absent || l.Purpose != codec.ForGraph || l.Format != edgeListName || !l.wantsWeights() || l.Opts.Weight != "" {
		return
	}
	cells := delimited.ColumnOf(l.Data, c.weight)
	times := numbersIn(cells)
	if len(times) == 0 || !holdsTimes(cells) {
		return
	}
	n := float64(len(times))
	if !slices.ContainsFunc(times, func(time float64) bool { return time != times[0] }) {
		n = 1 // one number says no more for being repeated
	}
	bits := -3 + bitsIf(slices.IsSorted(times), 1.5*(n-1)) + bitsIf(slices.Max(times) < 1.1*slices.Min(times), 1.5*(n-1))
	if name := c.name(c.weight); bits < tie {
		l.Notef("%s was read as the weights, though it looks like Unix times; if it is, give --unweighted", name)
	} else {
		l.Notef("%s holds Unix times, and was passed over; if they are weights, give --weight %d", name, c.weight+1)
		c.weight = codec.Absent
	}
}
