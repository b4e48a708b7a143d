// Package tabular reads the formats that are rows of cells: lists of edges or
// entries, and tables. Most announce nothing, so it also tells them apart.
package tabular

import (
	"errors"
	"slices"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/numbered"
	"github.com/bramble-sdp/bramble/internal/text"
)

// Unmarked reads a file that announces no format, as the one that fits its cells.
var Unmarked = codec.Format{Holds: codec.Graphs | codec.Matrices, Read: fromSheet(readUnmarked)}

// fromSheet returns a reader that first splits the text into cells.
func fromSheet(read func(*delimited.Sheet) (*codec.Draft, error)) func(*codec.Source) (*codec.Draft, error) {
	return func(s *codec.Source) (*codec.Draft, error) {
		sheet, err := delimited.Open(s)
		if err != nil {
			return nil, err
		}
		return read(sheet)
	}
}

func readUnmarkedMatrix(s *delimited.Sheet) (*codec.Draft, error) {
	switch {
	case s.Opts.Columns != nil:
		return readTriplets(s, s.FindPreamble(s.Opts.Header))
	case s.Opts.Hint == numbered.MatrixMarket.Name && looksLikeBareMarket(s):
		return numbered.MatrixMarket.Read(s.Source)
	case s.Opts.RowLabels != codec.Detect:
		return readTable(s)
	}
	return readTripletsOrTable(s)
}

// readUnmarked tells apart the formats that are nothing but rows of cells.
func readUnmarked(s *delimited.Sheet) (*codec.Draft, error) {
	switch {
	case s.Purpose == codec.ForMatrix:
		return readUnmarkedMatrix(s)
	case s.Opts.Columns != nil:
		return readEdges(s, codec.Auto)
	case hasColonHeads(s):
		return nil, s.Errorf(s.Top[0].Line, "%s looks like a vertex with its neighbours; if it is, give --format adjlist", s.Top[0].Quoted())
	case hasNetworkXStamp(s.Source) || isMultiline(s):
		return readAdjacencyList(s, false)
	case looksLikeBareMarket(s):
		return numbered.MatrixMarket.Read(s.Source)
	}
	type reader = func(*delimited.Sheet) (*codec.Draft, error)
	interactions := sifEvidence(s.Top) + bitsIf(s.Opts.Hint == sifName, certain+likely)
	if interactions > -likely && (s.Opts.Header == codec.Yes || s.FindPreamble(s.Opts.Header).HasUsualNames() || len(s.Top[0].Filled()) == 2) {
		interactions = -certain
	}
	read, note, err := weigh(s.Source, s.Top[0].Line,
		reading[reader]{readCountsOrEdges, 0, "a list of edges", "--format edgelist"},
		reading[reader]{readAdjacency, adjacencyEvidence(s), "an adjacency matrix", "--format table"},
		reading[reader]{readSIF, interactions, "Cytoscape's SIF", "--format sif"})
	if err != nil {
		return nil, err
	}
	return noted(note)(read(s))
}

// readCountsOrEdges reads a list of edges, or else lists of neighbours: those of
// METIS, which prove themselves, or an adjacency list with a row for each vertex.
func readCountsOrEdges(s *delimited.Sheet) (*codec.Draft, error) {
	d, err := readMETISOrEdges(s)
	if errors.Is(err, text.ErrTooLarge) || (err == nil && s.Opts.Hint != adjacencyListName) {
		return d, err
	}
	widths := make([]int, len(s.Top))
	for i, r := range s.Top {
		widths[i] = len(r.Filled())
	}
	if err == nil && distinct(widths) == 1 && (widths[0] == 2 || recur(delimited.ColumnOf(s.Top, 0))) {
		return d, nil
	}
	hinted := s.Opts.Hint == adjacencyListName
	lists, notLists := readAdjacencyList(s, !hinted)
	switch {
	case hinted:
		return lists, notLists
	case notLists != nil || (slices.Min(widths) > 1 && slices.Max(widths) <= 3 && len(s.Top) < delimited.SampleRows) || len(lists.Entries) == 0:
		return nil, err
	case distinct(widths) > 2 || slices.Max(widths) > 3:
		return noted("the rows differ in length, and were read as a vertex and its neighbours")(lists, nil)
	}
	return nil, s.Errorf(s.Top[0].Line, "this may be a list of edges with an incomplete row, or an adjacency list; complete it, or give --format adjlist")
}

func readMETISOrEdges(s *delimited.Sheet) (*codec.Draft, error) {
	if s.Delimiter > codec.DelimiterTab || !numbered.MayBeMETIS(s.Source, s.Top[0].Filled()) {
		return readEdges(s, codec.Auto)
	}
	hinted := s.Opts.Hint == numbered.METIS.Name
	metis, notMETIS := numbered.METIS.Read(s.Source)
	if notMETIS == nil {
		return metisOrList(s, metis, hinted)
	}
	d, err := readEdges(s, codec.Auto)
	n := literal.Counts(s.Top[0].Filled())[0]
	switch {
	case err != nil && (hinted || hasRaggedCounts(s)):
		return nil, notMETIS
	case err == nil && hinted && d.Format != gsetName && len(d.Entries) > 1 && usesUpTo(d, n):
		// A damaged METIS file whose vertices all have one degree.
		return nil, notMETIS
	}
	return d, err
}

// usesUpTo reports whether, but for the first entry, no label exceeds n.
func usesUpTo(d *codec.Draft, n int) bool {
	numbers, _, _ := d.Rows.WholeNumbers()
	for _, e := range d.Entries[1:] {
		if numbers == nil || d.TwoSided || max(numbers[e.U], numbers[e.V]) > n {
			return false
		}
	}
	return true
}

// hasRaggedCounts reports whether the rows are whole numbers, in so many
// different amounts that they are no list of edges.
func hasRaggedCounts(s *delimited.Sheet) bool {
	widths := map[int]bool{}
	for _, r := range s.Top[1:] {
		if literal.Counts(r.Filled()) == nil {
			return false
		}
		widths[len(r.Filled())] = true
	}
	return len(widths) > 2
}

// metisOrList settles a valid METIS file. One of cycles alone has two numbers
// on every line, and is a valid edge list of another graph too.
func metisOrList(s *delimited.Sheet, metis *codec.Draft, hinted bool) (*codec.Draft, error) {
	const triangle = 3 // which is the same graph either way
	switch {
	case hinted || len(s.Top[0].Filled()) != 2 || !delimited.IsRectangular(s.Top):
		return metis, nil
	case metis.Rows.Size == triangle:
		return readEdges(s, codec.Auto)
	}
	if _, err := readEdges(s, codec.Auto); err == nil {
		return nil, s.Errorf(s.Top[0].Line, "this may be an edge list or the neighbour lists of METIS; give --format gset or --format metis")
	}
	return metis, nil
}

// looksLikeBareMarket recognises a file that has lost its banner, by its name
// or by a size line over a pattern.
func looksLikeBareMarket(s *delimited.Sheet) bool {
	size := literal.Counts(s.Top[0].Filled())
	if s.Opts.Hint == numbered.MatrixMarket.Name {
		return len(size) == 3 || (len(s.Top[0].Filled()) > 1 && numbered.CommentedSize(s.Source, s.Top[0].Line) != nil)
	}
	pair := func(r codec.Row) bool { return len(literal.Counts(r.Filled())) == 2 }
	return len(size) == 3 && len(s.Top) > 1 && literal.All(s.Top[1:], pair) && mayHaveRows(s, s.Top[0], size[2])
}
