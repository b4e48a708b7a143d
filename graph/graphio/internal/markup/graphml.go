package markup

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

const graphmlName codec.Name = "graphml"

// GraphML is the XML format of that name.
var GraphML = codec.Format{
	Name: graphmlName, Extensions: []string{"graphml"}, Holds: codec.Graphs,
	Takes:  codec.ByWeight,
	Marked: looksLikeXML, Read: readGraphML, Write: writeGraphML, Loss: (*codec.Writer).LabelLoss,
}

// graphmlFile reads GraphML as a stream of elements. Nested graphs are
// flattened. The decoder expands no entities that a file defines.
type graphmlFile struct {
	*declarations
	decoder *xml.Decoder
	open    []string // the names of the enclosing elements
	graphs  int

	keys     map[string]string // the name of each edge attribute, by id
	defaults []codec.Attribute
	key      string // the name of the edge attribute being declared or given

	current struct { // the edge that is open
		source, target string
		attributes     []codec.Attribute
		line           int
	}
	content strings.Builder
}

func readGraphML(s *codec.Source) (*codec.Draft, error) {
	f := &graphmlFile{declarations: newDeclarations(s, graphmlName, "GraphML"), keys: map[string]string{}}
	f.decoder = xml.NewDecoder(strings.NewReader(s.Text))
	// The text is decoded already, whatever it declares.
	f.decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	for seen := 1; ; seen++ {
		line, _ := f.decoder.InputPos()
		t, err := f.decoder.Token()
		var syntax *xml.SyntaxError
		switch {
		case errors.Is(err, io.EOF):
			return f.resolve()
		case errors.As(err, &syntax):
			return nil, s.Errorf(syntax.Line, "the XML is damaged or cut short: %s", text.Quote(syntax.Msg))
		case err != nil:
			return nil, s.Errorf(line, "%w", err)
		case seen%codec.PollEvery == 0 && s.Ctx.Err() != nil:
			return nil, s.Ctx.Err()
		}
		if err := f.take(t, line); err != nil {
			return nil, err
		}
	}
}

func (f *graphmlFile) take(t xml.Token, line int) error {
	switch t := t.(type) {
	case xml.StartElement:
		if len(f.open) >= codec.MaxNesting {
			return f.d.TooLarge(line, "elements are nested more than %d deep", codec.MaxNesting)
		}
		err := f.start(t, line)
		f.open = append(f.open, t.Name.Local)
		return err
	case xml.CharData:
		if f.key != "" {
			f.content.Write(t)
		}
	case xml.EndElement:
		f.open = f.open[:len(f.open)-1]
		return f.end(t.Name.Local, line)
	}
	return nil
}

// path returns "parent/name" for an element within those that are open.
func (f *graphmlFile) path(name string) string {
	if len(f.open) == 0 {
		return "/" + name
	}
	return f.open[len(f.open)-1] + "/" + name
}

func xmlAttribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (f *graphmlFile) start(e xml.StartElement, line int) error {
	if len(f.open) == 0 && e.Name.Local != "graphml" {
		return f.d.Errorf(line, "this is XML of the kind %s; export the graph as GraphML or an edge list", text.Quote(e.Name.Local))
	}
	switch f.path(e.Name.Local) {
	case "graphml/key":
		if id := xmlAttribute(e, "id"); literal.IsAmong(xmlAttribute(e, "for"), " edge all") {
			if f.key = xmlAttribute(e, "attr.name"); f.key == "" {
				f.key = id
			}
			f.keys[id] = f.key
		}
	case "key/default":
		f.content.Reset()
	case "graphml/graph":
		if f.graphs++; f.graphs > 1 {
			return f.d.Errorf(line, "a second graph starts here; keep one graph to a file")
		}
	case "graph/node":
		return f.node(xmlAttribute(e, "id"), line)
	case "graph/edge":
		c := &f.current
		c.source, c.target, c.line = xmlAttribute(e, "source"), xmlAttribute(e, "target"), line
		c.attributes = append(c.attributes[:0], f.defaults...)
		if weight := xmlAttribute(e, "weight"); weight != "" {
			c.attributes = append(c.attributes, codec.Attribute{Name: "weight", Value: weight})
		}
	case "edge/data":
		f.content.Reset()
		if f.key = f.keys[xmlAttribute(e, "key")]; f.key == "" {
			f.key = xmlAttribute(e, "key")
		}
	case "graph/hyperedge", "edge/graph", "graphml/node", "graphml/edge":
		return f.d.Errorf(line, "a %s within <%s> is not part of a plain graph", text.Quote(e.Name.Local), f.open[len(f.open)-1])
	}
	return nil
}

func (f *graphmlFile) end(name string, line int) error {
	c := &f.current
	switch f.path(name) {
	case "key/default":
		if f.key != "" {
			f.defaults = append(f.defaults, codec.Attribute{Name: f.key, Value: f.content.String()})
		}
	case "graphml/key":
		f.key = ""
	case "edge/data":
		c.attributes, f.key = append(c.attributes, codec.Attribute{Name: f.key, Value: f.content.String()}), ""
	case "graph/edge":
		return f.edge(c.source, c.target, c.attributes, c.line)
	}
	if max(len(f.defaults), len(c.attributes)) > codec.MaxAttributes {
		return f.d.TooManyAttributes(line)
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

func looksLikeXML(s *codec.Source) bool {
	return literal.HasAnyPrefix(s.Head(), "<?xml", "<graphml", "<!--", "<!DOCTYPE")
}
