package markup

import (
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/internal/text"
)

const dotName codec.Name = "dot"

// DOT is the language of Graphviz.
var DOT = codec.Format{
	Name: dotName, Extensions: []string{"dot", "gv"}, Holds: codec.Graphs,
	Takes:  codec.ByWeight,
	Marked: looksLikeDOT, Distinct: true, Read: readDOT, Write: writeDOT, Loss: dotLoss,
}

func looksLikeDOT(s *codec.Source) bool {
	l := newLexer(s, true)
	_, found := skipDOTHeading(l)
	return found && l.is("{")
}

// skipDOTHeading moves past "strict digraph name", if that is there.
func skipDOTHeading(l *lexer) (directed, found bool) {
	if l.isKeyword("strict") {
		l.advance()
	}
	if directed = l.isKeyword("digraph"); !directed && !l.isKeyword("graph") {
		return false, false
	}
	if l.advance(); l.isWord() {
		l.advance()
	}
	return directed, true
}

// dotFile parses the language of Graphviz. The parser in gonum keeps no line
// numbers, and has no bound on nesting.
type dotFile struct {
	*lexer
	d       *codec.Draft
	weights *codec.AttributeWeights
	// strictEdges finds the one edge that a strict graph has for a pair. It is
	// nil for other graphs.
	strictEdges map[[2]int32]strictEdge
	directed    bool

	mentioned []int32 // every vertex named within a subgraph, in order
	subgraphs map[subgraphKey]*subgraph
	work      int
}

type strictEdge struct {
	entry    int32
	weighted bool
}

// scope is where a statement stands.
type scope struct {
	*subgraph
	inherited codec.Attributes // the edge defaults of those around it
	depth     int
}

func (s scope) edgeDefaults() codec.Attributes { return s.defaults.Over(s.inherited) }

func readDOT(s *codec.Source) (*codec.Draft, error) {
	f := &dotFile{lexer: newLexer(s, true), d: s.NewDraft(dotName, "DOT"), subgraphs: map[subgraphKey]*subgraph{}}
	f.d.Rows, f.weights = s.LabelledAxis(), f.d.AttributeWeights()
	f.poll = f.d.Poll
	strict := f.isKeyword("strict")
	directed, found := skipDOTHeading(f.lexer)
	if !found {
		f.expected(`"graph" or "digraph"`)
	}
	if strict {
		f.strictEdges, f.directed = map[[2]int32]strictEdge{}, directed
	}
	f.block(scope{subgraph: &subgraph{}})
	if f.accept(";"); f.kind != endOfText {
		f.expected("the end of the file, which must hold one graph")
	}
	if f.err != nil {
		return nil, f.err
	}
	return f.d, f.weights.Finish()
}

// block parses statements in braces.
func (f *dotFile) block(in scope) {
	f.checkDepth(in.depth)
	f.expect("{")
	for f.err == nil && !f.accept("}") {
		switch {
		case f.accept(";"):
		case f.isKeyword("edge"):
			f.advance()
			in.defaults = f.attributes().Over(in.defaults)
		case f.isKeyword("node") || f.isKeyword("graph"):
			f.advance()
			f.attributes()
		default:
			f.statement(in)
		}
	}
}

// operand is one end of an edge: a subgraph, or else a list of vertices.
type operand struct {
	group *subgraph
	list  []int32
}

// statement parses a vertex, a subgraph, a chain of edges or "name = value".
func (f *dotFile) statement(in scope) {
	line := f.token.line
	chain := make([]operand, 1, 2)
	if f.isWord() && !f.isKeyword("subgraph") {
		name := f.identifier()
		if f.accept("=") {
			f.identifier()
			return
		}
		chain[0].list = f.vertices(name, in)
	} else {
		chain[0] = f.operand(in)
	}
	for f.accept("--") || f.accept("->") {
		chain = append(chain, f.operand(in))
		f.hold(bytesPerKey)
	}
	given := f.attributes()
	for i := 1; i < len(chain) && f.err == nil; i++ {
		f.join(f.verticesOf(chain[i-1]), f.verticesOf(chain[i]), given, in, line)
		f.d.Held -= bytesPerKey
	}
}

// hold counts memory, which the lexer's next look at the limits checks.
func (f *dotFile) hold(bytes int) { f.d.Held += int64(bytes) }

func (f *dotFile) operand(in scope) operand {
	if f.is("{") || f.isKeyword("subgraph") {
		return operand{group: f.subgraph(in)}
	}
	return operand{list: f.vertices(f.identifier(), in)}
}

func (f *dotFile) join(tails, heads []int32, given codec.Attributes, in scope, line int) {
	if len(heads) == 0 {
		return
	}
	f.spend(len(tails) * len(heads))
	all := given.Over(in.edgeDefaults())
	for _, u := range tails {
		for _, v := range heads {
			switch {
			case f.err != nil:
				return
			case f.strictEdges != nil:
				f.fail(f.joinOnce(u, v, given, all, line))
			default:
				f.fail(f.weights.Add(int(u), int(v), all, line))
			}
		}
	}
}

// joinOnce adds an edge to a strict graph. Naming it again changes only the
// attributes that are given there.
func (f *dotFile) joinOnce(u, v int32, given, all codec.Attributes, line int) (err error) {
	pair := [2]int32{u, v}
	if !f.directed {
		pair = [2]int32{min(u, v), max(u, v)}
	}
	e, known := f.strictEdges[pair]
	if known {
		e.weighted, err = f.weights.Restate(int(e.entry), e.weighted, given, line)
		f.strictEdges[pair] = e
		return err
	}
	weight, weighted, err := f.weights.Of(all, line)
	if err != nil {
		return err
	}
	f.strictEdges[pair] = strictEdge{int32(len(f.d.Entries)), weighted}
	f.hold(bytesPerKey / 2)
	return f.d.Add(int(u), int(v), weight, line)
}

// vertices parses the rest of "a:port, b", whose first name has been read.
func (f *dotFile) vertices(name string, in scope) (list []int32) {
	for ; f.err == nil; name = f.identifier() {
		if name == "" {
			f.fail(f.src.Errorf(f.token.line, "a vertex has an empty name"))
		}
		list = append(list, int32(f.d.Rows.Intern(name)))
		for f.accept(":") {
			f.identifier()
		}
		if !f.accept(",") {
			break
		}
	}
	if in.depth > 0 {
		f.mentioned = append(f.mentioned, list...)
		f.hold(bytesPerMention * len(list))
	}
	return list
}

// identifier parses a word, or quoted words joined by plus signs.
func (f *dotFile) identifier() string {
	t := f.word("a name")
	if t.kind != quotedWord {
		return t.text
	}
	parts := []string{t.text}
	for f.kind == bareWord && f.text == "+" {
		f.hold(bytesPerKey)
		f.advance()
		parts = append(parts, f.word("a string").text)
	}
	return strings.ReplaceAll(strings.ReplaceAll(strings.Join(parts, ""), "\\\n", ""), `\"`, `"`)
}

// attributes parses any lists in brackets.
func (f *dotFile) attributes() (given codec.Attributes) {
	for count := 0; f.accept("["); {
		for f.err == nil && !f.accept("]") {
			if f.accept(",") || f.accept(";") {
				continue
			}
			name, value := f.identifier(), ""
			if f.accept("=") {
				value = f.identifier()
			}
			// An empty value restores the default of Graphviz.
			if value == "" {
				f.weights.Clear(&given, name)
			} else {
				f.weights.Set(&given, name, value)
			}
			if count++; count > codec.MaxAttributes {
				f.fail(f.src.TooManyAttributes(f.token.line))
			}
		}
	}
	return given
}

func writeDOT(w *codec.Writer) {
	labels := w.Labels(func(label string) string { return `"` + strings.ReplaceAll(label, `"`, `\"`) + `"` })
	w.Print("graph {\n")
	for _, label := range labels {
		w.Print("  ", label, ";\n")
	}
	for _, e := range w.G.Edges() {
		if w.Print("  ", labels[e.U], " -- ", labels[e.V]); w.Weighted {
			w.Print(` [weight="`)
			w.PrintWeight(e.Weight)
			w.Print(`"]`)
		}
		w.Print(";\n")
	}
	w.Print("}\n")
}

func dotLoss(w *codec.Writer) string {
	for v := range w.G.NumVertices() {
		if label := w.G.Label(v); strings.HasSuffix(label, `\`) || strings.Contains(label, `\"`) {
			return "the label " + text.Quote(label) + " has a backslash before a quote or at its end; use graphml"
		}
	}
	return w.LabelLoss()
}
