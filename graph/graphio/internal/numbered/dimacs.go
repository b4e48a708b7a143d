// Package numbered reads and writes the formats that declare their vertices in a
// header, and call them by their numbers from 1.
package numbered

import (
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

const dimacsName codec.Name = "dimacs"

// DIMACS is the format of .col and .clq files, as text or in binary.
var DIMACS = codec.Format{
	Name: dimacsName, Extensions: []string{"dimacs", "col", "clq"}, Holds: codec.Graphs,
	Binary: isBinaryDIMACS, Marked: looksLikeDIMACS, Read: readDIMACS,
	Write: writeDIMACS, Loss: (*codec.Writer).PatternLoss,
}

const paceName codec.Name = "pace"

// PACE is the .gr format of the PACE challenge. [DIMACS] detects it.
var PACE = codec.Format{
	Name: paceName, Extensions: []string{"gr"}, Holds: codec.Graphs,
	Read: readDIMACS, Write: writePACE, Loss: (*codec.Writer).PatternLoss,
}

// isProblemLine recognises "p edge 5 7" and its like.
func isProblemLine(words []string) bool {
	return len(words) == 4 && strings.EqualFold(words[0], "p") && literal.IsWord(words[1]) && literal.Counts(words[2:]) != nil
}

func isDIMACSComment(words []string) bool {
	return len(words) == 0 || words[0][0] == 'c' || words[0][0] == 'C' || literal.IsComment(words[0])
}

// dimacsFile reads DIMACS and PACE files, which differ in whether an edge
// starts with a letter.
type dimacsFile struct {
	*codec.Draft
	*codec.WordLines
	width, firstLine int               // of the first edge
	quick            codec.IntegerRows // like that one
	asides           int               // lines about vertices and geometry
	weights          int               // those of them that weigh a vertex
}

func readDIMACS(s *codec.Source) (*codec.Draft, error) {
	if s.Binary != nil {
		return readBinaryDIMACS(s)
	}
	f := &dimacsFile{Draft: s.NewDraft(dimacsName, "DIMACS"), WordLines: s.WordLines()}
	n, m, err := f.problemLine()
	if err != nil {
		return nil, err
	}
	head := f.Line()
	if err := f.AdmitDeclared(head, n, 0, m); err != nil {
		return nil, err
	}
	f.Rows.Size = n
	f.Reserve(f.Rest())
	for f.Scan() {
		if err := f.edgeLine(); err != nil {
			return nil, err
		}
		if err := f.AddIntegerRows(&f.Scanner, f.quick); err != nil {
			return nil, err
		}
	}
	if err := f.Err(); err != nil {
		return nil, err
	}
	if found := len(f.Entries); found != m && (found != 2*m || f.Unpaired() >= 0) {
		return nil, f.WrongCount(head, m, found, "edges")
	}
	if f.asides > 0 {
		f.Notef("ignored %s on vertex weights or geometry", codec.Counted(f.asides, "line", "lines"))
	}
	if f.weights > 0 {
		f.Notef("to use the weights in its n lines, name this file in theta's --vertex-weights too")
	}
	f.DescribeWeighted(f.width == 3)
	return f.Draft, nil
}

func (f *dimacsFile) problemLine() (n, m int, err error) {
	var titles []codec.Row
	for f.Scan() && len(titles) <= codec.MaxTitles {
		words := f.Split()
		if isDIMACSComment(words) {
			continue
		}
		if !isProblemLine(words) {
			titles = append(titles, codec.Row{Cells: slices.Clone(words), Line: f.Line()})
			continue
		}
		if slices.ContainsFunc(titles, func(r codec.Row) bool { return literal.Counts(r.Cells[min(1, len(r.Cells)-1):]) != nil }) {
			break
		}
		switch kind := strings.ToLower(words[1]); {
		case literal.IsAmong(kind, "cnf wcnf sat hs htd min max asn"):
			return 0, 0, f.Errorf("this is a DIMACS problem of the kind %s, not a plain graph", text.Quote(kind))
		case literal.IsAmong(kind, "tw td tdp cep ds tww"):
			f.Format, f.Details[0] = paceName, "PACE"
		}
		f.NoteTitles(titles)
		size := literal.Counts(words[2:])
		return size[0], size[1], nil
	}
	if err := f.Err(); err != nil {
		return 0, 0, err
	}
	line := f.Line()
	if titles != nil {
		line = titles[0].Line
	}
	return 0, 0, f.Draft.Errorf(line, `expected "p edge VERTICES EDGES" or "p tw VERTICES EDGES" before the edges; for another format, give --format`)
}

func (f *dimacsFile) edgeLine() error {
	words := f.Split()
	if isDIMACSComment(words) {
		return nil
	}
	switch words[0] {
	case "e", "a", "E", "A":
		words = words[1:]
	case "n":
		if !f.Opts.WeighsVertices {
			f.asides, f.weights = f.asides+1, f.weights+1
		}
		return nil
	case "v", "d", "x":
		f.asides++
		return nil
	case "p", "P":
		return f.Errorf("a second problem line; keep one graph to a file")
	}
	if f.width == 0 {
		f.width, f.firstLine = len(words), f.Line()
		if f.quick = (codec.IntegerRows{Delimiter: ' ', Width: f.width, Weighted: !f.Opts.Unweighted}); len(words) < len(f.Words) {
			f.quick.Prefix = f.Words[0] + " "
		}
	}
	switch line := f.Text(); {
	case len(words) < 2:
		return f.Errorf("%s is an edge with one end; complete or remove the line", text.Quote(line))
	case len(words) > 3:
		return f.Errorf("%s is not an edge: expected two vertices and at most a weight", text.Quote(line))
	case len(words) != f.width && !f.Opts.Unweighted:
		return f.Errorf("only one of %s and line %d has a weight; complete the other, or give --unweighted", text.Quote(line), f.firstLine)
	}
	return f.AddWords(words, f.Line())
}

// looksLikeDIMACS finds a problem line, or else rows that are all like
// "e 1 2", which as an edge list would be a star around "e".
func looksLikeDIMACS(s *codec.Source) bool {
	rows, edges := 0, 0
	for w := s.WordLines(); rows <= codec.MaxTitles && w.Scan(); {
		words := w.Split()
		if isDIMACSComment(words) {
			continue
		}
		// "p q 1 2" may be an edge, but not with a kind that is known.
		if isProblemLine(words) && (len(words[1]) > 1 || rows == 0) {
			return true
		}
		if rows++; words[0] == "e" && len(words) > 2 && literal.Counts(words[1:3]) != nil {
			edges++
		}
	}
	return edges > 1 && edges == rows
}

func writePACE(w *codec.Writer) {
	w.Printf("p tw %d %d\n", w.G.NumVertices(), w.G.NumEdges())
	w.Pairs("", false, false)
}

func writeDIMACS(w *codec.Writer) {
	w.Printf("p edge %d %d\n", w.G.NumVertices(), w.G.NumEdges())
	w.Pairs("e ", false, false)
}
