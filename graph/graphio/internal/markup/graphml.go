package markup

import (
	"encoding/xml"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/xmlwalk"
	"github.com/bramble-sdp/bramble/internal/text"
)

const graphmlName codec.Name = "graphml"

// GraphML is the XML format of that name.
var GraphML = codec.Format{
	Name: graphmlName, Extensions: []string{"graphml"}, Holds: codec.Graphs,
	Takes:  codec.ByWeight,
	Marked: looksLikeXML, Distinct: true, Read: readGraphML, Write: writeGraphML, Loss: (*codec.Writer).LabelLoss,
}

func looksLikeXML(s *codec.Source) bool {
	return literal.HasAnyPrefix(s.Head(), "<?xml", "<graphml", "<!--", "<!DOCTYPE", "<gexf")
}

// graphmlFile reads GraphML as a stream of elements. Nested graphs are flattened.
type graphmlFile struct {
	*xmlGraph
	key string // the name of the edge attribute being declared
}

func readGraphML(s *codec.Source) (*codec.Draft, error) {
	f := &graphmlFile{xmlGraph: newXMLGraph(s, graphmlName, "GraphML")}
	if err := xmlwalk.Walk(f.d, s.Text, f); err != nil {
		return nil, err
	}
	return f.resolve()
}

func (f *graphmlFile) Start(e *xmlwalk.Element) (wantsText bool, err error) {
	if e.Parent == "" {
		return false, f.checkRoot(e)
	}
	switch e.Path() {
	case "graphml/key":
		if f.key = ""; literal.IsAmong(e.Get("for"), " edge all") {
			f.key = f.declare(e.Get("id"), e.Get("attr.name"))
		}
	case "key/default", "edge/data":
		return true, nil
	case "graphml/graph":
		return false, f.startGraph(e)
	case "graph/node":
		return false, f.node(e.Get("id"), e.Line)
	case "graph/edge":
		f.startEdge(e)
	case "graph/hyperedge", "edge/graph", "graphml/node", "graphml/edge":
		return false, f.d.Errorf(e.Line, "a %s within <%s> is not part of a plain graph", text.Quote(e.Name.Local), e.Parent)
	}
	return false, nil
}

func (f *graphmlFile) End(e *xmlwalk.Element, content string) error {
	switch e.Path() {
	case "key/default":
		return f.setDefault(f.key, content, e.Line)
	case "edge/data":
		return f.set(e.Get("key"), content, e.Line)
	case "graph/edge":
		return f.endEdge(e)
	}
	return nil
}

func writeGraphML(w *codec.Writer) {
	labels := w.Labels(func(label string) string {
		var escaped strings.Builder
		_ = xml.EscapeText(&escaped, []byte(label)) // a Builder never fails
		return escaped.String()
	})
	w.Print(xml.Header, `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`, "\n")
	if w.Weighted {
		w.Print(`  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>`, "\n")
	}
	w.Print(`  <graph edgedefault="undirected">`, "\n")
	for _, label := range labels {
		w.Print(`    <node id="`, label, "\"/>\n")
	}
	for _, e := range w.G.Edges() {
		if w.Print(`    <edge source="`, labels[e.U], `" target="`, labels[e.V], `">`); w.Weighted {
			w.Print(`<data key="weight">`)
			w.PrintWeight(e.Weight)
			w.Print("</data>")
		}
		w.Print("</edge>\n")
	}
	w.Print("  </graph>\n</graphml>\n")
}
