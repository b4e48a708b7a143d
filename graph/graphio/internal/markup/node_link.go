package markup

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

const nodeLinkName codec.Name = "json"

// NodeLink is the JSON of networkx and D3: a list of nodes, and one of edges.
var NodeLink = codec.Format{
	Name: nodeLinkName, Extensions: []string{"json"}, Holds: codec.Graphs,
	Takes:  codec.ByWeight,
	Marked: looksLikeJSON, Distinct: true, Read: readNodeLink,
}

// looksLikeJSON reports whether a text starts as an object with a key does, or
// as an array of objects or arrays.
func looksLikeJSON(s *codec.Source) bool {
	packed := strings.Join(strings.Fields(s.Head()[:min(len(s.Head()), 512)]), "")
	return literal.HasAnyPrefix(packed, `{"`, `[{"`, "[[")
}

type nodeLinkFile struct {
	*jsonTokens
	*declarations
	lists map[string]bool // "nodes" and "edges", once they are read
	other string          // the kind of JSON that another key suggests

	// D3 lets nodes go without ids, and edges name them by their place.
	anonymous int
	names     []string // of the anonymous nodes
	numbers   struct{ ids, names, ends int }
}

// otherJSON names the kinds that we know, by a key at their top.
var otherJSON = map[string]string{
	"adjacency": "networkx's adjacency JSON", "elements": "Cytoscape's JSON", "children": "networkx's tree JSON",
	"graph": "the JSON Graph Format", "graphs": "the JSON Graph Format",
}

func readNodeLink(s *codec.Source) (*codec.Draft, error) {
	f := &nodeLinkFile{declarations: newDeclarations(s, nodeLinkName, "node-link JSON"), lists: map[string]bool{}}
	d := f.d
	if f.jsonTokens = newJSONTokens(d); f.next() == "{" {
		for f.more() {
			f.member(f.key())
		}
	}
	switch {
	case f.err != nil:
		return nil, f.err
	case len(f.lists) < 2:
		return nil, d.Errorf(0, `this is %s, which is not read; write the graph as node-link JSON, with "nodes" and "edges", or as CSV`,
			cmp.Or(f.other, "JSON of another kind"))
	}
	return f.connect(d)
}

func (f *nodeLinkFile) member(key string) {
	list, item := "edges", f.readEdge
	if key == "nodes" {
		list, item = key, f.readNode
	}
	t := f.next()
	if !literal.IsAmong(key, "nodes edges links") || t != "[" {
		if kind := otherJSON[key]; kind != "" && (f.other == "" || key != "graph") {
			f.other = kind
		}
		f.skip(t)
		return
	}
	if f.lists[list] {
		f.failf("a second list of %s starts here; keep one", list)
	}
	for f.lists[list] = true; f.more(); {
		item(f.next())
	}
}

// eachMember visits the rest of an object, with the first token of each value.
func (f *nodeLinkFile) eachMember(visit func(key string, t jsonToken)) {
	for count := 1; f.more(); count++ {
		if count > codec.MaxAttributes {
			f.fail(f.d.TooManyAttributes(f.line))
		}
		key := f.key()
		visit(key, f.next())
	}
}

// id spells an id, and counts it if it is a number.
func (f *nodeLinkFile) id(t jsonToken, numbers *int) string {
	if t.isNumber() {
		*numbers++
	}
	return f.spell(t)
}

func (f *nodeLinkFile) readNode(t jsonToken) {
	line := f.line
	if t != "{" {
		f.fail(f.node(f.id(t, &f.numbers.ids), line))
		return
	}
	var id, name, alias string
	f.eachMember(func(key string, t jsonToken) {
		switch key {
		case "id":
			id = f.id(t, &f.numbers.ids)
		case "name":
			name = f.id(t, &f.numbers.names)
		case "key": // graphology's word for an id
			alias = f.spell(t)
		default:
			f.skip(t)
		}
	})
	if id == "" && alias != "" {
		if id = alias; literal.IsNumber(id) {
			f.numbers.ids++
		}
	}
	d := f.d
	if id == "" && f.anonymous == d.Rows.Size {
		id, f.names = strconv.Itoa(f.anonymous), append(f.names, name)
		f.anonymous++
		d.Held += int64(bytesPerKey + len(name))
	} else if f.anonymous > 0 {
		f.failf("this node has an id, and those before it have none")
	}
	f.fail(f.node(id, line))
}

func (f *nodeLinkFile) readEdge(t jsonToken) {
	line := f.line
	if t != "{" {
		f.failf(`in node-link JSON an edge is an object, with a "source" and a "target"`)
		return
	}
	var source, target string
	var given, nested codec.Attributes
	f.eachMember(func(key string, t jsonToken) {
		switch {
		case key == "source":
			source = f.id(t, &f.numbers.ends)
		case key == "target":
			target = f.id(t, &f.numbers.ends)
		case t == "{" && literal.IsAmong(key, "attributes data metadata") && !f.weights.Seeks(key):
			f.eachMember(func(key string, t jsonToken) { f.attribute(&nested, key, t) })
		default:
			f.attribute(&given, key, t)
		}
	})
	if f.err == nil {
		f.fail(f.edge(source, target, given.Over(nested), line))
	}
}

func (f *nodeLinkFile) attribute(of *codec.Attributes, key string, t jsonToken) {
	if t.opens() && !f.weights.Seeks(key) {
		f.skip(t)
	} else {
		f.weights.Set(of, key, f.spell(t))
	}
}

// connect finds the ends by id or, where only they are numbers, by place.
func (f *nodeLinkFile) connect(d *codec.Draft) (*codec.Draft, error) {
	if f.anonymous > 0 {
		d.UseNames(f.names)
	}
	byPlace := len(d.Entries) > 0 && f.numbers.ends == 2*len(d.Entries) && f.numbers.ids == 0 &&
		(f.anonymous > 0 || !literal.All(f.ends.Labels, d.Rows.Has))
	if !byPlace {
		return f.resolve()
	}
	if f.anonymous > 0 && f.numbers.names == f.anonymous && !literal.CountsFrom(0, f.names) && literal.All(f.ends.Labels, d.Rows.Has) {
		if _, _, highest := f.ends.WholeNumbers(); highest >= d.Rows.Size {
			return f.resolve()
		}
		return nil, d.Errorf(0, `the ends of the edges may be the names of nodes, or their places in the list; give each node an "id"`)
	}
	if f.anonymous == 0 {
		d.Notef("the edges name nodes by their places in the list, from 0, and not by their ids")
	}
	return f.resolveBy(func(id string) (int, bool) {
		place, ok := text.Count(id)
		return place, ok && place < d.Rows.Size
	})
}
