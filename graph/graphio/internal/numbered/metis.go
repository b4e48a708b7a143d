package numbered

import (
	"math"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

const metisName codec.Name = "metis"

// METIS lists the neighbours of each vertex, under a line of counts.
var METIS = codec.Format{
	Name: metisName, Extensions: []string{"metis", "graph"}, Holds: codec.Graphs,
	Read: readMETIS, Write: writeMETIS, Loss: metisLoss,
}

// metisHeader is the line "n m [fmt [ncon]]".
type metisHeader struct {
	vertices, edges int
	leading         int // the sizes and weights of a vertex, before its neighbours
	weighted        bool
}

func parseMETISHeader(words []string) (h metisHeader, ok bool) {
	size := literal.Counts(words)
	if len(size) < 2 || len(size) > 4 {
		return h, false
	}
	constraints := 1
	if len(size) == 4 {
		constraints = size[3]
	}
	flags := append(size, 0)[2]
	hasSize, hasWeights := flags/100, flags/10%10
	if hasSize > 1 || hasWeights > 1 || flags%10 > 1 || constraints > codec.MaxColumns {
		return h, false
	}
	return metisHeader{size[0], size[1], hasSize + hasWeights*max(constraints, 1), flags%10 == 1}, true
}

// MayBeMETIS is a quick test of the first row and the number of lines.
func MayBeMETIS(s *codec.Source, first []string) bool {
	h, ok := parseMETISHeader(first)
	if !ok || s.Opts.Header == codec.No || s.Opts.Bipartite {
		return false
	}
	if s.Opts.Hint == metisName {
		return true
	}
	const blankLines = 1000
	return h.edges > 0 && strings.Count(s.Text, "\n")-strings.Count(s.Text, "%")-blankLines <= h.vertices
}

func readMETIS(s *codec.Source) (*codec.Draft, error) {
	d, lines := s.NewDraft(metisName, "METIS"), s.WordLines()
	lines.NextRow()
	h, ok := parseMETISHeader(lines.Words)
	head := lines.Line()
	if !ok {
		return nil, s.Errorf(head, "a METIS file starts with the numbers of vertices and edges, and perhaps a code such as 1 or 011; try without --format")
	}
	if err := d.AdmitDeclared(head, h.vertices, 0, h.edges); err != nil {
		return nil, err
	}
	d.Simple = true
	d.Rows.Size = h.vertices
	d.MakeRoom(min(2*min(h.edges, codec.MaxEntries), len(s.Text)/len("1 ")))
	for u := 0; lines.Scan(); {
		line := strings.TrimSpace(lines.Text())
		switch {
		case literal.IsComment(line):
		case u < h.vertices:
			if err := addNeighbours(d, h, u, line, lines.Line()); err != nil {
				return nil, err
			}
			u++
		case line != "":
			return nil, lines.Errorf("the METIS header declares %d vertices, and this line would be one more; a blank line counts as a vertex; for an edge list, give --format edgelist", h.vertices)
		}
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	if len(d.Entries)/2 != h.edges {
		return nil, d.WrongCount(head, h.edges, len(d.Entries)/2, "METIS edges")
	}
	if i := d.Unpaired(); i >= 0 {
		e := d.Entries[i]
		return nil, d.Errorf(int(d.EntryLines[i]), "in METIS each edge is listed from both ends with one weight, but %d lists %d without a match; for an edge list, give --format edgelist", e.U+1, e.V+1)
	}
	keepForward(d)
	if h.leading > 0 {
		d.Notef("ignored the sizes and weights of the vertices")
	}
	d.DescribeWeighted(h.weighted)
	return d, nil
}

func addNeighbours(d *codec.Draft, h metisHeader, u int, words string, line int) error {
	skip, v := h.leading, codec.Absent
	for word := range strings.FieldsSeq(words) {
		var err error
		weight := 1.0
		switch {
		case skip > 0:
			if skip--; !literal.IsNumber(word) {
				return d.Errorf(line, "the vertex weight %s is not a finite number", text.Quote(word))
			}
			continue
		case v != codec.Absent:
			weight, err = d.Weight(word, line)
		default:
			if v, err = d.Numbered(word, h.vertices, line); err == nil && h.weighted {
				continue
			}
		}
		if err != nil {
			return err
		}
		if u == v {
			return d.Errorf(line, "vertex %d lists itself, which METIS forbids; for an edge list, give --format edgelist", u+1)
		}
		if err := d.Add(u, v, weight, line); err != nil {
			return err
		}
		v = codec.Absent
	}
	if v != codec.Absent || skip > 0 {
		return d.Errorf(line, "the line of vertex %d ends without a weight that the METIS header promises", u+1)
	}
	return nil
}

// keepForward drops the second listing of each edge.
func keepForward(d *codec.Draft) {
	lines := d.EntryLines[:0]
	for i, e := range d.Entries {
		if e.U < e.V {
			lines = append(lines, d.EntryLines[i])
		}
	}
	d.EntryLines = lines
	d.Entries = slices.Clone(slices.DeleteFunc(d.Entries, func(e graph.Edge) bool { return e.U > e.V }))
}

func writeMETIS(w *codec.Writer) {
	w.Printf("%d %d", w.G.NumVertices(), w.G.NumEdges())
	// The code keeps a graph of cycles from looking like an edge list.
	if w.Weighted {
		w.Print(" 1")
	} else if w.G.NumEdges() > 0 {
		w.Print(" 0")
	}
	w.Print("\n")
	byNumber := make([]int, len(w.Numbers))
	for v, k := range w.Numbers {
		byNumber[k-1] = v
	}
	for _, u := range byNumber {
		around, weights := w.G.Neighbors(u)
		for i, v := range around {
			if i > 0 {
				w.Print(" ")
			}
			if w.PrintInt(w.Numbers[v]); w.Weighted {
				w.Print(" ")
				w.PrintWeight(weights[i])
			}
		}
		w.Print("\n")
	}
}

func metisLoss(w *codec.Writer) string {
	unfit := func(e graph.Edge) bool {
		return e.Weight < 1 || e.Weight > math.MaxInt32 || e.Weight != math.Trunc(e.Weight)
	}
	if w.Numbers != nil && slices.ContainsFunc(w.G.Edges(), unfit) {
		return "its weights are not all positive integers; use gset"
	}
	return w.NumberLoss()
}
