package graphio

import (
	"slices"
	"strings"
)

// parseGraph reads a graph in the format that was asked for or is detected.
func (s *source) parseGraph() (*draft, error) {
	format := s.opts.Format
	if format == Auto {
		if err := s.refuseForeign(); err != nil {
			return nil, err
		}
		format = s.markedFormat()
	}
	d, err := s.parseAs(format)
	if err != nil {
		return nil, err
	}
	return d, d.refuseIdleOptions()
}

func (s *source) parseAs(format Format) (*draft, error) {
	switch format {
	case DIMACS, PACE:
		if s.Binary != nil {
			return s.readBinaryDIMACS()
		}
		return s.readDIMACS()
	case METIS:
		return s.readMETIS()
	case MatrixMarket:
		return s.readMarket()
	case GraphML:
		return s.readGraphML()
	case GML:
		return s.readGML()
	case DOT:
		return s.readDOT()
	case Graph6:
		return s.readGraph6()
	case Auto, EdgeList, CSV, Gset, KONECT, Table:
		return s.parseSheet(format)
	}
	return nil, s.Errorf(0, "%v is not a format for graphs; try without --format", format)
}

func (s *source) parseSheet(format Format) (*draft, error) {
	if format == EdgeList && s.opts.Header == Detect && strings.HasPrefix(s.Text, edgeListMark) {
		s.opts.Header = No
	}
	sheet, err := s.openSheet()
	if err != nil {
		return nil, err
	}
	switch {
	case format == KONECT:
		return sheet.readKONECT()
	case format == Table:
		return sheet.readAdjacency()
	case format == Auto && s.opts.Columns == nil:
		return sheet.readUnmarked()
	}
	return sheet.readEdges(format)
}

// refuseIdleOptions keeps an option that picks data from going unheeded.
func (d *draft) refuseIdleOptions() error {
	listed := d.format == EdgeList || d.format == KONECT || d.format == Triplets || d.format == Gset
	attributed := d.format == GraphML || d.format == GML || d.format == DOT
	var flag string
	switch {
	case d.opts.Columns != nil && !listed:
		flag = "--columns"
	case d.opts.Weight != "" && !listed && !attributed:
		flag = "--weight"
	case d.opts.Bipartite && !d.twoSided && d.purpose == forGraph:
		flag = "--bipartite"
	default:
		return nil
	}
	return d.Errorf(0, "%s does not apply to the format %v; leave it out, or give --format", flag, d.format)
}

// head returns the start of the text, from its first word on.
func (s *source) head() string {
	start := strings.TrimLeft(s.Text, " \t\n")
	return start[:min(len(start), maxShortLine)]
}

func hasAnyPrefix(s string, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(s, prefix) })
}

// refuseForeign names the formats that we do not read, and that might
// otherwise pass for a list.
func (s *source) refuseForeign() error {
	head := strings.ToLower(s.head()[:min(len(s.head()), 512)])
	packed := strings.Join(strings.Fields(head), "")
	var kind string
	switch {
	case strings.HasPrefix(head, "<") && strings.Contains(head, "<gexf"):
		kind = "GEXF"
	case hasAnyPrefix(packed, `{"`, `[{"`, "[["):
		kind = "JSON"
	case hasAnyPrefix(head, "*vertices", "*network") || strings.Contains(head, "\n*vertices"):
		kind = "Pajek"
	case strings.Contains("\n"+head, "\ns td ") && strings.Contains(head, "\nb 1"):
		return s.Errorf(0, "this is a tree decomposition; give it to --td, beside its graph")
	case hasAnyPrefix(head, "nodedef>"):
		kind = "GDF"
	case hasAnyPrefix(head, ">>sparse6<<", ">>digraph6<<"):
		kind = "sparse6 or digraph6"
	default:
		return nil
	}
	return s.Errorf(0, "this looks like %s, which is not read; export it as %s, or give --format", kind, s.word("an edge list or GraphML", "CSV"))
}

// markedFormat recognises the formats that announce themselves.
func (s *source) markedFormat() Format {
	head := s.head()
	switch {
	case s.Binary != nil:
		return DIMACS
	case strings.HasPrefix(s.Text, edgeListMark):
		return EdgeList
	case s.hasMarketBanner():
		return MatrixMarket
	case s.konectBanner().line > 0:
		return KONECT
	case hasAnyPrefix(head, "<?xml", "<graphml", "<!--", "<!DOCTYPE"):
		return GraphML
	case s.looksLikeDOT():
		return DOT
	case s.looksLikeGML():
		return GML
	case s.looksLikeGraph6():
		return Graph6
	case s.looksLikeDIMACS():
		return DIMACS
	}
	return Auto
}

// looksLikeDIMACS finds a problem line, or else rows that are all like
// "e 1 2", which as an edge list would be a star around "e".
func (s *source) looksLikeDIMACS() bool {
	rows, edges := 0, 0
	for w := s.wordLines(); rows <= maxTitles && w.Scan(); {
		words := w.split()
		if isDIMACSComment(words) {
			continue
		}
		// "p q 1 2" may be an edge, but not with a kind that is known.
		if isProblemLine(words) && (len(words[1]) > 1 || rows == 0) {
			return true
		}
		if rows++; words[0] == "e" && len(words) > 2 && counts(words[1:3]) != nil {
			edges++
		}
	}
	return edges > 1 && edges == rows
}

// readUnmarked tells apart the formats that are nothing but rows of cells.
func (s *sheet) readUnmarked() (*draft, error) {
	if s.looksLikeBareMarket() {
		return s.readMarket()
	}
	switch s.adjacency() {
	case Yes:
		return s.readAdjacency()
	case Detect:
		return nil, s.Errorf(s.top[0].line, "this may be three weighted edges or an adjacency matrix; give --format edgelist or --format table")
	}
	if !s.mayBeMETIS() {
		return s.readEdges(Auto)
	}
	hinted := FormatOf(s.Name) == METIS
	metis, notMETIS := s.readMETIS()
	if notMETIS == nil {
		return s.metisOrList(metis, hinted)
	}
	d, err := s.readEdges(Auto)
	n := counts(s.top[0].filled())[0]
	switch {
	case err != nil && (hinted || s.hasRaggedCounts()):
		return nil, notMETIS
	case err == nil && hinted && d.format != Gset && len(d.entries) > 1 && d.usesUpTo(n):
		// A damaged METIS file whose vertices all have one degree.
		return nil, notMETIS
	}
	return d, err
}

// usesUpTo reports whether, but for the first entry, no label exceeds n.
func (d *draft) usesUpTo(n int) bool {
	numbers, _, _ := d.rows.wholeNumbers()
	for _, e := range d.entries[1:] {
		if numbers == nil || d.twoSided || max(numbers[e.U], numbers[e.V]) > n {
			return false
		}
	}
	return true
}

// hasRaggedCounts reports whether the rows are whole numbers, in so many
// different amounts that they are no list of edges.
func (s *sheet) hasRaggedCounts() bool {
	widths := map[int]bool{}
	for _, r := range s.top[1:] {
		if counts(r.filled()) == nil {
			return false
		}
		widths[len(r.filled())] = true
	}
	return len(widths) > 2
}

// metisOrList settles a valid METIS file. One of cycles alone has two numbers
// on every line, and is a valid edge list of another graph too.
func (s *sheet) metisOrList(metis *draft, hinted bool) (*draft, error) {
	const triangle = 3 // which is the same graph either way
	switch {
	case hinted || len(s.top[0].filled()) != 2 || !isRectangular(s.top):
		return metis, nil
	case metis.rows.size == triangle:
		return s.readEdges(Auto)
	}
	if _, err := s.readEdges(Auto); err == nil {
		return nil, s.Errorf(s.top[0].line, "this may be an edge list or the neighbour lists of METIS; give --format gset or --format metis")
	}
	return metis, nil
}
