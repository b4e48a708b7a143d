package delimited

import (
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

// Preamble is what stands above the data of a list.
type Preamble struct {
	Titles []codec.Row
	Names  codec.Row // without cells if there is no header
	// Guessed tells that the names could be labels. If the data uses one of
	// them, they are.
	Guessed bool
	Data    []codec.Row // the rest of the sample
}

// HasUsualNames reports whether the header names two ends.
func (p Preamble) HasUsualNames() bool {
	first, _, _ := HeaderOf(p.Names.Cells).Ends()
	return first != nil
}

// shape is what the rows in the body of a list have in common.
type shape struct {
	width   int
	numeric []bool // by column: most cells are numbers
}

// shapeOf surveys some rows.
func shapeOf(rows []codec.Row) shape {
	var s shape
	for _, r := range rows {
		s.width = max(s.width, len(r.Filled()))
	}
	s.numeric = make([]bool, max(s.width, 2))
	for column := range s.width {
		numbers, gaps := 0, 0
		for _, r := range rows {
			if literal.IsNumber(r.Cell(column)) {
				numbers++
			} else if column > 1 && literal.IsMissing(r.Cell(column)) {
				gaps++
			}
		}
		s.numeric[column] = 2*numbers > len(rows)-gaps
	}
	return s
}

func (s shape) hasNumericEnds() bool { return s.numeric[0] && s.numeric[1] }

// isData reports whether a row has a number, however faulty, where the body does.
func (s shape) isData(r codec.Row) bool {
	cells := r.Filled()
	if s.hasNumericEnds() && len(cells) != s.width && literal.IsWord(cells[0]) {
		return false
	}
	for column, cell := range cells[:min(len(cells), s.width)] {
		if s.numeric[column] && cell != "" && !literal.IsWord(cell) {
			return true
		}
	}
	return false
}

// FindPreamble separates titles and a header from the data.
func (s *Sheet) FindPreamble(choice codec.Choice) Preamble {
	form := shapeOf(Body(s.Top))
	if choice != codec.No {
		if p, found := s.namedHeader(form); found {
			return p
		}
	}
	if p, found := s.wordsAboveNumbers(form, choice); found && (choice != codec.Yes || p.Names.Cells != nil) {
		return p
	}
	if choice == codec.Yes {
		return Preamble{Names: s.Top[0], Data: s.Top[1:]}
	}
	if first := s.Top[0]; len(s.Top) > 1 && len(first.Filled()) == 1 && literal.IsWord(first.Cells[0]) && s.Top[1].Line > first.Line+1 {
		return Preamble{Titles: s.Top[:1], Data: s.Top[1:]}
	}
	return Preamble{Data: s.Top}
}

// namedHeader looks for a row with the usual names, or with those asked for.
func (s *Sheet) namedHeader(form shape) (Preamble, bool) {
	for k, r := range s.Top[:min(len(s.Top), codec.MaxTitles+1)] {
		if (isFrameHeader(r) || isStackHeader(r, s.Top[k+1:])) && s.areTitles(k, len(r.Filled()), form) {
			return Preamble{Titles: s.Top[:k], Names: r, Data: s.Top[k+1:]}, true
		}
		if literal.All(r.Filled(), literal.IsNumber) {
			break
		}
		if !s.mayBeHeader(r, form) {
			continue
		}
		named, sure := s.namesColumns(r, s.Top[k+1:])
		// A row or two above the surest names are a title whatever their shape.
		if apart := named && s.areTitles(k, len(r.Filled()), form); apart || (sure && k <= 2) {
			return Preamble{Titles: s.Top[:k], Names: r, Guessed: !sure || !apart, Data: s.Top[k+1:]}, true
		}
	}
	return Preamble{}, false
}

// isStackHeader recognises the header of a stacked frame, in which pandas calls
// the values 0 unless they have a name.
func isStackHeader(r codec.Row, below []codec.Row) bool {
	names := r.Filled()
	if !literal.All(below, func(row codec.Row) bool { return len(row.Cells) >= len(names) && row.Cells[0] != "" }) || len(below) == 0 {
		return false
	}
	if IsStacked(names) {
		// A table of three columns may start with two missing values.
		return names[len(names)-2] != "" || names[len(names)-1] == "0" || literal.IsWord(names[len(names)-1])
	}
	if len(names) == 4 && names[0] == "" {
		names = names[1:]
	}
	if len(names) != 3 || names[2] != "0" || !literal.All(names[:2], literal.IsWord) {
		return false
	}
	reused := slices.ContainsFunc(below, func(row codec.Row) bool {
		return slices.Contains(row.Cells, names[0]) || slices.Contains(row.Cells, names[1])
	})
	first, _, _ := HeaderOf(names).Ends()
	last := len(r.Filled()) - 1
	whole := slices.ContainsFunc(below, func(row codec.Row) bool { _, ok := text.Count(row.Cell(last)); return ok })
	return !reused && (first != nil || r.Cells[0] == "" || !literal.IsWord(below[0].Cells[0]) || (len(below) > 3 && !whole))
}

// isFrameHeader recognises ",0,1,2", which pandas writes over unnamed columns.
func isFrameHeader(r codec.Row) bool {
	cells := r.Filled()
	return len(cells) > 2 && cells[0] == "" && literal.CountsFrom(0, cells[1:])
}

// mayBeHeader checks the width of a row. R leaves the column of row names
// out of the header, and a named column may be empty further down.
func (s *Sheet) mayBeHeader(r codec.Row, form shape) bool {
	n := len(r.Filled())
	return n >= max(form.width-1, 2) && (n <= form.width || s.Delimiter != codec.DelimiterSpace)
}

func (s *Sheet) namesColumns(r codec.Row, below []codec.Row) (named, sure bool) {
	cells := r.Filled()
	for _, asked := range append([]string{s.Opts.Weight}, s.Opts.Columns...) {
		if _, position := text.Count(asked); asked != "" && !position && IndexFold(cells, asked) >= 0 {
			return true, true
		}
	}
	if len(cells) > codec.MaxListColumns || slices.ContainsFunc(cells, literal.IsNumber) {
		return false, false
	}
	h := HeaderOf(cells)
	first, _, sure := h.Ends()
	if _, weighted := h.Find(WeightNames); sure || (weighted && len(cells) > 2) {
		return true, true
	}
	if first == nil {
		return false, false
	}
	// Labels come in families: v1 v2 above v3 v4 is an edge.
	name := h[first[0]]
	kin := func(other codec.Row) bool {
		words := WordsOf(other.Cell(first[0]))
		return len(name) > 1 && len(words) == len(name) && words[0] == name[0]
	}
	return !slices.ContainsFunc(below, kin), false
}

// IndexFold finds a name, exactly or else in any case. It is -1 if there is none.
func IndexFold(cells []string, name string) int {
	if exact := slices.Index(cells, name); exact >= 0 {
		return exact
	}
	return slices.IndexFunc(cells, func(cell string) bool { return strings.EqualFold(strings.TrimSpace(cell), strings.TrimSpace(name)) })
}

// areTitles reports whether the first k rows are set apart from the rows of
// that width below them, by their own width, their content or a gap.
func (s *Sheet) areTitles(k, width int, form shape) bool {
	if k == 0 || s.Top[k].Line > s.Top[k-1].Line+1 {
		return true
	}
	return literal.All(s.Top[:k], func(r codec.Row) bool {
		return len(r.Filled()) != width || (slices.Contains(form.numeric[2:], true) && !form.isData(r))
	})
}

// wordsAboveNumbers finds titles and a header of unknown names by their
// having words where the data has numbers.
func (s *Sheet) wordsAboveNumbers(form shape, choice codec.Choice) (Preamble, bool) {
	k := slices.IndexFunc(s.Top, form.isData)
	if k <= 0 || k > codec.MaxTitles+1 {
		return Preamble{}, false
	}
	last, data := s.Top[k-1], s.Top[k:]
	width := len(last.Filled())
	if width == form.width || (width > form.width && s.Delimiter != codec.DelimiterSpace) || (width > 1 && HasRowNames(last, data)) {
		// One row of numbers is too little to make a header of two labels.
		evident := len(data) > 1 || form.width > 2 || choice == codec.Yes
		if choice != codec.No && evident && s.areTitles(k-1, width, form) {
			return Preamble{Titles: s.Top[:k-1], Names: last, Guessed: true, Data: data}, true
		}
		return Preamble{}, false
	}
	return Preamble{Titles: s.Top[:k], Data: data}, form.hasNumericEnds() && s.areTitles(k, form.width, form)
}

// HasRowNames reports whether the data starts with a count of its rows that
// the header leaves out.
func HasRowNames(names codec.Row, data []codec.Row) bool {
	return literal.All(data, func(r codec.Row) bool { return len(r.Cells) == len(names.Cells)+1 }) && IsCounter(data, 0)
}

// ColumnOf returns a cell of each row.
func ColumnOf(rows []codec.Row, column int) []string {
	cells := make([]string, len(rows))
	for i, r := range rows {
		cells[i] = r.Cell(column)
	}
	return cells
}

// IsCounter reports whether a column counts the rows, from 0 or from 1.
func IsCounter(rows []codec.Row, column int) bool {
	cells := ColumnOf(rows, column)
	return len(cells) > 1 && (literal.CountsFrom(0, cells) || literal.CountsFrom(1, cells))
}

// CommentedHeader takes the names from a comment just above the data, which
// is where numpy and SNAP put them.
func (s *Sheet) CommentedHeader(p *Preamble) {
	r := s.Records
	r.SkipTo(p.Data[0].Line)
	comment := strings.TrimSpace(r.Scanner.Text())
	if !literal.IsComment(comment) || len(comment) > codec.MaxShortLine || strings.Contains(comment, `"`) {
		return
	}
	r.Line = r.Scanner.Line()
	r.Split(strings.TrimLeft(comment, "#%/ "))
	if len(r.Filled()) != len(p.Data[0].Filled()) {
		return
	}
	if first, second, _ := HeaderOf(r.Filled()).Ends(); len(first) == 1 && len(second) == 1 {
		p.Names = r.Row
	}
}
