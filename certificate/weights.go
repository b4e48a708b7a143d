package certificate

import (
	"errors"
	"fmt"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/internal/text"
)

// CheckWeights returns an error unless the certificate is for these weights of the
// vertices of g. [Certificate.VerifyGraph] proves its claim for the weights that it holds.
func (c *Certificate) CheckWeights(g *graph.Graph, weights []float64) error {
	if c.VertexWeights == nil {
		return errors.New("it is for a problem with no vertex weights")
	}
	row, err := newDirectory(g.NumVertices(), g.Label).arrange(c.Vertices, "vertices")
	if err != nil {
		return err
	}
	if len(weights) != len(row) || len(c.VertexWeights) != len(row) {
		return fmt.Errorf("it has %d weights and the input %d, for %d vertices", len(c.VertexWeights), len(weights), len(row))
	}
	for position, v := range row {
		if stated := c.VertexWeights[position]; stated != weights[v] {
			return fmt.Errorf("it is for other weights: vertex %s has %v there, and %v in the input", text.Quote(c.Vertices[position]), stated, weights[v])
		}
	}
	return nil
}

// arrangeWeights puts the vertex weights in the input's order.
func (k *checker) arrangeWeights() error {
	if err := proof.Weights(k.VertexWeights).Check(len(k.row), func(position int) string { return k.Vertices[position] }); err != nil {
		return fmt.Errorf("its vertex weights are malformed: %w", err)
	}
	k.weights = slices.Clone(k.VertexWeights)
	for position, weight := range k.VertexWeights {
		k.weights[k.row[position]] = weight
	}
	return nil
}
