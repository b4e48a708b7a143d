// Package markup reads and writes the formats with a nested syntax, whose
// vertices and edges have named attributes.
package markup

import (
	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/internal/text"
)

// declarations collects the nodes and edges of GraphML or GML, where an edge
// may come before the nodes that it joins.
type declarations struct {
	d     *codec.Draft
	ends  codec.Axis // the ids that edges name, until resolve
	tally codec.AttributeTally
}

func newDeclarations(s *codec.Source, format codec.Name, title string) *declarations {
	c := &declarations{d: s.NewDraft(format, title), ends: s.LabelledAxis()}
	c.d.Rows = s.LabelledAxis()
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

func (c *declarations) edge(source, target string, attributes []codec.Attribute, line int) error {
	if source == "" || target == "" {
		return c.d.Errorf(line, "an edge lacks its source or its target")
	}
	weight, err := c.d.AttributeWeight(&c.tally, attributes, line)
	if err != nil {
		return err
	}
	return c.d.Add(c.ends.Intern(source), c.ends.Intern(target), weight, line)
}

// resolve points the edges at the nodes, which keep the order of the file.
func (c *declarations) resolve() (*codec.Draft, error) {
	d := c.d
	for i := range d.Entries {
		for _, end := range []*int{&d.Entries[i].U, &d.Entries[i].V} {
			id, declared := c.ends.Labels[*end], false
			if *end, declared = d.Rows.Find(id); !declared {
				return nil, d.Errorf(int(d.EntryLines[i]), "the edge names the node %s, which is not declared", text.Quote(id))
			}
		}
		if i%codec.PollEvery == 0 && d.Ctx.Err() != nil {
			return nil, d.Ctx.Err()
		}
	}
	d.DescribeAttributes(&c.tally)
	return d, d.CheckAttributes(&c.tally)
}
