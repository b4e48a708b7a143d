package markup

import (
	"cmp"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/xmlwalk"
	"github.com/bramble-sdp/bramble/internal/text"
)

// xmlGraph is what GraphML and GEXF share: edge attributes that are declared
// with an id and perhaps a default, and then given by that id.
type xmlGraph struct {
	*declarations
	graphs int
	titles map[string]string // of the edge attributes, by id

	defaults, given           codec.Attributes // given is of the edge that is open
	defaultsCount, givenCount int
}

func newXMLGraph(s *codec.Source, format codec.Name, title string) *xmlGraph {
	return &xmlGraph{declarations: newDeclarations(s, format, title), titles: map[string]string{}}
}

func (x *xmlGraph) checkRoot(e *xmlwalk.Element) error {
	if e.Name.Local != string(x.d.Format) {
		return x.d.Errorf(e.Line, "this is XML of the kind %s, not %s; export the graph as GraphML, GEXF or an edge list", text.Quote(e.Name.Local), x.d.Details[0])
	}
	return nil
}

func (x *xmlGraph) startGraph(e *xmlwalk.Element) error {
	if x.graphs++; x.graphs > 1 {
		return x.d.Errorf(e.Line, "a second graph starts here; keep one graph to a file")
	}
	return nil
}

// declare returns the name of a new edge attribute.
func (x *xmlGraph) declare(id, title string) string {
	x.titles[id] = cmp.Or(title, id)
	x.d.Held += int64(bytesPerKey + len(id) + len(title))
	return x.titles[id]
}

func (x *xmlGraph) setDefault(name, value string, line int) error {
	if name == "" {
		return nil
	}
	if x.defaultsCount++; x.defaultsCount > codec.MaxAttributes {
		return x.d.TooManyAttributes(line)
	}
	x.weights.Set(&x.defaults, name, value)
	return nil
}

func (x *xmlGraph) startEdge(e *xmlwalk.Element) {
	x.given, x.givenCount = codec.Attributes{}, 0
	if weight := e.Get("weight"); weight != "" {
		x.weights.Set(&x.given, "weight", weight)
	}
}

func (x *xmlGraph) set(id, value string, line int) error {
	if x.givenCount++; x.givenCount > codec.MaxAttributes {
		return x.d.TooManyAttributes(line)
	}
	x.weights.Set(&x.given, cmp.Or(x.titles[id], id), value)
	return nil
}

func (x *xmlGraph) endEdge(e *xmlwalk.Element) error {
	return x.edge(e.Get("source"), e.Get("target"), x.given.Over(x.defaults), e.Line)
}
