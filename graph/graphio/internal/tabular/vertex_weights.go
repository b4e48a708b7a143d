package tabular

import (
	"strings"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/numbered"
	"github.com/bramble-sdp/bramble/internal/text"
)

// vertexWeights gathers a weight for each vertex of a graph.
type vertexWeights struct {
	*codec.Draft
	vertices *codec.Axis
	weights  []float64
	lines    []int32 // that gave each, or 0
}

// ReadVertexWeights reads rows of a vertex and its weight, or the "n" lines of a DIMACS
// file. The draft has only the account of the reading.
func ReadVertexWeights(s *codec.Source, g *graph.Graph) ([]float64, *codec.Draft, error) {
	n := g.NumVertices()
	labels := make([]string, n)
	for v := range labels {
		labels[v] = g.Label(v)
	}
	w := &vertexWeights{s.NewDraft(edgeListName, "vertices and weights"), codec.KnownAxis(n, labels), make([]float64, n), make([]int32, n)}
	if err := w.Admit(0, n, n, 0); err != nil {
		return nil, nil, err
	}
	read := w.readRows
	if numbered.DIMACS.Marked(s) || strings.HasPrefix(s.Head(), "n ") && w.vertices.Place("n") == codec.Absent {
		read, w.Format, w.Details[0] = w.readDIMACS, numbered.DIMACS.Name, "the n lines of DIMACS"
	}
	if err := read(); err != nil {
		return nil, nil, err
	}
	if err := w.SettleDecimalMark(); err != nil {
		return nil, nil, err
	}
	return w.weights, w.Draft, w.checkComplete()
}

func (w *vertexWeights) readDIMACS() error {
	lines := w.WordLines()
	for lines.Scan() {
		if words := lines.Split(); len(words) > 0 && strings.EqualFold(words[0], "n") {
			if err := w.add(codec.Row{Cells: words[1:], Line: lines.Line()}); err != nil {
				return err
			}
		}
	}
	return lines.Err()
}

func (w *vertexWeights) readRows() error {
	sheet, err := delimited.Open(w.Source)
	if err != nil {
		return err
	}
	delimited.DescribeSheet(w.Draft, sheet)
	r, first := sheet.Records, sheet.Top[0]
	vertex, weight, width := 0, 1, 2
	if w.Opts.Header == codec.Yes || w.Opts.Header == codec.Detect && w.isHeader(first) {
		names := first.Filled()
		if len(names) == 3 && names[0] == "" {
			vertex, weight, width = 1, 2, 3 // after the index of a data frame
		}
		if named, _ := delimited.HeaderOf(names).Find(delimited.WeightNames); len(named) == 1 && len(names) > 1 {
			if weight, width = named[0], len(names); weight == vertex {
				vertex++
			}
		}
		r.SkipTo(first.Line + 1)
		w.Describef("column names on line %d", first.Line)
	}
	for r.Next() {
		if n := len(r.Filled()); n > max(vertex, weight) && n <= width {
			r.Err = w.add(codec.Row{Cells: []string{r.Cell(vertex), r.Cell(weight)}, Line: r.Line})
		} else if n > 0 {
			return w.Errorf(r.Line, "%s is not a vertex and its weight", r.Quoted())
		}
	}
	return r.Failure()
}

// isHeader also knows that of a series of pandas, which is ",0".
func (w *vertexWeights) isHeader(first codec.Row) bool {
	return first.Cell(0) == "" || literal.IsWord(first.Cell(1)) && w.vertices.Place(first.Cell(0)) == codec.Absent
}

func (w *vertexWeights) add(row codec.Row) error {
	if len(row.Cells) != 2 {
		return w.Errorf(row.Line, "%s is not a vertex and its weight", row.Quoted())
	}
	label, word := text.Quote(row.Cells[0]), row.Cells[1]
	v := w.vertices.Place(row.Cells[0])
	weight, ok := w.Numbers.Parse(word, row.Line)
	switch {
	case v == codec.Absent:
		return w.Errorf(row.Line, "the graph has no vertex %s; a list of edges holds only the vertices that have one", label)
	case !ok:
		return w.Errorf(row.Line, "the weight %s of vertex %s is not a finite number", text.Quote(word), label)
	case weight < 0:
		return w.Errorf(row.Line, "the weight %s of vertex %s is negative; write 0 for a vertex that is worth nothing", text.Quote(word), label)
	case w.lines[v] > 0 && weight != w.weights[v]:
		return w.Errorf(row.Line, "vertex %s has another weight on line %d; keep one", label, w.lines[v])
	}
	w.weights[v], w.lines[v] = max(weight, 0), int32(row.Line) // with no sign on a zero
	return nil
}

func (w *vertexWeights) checkComplete() error {
	first, missing := 0, 0
	for v, line := range w.lines {
		if line == 0 {
			if missing++; missing == 1 {
				first = v
			}
		}
	}
	last := w.LineAt(len(strings.TrimRight(w.Text, "\n")))
	switch label := w.vertices.Labels; {
	case missing == 0:
		return nil
	case missing == len(label) && w.Format == numbered.DIMACS.Name:
		return w.Errorf(last, `the file ends with no line "n VERTEX WEIGHT"`)
	case missing == 1:
		return w.Errorf(last, "the file ends with no weight for vertex %s; every vertex needs one", text.Quote(label[first]))
	default:
		return w.Errorf(last, "the file ends with no weight for vertex %s and %d more; every vertex needs one", text.Quote(label[first]), missing-1)
	}
}
