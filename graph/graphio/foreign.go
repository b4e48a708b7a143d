package graphio

import (
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
)

// refuseForeign names the formats that we do not read, and that might
// otherwise pass for a list.
func refuseForeign(s *codec.Source) error {
	head := strings.ToLower(s.Head()[:min(len(s.Head()), 512)])
	packed := strings.Join(strings.Fields(head), "")
	var kind string
	switch {
	case strings.HasPrefix(head, "<") && strings.Contains(head, "<gexf"):
		kind = "GEXF"
	case literal.HasAnyPrefix(packed, `{"`, `[{"`, "[["):
		kind = "JSON"
	case literal.HasAnyPrefix(head, "*vertices", "*network") || strings.Contains(head, "\n*vertices"):
		kind = "Pajek"
	case strings.Contains("\n"+head, "\ns td ") && strings.Contains(head, "\nb 1"):
		return s.Errorf(0, "this is a tree decomposition; give it to --td, beside its graph")
	case literal.HasAnyPrefix(head, "nodedef>"):
		kind = "GDF"
	case literal.HasAnyPrefix(head, ">>sparse6<<", ">>digraph6<<"):
		kind = "sparse6 or digraph6"
	default:
		return nil
	}
	return s.Errorf(0, "this looks like %s, which is not read; export it as %s, or give --format", kind, s.Term("an edge list or GraphML", "CSV"))
}
