package robust

import (
	"context"

	"github.com/bramble-sdp/bramble/internal/dense"
)

// pivotFloor is the share of its diagonal element below which a pivot is taken
// for rounding error. Such a row depends on earlier ones, as overlaps do near an
// optimum, and gets a huge pivot that leaves it out of the step.
const pivotFloor = 1e-15

// BlockCholesky is the factor L of M = AH⁻¹Aᵀ on a block elimination tree. The
// block column of a vertex is held, transposed, as the panel of its front.
//
// Each vertex also keeps its Schur complement: the part of M − LLᵀ on its
// boundary that comes from its subtree. A block column is then a function of
// the vertex's own variable blocks and its children's complements.
type BlockCholesky struct {
	*hessian
	panels    *history
	schur     [][]float64 // by vertex
	diagonals [][]float64 // by vertex: its subtree's part of diag M, on its front
	normals   [][]float64 // by PSD block: AᵢHᵢ⁻¹Aᵢᵀ
	weights   []weight    // by scalar

	plan updatePlan

	floor, product, packed, carried, squares []float64 // scratch
}

// weight is the number Hᵢ⁻¹ by which a scalar's aᵢaᵢᵀ enters M.
type weight struct {
	held      float64 // what the factor stands for now
	assembled float64 // what it was when the scalar's vertex was last eliminated
}

func newBlockCholesky(h *hessian, c *clock) *BlockCholesky {
	vertices := h.tree.vertices
	fronts := carve(3, func(int) int { return h.tree.maxFront })
	return &BlockCholesky{
		hessian:   h,
		panels:    newHistory(c, len(vertices), func(k int) int { return vertices[k].pivots * vertices[k].size() }),
		schur:     carve(len(vertices), func(k int) int { return len(vertices[k].boundary) * len(vertices[k].boundary) }),
		diagonals: carve(len(vertices), func(k int) int { return vertices[k].size() }),
		normals:   carve(len(h.blocks), func(i int) int { return h.blocks[i].normalSize() }),
		weights:   make([]weight, len(h.blocks)),
		plan:      newUpdatePlan(h.program),
		product:   make([]float64, h.maxOrder*h.maxOrder),
		packed:    make([]float64, packedColumns*h.tree.maxFront),
		floor:     fronts[0], carried: fronts[1], squares: fronts[2],
	}
}

// Factor is BlockCholesky (Algorithm 16): it computes every block column, from
// the bottom up. It fails only if ctx ends.
func (l *BlockCholesky) Factor(ctx context.Context) error {
	for k := range l.tree.root() + 1 {
		for _, i := range l.tree.vertices[k].blocks {
			if v := &l.blocks[i]; v.order > 1 {
				l.normalBlock(v, l.normals[i], l.product)
			}
		}
		if err := l.eliminate(ctx, k); err != nil {
			return err
		}
	}
	return nil
}

// Update is BlockCholeskyUpdate (Algorithm 17): after some blocks of H have
// changed, it brings the block columns on their paths up to date. A scalar's
// change has rank one, and climbs its path as far as the plan lets it. The
// vertices that are left are eliminated again. It fails only if ctx ends.
func (l *BlockCholesky) Update(ctx context.Context, c *change) error {
	l.plan.choose(c)
	for _, i := range c.blocks {
		if v := &l.blocks[i]; v.order > 1 {
			l.normalBlock(v, l.normals[i], l.product)
		} else {
			l.updateScalar(i)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	for _, k := range c.vertices {
		if !l.plan.afresh[k] {
			continue
		}
		if err := l.eliminate(ctx, k); err != nil {
			return err
		}
	}
	return nil
}

// eliminate assembles the front of vertex k and factors its rows.
func (l *BlockCholesky) eliminate(ctx context.Context, k int32) error {
	v, diagonal := &l.tree.vertices[k], l.diagonals[k]
	front := dense.Front{Pivots: v.pivots, Size: v.size(), Panel: l.panels.rewrite(k), Update: l.schur[k]}
	clear(front.Panel)
	clear(front.Update)
	clear(diagonal)
	l.addScalars(&front, diagonal, v.blocks)
	for _, i := range v.blocks {
		if l.blocks[i].order == 1 {
			continue
		}
		rel := l.tree.blockRel[i]
		front.ExtendAdd(nil, l.normals[i], rel)
		for slot, place := range rel {
			diagonal[place] += l.normals[i][slot*(len(rel)+1)]
		}
	}
	for _, c := range v.children {
		child := &l.tree.vertices[c]
		front.ExtendAdd(nil, l.schur[c], child.rel)
		scatter(diagonal, l.diagonals[c][child.pivots:], child.rel)
	}
	floor := l.floor[:v.pivots]
	for r := range floor {
		floor[r] = pivotFloor * diagonal[r]
	}
	_, err := front.EliminateContext(ctx, nil, floor)
	return err
}

// column returns the block column of vertex k at a live timestamp.
func (l *BlockCholesky) column(k int32, timestamp int) dense.Front {
	v := &l.tree.vertices[k]
	return dense.Front{Pivots: v.pivots, Size: v.size(), Panel: l.panels.at(k, timestamp)}
}

func (l *BlockCholesky) now() int { return l.panels.clock.now }

// scatter adds values to dst at the given places.
func scatter(dst, values []float64, places []int32) {
	values = values[:len(places)]
	for k, place := range places {
		dst[place] += values[k]
	}
}

// gather sets dst to the elements of vector at the given places.
func gather(dst, vector []float64, places []int32) {
	dst = dst[:len(places)]
	for k, place := range places {
		dst[k] = vector[place]
	}
}
