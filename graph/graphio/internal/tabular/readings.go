package tabular

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
)

// Cells alone often allow several readings. Every such question is settled by
// one rule. Each reading gathers evidence, in bits: roughly the base-2 logarithm
// of its odds. The reading with the most is taken. If another comes within tie
// of it the file is refused, and if within likely, a note names the other.
const (
	tie     = 2
	likely  = 6
	certain = 30
)

// reading is one way to read a file, with the flags that would impose it.
type reading[T any] struct {
	choice      T
	evidence    float64
	what, flags string
}

// weigh returns the best reading, and the note that it needs, if any.
func weigh[T any](s *codec.Source, line int, readings ...reading[T]) (choice T, note string, err error) {
	slices.SortStableFunc(readings, func(a, b reading[T]) int { return cmp.Compare(b.evidence, a.evidence) })
	best := readings[0]
	if len(readings) == 1 {
		return best.choice, "", nil
	}
	switch rival := readings[1]; {
	case best.evidence-rival.evidence < tie:
		err = s.Errorf(line, "this may be %s, or %s; give %s, or %s", best.what, rival.what, best.flags, rival.flags)
	case best.evidence-rival.evidence < likely:
		note = fmt.Sprintf("the file was read as %s; if it is %s, give %s", best.what, rival.what, rival.flags)
	}
	return best.choice, note, err
}

func bitsIf(holds bool, bits float64) float64 {
	if holds {
		return bits
	}
	return 0
}

// noted adds the note of a weighing to what was then read.
func noted(note string) func(*codec.Draft, error) (*codec.Draft, error) {
	return func(d *codec.Draft, err error) (*codec.Draft, error) {
		if err == nil && note != "" {
			d.Notef("%s", note)
		}
		return d, err
	}
}
