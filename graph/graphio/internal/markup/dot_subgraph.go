package markup

import (
	"slices"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
)

// The memory of a subgraph with its name, and of a vertex that one mentions.
const bytesPerSubgraph, bytesPerMention = 320, 12

// subgraph may be reopened by its name, and then still has its vertices and
// the defaults that were set in it.
type subgraph struct {
	defaults codec.Attributes
	// Its vertices are the members and those in the spans of dotFile.mentioned.
	// They are gathered only when an edge needs them.
	members []int32
	spans   [][2]int
}

// subgraphKey names a subgraph within its parent, as Graphviz does.
type subgraphKey struct {
	parent *subgraph
	name   string
}

// subgraph parses "subgraph name { … }", of which the braces are enough.
func (f *dotFile) subgraph(in scope) *subgraph {
	key := subgraphKey{parent: in.subgraph}
	if !f.is("{") {
		if f.advance(); f.isWord() {
			key.name = f.identifier()
		}
	}
	g := f.subgraphs[key]
	if g == nil {
		if g = new(subgraph); key.name != "" {
			f.subgraphs[key] = g
			f.hold(bytesPerSubgraph)
		}
	}
	start := len(f.mentioned)
	f.block(scope{subgraph: g, inherited: in.edgeDefaults(), depth: in.depth + 1})
	if start < len(f.mentioned) {
		g.spans = append(g.spans, [2]int{start, len(f.mentioned)})
	}
	return g
}

func (f *dotFile) verticesOf(o operand) []int32 {
	g := o.group
	if g == nil {
		return o.list
	}
	if g.spans != nil {
		for _, span := range g.spans {
			g.members = append(g.members, f.mentioned[span[0]:span[1]]...)
		}
		f.spend(len(g.members))
		slices.Sort(g.members)
		g.members, g.spans = slices.Compact(g.members), nil
	}
	return g.members
}

// spend bounds the work that subgraphs multiply, as in {a b c} -- {d e f}.
func (f *dotFile) spend(work int) {
	if f.work += work; f.work > codec.MaxUnbacked+len(f.src.Text) {
		f.fail(f.src.TooLarge(f.token.line, "subgraphs stand for more than the limit of %d edges and vertices; list the edges one by one", codec.MaxUnbacked))
	}
}
