package robust

import "slices"

// blockedSpeed is about how many multiplications the elimination of a front does
// in the time that a rank-one change takes for one. BenchmarkFactorUpdate
// measures it.
const blockedSpeed = 4

// updatePlan divides the vertices on the paths of a change between rank-one
// changes and a fresh elimination. The paths of many scalars meet near the root,
// where one elimination is cheaper than a rank-one change for each.
//
// An elimination passes no low-rank term on, so all its ancestors are eliminated
// too. To keep a cheap one from forcing dear ones, the choice is made from the
// root down. No vertex then costs more than its rank-one changes would.
type updatePlan struct {
	*program

	// These are by vertex, and the last two hold only on the paths of the change.
	breakEven []float64 // the rank-one changes that take as long as an elimination
	scalars   []int32   // the changed scalars in its subtree
	afresh    []bool    // whether it is eliminated
}

func newUpdatePlan(p *program) updatePlan {
	n := len(p.tree.vertices)
	u := updatePlan{program: p, breakEven: make([]float64, n), scalars: make([]int32, n), afresh: make([]bool, n)}
	for k := range u.breakEven {
		v := &p.tree.vertices[k]
		u.breakEven[k] = p.eliminationWork(v) / (blockedSpeed * max(1, rankOneWork(v)))
	}
	return u
}

// choose plans the update after a change. The path of a PSD block is eliminated.
func (u *updatePlan) choose(c *change) {
	for _, k := range c.vertices {
		u.scalars[k], u.afresh[k] = 0, false
	}
	for _, i := range c.blocks {
		if k := u.tree.low[i]; u.blocks[i].order > 1 {
			u.eliminateFrom(k)
		} else {
			u.scalars[k]++
		}
	}
	for _, k := range c.vertices {
		if parent := u.tree.vertices[k].parent; parent != none {
			u.scalars[parent] += u.scalars[k]
		}
	}
	for _, k := range slices.Backward(c.vertices) {
		if parent := u.tree.vertices[k].parent; parent == none || u.afresh[parent] {
			u.afresh[k] = u.afresh[k] || float64(u.scalars[k]) > u.breakEven[k]
		}
	}
}

// eliminateFrom has vertex k and its ancestors eliminated.
func (u *updatePlan) eliminateFrom(k int32) {
	for ; k != none && !u.afresh[k]; k = u.tree.vertices[k].parent {
		u.afresh[k] = true
	}
}

// rankOneWork returns the multiplications of addRankOne at a vertex: three for
// each element of its block column, and one for each of its Schur complement.
func rankOneWork(v *vertex) float64 { return 3*triangle(v.size()) - 2*triangle(len(v.boundary)) }

// eliminationWork returns the operations that assemble and eliminate a front.
func (p *program) eliminationWork(v *vertex) float64 {
	work := tetrahedron(v.size()) - tetrahedron(len(v.boundary))
	for _, i := range v.blocks {
		rows := len(p.blocks[i].rows)
		if p.blocks[i].order == 1 && worthPacking(rows, v.size()) {
			rows = v.size()
		}
		work += triangle(rows)
	}
	for _, c := range v.children {
		work += triangle(len(p.tree.vertices[c].boundary))
	}
	return work
}

func triangle(n int) float64 { return float64(n) * float64(n+1) / 2 }

func tetrahedron(n int) float64 { return triangle(n) * float64(n+2) / 3 }
