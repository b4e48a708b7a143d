package tabular

import (
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
)

const konectName codec.Name = "konect"

// KONECT is an edge list under the comments of the KONECT collection.
var KONECT = codec.Format{
	Name: konectName, Extensions: []string{"konect"}, Holds: codec.Graphs,
	Takes:  codec.ByColumns | codec.ByWeight,
	Marked: func(s *codec.Source) bool { return findKONECTBanner(s).line > 0 },
	Read:   fromSheet(readKONECT), Write: writeKONECT, Loss: konectLoss,
}

// konectBanner is the comment "% sym unweighted" and the optional
// "% edges rows columns" under it.
type konectBanner struct {
	line               int // 0 if there is none
	structure, weights string
	size               []int
}

func findKONECTBanner(s *codec.Source) (b konectBanner) {
	for w := s.WordLines(); w.Scan(); {
		line := strings.ToLower(strings.Trim(w.Text()[:min(len(w.Text()), codec.MaxShortLine)], " \t,;"))
		if line == "" {
			continue
		}
		comment, found := strings.CutPrefix(line, "%")
		words := strings.Fields(comment)
		switch {
		case !found:
			return b
		case b.line > 0:
			if size := literal.Counts(words); len(size) == 2 || len(size) == 3 {
				b.size = size
			}
			return b
		case len(words) == 2 && literal.IsAmong(words[0], "sym asym bip"):
			b = konectBanner{line: w.Line(), structure: words[0], weights: words[1]}
		}
	}
	return b
}

func readKONECT(s *delimited.Sheet) (*codec.Draft, error) {
	b := findKONECTBanner(s.Source)
	if b.line == 0 {
		return nil, s.Errorf(s.Top[0].Line, `a KONECT file starts with a comment such as "%% sym unweighted"; try without --format`)
	}
	if b.weights == "dynamic" && !s.Opts.Unweighted {
		return nil, s.Errorf(b.line, "the third column of a dynamic network adds and removes edges, and is no weight; give --unweighted for every edge that ever existed")
	}
	l := newList(s, konectName, "KONECT", delimited.Preamble{Data: s.Top})
	l.TwoSided = l.TwoSided || b.structure == "bip"
	if err := l.read(); err != nil {
		return nil, err
	}
	if b.size == nil {
		return l.Draft, nil
	}
	head, rows, cols := b.line+1, b.size[1], b.size[len(b.size)-1]
	if len(l.Entries) != b.size[0] {
		return nil, l.WrongCount(head, b.size[0], len(l.Entries), "edges")
	}
	if !l.TwoSided {
		return l.Draft, l.declareVertices(head, max(rows, cols), true)
	}
	return l.Draft, declareSides(l.Draft, head, rows, cols)
}

// declareSides makes each side the numbers from 1 that a header declares.
func declareSides(d *codec.Draft, line, rows, cols int) (err error) {
	if err := d.AdmitDeclared(line, rows, cols, len(d.Entries)); err != nil {
		return err
	}
	for i := range d.Entries {
		e, line := &d.Entries[i], int(d.EntryLines[i])
		if e.U, err = d.Numbered(d.Rows.Label(e.U), rows, line); err != nil {
			return err
		}
		if e.V, err = d.Numbered(d.Cols.Label(e.V), cols, line); err != nil {
			return err
		}
	}
	d.Rows, d.Cols = codec.Axis{Size: rows}, codec.Axis{Size: cols}
	return nil
}

func writeKONECT(w *codec.Writer) {
	weights := "unweighted"
	if w.Weighted {
		weights = "signed"
	}
	w.Printf("%% sym %s\n%% %d %d %[3]d\n", weights, w.G.NumEdges(), w.G.NumVertices())
	w.Pairs("", w.Weighted, false)
}

func konectLoss(w *codec.Writer) string {
	if w.Numbers != nil && w.G.NumEdges() == 0 {
		return "it has no edges; use gset"
	}
	return w.NumberLoss()
}
