package tabular

import (
	"cmp"
	"errors"
	"strconv"
	"strings"
	"unicode"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

const edgeListName codec.Name = "edgelist"

// EdgeList has an edge on each line, whatever separates its columns.
var EdgeList = codec.Format{
	Name: edgeListName, Extensions: []string{"edgelist", "edges", "el", "tsv", "snap"}, Holds: codec.Graphs,
	Takes:  codec.ByColumns | codec.ByWeight,
	Marked: hasEdgeListMark, Read: readEdgeList, Write: writeEdgeList,
	Loss: func(w *codec.Writer) string { return cmp.Or(isolatedLoss(w), w.LabelLoss()) },
}

const csvName codec.Name = "csv"

// CSV is written with commas and a header. It is read as [EdgeList]. For a
// matrix, package graphio detects the format instead.
var CSV = codec.Format{
	Name: csvName, Extensions: []string{"csv"}, Holds: codec.Graphs | codec.Matrices,
	Takes: codec.ByColumns | codec.ByWeight,
	Read:  edgesAs(csvName), Write: writeCSV,
	Loss: func(w *codec.Writer) string { return cmp.Or(isolatedLoss(w), w.LabelLossAs(text.CSVSafe)) },
}

func hasEdgeListMark(s *codec.Source) bool { return strings.HasPrefix(s.Text, edgeListMark) }

func readEdgeList(s *codec.Source) (*codec.Draft, error) {
	if s.Opts.Header == codec.Detect && hasEdgeListMark(s) {
		s.Opts.Header = codec.No
	}
	return edgesAs(edgeListName)(s)
}

func edgesAs(format codec.Name) func(*codec.Source) (*codec.Draft, error) {
	return fromSheet(func(s *delimited.Sheet) (*codec.Draft, error) { return readEdges(s, format) })
}

// readEdges reads an edge list, under a line of counts or not.
func readEdges(s *delimited.Sheet, format codec.Name) (*codec.Draft, error) {
	p := s.FindPreamble(s.Opts.Header)
	top := aboveCounts(s, p)
	var doubt misfit
	if format == gsetName || (format == codec.Auto && s.Opts.Header != codec.No) {
		d, err := readGset(s, top, format == gsetName)
		if !errors.As(err, &doubt) {
			return d, err
		}
	}
	l, err := readList(s, edgeListName, "edge list", p)
	if err != nil {
		return nil, err
	}
	if doubt != "" && p.Names.Cells == nil {
		l.Notef("line %d, %s, was read as an edge; as a header, %s", top.Data[0].Line, top.Data[0].Quoted(), doubt)
	}
	l.noteDoubtfulData()
	l.applySNAPCounts()
	return l.Draft, nil
}

// applySNAPCounts checks a comment "# Nodes: 6474 Edges: 26467". SNAP counts
// an edge that is listed in both directions once or twice, and people cut its
// files on purpose, so a disagreement is only noted.
func (l *list) applySNAPCounts() {
	n, m, line := l.snapCounts()
	if line == 0 || l.TwoSided {
		return
	}
	l.Details[0] = "SNAP edge list"
	once := 0
	for _, e := range l.Entries {
		if e.U <= e.V {
			once++
		}
	}
	complete := m == len(l.Entries) || m == once || 2*m == len(l.Entries)
	if complete && n > l.Rows.Size && n <= l.Rows.Size+codec.MaxUnbacked {
		if numbers, lowest, highest := l.Rows.WholeNumbers(); numbers != nil && highest < n+min(lowest, 1) && l.Rows.Names() == 0 && l.Admit(line, n, n, len(l.Entries)) == nil {
			l.Notef("added %s that line %d declares", codec.Counted(n-l.Rows.Size, "vertex without edges", "vertices without edges"), line)
			for k := range n {
				l.Rows.Intern(strconv.Itoa(k + min(lowest, 1)))
			}
		}
	}
	if !complete || n != l.Rows.Size {
		l.Notef("line %d declares %d vertices and %d edges, but the file has %d and %d; it may be cut short", line, n, m, l.Rows.Size, len(l.Entries))
	}
}

func (l *list) snapCounts() (n, m, line int) {
	for lines := l.Lines(l.Ctx); lines.Scan() && lines.Line() < l.Data[0].Line; {
		words := codec.ShortFields(strings.ToLower(lines.Text()))
		if len(words) >= 5 && words[0] == "#" && words[1] == "nodes:" && words[3] == "edges:" {
			if size := literal.Counts([]string{words[2], words[4]}); size != nil {
				return size[0], size[1], lines.Line()
			}
		}
	}
	return 0, 0, 0
}

// edgeListMark starts our edge lists, so that no first edge is taken for a header.
const edgeListMark = "# edge list without a header\n"

// asCell puts quotes around a label that could split a row or hide it.
func asCell(label string) string {
	if strings.ContainsAny(label, `",;|#%/([{`) || strings.ContainsFunc(label, unicode.IsSpace) {
		return `"` + strings.ReplaceAll(label, `"`, `""`) + `"`
	}
	return label
}

func rows(w *codec.Writer, labels []string, delimiter string, weights bool) {
	for _, e := range w.G.Edges() {
		if w.Print(labels[e.U], delimiter, labels[e.V]); weights {
			w.Print(delimiter)
			w.PrintWeight(e.Weight)
		}
		w.Print("\n")
	}
}

func writeEdgeList(w *codec.Writer) {
	w.Print(edgeListMark)
	rows(w, w.Labels(asCell), " ", w.Weighted)
}

func writeCSV(w *codec.Writer) {
	w.Print("source,target,weight\n")
	rows(w, w.Labels(func(label string) string { return asCell(text.CSVSafe(label)) }), ",", true)
}

func isolatedLoss(w *codec.Writer) string {
	for v := range w.G.NumVertices() {
		if w.G.Degree(v) == 0 {
			return "vertex " + text.Quote(w.G.Label(v)) + " has no edge; use gset or graphml"
		}
	}
	return ""
}
