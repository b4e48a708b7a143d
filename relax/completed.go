package relax

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/observed"
)

// Completed is a filled-in matrix, held as Left·Rightᵀ plus any Offsets. Its
// Vectors are Left stacked on Right.
type Completed struct {
	Solution

	// Left has a row for each row of the matrix, and Right one for each column.
	// Their columns come in order of falling weight, so that those past Rank
	// are negligible.
	Left, Right *mat.Dense

	// Offsets is nil unless the relaxation was centred, and Lambda is zero unless
	// it is a [NoisyCompletion].
	Offsets *observed.Offsets
	Lambda  float64

	// SingularValues are those of Left·Rightᵀ, largest first, and Rank
	// counts the ones that stand clear of the tolerance.
	SingularValues []float64
	Rank           int

	// Residual is the largest error on an observed entry.
	Residual float64

	group []int32 // of each row and column; observations link those of one group
}

// At returns an entry of the filled matrix.
func (c *Completed) At(row, col int) float64 {
	return dense.Dot(c.Left.RawRowView(row), c.Right.RawRowView(col)) + c.Offsets.At(row, col)
}

// Linked reports whether a chain of observations joins a row to a column. If
// none does, they say nothing about that entry.
func (c *Completed) Linked(row, col int) bool {
	rows, _ := c.Left.Dims()
	return c.group[row] == c.group[rows+col]
}

// A singular value counts towards the rank if its share of the largest is over
// rankNoise times the tolerance, or over rankCeiling.
const (
	rankNoise   = 100
	rankCeiling = 1e-2
)

func newCompleted(sol *Solution, r *CompletionRelaxation, g *graph.Graph, tolerance float64) *Completed {
	c, m := &Completed{Solution: *sol, Offsets: r.offsets, Lambda: r.lambda}, r.m
	c.Vectors = principalAxes(sol.Vectors)
	n, rank := c.Vectors.Dims()
	c.Left, c.Right = rowRange(c.Vectors, 0, m.Rows), rowRange(c.Vectors, m.Rows, n)
	c.Residual, _ = residuals(g, c.Vectors, 1)

	var product mat.Dense
	var svd mat.SVD
	product.Mul(gramRoot(c.Left), gramRoot(c.Right).T())
	if svd.Factorize(&product, mat.SVDNone) {
		c.SingularValues = svd.Values(nil)[:min(rank, m.Rows, m.Cols)]
	}
	for _, s := range c.SingularValues {
		if s > min(rankNoise*tolerance, rankCeiling)*c.SingularValues[0] {
			c.Rank++
		}
	}
	c.findGroups(g, m.Rows)
	return c
}

// residuals returns the largest error on an observation, and a bound on the nuclear
// norm of the errors: the lengths of their rows, or of their columns, added up. The
// errors are squared in units of the scale.
func residuals(g *graph.Graph, u *mat.Dense, scale float64) (largest, norm float64) {
	squares, isColumn := make([]float64, g.NumVertices()), make([]bool, g.NumVertices())
	for _, e := range g.Edges() {
		if miss := math.Abs(entryOf(u, e.U, e.V) - e.Weight); miss != 0 {
			largest, isColumn[e.V] = max(largest, miss), true
			squares[e.U] += (miss / scale) * (miss / scale)
			squares[e.V] += (miss / scale) * (miss / scale)
		}
	}
	rows, columns := 0.0, 0.0
	for v, square := range squares {
		if isColumn[v] {
			columns += math.Sqrt(square)
		} else {
			rows += math.Sqrt(square)
		}
	}
	return largest, scale * min(rows, columns)
}

// findGroups labels the components, and notes what they leave undetermined.
func (c *Completed) findGroups(g *graph.Graph, rows int) {
	c.group = make([]int32, g.NumVertices())
	var stack []int32
	groups, emptyRows, emptyCols := 0, 0, 0
	for first := range c.group {
		switch {
		case c.group[first] != 0:
			continue
		case g.Degree(first) > 0:
			groups++
		case first < rows:
			emptyRows++
		default:
			emptyCols++
		}
		c.group[first] = int32(first + 1)
		for stack = append(stack, int32(first)); len(stack) > 0; {
			around, _ := g.Neighbors(int(stack[len(stack)-1]))
			stack = stack[:len(stack)-1]
			for _, v := range around {
				if c.group[v] == 0 {
					c.group[v], stack = c.group[first], append(stack, v)
				}
			}
		}
	}
	if emptyRows+emptyCols > 0 {
		filling := "with 0"
		if c.Offsets != nil {
			filling = "from the offsets"
		}
		c.Notes = append(c.Notes, fmt.Sprintf(
			"there is no observation in %d of the rows and %d of the columns: their entries are not determined, and are filled %s", emptyRows, emptyCols, filling))
	}
	if groups > 1 {
		c.Notes = append(c.Notes, fmt.Sprintf(
			"the observations fall into %d unconnected groups: entries between groups are not determined", groups))
	}
}
