package tabular

import (
	"errors"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

const gsetName codec.Name = "gset"

// Gset is an edge list under a line with the numbers of vertices and edges.
var Gset = codec.Format{
	Name: gsetName, Extensions: []string{"gset", "rudy"}, Holds: codec.Graphs,
	Takes: codec.ByColumns | codec.ByWeight,
	Read:  edgesAs(gsetName), Write: writeGset, Loss: (*codec.Writer).NumberLoss,
}

// misfit says that a first line of two numbers is an edge after all. It holds
// the reason if that is in any doubt.
type misfit string

func (m misfit) Error() string { return string(m) }

// aboveCounts revises a preamble for a file whose header is a line of counts.
func aboveCounts(s *delimited.Sheet, p delimited.Preamble) delimited.Preamble {
	switch {
	case s.Opts.Header == codec.Yes && len(literal.Counts(p.Names.Filled())) == 2:
		return delimited.Preamble{Data: s.Top}
	case s.Opts.Header == codec.Detect && p.Guessed && len(p.Data) > 1 && s.Delimiter == codec.DelimiterSpace && !p.HasUsualNames():
		// Two words may as well be a title.
		return delimited.Preamble{Titles: s.Top[:len(p.Titles)+1], Data: p.Data}
	}
	return p
}

// readGset reads the edges under a line "n m". Over two columns that line is
// a header only if both counts fit, unless the user insists.
func readGset(s *delimited.Sheet, p delimited.Preamble, insist bool) (*codec.Draft, error) {
	var size []int
	if p.Names.Cells == nil {
		size = literal.Counts(p.Data[0].Filled())
	}
	if len(size) != 2 {
		if insist {
			return nil, s.Errorf(s.Top[0].Line, "a Gset file starts with the numbers of vertices and edges, not %s; try without --format", s.Top[0].Quoted())
		}
		return nil, misfit("")
	}
	head, n, m := p.Data[0], size[0], size[1]
	p.Data = p.Data[1:]
	certain := insist || (len(p.Data) > 0 && len(p.Data[0].Filled()) == 3)
	switch {
	case certain && s.Opts.Bipartite:
		return nil, s.Errorf(head.Line, "--bipartite does not apply to the format gset; leave it out")
	case !certain && (n == 0 || s.Opts.Bipartite || !mayHaveRows(s, head, m)):
		return nil, nearMiss(p.Data, n, m)
	case certain && n > 0:
		// Nearly always all is well, and the vertices count from 1.
		l := newList(s, gsetName, "Gset", p)
		if err := l.AdmitDeclared(head.Line, n, 0, m); err != nil {
			return nil, err
		}
		if l.declared = n; len(p.Data) > 0 && l.read() == nil && len(l.Entries) == m {
			return l.Draft, nil
		}
	}
	return readLabelledGset(s, p, head, n, m, certain)
}

// readLabelledGset reads the ends as labels, and then sees what the header
// makes of them.
func readLabelledGset(s *delimited.Sheet, p delimited.Preamble, head codec.Row, n, m int, certain bool) (*codec.Draft, error) {
	l := newList(s, gsetName, "Gset", p)
	if err := l.readUnderCounts(); err != nil {
		if certain || errors.Is(err, text.ErrTooLarge) {
			return nil, err
		}
		return nil, misfit("")
	}
	if len(l.Entries) != m {
		if certain {
			return nil, l.WrongCount(head.Line, m, len(l.Entries), "edges")
		}
		return nil, nearMiss(p.Data, n, m)
	}
	if err := l.declareVertices(head.Line, n, certain); err != nil {
		return nil, err
	}
	if !certain {
		l.Notef("line %d was read as a header for %s and %s, since both counts fit; if it is an edge, give --header no",
			head.Line, codec.Counted(n, "vertex", "vertices"), codec.Counted(m, "edge", "edges"))
	}
	return l.Draft, nil
}

func (l *list) readUnderCounts() error {
	if len(l.Data) > 0 {
		return l.read()
	}
	l.NoteTitles(l.Titles)
	return l.Drain()
}

// mayHaveRows is a quick test of whether exactly m rows follow head. It spares
// an ordinary edge list from being read twice.
func mayHaveRows(s *delimited.Sheet, head codec.Row, m int) bool {
	r := s.Records
	r.SkipTo(head.Line + 1)
	if m > strings.Count(r.Scanner.Rest(), "\n")+1 {
		return false
	}
	rows := 0
	for rows <= m && r.Scanner.Scan() {
		if line := r.Scanner.Text(); (line != "" && line[0]-'0' <= 9) || (r.Take() && len(r.Filled()) > 0) {
			rows++
		}
	}
	return rows == m
}

// nearMiss is the misfit for a wrong number of edges. There is doubt if the
// first number could count the vertices while the second is too large for one.
func nearMiss(data []codec.Row, n, m int) error {
	within := func(r codec.Row) bool {
		ends := literal.Counts(r.Filled())
		return len(ends) > 0 && slices.Max(ends) <= n
	}
	if m <= n || len(data) < 2 || !literal.All(data, within) {
		return misfit("")
	}
	return misfit("its number of edges would be wrong")
}

// declareVertices makes the vertices the n that a header declares: 1 to n, or
// 0 to n-1, or exactly n other labels.
func (l *list) declareVertices(line, n int, certain bool) error {
	numbers, lowest, highest := l.Rows.WholeNumbers()
	switch {
	case numbers != nil && lowest >= 1 && highest <= n:
		return l.renumber(line, numbers, n, 1)
	case numbers != nil && lowest == 0 && highest < n:
		l.Notef("the vertices count from 0")
		return l.renumber(line, numbers, n, 0)
	case l.Rows.Size == n && (!certain || literal.All(l.Rows.Labels, literal.IsWord)):
		return nil
	case !certain:
		return misfit("")
	}
	for i, e := range l.Entries {
		for _, end := range []int{e.U, e.V} {
			if _, err := l.Numbered(l.Rows.Label(end), n, int(l.EntryLines[i])); err != nil {
				return err
			}
		}
	}
	return l.Errorf(line, "the header declares %d vertices, which the labels do not bear out", n)
}

// renumber turns labels into the numbers that they spell, from base on.
func (l *list) renumber(line int, numbers []int, n, base int) error {
	if err := l.AdmitDeclared(line, n, 0, len(l.Entries)); err != nil {
		return err
	}
	for i, e := range l.Entries {
		l.Entries[i].U, l.Entries[i].V = numbers[e.U]-base, numbers[e.V]-base
	}
	if l.Rows = (codec.Axis{Size: n}); base == 0 {
		if err := l.Admit(line, n, n, len(l.Entries)); err != nil {
			return err
		}
		l.Rows = codec.NumberedFromZero(n)
	}
	return nil
}

func writeGset(w *codec.Writer) {
	w.Printf("%d %d\n", w.G.NumVertices(), w.G.NumEdges())
	w.Pairs("", true, false)
}
