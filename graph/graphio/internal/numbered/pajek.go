package numbered

import (
	"cmp"
	"html"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

const pajekName codec.Name = "pajek"

// Pajek is the .net format: sections of vertices and of edges, under lines
// that start with a star.
var Pajek = codec.Format{
	Name: pajekName, Extensions: []string{"net", "paj", "pajek"}, Holds: codec.Graphs,
	Marked: looksLikePajek, Distinct: true, Read: readPajek,
}

func looksLikePajek(s *codec.Source) bool {
	lines := s.WordLines()
	for rows := 0; rows <= codec.MaxTitles && lines.NextRow(); rows++ {
		if strings.EqualFold(lines.Words[0], "*vertices") {
			return true
		}
	}
	return false
}

type pajekFile struct {
	*codec.Draft
	*codec.WordLines
	// row reads a line of the current section.
	row      func() error
	titles   []codec.Row
	labels   []string // of each vertex, or nil
	first    int      // the vertices of the first mode, or 0 if there is only one
	cells    int      // that the current matrix has had
	inMatrix bool
	weighted int
	aside    string // the first section that is not part of the network
}

func readPajek(s *codec.Source) (*codec.Draft, error) {
	f := &pajekFile{Draft: s.NewDraft(pajekName, "Pajek"), WordLines: s.WordLines()}
	for f.row = f.title; f.NextRow(); {
		read := f.row
		if f.Words[0][0] == '*' {
			read = f.section
		}
		if err := read(); err != nil {
			return nil, err
		}
	}
	if err := cmp.Or(f.Err(), f.endMatrix()); err != nil {
		return nil, err
	}
	f.NoteTitles(f.titles)
	f.UseNames(f.labels)
	f.DescribeSomeWeighted(f.weighted)
	if f.aside != "" {
		f.Notef("passed over the section %s and what follows it", text.Quote(f.aside))
	}
	return f.Draft, nil
}

func (f *pajekFile) title() error {
	if f.titles = append(f.titles, codec.Row{Cells: slices.Clone(f.Words), Line: f.Line()}); len(f.titles) > codec.MaxTitles {
		return f.Errorf(`a Pajek file starts with "*Vertices" and their number; try without --format`)
	}
	return nil
}

func (f *pajekFile) section() error {
	if err := f.endMatrix(); err != nil {
		return err
	}
	switch name, started := strings.ToLower(f.Words[0][1:]), f.Rows.Size > 0; {
	case name == "network" && started, name == "vertices" && started && f.aside == "":
		return f.Errorf("a second network starts here; keep one graph to a file")
	case name == "network", name == "vertices" && started:
	case name == "vertices":
		return f.declare()
	case !started:
		return f.Errorf(`expected "*Vertices" and their number before %s`, text.Quote(f.Words[0]))
	case name == "edges" || name == "arcs":
		f.row = f.edge
	case name == "edgeslist" || name == "arcslist":
		f.row = f.neighbours
	case name == "matrix":
		f.row, f.inMatrix, f.cells = f.matrixRow, true, 0
	case literal.IsAmong(name, "partition vector permutation cluster hierarchy"):
		f.row, f.aside = func() error { return nil }, cmp.Or(f.aside, f.Words[0])
	default:
		return f.Errorf("the Pajek section %s is not read", text.Quote(f.Words[0]))
	}
	return nil
}

func (f *pajekFile) declare() error {
	size := literal.Counts(f.Words[1:])
	if len(size) == 0 || len(size) > 2 || size[0] == 0 || size[len(size)-1] > size[0] {
		return f.Errorf(`expected "*Vertices", their number, and for two modes the number in the first`)
	}
	f.Rows.Size, f.first, f.row = size[0], append(size, 0)[1], f.vertex
	return f.AdmitDeclared(f.Line(), size[0], 0, strings.Count(f.Rest(), "\n"))
}

// vertex reads a number and perhaps a label. A place and a shape may follow.
func (f *pajekFile) vertex() error {
	v, err := f.Numbered(f.Words[0], f.Rows.Size, f.Line())
	if err != nil || len(f.Words) == 1 {
		return err
	}
	if f.labels == nil {
		if err := f.Admit(f.Line(), f.Rows.Size, f.Rows.Size, 0); err != nil {
			return err
		}
		f.labels = make([]string, f.Rows.Size)
	}
	if f.labels[v] != "" {
		return f.Errorf(`vertex %d is listed again; edges belong under "*Edges"`, v+1)
	}
	if f.labels[v] = f.Words[1]; f.Words[1][0] == '"' {
		_, quoted, _ := strings.Cut(f.Text(), `"`)
		label, _, closed := strings.Cut(strings.ReplaceAll(quoted, `\"`, "\x00"), `"`)
		if f.labels[v] = html.UnescapeString(strings.ReplaceAll(label, "\x00", `"`)); !closed {
			return f.Errorf("a quote is opened and never closed")
		}
	} else if cells := strings.SplitN(f.Text(), "\t", 3); len(cells) > 1 && cells[0] == f.Words[0] && len(f.Words) > 2 &&
		(len(cells) > 2 || len(strings.Fields(cells[1])) == 2 || literal.IsWord(f.Words[2])) {
		// A spreadsheet puts tabs around a label with spaces, and drops its quotes.
		f.labels[v] = cmp.Or(strings.TrimSpace(cells[1]), f.Words[1])
	}
	return nil
}

// edge reads two ends and perhaps a weight, after any relation such as "2:".
// Colours, labels and times may follow, each after its name or in brackets.
func (f *pajekFile) edge() error {
	words := f.Words
	if strings.HasSuffix(words[0], ":") {
		words = words[1:]
	}
	if len(words) < 2 {
		return f.Errorf("%s is an edge with one end; complete or remove the line", text.Quote(f.Text()))
	}
	if len(words) > 2 && words[2][0] != '[' && (len(words) == 3 || !literal.IsWord(words[2])) {
		f.weighted++
		return f.AddWords(words, f.Line())
	}
	return f.AddWords(words[:2], f.Line())
}

func (f *pajekFile) neighbours() error {
	var from string
	for word := range codec.Numbers(f.Text()) {
		if from == "" {
			from = word
		} else if err := f.AddNumbered(from, word, 1, f.Line()); err != nil {
			return err
		}
	}
	return nil
}

// matrixSize is that of the adjacency matrix, or of its block between two modes.
func (f *pajekFile) matrixSize() (rows, cols int) {
	if f.first == 0 {
		return f.Rows.Size, f.Rows.Size
	}
	return f.first, f.Rows.Size - f.first
}

func (f *pajekFile) matrixRow() error {
	rows, cols := f.matrixSize()
	before := len(f.Entries)
	for word := range codec.Numbers(f.Text()) {
		if f.cells == rows*cols {
			return f.Errorf("the matrix has more than %d×%d numbers", rows, cols)
		}
		if err := f.AddCell(f.cells/cols, f.first+f.cells%cols, word, f.Line()); err != nil {
			return err
		}
		f.cells++
	}
	f.weighted += len(f.Entries) - before
	return nil
}

func (f *pajekFile) endMatrix() error {
	if rows, cols := f.matrixSize(); f.inMatrix && f.cells < rows*cols {
		return f.Errorf("the matrix is cut short: it has %d of %d×%d numbers", f.cells, rows, cols)
	}
	f.inMatrix = false
	return nil
}
