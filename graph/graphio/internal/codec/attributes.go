package codec

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

// Attributes are what matters of the named values on an edge, as GraphML, DOT
// and others have them. They take constant room, so that defaults cost an edge
// nothing however many there are. The zero value has none.
type Attributes struct {
	weights [2]attribute // under each name that is sought, the best first
	other   string       // the name of another attribute that is a number
}

type attribute struct {
	name, value string
	cleared     bool // hides a default
}

// Over returns a with the defaults for what it lacks.
func (a Attributes) Over(defaults Attributes) Attributes {
	for k, weight := range a.weights {
		if weight.name != "" {
			defaults.weights[k] = weight
		}
	}
	defaults.other = cmp.Or(defaults.other, a.other)
	return defaults
}

func (a Attributes) weight() attribute {
	for _, weight := range a.weights {
		if weight.name != "" && !weight.cleared {
			return weight
		}
	}
	return attribute{}
}

// AttributeWeights takes the weights of a draft from attributes, and remembers
// which gave them.
type AttributeWeights struct {
	d          *Draft
	sought     []string
	used       string // the first name that gave a weight
	other      string // the first other number on an edge without a weight
	weighted   int
	weightless int
}

// AttributeWeights seeks the name that was asked for, or "weight" or "value".
func (d *Draft) AttributeWeights() *AttributeWeights {
	switch {
	case d.Opts.Unweighted:
		return &AttributeWeights{d: d}
	case d.Opts.Weight != "":
		return &AttributeWeights{d: d, sought: []string{d.Opts.Weight}}
	}
	return &AttributeWeights{d: d, sought: []string{"weight", "value"}}
}

// Set gives a an attribute. Of two with one name the later holds.
func (w *AttributeWeights) Set(a *Attributes, name, value string) {
	if k := w.rank(name); k >= 0 {
		a.weights[k] = attribute{name: name, value: shortened(strings.TrimSpace(value))}
	} else if w.other == "" && a.other == "" && w.weighted == 0 && !literal.IsAmong(name, "id key source target") && literal.IsNumber(value) {
		a.other = name
	}
}

// Clear takes an attribute away from a, even if it has a default.
func (w *AttributeWeights) Clear(a *Attributes, name string) {
	if k := w.rank(name); k >= 0 {
		a.weights[k] = attribute{name: name, cleared: true}
	}
}

// Seeks reports whether an attribute of that name may give the weight.
func (w *AttributeWeights) Seeks(name string) bool { return w.rank(name) >= 0 }

func (w *AttributeWeights) rank(name string) int {
	return slices.IndexFunc(w.sought, func(sought string) bool { return strings.EqualFold(sought, name) })
}

// shortened respells an overlong number, which as a default would be parsed
// again for each edge.
func shortened(value string) string {
	const long = 128
	if len(value) > long {
		if number, ok := text.Number(value); ok {
			return strconv.FormatFloat(number, 'e', -1, 64)
		}
	}
	return value
}

// Of returns the weight of an edge, which is 1 unless it is given.
func (w *AttributeWeights) Of(a Attributes, line int) (weight float64, given bool, err error) {
	found := a.weight()
	if found.name == "" {
		w.weightless++
		w.other = cmp.Or(w.other, a.other)
		return 1, false, nil
	}
	if w.weighted++; w.used == "" {
		w.used = found.name
	} else if !strings.EqualFold(w.used, found.name) {
		return 0, true, w.d.Errorf(line, "this edge has %s where others have %s; choose one with --weight", text.Quote(found.name), text.Quote(w.used))
	}
	weight, err = w.d.Weight(found.value, line)
	return weight, true, err
}

// Add adds an edge to the draft.
func (w *AttributeWeights) Add(u, v int, a Attributes, line int) error {
	weight, _, err := w.Of(a, line)
	if err != nil {
		return err
	}
	return w.d.Add(u, v, weight, line)
}

// Restate applies a later mention of an entry, which had a weight or not, and
// reports whether it has one now.
func (w *AttributeWeights) Restate(entry int, had bool, a Attributes, line int) (has bool, err error) {
	if a.weights == [2]attribute{} {
		return had, nil
	}
	if had {
		w.weighted--
	} else {
		w.weightless--
	}
	w.d.Entries[entry].Weight, has, err = w.Of(a, line)
	return has, err
}

// Finish tells which attribute gave the weights, or could have. It refuses a
// --weight that no edge has.
func (w *AttributeWeights) Finish() error {
	d := w.d
	switch {
	case w.weighted > 0:
		d.DescribeWeights("weights from " + text.Quote(w.used))
		if w.weightless > 0 {
			d.Notef("gave the weight 1 to %s without one", Counted(w.weightless, "edge", "edges"))
		}
		return nil
	case d.Opts.Unweighted:
	case d.Opts.Weight != "" && w.weightless > 0:
		return d.Errorf(0, "--weight asks for %s, which no edge has", text.Quote(d.Opts.Weight))
	case w.other != "":
		d.Notef("the edges have no weight; to use their attribute %s, name it with --weight", text.Quote(w.other))
	}
	d.DescribeWeights("")
	return nil
}
