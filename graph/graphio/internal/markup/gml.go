package markup

import (
	"html"
	"strconv"
	"strings"
	"unicode"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
)

const gmlName codec.Name = "gml"

// GML is the Graph Modelling Language.
var GML = codec.Format{
	Name: gmlName, Extensions: []string{"gml"}, Holds: codec.Graphs,
	Takes:  codec.ByWeight,
	Marked: looksLikeGML, Distinct: true, Read: readGML, Write: writeGML, Loss: (*codec.Writer).LabelLoss,
}

// looksLikeGML finds "graph [" after a few pairs such as Creator "yEd".
func looksLikeGML(s *codec.Source) bool {
	l := newLexer(s, false)
	for range codec.MaxTitles {
		key := l.token
		if l.advance(); key.kind != bareWord || !l.isWord() {
			return key.isKeyword("graph") && l.is("[")
		}
		l.advance()
	}
	return false
}

// gmlFile parses the Graph Modelling Language.
type gmlFile struct {
	*lexer
	*declarations
	names  []string // the label of each node, or empty
	graphs int
}

type gmlPair struct{ key, value string }

func readGML(s *codec.Source) (*codec.Draft, error) {
	f := &gmlFile{lexer: newLexer(s, false), declarations: newDeclarations(s, gmlName, "GML")}
	f.poll = f.d.Poll
	for f.kind != endOfText {
		if key := f.word("a key"); key.isKeyword("graph") && f.accept("[") {
			f.graph(key.line)
		} else {
			f.value(0)
		}
	}
	if f.graphs == 0 {
		f.expected(`"graph ["`)
	}
	if f.err != nil {
		return nil, f.err
	}
	d, err := f.resolve()
	if err != nil {
		return nil, err
	}
	d.UseNames(f.names)
	return d, nil
}

func (f *gmlFile) graph(line int) {
	if f.graphs++; f.graphs > 1 {
		f.fail(f.src.Errorf(line, "a second graph starts here; keep one graph to a file"))
	}
	var list []gmlPair
	for f.err == nil && !f.accept("]") {
		switch key := f.word(`a key or "]"`); {
		case key.isKeyword("node"):
			list = f.attributes(list[:0])
			f.names = append(f.names, valueOf(list, "label"))
			f.fail(f.node(valueOf(list, "id"), key.line))
		case key.isKeyword("edge"):
			list = f.attributes(list[:0])
			var given codec.Attributes
			for _, a := range list {
				f.weights.Set(&given, a.key, a.value)
			}
			f.fail(f.edge(valueOf(list, "source"), valueOf(list, "target"), given, key.line))
		default:
			f.value(1)
		}
	}
}

// attributes appends the plain values of a list in brackets.
func (f *gmlFile) attributes(list []gmlPair) []gmlPair {
	f.expect("[")
	for f.err == nil && !f.accept("]") {
		key := f.word(`a key or "]"`)
		if list = append(list, gmlPair{key.text, f.value(2)}); len(list) > codec.MaxAttributes {
			f.fail(f.src.TooManyAttributes(key.line))
		}
	}
	return list
}

// value returns a word, or passes over a nested list.
func (f *gmlFile) value(depth int) string {
	if !f.accept("[") {
		return unescapeGML(f.word("a value").text)
	}
	f.checkDepth(depth)
	for f.err == nil && !f.accept("]") {
		f.word(`a key or "]"`)
		f.value(depth + 1)
	}
	return ""
}

// unescapeGML replaces entities such as &amp; and &#235;, and leaves "R&D".
func unescapeGML(s string) string {
	if !strings.Contains(s, "&") {
		return s
	}
	parts := strings.Split(s, "&")
	for i, part := range parts[1:] {
		parts[i+1] = "&" + part
		if name, rest, closed := strings.Cut(part, ";"); closed && !strings.Contains(name, " ") {
			parts[i+1] = html.UnescapeString("&"+name+";") + rest
		}
	}
	return strings.Join(parts, "")
}

func valueOf(list []gmlPair, name string) string {
	for _, a := range list {
		if strings.EqualFold(a.key, name) {
			return a.value
		}
	}
	return ""
}

// escapeGML keeps a label within ASCII and free of quotes.
func escapeGML(label string) string {
	var escaped strings.Builder
	for _, r := range label {
		if r > unicode.MaxASCII || r == '&' || r == '"' {
			escaped.WriteString("&#" + strconv.Itoa(int(r)) + ";")
		} else {
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}

func writeGML(w *codec.Writer) {
	w.Print("graph [\n")
	for v, label := range w.Labels(escapeGML) {
		w.Printf("  node [ id %d label \"%s\" ]\n", v, label)
	}
	for _, e := range w.G.Edges() {
		if w.Printf("  edge [ source %d target %d", e.U, e.V); w.Weighted {
			weight := strconv.FormatFloat(e.Weight, 'G', -1, 64)
			// In GML a real with an exponent needs a point too.
			if !strings.Contains(weight, ".") {
				weight = strings.Replace(weight, "E", ".0E", 1)
			}
			w.Print(" weight ", weight)
		}
		w.Print(" ]\n")
	}
	w.Print("]\n")
}
