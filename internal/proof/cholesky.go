package proof

import (
	"context"
	"errors"
	"math"

	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/chordal"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/frontal"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/par"
)

const (
	// extraRoundings is how many roundings an entry of the factor may suffer
	// beyond one for each term of its inner product: the root, the reciprocal
	// and the products, with some to spare.
	extraRoundings = 8

	// underflowMargin exceeds all that gradual underflow can lose in one row
	// of a matrix whose entries are at most 1.
	underflowMargin = 0x1p-900
)

// cholesky factors symmetric matrices on one sparsity pattern.
type cholesky struct {
	tree   *chordal.Tree
	factor *frontal.Factor

	// The entries above the diagonal, grouped by the node that assembles them.
	// The last group holds those that no bag covers.
	start, entries []int32
	place          []int // by entry, in its node's panel
}

// supernodes merges bags whose fronts are cheaper together.
func supernodes(d *treedec.Decomposition) *chordal.Tree {
	type front struct{ pivots, passed float64 }
	t := chordal.New(d)
	fronts := make([]front, t.Len())
	for k := range fronts {
		fronts[k] = front{float64(t.Own(k)), float64(len(t.Separator(k)))}
	}
	group, parent, _ := frontal.Amalgamate(t.Parent, fronts,
		func(child, parent *front) front { return front{child.pivots + parent.pivots, parent.passed} },
		func(f *front) float64 { return frontal.FrontTime(f.pivots, f.passed) })
	return t.Contract(group, parent)
}

func plan(d *treedec.Decomposition, team *par.Team, maxMemory int64) (*chordal.Tree, *frontal.Layout, error) {
	t := supernodes(d)
	members := 0
	for k := range t.Parent {
		members += t.Order(k)
	}
	touches := memory.Make[frontal.Touch](members)[:0]
	for k := range t.Parent {
		for i := range t.Order(k) {
			touches = append(touches, frontal.Touch{Row: t.Member(k, i), Node: int32(k)})
		}
	}
	// The rows are positions, so each front is its bag, in the same order.
	fronts, _, err := frontal.Analyze(t.Parent, d.NumVertices(), touches)
	if err != nil {
		return nil, nil, err
	}
	layout := frontal.NewLayout(fronts, team, nil)
	return t, layout, memory.Check(layout.Bytes(), maxMemory)
}

func newCholesky(p Program, d *treedec.Decomposition, team *par.Team, maxMemory int64) (*cholesky, error) {
	order, pairs, _ := p.shape()
	if d.NumVertices() != order {
		return nil, errors.New("the decomposition does not match the slack matrix")
	}
	t, layout, err := plan(d, team, maxMemory)
	if err != nil {
		return nil, err
	}
	c := &cholesky{tree: t, factor: frontal.NewFactor(layout), place: make([]int, pairs)}
	nodes := make([]int32, pairs)
	team.RunSpans(pairs, func(_, _, from, to int) {
		places := t.Places(to-from, func(i int) (int32, int32) {
			u, v := p.pair(from + i)
			return int32(u), int32(v)
		})
		for i, at := range places {
			if nodes[from+i], c.place[from+i] = at.Node, at.Offset; at.Offset < 0 {
				nodes[from+i] = int32(t.Len())
			}
		}
	})
	c.start, c.entries = frontal.Group(t.Len()+1, pairs, func(e int) int32 { return nodes[e] })
	return c, nil
}

// margin returns an m for which the matrix plus Diag(m) is PSD.
//
// A computed factor satisfies UᵀU = S + E with |E_ij| ≤ γ(c_i)·(|U|ᵀ|U|)_ij,
// where c_i counts the nonzeros in column i of U, plus extraRoundings (Higham,
// Accuracy and Stability of Numerical Algorithms, Theorem 10.3; adding a zero
// is exact). With m_i the sum of row i of that bound, Diag(m) − E is
// diagonally dominant.
func (c *cholesky) margin(ctx context.Context, diagonal, off []float64) ([]float64, error) {
	for _, e := range c.entries[c.start[c.tree.Len()]:] {
		if off[e] != 0 {
			return nil, errors.New("the decomposition does not cover the slack matrix")
		}
	}
	largest := 0.0
	for _, entries := range [...][]float64{diagonal, off} {
		for _, s := range entries {
			largest = max(largest, math.Abs(s))
		}
	}
	if !finite(largest) {
		return nil, ErrNotFinite
	}
	_, exponent := math.Frexp(largest)
	return c.marginAt(ctx, diagonal, off, exponent)
}

// marginAt is margin for a matrix that the decomposition covers, and whose entries
// are at most 2^exponent. It leaves the factor of the matrix over that.
func (c *cholesky) marginAt(ctx context.Context, diagonal, off []float64, exponent int) ([]float64, error) {
	t := c.tree
	// Scaling by a power of two is exact but for underflow. It comes in two
	// halves, as the whole may not be a float64.
	first, second := math.Ldexp(1, -exponent/2), math.Ldexp(1, exponent/2-exponent)
	failed, err := c.factor.Compute(ctx, func(_ int, _ *par.Team, k int, front *dense.Front) {
		for i := range front.Pivots {
			front.Panel[i*(front.Size+1)] = diagonal[t.Vertex[int(t.First[k])+i]] * first * second
		}
		for _, e := range c.entries[c.start[k]:c.start[k+1]] {
			front.Panel[c.place[e]] += off[e] * first * second
		}
	}, 0)
	if err != nil {
		return nil, err
	}
	if failed > 0 {
		return nil, ErrIndefinite
	}
	sums, counts := c.absoluteSums()
	margin := make([]float64, len(diagonal))
	for position, v := range t.Vertex {
		margin[v] = up(math.Ldexp(gamma(int(counts[position])+extraRoundings)*sums[position]+underflowMargin, exponent))
	}
	return margin, nil
}

// absoluteSums returns, by position, the row sums of |U|ᵀ|U| and the number of
// nonzeros in each column of U.
func (c *cholesky) absoluteSums() (sums []float64, counts []int32) {
	sums, counts = make([]float64, len(c.tree.Vertex)), make([]int32, len(c.tree.Vertex))
	for k := range c.tree.Parent {
		front := c.factor.Panel(k)
		positions := c.factor.Rows[c.factor.Start[k]:c.factor.Start[k+1]]
		for i := range front.Pivots {
			row, total := front.Row(i), 0.0
			for _, u := range row {
				total += math.Abs(u)
			}
			for j, position := range positions[i:] {
				if row[j] != 0 {
					sums[position] += math.Abs(row[j]) * total
					counts[position]++
				}
			}
		}
	}
	return sums, counts
}
