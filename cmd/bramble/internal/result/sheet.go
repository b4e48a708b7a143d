package result

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/internal/text"
)

// sheet is a summary: a title, how the input was read, and a table of figures.
type sheet struct {
	title, reading string
	rows           []row
}

type row struct{ name, figure, remark string }

func (s *sheet) add(name, figure, remark string, args ...any) {
	s.rows = append(s.rows, row{name, figure, fmt.Sprintf(remark, args...)})
}

func (s *sheet) has(name string) bool {
	return slices.ContainsFunc(s.rows, func(r row) bool { return r.name == name })
}

// head names the subject and the input.
func (s *sheet) head(subject string, in *bramble.Input) {
	s.title = subject + " of " + text.TerminalSafe(in.Name)
	switch {
	case in.GraphSize != nil:
		s.title += ": " + count(in.Vertices, "vertex", "vertices") + ", " + count(in.Edges, "edge", "edges")
	case in.MatrixSize != nil:
		s.title += fmt.Sprintf(": %d by %d, %s", in.Rows, in.Columns, count(in.Observations, "observation", "observations"))
	case in.FormSize != nil:
		s.title += ": " + count(in.Variables, "variable", "variables") + ", " + count(in.Terms, "term", "terms")
	case in.ProgramSize != nil:
		s.title += ": " + count(in.Constraints, "constraint", "constraints")
		if in.Blocks == 1 {
			s.title += fmt.Sprintf(", 1 block of order %d", in.LargestBlock)
		} else if in.Blocks > 1 {
			s.title += fmt.Sprintf(", %s of order up to %d", count(in.Blocks, "block", "blocks"), in.LargestBlock)
		}
		if in.Scalars > 0 {
			s.title += ", " + count(in.Scalars, "scalar", "scalars")
		}
	}
	s.reading = in.Description
}

// WriteSummary writes a result for a person to read.
func WriteSummary(w io.Writer, r Result) error {
	var s sheet
	r.summarise(&s)
	names, figures := 0, 0
	for _, r := range s.rows {
		names, figures = max(names, len(r.name)), max(figures, len(r.figure))
	}
	page := s.title + "\n"
	if s.reading != "" {
		page += "Read as " + s.reading + "\n"
	}
	page += "\n"
	for _, r := range s.rows {
		page += strings.TrimRight(fmt.Sprintf("  %-*s  %-*s  %s", names, r.name, figures, r.figure, r.remark), " ") + "\n"
	}
	_, err := io.WriteString(w, page)
	return err
}
