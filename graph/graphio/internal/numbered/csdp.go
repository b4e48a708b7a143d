package numbered

import (
	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

const csdpName codec.Name = "csdp"

// CSDP is the graph file of csdp-theta: the number of vertices, the number of
// edges, and the edges, each on a line of its own.
var CSDP = codec.Format{Name: csdpName, Holds: codec.Graphs, Marked: looksLikeCSDP, Read: readCSDP}

// csdpCounts reads the two lines at the top, which are 0 if they are no counts.
func csdpCounts(lines *codec.WordLines) (n, m int) {
	var size [2]int
	for k := range size {
		if !lines.NextRow() || len(literal.Counts(lines.Words)) != 1 {
			return 0, 0
		}
		size[k], _ = text.Count(lines.Words[0])
	}
	return size[0], size[1]
}

func looksLikeCSDP(s *codec.Source) bool {
	lines := s.WordLines()
	n, m := csdpCounts(lines)
	if n == 0 || !lines.NextRow() {
		return n > 0 && m == 0
	}
	// An SDPA file and a list of neighbours may start with two counts too.
	for rows := 0; rows < codec.MaxTitles; rows++ {
		if ends := literal.Counts(lines.Words); len(ends) != 2 || m == 0 {
			return false
		}
		if !lines.NextRow() {
			break
		}
	}
	return true
}

func readCSDP(s *codec.Source) (*codec.Draft, error) {
	d, lines := s.NewDraft(csdpName, "csdp-theta's graph file"), s.WordLines()
	n, m := csdpCounts(lines)
	head := lines.Line()
	if n == 0 {
		return nil, d.Errorf(head, "csdp-theta's graph file starts with the numbers of vertices and of edges, on a line each; try without --format")
	}
	if err := d.AdmitDeclared(head, n, 0, m); err != nil {
		return nil, err
	}
	d.Rows.Size = n
	for d.Reserve(lines.Rest()); lines.NextRow(); {
		if len(lines.Words) != 2 {
			return nil, lines.Errorf("%s is not an edge: expected two vertices", text.Quote(lines.Text()))
		}
		if err := d.AddWords(lines.Words, lines.Line()); err != nil {
			return nil, err
		}
		if err := d.AddIntegerRows(&lines.Scanner, codec.IntegerRows{Delimiter: ' ', Width: 2}); err != nil {
			return nil, err
		}
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	if len(d.Entries) != m {
		return nil, d.WrongCount(head, m, len(d.Entries), "edges")
	}
	d.DescribeWeighted(false)
	return d, nil
}
