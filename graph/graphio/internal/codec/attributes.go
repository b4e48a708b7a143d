package codec

import (
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

// Attribute is a named value on an edge, as GraphML, GML, DOT and networkx
// have them.
type Attribute struct {
	Name, Value string
}

// AttributeTally remembers which attributes gave the weights.
type AttributeTally struct {
	used       string // the first name that gave a weight
	weighted   int
	weightless int
	other      string // the first other attribute that is a number
}

// AttributeWeight returns the weight among the attributes of an edge, or 1.
// Of two with one name the later holds.
func (d *Draft) AttributeWeight(tally *AttributeTally, attributes []Attribute, line int) (float64, error) {
	names := []string{"weight", "value"}
	if d.Opts.Weight != "" {
		names = []string{d.Opts.Weight}
	}
	for _, name := range names {
		for _, a := range slices.Backward(attributes) {
			if !strings.EqualFold(a.Name, name) || d.Opts.Unweighted {
				continue
			}
			if tally.weighted++; tally.used == "" {
				tally.used = a.Name
			} else if !strings.EqualFold(tally.used, name) {
				return 0, d.Errorf(line, "this edge has %s where others have %s; choose one with --weight", text.Quote(a.Name), text.Quote(tally.used))
			}
			return d.Weight(strings.TrimSpace(a.Value), line)
		}
	}
	tally.weightless++
	for _, a := range attributes {
		if tally.other == "" && !literal.IsAmong(a.Name, "id key source target") && literal.IsNumber(a.Value) {
			tally.other = a.Name
		}
	}
	return 1, nil
}

// CheckAttributes refuses a --weight that no edge has.
func (d *Draft) CheckAttributes(tally *AttributeTally) error {
	if d.Opts.Weight != "" && !d.Opts.Unweighted && tally.weighted == 0 && tally.weightless > 0 {
		return d.Errorf(0, "--weight asks for %s, which no edge has", text.Quote(d.Opts.Weight))
	}
	return nil
}

// DescribeAttributes tells which attribute gave the weights, or could have.
func (d *Draft) DescribeAttributes(tally *AttributeTally) {
	if tally.weighted == 0 {
		d.DescribeWeights("")
		if tally.other != "" && !d.Opts.Unweighted {
			d.Notef("the edges have no weight; to use their attribute %s, name it with --weight", text.Quote(tally.other))
		}
		return
	}
	d.DescribeWeights("weights from " + text.Quote(tally.used))
	if tally.weightless > 0 {
		d.Notef("gave the weight 1 to %s without one", Counted(tally.weightless, "edge", "edges"))
	}
}
