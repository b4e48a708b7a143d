// Package delimited splits text into rows of cells. It finds the delimiter, and
// tells titles and a header from the data, but gives the cells no meaning.
package delimited

import (
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

// Records walks the rows of a list or table. It differs from encoding/csv in
// allocating nothing for a plain row, and in knowing runs of spaces, brackets
// and comments. A copy made before the first row walks on by itself.
type Records struct {
	*codec.Source
	Scanner   text.Scanner
	Delimiter codec.Delimiter
	// terminator is stray punctuation that ends every row, or empty.
	terminator string

	codec.Row
	Err error
	// OnComment, if set, sees each comment line.
	OnComment func(comment string, line int)
}

// Next moves to the next row, whose cells may all be empty.
func (r *Records) Next() bool {
	for r.Err == nil && r.Scanner.Scan() {
		if r.Take() {
			return true
		}
	}
	return false
}

// Failure returns why Next stopped, or nil at the end of the file.
func (r *Records) Failure() error {
	if r.Err != nil {
		return r.Err
	}
	return r.Scanner.Err()
}

// Take makes a row of the current line, unless it is blank or a comment.
func (r *Records) Take() bool {
	line := r.Scanner.Text()
	trimmed := strings.TrimSpace(line)
	if trimmed == "" && (r.Delimiter != codec.DelimiterTab || !strings.Contains(line, "\t")) {
		return false
	}
	if literal.IsComment(trimmed) && !r.Opts.NoComments {
		if r.OnComment != nil {
			r.OnComment(trimmed, r.Scanner.Line())
		}
		return false
	}
	if r.terminator != "" {
		line = strings.TrimRight(trimmed, r.terminator)
	}
	r.Line, r.Cells = r.Scanner.Line(), r.Cells[:0]
	r.Split(line)
	return r.Err == nil
}

// Split appends the cells of a line to the current row.
func (r *Records) Split(line string) {
	spaced := r.Delimiter == codec.DelimiterSpace
	if spaced && !strings.Contains(line, `"`) {
		line = strings.ReplaceAll(line, literal.NoBreakSpace, " ")
	}
	// Once a bracket is left open, none is matched, which keeps a line linear.
	brackets := r.Opts.Delimiter == codec.DelimiterAuto || spaced
	for more := true; more && r.Err == nil; {
		line = r.unpadded(line)
		if spaced && (line == "" || r.startsRemark(line)) {
			return
		}
		var cell string
		if strings.HasPrefix(line, `"`) {
			cell, line, more = r.quotedCell(line)
		} else {
			end := r.cellEnd(line, &brackets)
			cell, more = strings.TrimSpace(line[:end]), end < len(line)
			if number, _, found := strings.Cut(cell, " #"); found && !r.Opts.NoComments && literal.IsNumber(number) {
				cell, more = strings.TrimSpace(number), false
			}
			line = line[min(end+len(r.Delimiter.Mark()), len(line)):]
		}
		if r.Cells = append(r.Cells, cell); len(r.Cells) > codec.MaxColumns {
			r.Err = r.TooLarge(r.Line, "the row has more than the limit of %d columns", codec.MaxColumns)
		}
	}
}

// unpadded drops the white space before a cell.
func (r *Records) unpadded(line string) string {
	if line != "" && ' ' < line[0] && line[0] < 0x80 {
		return line
	}
	if r.Delimiter == codec.DelimiterTab {
		return strings.TrimLeft(line, " \u00a0")
	}
	return strings.TrimLeft(line, " \t\v\f\u00a0")
}

// startsRemark reports whether the rest of a spaced row is a comment. The
// second cell may be a label such as #1.
func (r *Records) startsRemark(rest string) bool {
	if r.Opts.NoComments || !literal.IsComment(rest) {
		return false
	}
	afterMark := strings.TrimLeft(rest, "#%/")
	return len(r.Cells) >= 2 || afterMark == "" || afterMark[0] == ' '
}

// cellEnd returns the end of the unquoted cell that starts line. Delimiters
// within brackets do not count, as in (0, 1) or {'weight': 2, 'key': 0}.
func (r *Records) cellEnd(line string, brackets *bool) int {
	mark := r.Delimiter.Mark()
	delimiter := mark[0]
	for i := 0; i < len(line); i++ {
		switch c := line[i]; {
		case c == delimiter && (len(mark) == 1 || strings.HasPrefix(line[i:], mark)), delimiter == ' ' && c == '\t':
			return i
		case *brackets && delimiter != '\t' && (c == '(' || c == '[' || c == '{'):
			length := literal.Bracketed(line[i:])
			*brackets = length > 0
			i += max(length-1, 0)
		}
	}
	return len(line)
}

// quotedCell reads a cell in double quotes, which may run over several lines.
func (r *Records) quotedCell(line string) (cell, rest string, more bool) {
	var parts []string
	line = line[1:]
	end := closingQuote(line)
	for ; end < 0; end = closingQuote(line) {
		const mostLines = 1000
		if parts = append(parts, line); len(parts) > mostLines || !r.Scanner.Scan() {
			r.Err = r.Errorf(r.Line, "a quote is opened and never closed")
			return "", "", false
		}
		line = r.Scanner.Text()
	}
	cell, rest = line[:end], line[end+1:]
	if parts != nil {
		cell = strings.Join(append(parts, cell), "\n")
	}
	cell = strings.ReplaceAll(cell, `""`, `"`)
	switch after := r.unpadded(rest); {
	case after == "":
		return cell, "", false
	case r.Delimiter == codec.DelimiterSpace && len(after) < len(rest):
		return cell, after, true
	case strings.HasPrefix(after, r.Delimiter.Mark()):
		return cell, after[len(r.Delimiter.Mark()):], true
	}
	r.Err = r.Errorf(r.Line, "text follows the closing quote of %s; put the whole cell in quotes, and double each quote inside it", text.Quote(cell))
	return "", "", false
}

func closingQuote(s string) int {
	for i := 0; i < len(s); i++ {
		if s[i] == '"' {
			if !strings.HasPrefix(s[i:], `""`) {
				return i
			}
			i++
		}
	}
	return -1
}

// A sample ends at this many rows, or for wide rows, cells.
const (
	SampleRows  = 40
	SampleCells = 1 << 16
)

// sample returns the first rows that hold something, without moving r, and
// any fault that came before their end.
func (r Records) sample() ([]codec.Row, error) {
	rows := make([]codec.Row, 0, SampleRows)
	for cells := 0; len(rows) < SampleRows && (cells < SampleCells || len(rows) < 4) && r.Next(); {
		if len(r.Filled()) > 0 {
			rows = append(rows, codec.Row{Cells: slices.Clone(r.Cells), Line: r.Line})
			cells += len(r.Cells)
		}
	}
	return rows, r.Failure()
}

// SkipTo moves to just before a line.
func (r *Records) SkipTo(line int) {
	for r.Scanner.Line() < line-1 && r.Scanner.Scan() {
		if trimmed := strings.TrimSpace(r.Scanner.Text()); r.OnComment != nil && literal.IsComment(trimmed) && !r.Opts.NoComments {
			r.OnComment(trimmed, r.Scanner.Line())
		}
	}
}

// Drain returns the fault, if any, that cut a sample short, without moving r.
func (r Records) Drain() error {
	for r.Next() {
	}
	return r.Failure()
}

// LineText returns a line of the file as it is written.
func (s *Sheet) LineText(line int) string {
	r := s.Records
	r.SkipTo(line + 1)
	return r.Scanner.Text()
}
