package tabular

import (
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

// list reads a file with one pair to a row: edges, triplets or positions.
type list struct {
	*codec.Draft
	*delimited.Sheet
	delimited.Preamble
	columns columns
	// declared, unless 0, is a number of vertices that the ends must count
	// within, from 1. That spares looking up labels.
	declared int

	suspects      suspects
	headerRepeats int
	gaps          gaps
	dictionaries  *codec.AttributeWeights
}

func newList(s *delimited.Sheet, format codec.Name, title string, p delimited.Preamble) *list {
	l := &list{Draft: s.NewDraft(format, title), Sheet: s, Preamble: p}
	l.TwoSided = s.Purpose != codec.ForGraph || s.Opts.Bipartite
	l.dictionaries = l.AttributeWeights()
	l.Simple = format == gsetName
	if format == tripletsName && s.Opts.Format == codec.Auto {
		l.ClashHint = ", or if the file is a table, give --format table"
	}
	return l
}

// readList reads a sheet whose header, if any, names the columns.
func readList(s *delimited.Sheet, format codec.Name, title string, p delimited.Preamble) (*list, error) {
	l := newList(s, format, title, p)
	if p.Names.Cells == nil && s.Opts.Header == codec.Detect {
		s.CommentedHeader(&l.Preamble)
	}
	err := l.read()
	if p.Guessed && s.Opts.Header == codec.Detect && l.usesNamesAsLabels() {
		return readList(s, format, title, delimited.Preamble{Data: s.Top})
	}
	if l.mayStartWithDefaultNames() {
		return l.weighDefaultNames(title, err)
	}
	if err != nil {
		return nil, err
	}
	if s.Opts.Header == codec.Detect && (p.Guessed || (p.Names.Cells != nil && l.columns.weight == codec.Absent && l.usesNamesAsLabels())) {
		l.Notef("line %d, %s, was read as the names of the columns; if it is data, give --header no", p.Names.Line, p.Names.Quoted())
	}
	return l, nil
}

func (l *list) usesNamesAsLabels() bool {
	return slices.ContainsFunc(l.Names.Cells, func(name string) bool { return literal.IsWord(name) && (l.Rows.Has(name) || l.Cols.Has(name)) })
}

func (l *list) read() error {
	l.Rows, l.Cols = l.LabelledAxis(), l.LabelledAxis()
	l.Rows.Size = l.declared
	if len(l.Data) == 0 {
		if err := l.Drain(); err != nil {
			return err
		}
		return l.Errorf(l.Names.Line, "no %s follow the header %s; if it is data, give --header no, and if rows start with #, --no-comments", l.Term("edges", "entries"), l.Names.Quoted())
	}
	l.NoteTitles(l.Titles)
	if err := l.chooseColumns(); err != nil {
		return err
	}
	l.watchStackedValues()
	if err := l.settleGaps(l.readRows()); err != nil {
		return err
	}
	if l.headerRepeats > 0 {
		l.Notef("passed over %s of the header", codec.Counted(l.headerRepeats, "repeat", "repeats"))
	}
	if err := l.describe(); err != nil {
		return err
	}
	l.noteDoubtfulLabels()
	return l.suspects.settle(l.Draft, l.Second().Labels)
}

func (l *list) readRows() error {
	r := l.Records
	r.SkipTo(l.Names.Line + 1)
	r.OnComment = l.inspectComment
	r.SkipTo(l.Data[0].Line)
	l.Reserve(r.Scanner.Rest())
	for quick := l.quickRows(); r.Err == nil; {
		if r.Err = l.AddIntegerRows(&r.Scanner, quick); !r.Next() {
			break
		}
		r.Err = l.addRow(r.Row)
	}
	return r.Failure()
}

// quickRows describes the rows that need no splitting. There are none unless
// the columns are in their plain order.
func (l *list) quickRows() codec.IntegerRows {
	c := &l.columns
	width := len(l.Data[0].Filled())
	plain := c.first == 0 && c.second == 1 && (c.weight == codec.Absent || c.weight == 2)
	if !plain || c.attributes || l.gaps.column > 0 || len(l.Delimiter.Mark()) > 1 || width > min(3, c.widest) || width < max(2, c.narrowest, c.weight+1) {
		return codec.IntegerRows{}
	}
	return codec.IntegerRows{Delimiter: l.Delimiter.Mark()[0], Width: width, Weighted: c.weight != codec.Absent, Labelled: l.declared == 0}
}

func (l *list) addRow(r codec.Row) error {
	c, cells := &l.columns, r.Filled()
	if len(cells) == 0 {
		return nil
	}
	if len(cells) == 1 && delimited.IsSpacedNumbers(cells[0]) && l.Delimiter == codec.DelimiterTab {
		r.Cells = strings.Fields(cells[0])
		cells = r.Cells
	}
	if c.names != nil && !l.Guessed && r.Cell(c.first) == c.names[c.first] && slices.Equal(cells, l.Names.Filled()) && !literal.All(cells, literal.IsNumber) {
		l.headerRepeats++
		return nil
	}
	first, second := r.Cell(c.first), r.Cell(c.second)
	switch {
	case first == "" || second == "":
		return l.Errorf(r.Line, "%s %s; complete or remove the line%s", r.Quoted(), l.Term("is an edge with one end", "lacks a row or a column"), l.hintForShortRow(r))
	case !l.Form && l.isStackedBlank(r):
		return l.addBlank(r)
	case !l.Form && c.weight != codec.Absent && c.names != nil && len(r.Cells) > c.weight && len(cells) <= c.widest && literal.IsMissing(r.Cells[c.weight]):
		return l.addGap(r)
	case c.weight != codec.Absent && r.Cell(c.weight) == "":
		return l.lacksWeight(r)
	case len(cells) < c.narrowest || len(cells) > c.widest:
		return l.Errorf(r.Line, "%s has %d columns, unlike line %d; put quotes around a cell that holds a %v; or if the rows do differ, give --columns for a list, or --format",
			r.Quoted(), len(cells), c.model, l.Delimiter)
	}
	weight, err := l.rowWeight(r)
	switch {
	case err != nil:
		return err
	case l.declared > 0:
		return l.AddNumbered(first, second, weight, r.Line)
	}
	return l.Add(l.Rows.Intern(first), l.Second().Intern(second), weight, r.Line)
}

func (l *list) lacksWeight(r codec.Row) error {
	remedy := l.Term("add one, or give --unweighted", "add one, or remove the line")
	if l.Format == edgeListName && l.Names.Cells == nil && !recur(delimited.ColumnOf(l.Data, 0)) {
		remedy = "add one; or give --unweighted if the third column is weights, and --format adjlist if it is more neighbours"
	}
	return l.Errorf(r.Line, "%s has no %s, though line %d has a column for it; %s", r.Quoted(), l.Term("weight", "value"), l.columns.model, remedy)
}

func (l *list) hintForShortRow(r codec.Row) string {
	if r.Line == l.Top[0].Line {
		return ", or give --skip for a title or --delimiter for another separator"
	}
	return ""
}

func (l *list) rowWeight(r codec.Row) (float64, error) {
	switch c := &l.columns; {
	case c.weight == codec.Absent:
		return 1, nil
	case c.attributes && !isDictionary(r.Cells[c.weight]):
		return 0, l.Errorf(r.Line, "%s is not a dictionary like the one on line %d; put quotes around a label with spaces", text.Quote(r.Cells[c.weight]), l.Data[0].Line)
	case c.attributes:
		return dictionaryWeight(l.Draft, l.dictionaries, r.Cells[c.weight], r.Line)
	case r.Line == l.Data[0].Line && l.Format == edgeListName && c.names == nil && l.Opts.Columns == nil && literal.IsWord(r.Cells[c.weight]):
		return 0, l.Errorf(r.Line, "the weight %s is not a finite number; put quotes around labels with spaces; or give --unweighted if that column describes the edges, and --format sif if it holds their ends",
			text.Quote(r.Cells[c.weight]))
	default:
		return l.Weight(r.Cells[c.weight], r.Line)
	}
}

func (l *list) describe() error {
	c := &l.columns
	delimited.DescribeSheet(l.Draft, l.Sheet)
	if c.names != nil || c.first != 0 || c.second != 1 {
		l.Describef("%s %s and %s", l.Term("ends from", "positions from"), c.name(c.first), c.name(c.second))
	}
	switch {
	case c.attributes:
		return l.dictionaries.Finish()
	case c.weight != codec.Absent:
		l.DescribeWeights(l.Term("weights from ", "values from ") + c.name(c.weight))
	default:
		l.DescribeWeights("")
	}
	return nil
}
