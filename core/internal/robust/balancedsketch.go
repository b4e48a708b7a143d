package robust

import "github.com/bramble-sdp/bramble/internal/dense"

// The parts of a vertex's record in a BlockBalancedSketch, counted in sketches.
const (
	belowH    = iota // y▽ of h
	belowEps         // y▽ of ε
	boundaryJ        // the columns of J̃ start here
)

// BlockBalancedSketch (Algorithms 11 to 13) maintains Φ_χ(v)·(Wᵀu)_χ(v) for
// every node v of the partition tree, for u = βh + ε with any β.
//
// That sketch is J_v·L⁻ᵀu with J_v = Φ_χ(v)H^{-1/2}Aᵀ. Let D be the rows of the
// subtree of v, Λ its boundary, and Z_v = J_v·L⁻ᵀ. Then it splits as
//
//	y▽ + J̃_v·(L⁻ᵀu)_Λ,  where y▽ = Z_v[D]·u_D and J̃_v = J_v[Λ] − Z_v[D]·L[Λ,D]ᵀ.
//
// The second term is the paper's y△. Both y▽ and J̃_v depend on the subtree
// alone, so a change reaches only its own path, and no node goes stale.
type BlockBalancedSketch struct {
	*BlockCholesky
	phi    *sketchMatrix
	h, eps *history

	// nodes holds Jᵢ for a leaf, and the two y▽ and J̃ for a vertex.
	nodes *history

	z, half, whole, y []float64 // scratch
}

func newBlockBalancedSketch(l *BlockCholesky, phi *sketchMatrix, h, eps *history) *BlockBalancedSketch {
	tree := l.tree
	size := func(node int) int {
		if i := node - len(tree.vertices); i >= 0 {
			return sketchRows * len(tree.blockRows[i])
		}
		return sketchRows * (boundaryJ + len(tree.vertices[node].boundary))
	}
	room := sketchRows * l.maxOrder * l.maxOrder
	return &BlockBalancedSketch{
		BlockCholesky: l, phi: phi, h: h, eps: eps, nodes: newHistory(l.panels.clock, tree.nodes(), size),
		z: make([]float64, sketchRows*tree.maxFront), y: make([]float64, tree.maxFront),
		half: make([]float64, room), whole: make([]float64, room),
	}
}

// Update follows a change of H, L, h and ε. With every block changed it is the
// paper's Initialize.
func (b *BlockBalancedSketch) Update(c *change) {
	for _, i := range c.blocks {
		b.updateH(i)
	}
	for _, k := range c.vertices {
		b.updateL(k)
	}
}

// updateH computes Jᵢ, whose rows are Aᵢ·UᵀPU for the rows P of Φᵢ.
func (b *BlockBalancedSketch) updateH(i int32) {
	v := &b.blocks[i]
	n, width := v.order, sketchRows*v.order
	rootT := square(n, v.of(b.rootT))
	dense.Gemm(nil, false, false, 1, rootT, matrix(n, width, b.phi.of(v)), 0, matrix(n, width, b.half))
	for row := range n {
		half, whole := matrix(n, sketchRows, b.half[row*width:]), matrix(n, sketchRows, b.whole[row*width:])
		dense.Gemm(nil, false, false, 1, rootT, half, 0, whole)
	}
	j := b.nodes.rewrite(b.tree.leaf(i))
	clear(j)
	for _, t := range v.terms {
		column := nth(j, int(t.slot))
		upper, lower := nth(b.whole, int(t.i)*n+int(t.j)), nth(b.whole, int(t.j)*n+int(t.i))
		for k := range column {
			column[k] += t.value * (upper[k] + lower[k])
		}
	}
}

// updateL computes the record of vertex k. It assembles J on the front, and
// eliminates the vertex's rows from it as if it were r more rows of M.
func (b *BlockBalancedSketch) updateL(k int32) {
	v, record := &b.tree.vertices[k], b.nodes.rewrite(k)
	z := b.z[:sketchRows*v.size()]
	clear(z)
	var ofH, ofEps sketch
	for _, i := range v.blocks {
		scatterSketches(z, b.nodes.latest(b.tree.leaf(i)), b.tree.blockRel[i])
	}
	for _, c := range v.children {
		child := b.nodes.latest(c)
		addSketch(&ofH, nth(child, belowH))
		addSketch(&ofEps, nth(child, belowEps))
		scatterSketches(z, child[sketchRows*boundaryJ:], b.tree.vertices[c].rel)
	}
	b.eliminateSketches(k, z)
	*nth(record, belowH) = combine(z, b.h.latest(k)[:v.pivots])
	*nth(record, belowEps) = combine(z, b.eps.latest(k))
	addSketch(nth(record, belowH), &ofH)
	addSketch(nth(record, belowEps), &ofEps)
	copy(record[sketchRows*boundaryJ:], z[sketchRows*v.pivots:])
}

// eliminateSketches turns J on the front of vertex k into Z on its rows and J̃ on
// its boundary.
func (b *BlockBalancedSketch) eliminateSketches(k int32, j []float64) {
	column := b.column(k, b.now())
	e, p := column.Pivots, column.Size-column.Pivots
	if e == 0 {
		return
	}
	z := matrix(e, sketchRows, j)
	dense.Trsm(nil, dense.Matrix{Rows: e, Cols: e, Stride: column.Size, Data: column.Panel}, z)
	if p > 0 {
		below := dense.Matrix{Rows: e, Cols: p, Stride: column.Size, Data: column.Panel[e:]}
		dense.Gemm(nil, true, false, -1, below, z, 1, matrix(p, sketchRows, j[sketchRows*e:]))
	}
}

// scatterSketches adds sketches to dst at the given places, a run of adjacent
// places at a time.
func scatterSketches(dst, sketches []float64, places []int32) {
	for from, to := 0, 1; from < len(places); from, to = to, to+1 {
		for to < len(places) && places[to] == places[to-1]+1 {
			to++
		}
		dense.Axpy(1, sketches[sketchRows*from:sketchRows*to], dst[sketchRows*int(places[from]):])
	}
}

// Query returns the sketch at a node, for the timestamp and the β of u.
func (b *BlockBalancedSketch) Query(node int32, u *backSolve) sketch {
	record := b.nodes.at(node, u.timestamp)
	if i := int(node) - len(b.tree.vertices); i >= 0 {
		u.reach(b.tree.low[i])
		return b.times(record, u.y, b.tree.blockRows[i])
	}
	v := &b.tree.vertices[node]
	u.reach(v.parent)
	sum := b.times(record[sketchRows*boundaryJ:], u.y, v.boundary)
	ofH, ofEps := nth(record, belowH), nth(record, belowEps)
	for k := range sum {
		sum[k] += u.beta*ofH[k] + ofEps[k]
	}
	return sum
}

// times returns J·y for a J whose columns belong to the given rows.
func (b *BlockBalancedSketch) times(j, y []float64, rows []int32) sketch {
	gather(b.y, y, rows)
	return combine(j, b.y[:len(rows)])
}
