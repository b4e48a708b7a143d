// Package markup reads and writes the formats with a nested syntax, whose
// vertices and edges have named attributes.
package markup

import (
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/internal/text"
)

// bytesPerKey is the memory of an entry in a growing map, beside its text.
const bytesPerKey = 80

// declarations collects the nodes and edges of a format that declares both, where an edge
// may come before the nodes that it joins.
type declarations struct {
	d       *codec.Draft
	ends    codec.Axis // the ids that edges name, until resolve
	weights *codec.AttributeWeights
}

func newDeclarations(s *codec.Source, format codec.Name, title string) *declarations {
	c := &declarations{d: s.NewDraft(format, title), ends: s.LabelledAxis()}
	c.d.Rows, c.weights = s.LabelledAxis(), c.d.AttributeWeights()
	return c
}

func (c *declarations) node(id string, line int) error {
	nodes := &c.d.Rows
	switch {
	case id == "":
		return c.d.Errorf(line, "a node has no id")
	case nodes.Has(id):
		return c.d.Errorf(line, "an earlier node has the id %s too", text.Quote(id))
	case nodes.Intern(id)%codec.PollEvery == 0:
		return c.d.Poll(line)
	}
	return nil
}

func (c *declarations) edge(source, target string, attributes codec.Attributes, line int) error {
	if source == "" || target == "" {
		return c.d.Errorf(line, "an edge lacks its source or its target")
	}
	return c.weights.Add(c.end(source), c.end(target), attributes, line)
}

// end counts the memory of a new id, which is checked as the edges are added.
func (c *declarations) end(id string) int {
	known := c.ends.Size
	index := c.ends.Intern(id)
	if index == known {
		c.d.Held += int64(bytesPerKey + len(id))
	}
	return index
}

// resolve points the edges at the nodes, which keep the order of the file.
func (c *declarations) resolve() (*codec.Draft, error) {
	return c.resolveBy(c.d.Rows.Find)
}

func (c *declarations) resolveBy(find func(id string) (node int, declared bool)) (*codec.Draft, error) {
	d, nodes := c.d, make([]int, c.ends.Size)
	for k, id := range c.ends.Labels {
		var declared bool
		if nodes[k], declared = find(id); !declared {
			first := slices.IndexFunc(d.Entries, func(e graph.Edge) bool { return e.U == k || e.V == k })
			return nil, d.Errorf(int(d.EntryLines[first]), "the edge names the node %s, which is not declared", text.Quote(id))
		}
		if k%codec.PollEvery == 0 && d.Ctx.Err() != nil {
			return nil, d.Ctx.Err()
		}
	}
	for i, e := range d.Entries {
		d.Entries[i].U, d.Entries[i].V = nodes[e.U], nodes[e.V]
	}
	return d, c.weights.Finish()
}
