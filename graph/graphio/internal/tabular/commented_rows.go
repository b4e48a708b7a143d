package tabular

import (
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

// suspects are the comments that might be rows whose first label starts with
// a comment mark, as hashtags do.
type suspects struct {
	count int
	first codec.Row // or the first whose second cell starts that way too
}

// inspect counts a comment if, split as a row, it fits.
func (s *suspects) inspect(in *delimited.Sheet, comment string, line int, fits func(codec.Row) bool) {
	label := strings.TrimLeft(comment, "#%/")
	if label == "" || label[0] == ' ' || label[0] == '\t' || strings.Count(comment, `"`)%2 == 1 {
		return
	}
	r := delimited.Records{Source: in.Source, Scanner: *new(text.File).Lines(in.Ctx), Delimiter: in.Delimiter}
	if r.Split("x" + label); r.Err != nil || !fits(r.Row) {
		return
	}
	if s.count++; s.count == 1 || (literal.IsComment(r.Cell(1)) && !literal.IsComment(s.first.Cell(1))) {
		r.Cells[0] = comment[:len(comment)-len(label)] + r.Cells[0][1:]
		s.first = codec.Row{Cells: r.Cells, Line: line}
	}
}

// settle notes the suspects, or refuses them if labels do start that way.
func (s *suspects) settle(d *codec.Draft, labels []string) error {
	if s.count == 0 {
		return nil
	}
	if literal.IsComment(s.first.Cell(1)) || slices.ContainsFunc(labels, literal.IsComment) {
		return d.Errorf(s.first.Line, "%s may be a comment or data, since labels start that way too; give --no-comments, or put a space after the comment mark", s.first.Quoted())
	}
	d.Notef("passed over %s the shape of data, such as line %d; --no-comments reads them", codec.Counted(s.count, "comment with", "comments with"), s.first.Line)
	return nil
}

func (l *list) inspectComment(comment string, line int) {
	c := &l.columns
	l.suspects.inspect(l.Sheet, comment, line, func(r codec.Row) bool {
		return len(r.Filled()) == len(l.Data[0].Filled()) && (c.weight == codec.Absent || c.attributes || literal.IsNumber(r.Cell(c.weight)))
	})
}

func (t *table) inspectComment(comment string, line int) {
	t.suspects.inspect(t.Sheet, comment, line, func(r codec.Row) bool {
		return len(r.Cells) == t.width && !slices.ContainsFunc(r.Cells[1:], literal.IsWord)
	})
}
