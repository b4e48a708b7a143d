package graphio

import (
	"context"
	"io"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/tabular"
)

// ReadVertexWeights reads a weight of at least 0 for every vertex of g, from rows of a
// label and a weight under an optional header, or from the lines "n VERTEX WEIGHT" of
// a DIMACS file. A vertex that g lacks, or one that is left out, is an error. Of the
// options, Format and those that pick columns play no part.
func ReadVertexWeights(ctx context.Context, r io.Reader, g *graph.Graph, opts *Options) ([]float64, *Info, error) {
	in, err := open(ctx, r, opts, codec.ForPositions)
	if err != nil {
		return nil, nil, err
	}
	weights, d, err := tabular.ReadVertexWeights(in.Source, g)
	if err != nil {
		return nil, nil, in.explain(err)
	}
	info := &Info{Format: listingOf(d).id}
	info.Description, info.Notes = d.Account()
	return weights, info, nil
}
