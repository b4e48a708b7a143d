package nauty

import (
	"cmp"
	"math/bits"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
)

// Each character holds six bits, added to zero.
const (
	zero = '?'
	long = '~' // announces a longer count of vertices
)

// word is one graph.
type word struct {
	format   codec.Name
	vertices int
	body     string // the bits after the count of vertices
}

// formatOf tells the format from the first character.
func formatOf(spelling string) (format codec.Name, rest string) {
	if rest, found := strings.CutPrefix(spelling, ":"); found {
		return sparse6Name, rest
	}
	if rest, found := strings.CutPrefix(spelling, "&"); found {
		return digraph6Name, rest
	}
	return graph6Name, spelling
}

// parseWord reports whether spelling is exactly one graph.
func parseWord(spelling string) (w word, ok bool) {
	w.format, spelling = formatOf(spelling)
	if spelling == "" || strings.ContainsFunc(spelling, func(r rune) bool { return r < zero || r > long }) {
		return w, false
	}
	digits := 1
	if strings.HasPrefix(spelling, "~~") {
		spelling, digits = spelling[2:], 6
	} else if spelling[0] == long {
		spelling, digits = spelling[1:], 3
	}
	if len(spelling) < digits {
		return w, false
	}
	for _, c := range []byte(spelling[:digits]) {
		w.vertices = w.vertices<<6 | int(c-zero)
	}
	if w.body = spelling[digits:]; w.format == sparse6Name {
		return w, true
	}
	n := w.vertices
	cells := n * n
	if w.format == graph6Name {
		cells = n * (n - 1) / 2
	}
	if n > codec.MaxVertices || len(w.body) != (cells+5)/6 {
		return w, false
	}
	padding := 6*len(w.body) - cells
	return w, padding == 0 || bits.TrailingZeros8(w.body[len(w.body)-1]-zero) >= padding
}

func (w word) bit(at int) int { return int(w.body[at/6]-zero) >> (5 - at%6) & 1 }

// mostEdges is exact, but for sparse6.
func (w word) mostEdges() (edges int) {
	if w.format == sparse6Name {
		return 6 * len(w.body) / (1 + w.numberBits())
	}
	for i := range len(w.body) {
		edges += bits.OnesCount8(w.body[i] - zero)
	}
	return edges
}

func (w word) draft(s *codec.Source, line int) (*codec.Draft, error) {
	d, edges := s.NewDraft(w.format, string(w.format)), w.mostEdges()
	if err := cmp.Or(d.AdmitDeclared(line, w.vertices, 0, edges), d.Admit(line, w.vertices, w.vertices, edges)); err != nil {
		return nil, err
	}
	d.Rows = codec.NumberedFromZero(w.vertices)
	d.MakeRoom(edges)
	d.DescribeWeighted(false)
	switch w.format {
	case sparse6Name:
		return d, w.addList(d, line)
	case digraph6Name:
		return d, w.addSquare(d, line)
	}
	return d, w.addTriangle(d, line)
}
