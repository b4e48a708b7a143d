package eigen

import (
	"math"

	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/par"
)

// These sizes were chosen with BenchmarkOrders.
const (
	// leafOrder is the largest matrix that is left to the QL iteration. A bulge
	// can shrink by a rounding at each row, so in a larger one its square could underflow.
	leafOrder = 8
	// sharedOrder is the least order that repays a team.
	sharedOrder = 64
	// chunkRows is how many vectors of a merge are formed in one product.
	chunkRows = 192
)

func teamFor(order int, team *par.Team) *par.Team {
	if order < sharedOrder {
		return nil
	}
	return team
}

// tree solves a tridiagonal matrix by divide and conquer. Node i of level l has
// the rows from i·n/2ˡ up to the next node's, and that range of each slice.
type tree struct {
	n, depth  int
	team      *par.Team
	couplings []float64
	values    []float64 // the diagonal, and then each node's eigenvalues in ascending order
	tolerance float64

	// The bases of odd levels are diagonal blocks of whole. Those of even
	// levels are in halves, which has no room for the root's.
	whole  dense.Matrix
	halves []float64

	merges    []merge // one for each node of the widest level that merges
	space     mergeSpace
	level     int // the one under way
	solveNode func(worker, i int)
}

func halvesSize(n int) int { return n * strideFor(ceilDiv(n, 2)) }

func (t *tree) init(n int, team *par.Team, halves []float64, from *space) {
	*t = tree{
		n: n, team: teamFor(n, team), halves: halves,
		couplings: from.floats(n), values: from.floats(n),
		whole: matrix(n, n, strideFor(n), from.floats(n*strideFor(n))),
	}
	for n > leafOrder<<t.depth {
		t.depth++
	}
	t.merges = allocate[merge](from, 1<<t.depth/2)
	t.space.init(n, 1<<t.depth/2, from)
	for i := range t.merges {
		t.merges[i].bind()
	}
	t.solveNode = func(_, i int) { t.node(i, nil) }
}

func (t *tree) start(level, i int) int { return i * t.n >> level }

// block returns the square for rows from..to-1 in the storage of a level.
func (t *tree) block(level, from, to int) dense.Matrix {
	if level%2 == 1 || t.depth == 0 {
		return view(t.whole, from, from, to-from, to-from)
	}
	stride, col := strideFor(ceilDiv(t.n, 2)), from
	if from >= t.n/2 {
		col -= t.n / 2
	}
	return matrix(to-from, to-from, stride, t.halves[from*stride+col:])
}

// solve finds the eigenvalues, and every basis but the root's.
func (t *tree) solve() {
	t.tolerance = roundoff * max(magnitude(t.values), magnitude(t.couplings))
	// Tearing out a matrix of rank one at each seam leaves the leaves apart.
	for i := 1; i < 1<<t.depth; i++ {
		seam := t.start(t.depth, i)
		t.values[seam-1] -= math.Abs(t.couplings[seam])
		t.values[seam] -= math.Abs(t.couplings[seam])
	}
	for t.level = t.depth; t.level >= 0; t.level-- {
		if nodes := 1 << t.level; nodes >= t.team.Size() {
			t.team.Run(nodes, t.solveNode)
		} else {
			for i := range nodes {
				t.node(i, t.team)
			}
		}
	}
}

func (t *tree) node(i int, team *par.Team) {
	from, to := t.start(t.level, i), t.start(t.level, i+1)
	if t.level == t.depth {
		solveLeaf(t.values[from:to], t.couplings[from:to], t.block(t.level, from, to), t.tolerance)
		return
	}
	seam := t.start(t.level+1, 2*i+1)
	m := &t.merges[i]
	m.team, m.basis, m.left = teamFor(to-from, team), t.block(t.level+1, from, to), seam-from
	m.values = t.values[from:to]
	m.borrow(&t.space, i, from, to)
	m.solve(t.couplings[seam], t.tolerance)
	if t.level > 0 {
		m.vectors(0, t.block(t.level, from, to))
	}
}

// vectors writes the eigenvectors of the tridiagonal matrix from the given one on.
func (t *tree) vectors(from int, dst dense.Matrix) {
	if t.depth > 0 {
		t.merges[0].vectors(from, dst)
		return
	}
	for i := range dst.Rows {
		copy(row(dst, i), row(t.whole, from+i))
	}
}
