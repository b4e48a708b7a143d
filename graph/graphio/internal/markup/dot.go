package markup

import (
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/internal/text"
)

const dotName codec.Name = "dot"

// DOT is the language of Graphviz.
var DOT = codec.Format{
	Name: dotName, Extensions: []string{"dot", "gv"}, Holds: codec.Graphs,
	Takes:  codec.ByWeight,
	Marked: looksLikeDOT, Read: readDOT, Write: writeDOT, Loss: dotLoss,
}

func looksLikeDOT(s *codec.Source) bool {
	l := newLexer(s, true)
	return skipDOTHeading(l) && l.is("{")
}

// skipDOTHeading moves past "strict digraph name", if that is there.
func skipDOTHeading(l *lexer) bool {
	if l.isKeyword("strict") {
		l.advance()
	}
	if !l.isKeyword("graph") && !l.isKeyword("digraph") {
		return false
	}
	if l.advance(); l.isWord() {
		l.advance()
	}
	return true
}

// dotFile parses the language of Graphviz. The parser in gonum keeps no line
// numbers, and has no bound on nesting.
type dotFile struct {
	*lexer
	d     *codec.Draft
	tally codec.AttributeTally
	// mentioned is every vertex named within the subgraphs that are open.
	mentioned []int
	// members holds the vertices of each named subgraph, which may be reopened.
	members map[string][]int
	work    int
}

func readDOT(s *codec.Source) (*codec.Draft, error) {
	f := &dotFile{lexer: newLexer(s, true), d: s.NewDraft(dotName, "DOT"), members: map[string][]int{}}
	f.d.Rows = s.LabelledAxis()
	if !skipDOTHeading(f.lexer) {
		f.expected(`"graph" or "digraph"`)
	}
	f.block(nil, 0)
	if f.accept(";"); f.kind != endOfText {
		f.expected("the end of the file, which must hold one graph")
	}
	if f.err != nil {
		return nil, f.err
	}
	f.d.DescribeAttributes(&f.tally)
	return f.d, f.d.CheckAttributes(&f.tally)
}

// block parses statements in braces, under the edge defaults of its parent.
func (f *dotFile) block(defaults []codec.Attribute, depth int) {
	f.checkDepth(depth)
	f.expect("{")
	for f.err == nil && !f.accept("}") {
		switch {
		case f.accept(";"):
		case f.isKeyword("edge"):
			f.advance()
			defaults = f.attributes(defaults)
		case f.isKeyword("node") || f.isKeyword("graph"):
			f.advance()
			f.attributes(nil)
		default:
			f.statement(defaults, depth)
		}
		if depth == 0 {
			f.mentioned = f.mentioned[:0]
		}
	}
}

// statement parses a vertex, a subgraph, a chain of edges or "name = value".
func (f *dotFile) statement(defaults []codec.Attribute, depth int) {
	line := f.token.line
	var chain [][]int
	if f.isWord() && !f.isKeyword("subgraph") {
		name := f.identifier()
		if f.accept("=") {
			f.identifier()
			return
		}
		chain = append(chain, f.vertices(name))
	} else {
		chain = append(chain, f.operand(defaults, depth))
	}
	for f.accept("--") || f.accept("->") {
		chain = append(chain, f.operand(defaults, depth))
	}
	attributes := f.attributes(defaults)
	for i := 1; i < len(chain) && f.err == nil; i++ {
		f.join(chain[i-1], chain[i], attributes, line)
	}
}

// spend bounds the work that subgraphs multiply, as in {a b c} -- {d e f}.
func (f *dotFile) spend(work int) {
	if f.work += work; f.work > codec.MaxUnbacked+len(f.src.Text) {
		f.fail(f.src.TooLarge(f.token.line, "subgraphs stand for more than the limit of %d edges and vertices; list the edges one by one", codec.MaxUnbacked))
	}
}

func (f *dotFile) join(tails, heads []int, attributes []codec.Attribute, line int) {
	f.spend(len(tails) * len(heads))
	for _, u := range tails {
		for _, v := range heads {
			if f.err != nil {
				return
			}
			weight, err := f.d.AttributeWeight(&f.tally, attributes, line)
			f.fail(err)
			f.fail(f.d.Add(u, v, weight, line))
		}
	}
}

// operand returns the vertices at one end of an edge.
func (f *dotFile) operand(defaults []codec.Attribute, depth int) []int {
	if !f.is("{") && !f.isKeyword("subgraph") {
		return f.vertices(f.identifier())
	}
	var name string
	if !f.is("{") {
		if f.advance(); f.isWord() {
			name = f.identifier()
		}
	}
	start := len(f.mentioned)
	f.block(defaults, depth+1)
	members := slices.Concat(f.members[name], f.mentioned[start:])
	f.spend(len(members))
	slices.Sort(members)
	if members = slices.Compact(members); name != "" {
		f.members[name] = members
	}
	return members
}

// vertices parses the rest of "a:port, b", whose first name has been read.
func (f *dotFile) vertices(name string) (list []int) {
	for ; f.err == nil; name = f.identifier() {
		if name == "" {
			f.fail(f.src.Errorf(f.token.line, "a vertex has an empty name"))
		}
		list = append(list, f.d.Rows.Intern(name))
		if f.d.Rows.Size%codec.PollEvery == 0 {
			f.fail(f.d.Poll(f.token.line))
		}
		for f.accept(":") {
			f.identifier()
		}
		if !f.accept(",") {
			break
		}
	}
	f.mentioned = append(f.mentioned, list...)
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
		f.advance()
		parts = append(parts, f.word("a string").text)
	}
	return strings.ReplaceAll(strings.ReplaceAll(strings.Join(parts, ""), "\\\n", ""), `\"`, `"`)
}

// attributes returns the defaults as changed by any lists in brackets.
func (f *dotFile) attributes(defaults []codec.Attribute) []codec.Attribute {
	if !f.is("[") {
		return defaults
	}
	list := slices.Clone(defaults)
	for f.accept("[") {
		for f.err == nil && !f.accept("]") {
			if f.accept(",") || f.accept(";") {
				continue
			}
			a := codec.Attribute{Name: f.identifier()}
			if f.accept("=") {
				a.Value = f.identifier()
			}
			list = slices.DeleteFunc(list, func(old codec.Attribute) bool { return old.Name == a.Name })
			// An empty value restores the default of Graphviz.
			if a.Value != "" {
				list = append(list, a)
			}
			if len(list) > codec.MaxAttributes {
				f.fail(f.src.TooManyAttributes(f.token.line))
			}
		}
	}
	return list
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
