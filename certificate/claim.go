package certificate

import (
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/rounding"
)

// OfCut returns the certificate of a cut of g, for the problem MaxCut or
// MaxKCut. Its proof of the bound is [Trivial] until another is set.
func OfCut(problem Problem, g *graph.Graph, bound float64, cut *rounding.Cut) *Certificate {
	c := ofGraph(problem, g, bound)
	if problem == MaxKCut {
		c.K = cut.K
	}
	c.Cut = &Cut{Value: cut.Weight, OptimalBy: cut.Proof, Parts: cut.Parts}
	return c
}

// OfSet is [OfCut] for an independent set or a clique.
func OfSet(g *graph.Graph, bound float64, set *rounding.Set) *Certificate {
	c := ofGraph(Theta, g, bound)
	c.Complement = set.Clique
	members := labels(len(set.Members), func(i int) string { return c.Vertices[set.Members[i]] })
	c.Set = &Set{Size: len(members), OptimalBy: set.Proof, Members: members}
	if c.VertexWeights = set.VertexWeights; c.VertexWeights != nil {
		c.Set.Weight = set.Weight
	}
	return c
}

// OfCompletion is [OfCut] for the completions of m.
func OfCompletion(m *observed.Matrix, bound float64) *Certificate {
	return &Certificate{
		Problem: Complete, Bound: bound, Rows: labels(m.Rows, m.RowLabel), Columns: labels(m.Cols, m.ColLabel),
		fingerprint: matrixFingerprint(m), proof: evidence{kind: Trivial},
	}
}

func ofGraph(problem Problem, g *graph.Graph, bound float64) *Certificate {
	return &Certificate{
		Problem: problem, Bound: bound, Vertices: labels(g.NumVertices(), g.Label),
		fingerprint: graphFingerprint(g, problem != Theta), proof: evidence{kind: Trivial},
	}
}

func labels(n int, label func(int) string) []string {
	all := make([]string, n)
	for i := range all {
		all[i] = label(i)
	}
	return all
}

// SetMultipliers makes the proof one of [Multipliers]. Vertex has one for each
// row of the slack matrix, and order lists those rows as they are to be
// eliminated. Edge has none, or one for each of the pairs.
func (c *Certificate) SetMultipliers(vertex, edge []float64, pairs []graph.Edge, order []int32) {
	labelled := len(c.Vertices) + len(c.Rows) + len(c.Columns)
	c.proof = evidence{kind: Multipliers, vertex: vertex, order: make([]int32, 0, labelled)}
	for _, row := range order {
		if int(row) < labelled {
			c.proof.order = append(c.proof.order, row)
		}
	}
	for i, multiplier := range edge {
		if multiplier != 0 {
			c.proof.edge = append(c.proof.edge, graph.Edge{U: pairs[i].U, V: pairs[i].V, Weight: multiplier})
		}
	}
}

// SetFactor makes the proof a [Factor], which has a row for each vertex.
func (c *Certificate) SetFactor(factor *mat.Dense) {
	u := factor.RawMatrix()
	c.proof = evidence{kind: Factor, factor: dense.Matrix{Rows: u.Rows, Cols: u.Cols, Stride: u.Stride, Data: u.Data}}
}
