package markup

import (
	"cmp"
	"encoding/xml"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/xmlwalk"
)

const gexfName codec.Name = "gexf"

// GEXF is the XML format of Gephi.
var GEXF = codec.Format{
	Name: gexfName, Extensions: []string{"gexf"}, Holds: codec.Graphs,
	Takes:  codec.ByWeight,
	Marked: looksLikeGEXF, Distinct: true, Read: readGEXF,
}

func looksLikeGEXF(s *codec.Source) bool {
	if !looksLikeXML(s) {
		return false
	}
	for decoder := xml.NewDecoder(strings.NewReader(afterXMLDeclaration(s.Head()))); ; {
		t, err := decoder.RawToken()
		if root, ok := t.(xml.StartElement); ok || err != nil {
			return root.Name.Local == "gexf"
		}
	}
}

// afterXMLDeclaration drops <?xml …?>, whose encoding no longer holds.
func afterXMLDeclaration(head string) string {
	if _, rest, found := strings.Cut(head, "?>"); found && strings.HasPrefix(head, "<?xml") {
		return rest
	}
	return head
}

// gexfFile reads GEXF as a stream of elements. A hierarchy of nodes is flattened.
type gexfFile struct {
	*xmlGraph
	labels    []string // of each node, or empty
	ofEdges   bool     // the attributes being declared
	attribute string   // the edge attribute being declared
	inEdge    bool
	dynamic   bool
}

func readGEXF(s *codec.Source) (*codec.Draft, error) {
	f := &gexfFile{xmlGraph: newXMLGraph(s, gexfName, "GEXF")}
	if err := xmlwalk.Walk(f.d, s.Text, f); err != nil {
		return nil, err
	}
	d, err := f.resolve()
	if err != nil {
		return nil, err
	}
	if d.UseNames(f.labels); f.dynamic {
		d.Notef("the graph is dynamic, and was read with every edge that ever existed")
	}
	return d, nil
}

func (f *gexfFile) Start(e *xmlwalk.Element) (wantsText bool, err error) {
	if e.Parent == "" {
		return false, f.checkRoot(e)
	}
	switch e.Path() {
	case "gexf/graph":
		f.dynamic = e.Get("mode") == "dynamic"
		return false, f.startGraph(e)
	case "graph/attributes":
		f.ofEdges = e.Get("class") == "edge"
	case "attributes/attribute":
		if f.attribute = ""; f.ofEdges {
			f.attribute = f.declare(e.Get("id"), e.Get("title"))
		}
	case "attribute/default":
		return true, nil
	case "nodes/node":
		f.labels = append(f.labels, e.Get("label"))
		f.d.Held += int64(bytesPerKey + len(e.Get("label")))
		return false, f.node(e.Get("id"), e.Line)
	case "edges/edge":
		f.inEdge = true
		f.startEdge(e)
	case "attvalues/attvalue":
		return false, f.attributeValue(e)
	default:
		if e.Name.Local == "node" || e.Name.Local == "edge" {
			return false, f.d.Errorf(e.Line, "in GEXF a <%s> belongs within <%[1]ss>", e.Name.Local)
		}
	}
	return false, nil
}

func (f *gexfFile) attributeValue(e *xmlwalk.Element) error {
	if !f.inEdge {
		return nil
	}
	id := cmp.Or(e.Get("for"), e.Get("id"))
	timed := cmp.Or(e.Get("start"), e.Get("end"), e.Get("startopen"), e.Get("endopen"), e.Get("timestamp")) != ""
	if timed && f.weights.Seeks(cmp.Or(f.titles[id], id)) {
		return f.d.Errorf(e.Line, "the weight of this edge changes with time; export one moment, or give --unweighted")
	}
	return f.set(id, e.Get("value"), e.Line)
}

func (f *gexfFile) End(e *xmlwalk.Element, content string) error {
	switch e.Path() {
	case "attribute/default":
		return f.setDefault(f.attribute, content, e.Line)
	case "edges/edge":
		f.inEdge = false
		return f.endEdge(e)
	}
	return nil
}
