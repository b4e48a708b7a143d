package graphio

import (
	"fmt"
	"io"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
)

// Write writes g in a format that [Read] detects. If the format cannot hold
// the labels, the weights or the isolated vertices of g, it writes nothing
// and returns an error. [GraphML] and [GML] hold them all.
//
// The formats that number vertices need the labels to be 1 to n, in any
// order; [Graph6], which is read back from 0, also takes 0 to n-1. [CSV] puts
// an apostrophe before a label that a spreadsheet would run as a formula.
// [Auto] is [Gset] where the labels allow it, and otherwise [EdgeList].
func Write(w io.Writer, g *graph.Graph, format Format) error {
	out := codec.NewWriter(w, g)
	if format == Auto {
		if format = EdgeList; out.Numbers != nil {
			format = Gset
		}
	}
	chosen := format.listing()
	if chosen.Write == nil {
		return fmt.Errorf("graphs are not written in the format %v", format)
	}
	loss := "it has no vertices"
	if g.NumVertices() > 0 {
		loss = chosen.Loss(out)
	}
	if loss != "" {
		return fmt.Errorf("the format %v cannot hold this graph: %s", format, loss)
	}
	chosen.Write(out)
	return out.Flush()
}
