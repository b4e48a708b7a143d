package codec

import (
	"iter"
	"strings"
	"unicode"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

// WordLines walks the lines of a format that is words and numbers without
// quotes. Commas, semicolons and pipes, which a spreadsheet leaves, count as spaces
// on a line that has no others.
type WordLines struct {
	text.Scanner
	Words []string
}

// WordLines returns a scanner that stands before the first line.
func (s *Source) WordLines() *WordLines { return &WordLines{Scanner: *s.Lines(s.Ctx)} }

// Split sets Words from the current line. An overlong line is cut, and so
// fails as too many words or as a word that is no number.
func (w *WordLines) Split() []string {
	line := w.Text()
	if len(line) > MaxShortLine {
		line = line[:MaxShortLine] + " … … … … …"
	}
	w.Words = text.Fields(w.Words[:0], strings.TrimRight(line, ",; "))
	if len(w.Words) == 1 {
		for _, separator := range []string{";", "|", ","} {
			if strings.Contains(line, separator) {
				w.Words = text.Fields(w.Words[:0], strings.ReplaceAll(line, separator, " "))
				break
			}
		}
	}
	return w.Words
}

// NextRow moves to the next line that is no comment, and splits it.
func (w *WordLines) NextRow() bool {
	for w.Scan() {
		if words := w.Split(); len(words) > 0 && !literal.IsComment(words[0]) {
			return true
		}
	}
	return false
}

// ShortFields returns the words at the start of a line that may be huge.
func ShortFields(line string) []string {
	return text.Fields(nil, line[:min(len(line), MaxShortLine)])
}

// MaxTitles is how many rows may stand above a header.
const MaxTitles = 10

// Numbers yields the words of a line of any length that holds only numbers.
// Semicolons and pipes count as spaces, and so do commas on a line without those.
func Numbers(line string) iter.Seq[string] {
	line = strings.Trim(line, ",; \t")
	commas := !strings.ContainsAny(line, ";| \t") || strings.Contains(line, ", ")
	return strings.FieldsFuncSeq(line, func(r rune) bool { return unicode.IsSpace(r) || r == ';' || r == '|' || (commas && r == ',') })
}
