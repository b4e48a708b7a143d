package packed

import (
	"cmp"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/xmlwalk"
	"github.com/bramble-sdp/bramble/internal/text"
)

const (
	// The size of a sheet, as Excel limits it.
	sheetRows, sheetColumns = 1 << 20, 1 << 14
	// bytesPerCell covers a cell in a growing slice, beside its text.
	bytesPerCell = 64
)

// place counts from 1.
type place struct{ row, column int32 }

func (p place) compare(q place) int {
	return cmp.Or(cmp.Compare(p.row, q.row), cmp.Compare(p.column, q.column))
}

type cell struct {
	place
	text string
}

// worksheet collects the cells that hold something, in their order.
type worksheet struct {
	d      *codec.Draft
	name   string
	shared []string
	dates  *dateStyles

	cells       []cell
	first, last int        // of the columns in use
	merged      [][2]place // the ranges that span rows within one column
	commas      bool       // some number was given a decimal comma

	at              place
	value           strings.Builder
	formula, valued bool // of the cell that is open
}

// parsePlace parses a reference such as "AB12".
func parsePlace(reference string) (p place, ok bool) {
	digits := strings.TrimLeft(reference, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	letters := reference[:len(reference)-len(digits)]
	row, ok := text.Count(digits)
	if !ok || row > sheetRows || len(letters) > len("XFD") {
		return p, false
	}
	for _, letter := range letters {
		p.column = 26*p.column + letter - 'A' + 1
	}
	p.row = int32(row)
	return p, true
}

func (s *worksheet) damaged(what string) error {
	return s.d.Errorf(int(s.at.row), "the sheet %s is damaged: %s; save it again, or as CSV", text.Quote(s.name), what)
}

func (s *worksheet) Start(e *xmlwalk.Element) (wantsText bool, err error) {
	switch e.Path() {
	case "sheetData/row":
		return false, s.moveTo(e.Get("r"), place{s.at.row + 1, 0})
	case "row/c":
		s.value.Reset()
		s.formula, s.valued = false, false
		return false, s.moveTo(e.Get("r"), place{s.at.row, s.at.column + 1})
	case "c/f":
		s.formula = true
	case "c/v":
		return true, nil
	case "mergeCells/mergeCell":
		from, to, _ := strings.Cut(e.Get("ref"), ":")
		top, _ := parsePlace(from)
		if bottom, ok := parsePlace(to); ok && bottom.column == top.column && bottom.row > top.row {
			s.merged = append(s.merged, [2]place{top, bottom})
			s.d.Held += bytesPerCell
		}
	}
	return isTextRun(e), nil
}

// moveTo goes to a reference, or to the next place if there is none.
func (s *worksheet) moveTo(reference string, next place) error {
	ok := true
	if reference != "" {
		next, ok = parsePlace(reference)
	}
	if !ok || next.compare(s.at) <= 0 || next.row < 1 || next.row > sheetRows || next.column > sheetColumns {
		return s.damaged("the place " + text.Quote(reference) + " is out of order or out of range")
	}
	s.at = next
	return nil
}

func (s *worksheet) End(e *xmlwalk.Element, content string) error {
	s.value.WriteString(content)
	s.d.Held += 2 * int64(len(content))
	if e.Path() == "c/v" {
		s.valued = content != ""
	}
	if e.Path() != "row/c" {
		return nil
	}
	value := s.value.String()
	switch kind := e.Get("t"); {
	case s.formula && !s.valued && kind != "str":
		return s.d.Errorf(int(s.at.row), "the formula in the cell %s has no stored result; open the workbook in a spreadsheet, and save it", text.Quote(e.Get("r")))
	case kind == "s" && value != "":
		index, ok := text.Count(value)
		if !ok || index >= len(s.shared) {
			return s.damaged("a cell refers to a text that is not there")
		}
		value = s.shared[index]
	case kind == "" || kind == "n":
		value = s.spell(value, e.Get("s"))
	}
	if value != "" {
		s.cells = append(s.cells, cell{s.at, value})
		s.first, s.last = min(s.first, int(s.at.column)), max(s.last, int(s.at.column))
		s.d.Held += bytesPerCell
	}
	return nil
}

// spell returns a stored number as a date, or with the decimal mark that it will
// be read by. It is stored with a point, whatever the spreadsheet shows.
func (s *worksheet) spell(number, style string) string {
	shown := s.dates.shown(number, style)
	if shown != number || s.d.Opts.Decimal != literal.DecimalComma || !strings.Contains(number, ".") {
		return shown
	}
	s.commas = true
	return strings.Replace(number, ".", ",", 1)
}

// fillMerged repeats a merged cell down its range, in which pandas writes the
// outer level of an index. Only rows that hold something else get a copy.
func (s *worksheet) fillMerged() error {
	var rows []int32
	for _, c := range s.cells {
		if len(rows) == 0 || rows[len(rows)-1] != c.row {
			rows = append(rows, c.row)
		}
	}
	given := s.cells
	for _, span := range s.merged {
		top, found := slices.BinarySearchFunc(given, span[0], func(c cell, p place) int { return c.compare(p) })
		k, _ := slices.BinarySearch(rows, span[0].row+1)
		for ; found && k < len(rows) && rows[k] <= span[1].row; k++ {
			if len(s.cells) > 4*len(given) {
				return s.d.TooLarge(0, "merged cells stand for more than three times the others; unmerge them")
			}
			s.cells = append(s.cells, cell{place{rows[k], span[0].column}, given[top].text})
		}
	}
	if len(s.cells) > len(given) {
		slices.SortStableFunc(s.cells, func(a, b cell) int { return a.compare(b.place) })
		s.cells = slices.CompactFunc(s.cells, func(a, b cell) bool { return a.place == b.place })
	}
	return s.d.Hold(bytesPerCell * (len(s.cells) - len(given)))
}

// asText writes the sheet from its first column in use, with a line for each
// row, so that messages give the numbers of rows.
func (s *worksheet) asText() (string, error) {
	if len(s.cells) == 0 {
		return "", s.d.Errorf(0, "the sheet %s is empty", text.Quote(s.name))
	}
	if err := s.fillMerged(); err != nil {
		return "", err
	}
	const sparsest = 1000
	top, bottom := int(s.cells[0].row), int(s.cells[len(s.cells)-1].row)
	area := (bottom - top + 1) * (s.last - s.first + 1)
	if area > codec.MaxUnbacked+sparsest*len(s.cells) {
		return "", s.d.TooLarge(0, "the sheet %s spans %d cells, of which only %d hold something; remove the stray ones", text.Quote(s.name), area, len(s.cells))
	}
	size := top + area
	for _, c := range s.cells {
		size += len(c.text) + len(`""`)
	}
	if size > text.MaxSize {
		return "", s.d.TooLarge(0, "the sheet %s is over the limit of %s as text", text.Quote(s.name), text.Size(text.MaxSize))
	}
	if err := s.d.Hold(2 * size); err != nil {
		return "", err
	}
	var out strings.Builder
	out.Grow(size)
	out.WriteString(strings.Repeat("\n", top-1))
	rest := s.cells
	for row := top; row <= bottom; row++ {
		column := s.first
		for ; len(rest) > 0 && int(rest[0].row) == row; rest = rest[1:] {
			out.WriteString(strings.Repeat("\t", int(rest[0].column)-column))
			out.WriteString(asCell(rest[0].text))
			column = int(rest[0].column)
		}
		out.WriteString(strings.Repeat("\t", s.last-column))
		out.WriteByte('\n')
	}
	return out.String(), nil
}

func asCell(value string) string {
	if strings.ContainsAny(value, "\"\t\n\r") || strings.Contains(value, " #") {
		return `"` + strings.ReplaceAll(strings.ReplaceAll(value, "\r", ""), `"`, `""`) + `"`
	}
	return value
}
