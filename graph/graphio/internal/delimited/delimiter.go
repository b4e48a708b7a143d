package delimited

import (
	"errors"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

// Sheet is a list or table whose delimiter is known.
type Sheet struct {
	Records             // at the top of the file
	Top     []codec.Row // its first rows
	fault   error       // that cut them short
}

// Body returns the later half of some rows, which is past any title or header.
func Body(rows []codec.Row) []codec.Row { return rows[len(rows)/2:] }

// Open finds the delimiter from the first rows.
func Open(s *codec.Source) (*Sheet, error) {
	start := Records{Source: s, Scanner: *s.Lines(s.Ctx), Delimiter: s.Opts.Delimiter}
	// Excel obeys a first line such as "sep=;".
	if first := start.Scanner; first.Scan() && strings.HasPrefix(first.Text(), "sep=") {
		var named codec.Delimiter
		if named.Set([]byte(first.Text()[len("sep="):])) == nil {
			start.Scanner = first
			if start.Delimiter == codec.DelimiterAuto {
				start.Delimiter = named
			}
		}
	}
	best := start.splitBy(start.Delimiter)
	if start.Delimiter == codec.DelimiterAuto {
		var err error
		if best, err = start.bestSplit(); err != nil {
			return nil, err
		}
	}
	if len(best.Top) == 0 {
		if err := best.Drain(); err != nil {
			return nil, err
		}
		return nil, s.Errorf(1, "the file holds only comments and empty rows; if lines that start with # or %% are data, give --no-comments")
	}
	return best.withoutTerminator(), nil
}

func (r Records) splitBy(delimiter codec.Delimiter) *Sheet {
	if r.Delimiter = delimiter; delimiter == codec.DelimiterAuto {
		return nil
	}
	top, fault := r.sample()
	return &Sheet{r, top, fault}
}

// bestSplit takes the delimiter that splits the most rows, and spaces if none
// splits half of them.
func (r Records) bestSplit() (*Sheet, error) {
	const margin = 1 << 10 // for the row at which a quote stopped the sample
	spaced := r.splitBy(codec.DelimiterSpace)
	head := r.Text
	if n := len(spaced.Top); n > 0 {
		probe := r
		probe.SkipTo(spaced.Top[n-1].Line + 1)
		head = head[:min(len(head), len(head)-len(probe.Scanner.Rest())+margin)]
	}
	best, most := spaced, 0
	for d := codec.DelimiterTab; d <= codec.DelimiterPipe; d++ {
		if !strings.Contains(head, d.Mark()) {
			continue
		}
		split := r.splitBy(d)
		if errors.Is(split.fault, text.ErrTooLarge) && best == spaced {
			return nil, split.fault
		}
		if score := split.score(); score > most && !split.losesTo(best) && !split.losesTo(spaced) {
			best, most = split, score
		}
	}
	if strings.Contains(head, codec.DelimiterColons.Mark()) {
		if split := r.splitBy(codec.DelimiterColons); split.colonsBeat(best) {
			best = split
		}
	}
	if best.Delimiter == codec.DelimiterTab && r.Purpose == codec.ForGraph && literal.All(best.Top, mayHideWeight) {
		return nil, r.Errorf(best.Top[0].Line, "%s may be a label, or a label and a weight; give --delimiter tab or --delimiter space", codec.Row{Cells: best.Top[0].Cells[1:]}.Quoted())
	}
	return best, nil
}

// colonsBeat reports whether "::" separates cells, as in the files of
// MovieLens, and is not part of labels such as std::map.
func (s *Sheet) colonsBeat(other *Sheet) bool {
	rows := Body(s.Top)
	if s.score() == 0 || !IsRectangular(rows) {
		return false
	}
	unbroken := func(cell string) bool {
		return !strings.Contains(cell, other.Delimiter.Mark()) || literal.IsNumber(cell)
	}
	if literal.All(rows, func(r codec.Row) bool { return len(r.Cells) > 2 && literal.All(r.Cells, unbroken) }) {
		return true
	}
	others := Body(other.Top)
	return len(others) > 0 && (!IsRectangular(others) || len(others[0].Cells) == 1)
}

// score counts the rows that the delimiter splits, with a bonus for each that
// it splits into two cells with content.
func (s *Sheet) score() int {
	split, full := 0, 0
	for _, r := range s.Top {
		if len(r.Cells) > 1 {
			split++
		}
		if len(r.Filled()) > 1 {
			full++
		}
	}
	if 2*split < len(s.Top) {
		return 0
	}
	return split + full
}

// losesTo reports whether the delimiter of s is likelier to be part of the
// cells that another delimiter gives.
func (s *Sheet) losesTo(other *Sheet) bool {
	if s.Delimiter == codec.DelimiterComma && other.hasOnlyDecimalCommas() {
		return true
	}
	if other.Delimiter != codec.DelimiterSpace || len(other.Top) < len(s.Top) {
		return false
	}
	if slices.ContainsFunc(s.Top, cutsQuote) || (s.Delimiter == codec.DelimiterTab && s.tabsArePadding(other)) {
		return true
	}
	numericEnds := func(r codec.Row) bool {
		return literal.IsNumber(r.Cell(0)) && literal.IsNumber(strings.TrimRight(r.Cell(1), ",;"))
	}
	return literal.All(Body(s.Top), joinsNumbers) && literal.All(Body(other.Top), numericEnds)
}

// tabsArePadding reports whether tabs follow commas, or stand among spaces.
func (s *Sheet) tabsArePadding(spaced *Sheet) bool {
	if literal.All(Body(s.Top), func(r codec.Row) bool { return strings.HasSuffix(r.Cell(0), ",") || strings.HasSuffix(r.Cell(0), ";") }) {
		return true
	}
	ragged := s.Purpose == codec.ForGraph && !IsRectangular(s.Top)
	return (ragged || slices.ContainsFunc(s.Top, joinsNumbers)) && IsRectangular(spaced.Top)
}

func joinsNumbers(r codec.Row) bool { return IsSpacedNumbers(r.Cell(0)) || IsSpacedNumbers(r.Cell(1)) }

// hasOnlyDecimalCommas reports whether there are commas, all of them in
// numbers that stand where a weight or a value may.
func (s *Sheet) hasOnlyDecimalCommas() (found bool) {
	if len(s.Top) == 0 {
		return false
	}
	firstValue, width := 2, len(s.Top[len(s.Top)-1].Cells)
	if s.Purpose == codec.ForMatrix || s.Delimiter != codec.DelimiterSpace {
		firstValue = 0
	}
	for i, r := range s.Top {
		if i < len(s.Top)/2 && (len(r.Cells) != width || literal.All(r.Cells, literal.IsWord)) {
			continue // a title or a header
		}
		for column, cell := range r.Cells {
			if !strings.Contains(cell, ",") {
				continue
			}
			if column < firstValue || len(r.Cells) < 2 || !literal.IsNumber(cell) || strings.Trim(cell, ",") != cell {
				return false
			}
			// In a table, "Area 1,5" is a label and a value.
			if s.Delimiter == codec.DelimiterSpace && column == 1 && literal.IsWord(r.Cells[0]) && len(r.Cells) == 2 {
				return false
			}
			found = true
		}
	}
	return found
}

// cutsQuote reports whether a row was split inside quotes, as `a "b, c"` is at
// its comma.
func cutsQuote(r codec.Row) bool {
	return slices.ContainsFunc(r.Cells, func(cell string) bool { return strings.Count(cell, `"`)%2 == 1 && strings.Contains(cell, ` "`) })
}

// IsRectangular reports whether the rows all have as many cells.
func IsRectangular(rows []codec.Row) bool {
	return literal.All(rows, func(r codec.Row) bool { return len(r.Filled()) == len(rows[0].Filled()) })
}

// IsSpacedNumbers reports whether a cell is several numbers, not one with its
// thousands grouped by no-break spaces.
func IsSpacedNumbers(cell string) bool {
	if len(cell) > codec.MaxShortLine || !strings.ContainsAny(cell, " \t") {
		return false
	}
	words := strings.Fields(cell)
	return len(words) > 1 && literal.All(words, literal.IsNumber) && (!literal.IsNumber(cell) || !strings.Contains(cell, ","))
}

func mayHideWeight(r codec.Row) bool {
	label, last, found := strings.Cut(r.Cell(1), " ")
	return len(r.Filled()) == 2 && !strings.Contains(r.Cell(0), " ") && found && label != "" && literal.IsNumber(last)
}

// withoutTerminator drops a comma or semicolon that ends every row but is not
// the delimiter, and would otherwise become part of a label.
func (s *Sheet) withoutTerminator() *Sheet {
	for _, mark := range []string{";", ","} {
		ends := func(r codec.Row) bool { return strings.HasSuffix(r.Cell(len(r.Cells)-1), mark) }
		if mark != s.Delimiter.Mark() && s.Opts.Delimiter == codec.DelimiterAuto && literal.All(Body(s.Top), ends) && slices.ContainsFunc(s.Top, func(r codec.Row) bool { return len(r.Cells) > 1 }) {
			r := s.Records
			r.terminator = mark
			if trimmed := r.splitBy(s.Delimiter); len(trimmed.Top) > 0 {
				return trimmed
			}
		}
	}
	return s
}

// DescribeSheet tells the draft what separated the cells.
func DescribeSheet(d *codec.Draft, s *Sheet) {
	if s.Delimiter != codec.DelimiterSpace && s.Origin == "" {
		d.Describef("%v-separated", s.Delimiter)
	}
	d.Numbers.Semicolons = s.Delimiter == codec.DelimiterSemicolon
}

// Resplit returns the sheet as another delimiter splits it.
func (s *Sheet) Resplit(delimiter codec.Delimiter) *Sheet { return s.splitBy(delimiter) }
