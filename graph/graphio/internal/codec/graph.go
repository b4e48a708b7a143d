package codec

import (
	"github.com/bramble-sdp/bramble/graph"
)

// Graph turns the draft into a graph.
func (d *Draft) Graph() (*graph.Graph, error) {
	if err := d.SettleDecimalMark(); err != nil {
		return nil, err
	}
	if d.Rows.Size+d.Cols.Size == 0 {
		return nil, d.Errorf(0, "the file has no vertices")
	}
	if d.TwoSided {
		if err := d.joinSides(); err != nil {
			return nil, err
		}
	}
	if err := d.Poll(0); err != nil {
		return nil, err
	}
	labels := d.Rows.Kept()
	build := func() (*graph.Graph, error) {
		if labels == nil {
			return graph.New(d.Rows.Size, d.Entries)
		}
		return graph.NewLabelled(labels, d.Entries)
	}
	// Building finds loops and repeats too, so try that first where they are
	// rare or a wasted try is cheap.
	if len(d.Entries) < FewEntries || d.Simple {
		if g, err := build(); err == nil {
			return g, nil
		}
	}
	if err := d.merge(); err != nil {
		return nil, err
	}
	return build()
}

// joinSides puts both sides on one axis, with labels that keep them apart.
func (d *Draft) joinSides() error {
	n := d.Rows.Size + d.Cols.Size
	if err := d.Admit(0, n, n, len(d.Entries)); err != nil {
		return err
	}
	labels := make([]string, 0, n)
	for i := range d.Rows.Size {
		labels = append(labels, "r"+d.Rows.Label(i))
	}
	for j := range d.Cols.Size {
		labels = append(labels, "c"+d.Cols.Label(j))
	}
	for i := range d.Entries {
		d.Entries[i].V += d.Rows.Size
	}
	d.Notef("the graph is bipartite, so its sides are kept apart as %s, … and %s, …", labels[0], labels[min(d.Rows.Size, n-1)])
	d.Rows, d.Cols, d.TwoSided = Axis{Size: n, Labels: labels}, Axis{}, false
	return nil
}

// FewEntries is how many make a graph within some milliseconds.
const FewEntries = 1 << 17
