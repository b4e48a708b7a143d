package robust

import "github.com/bramble-sdp/bramble/internal/dense"

// productSpeed is about how many multiplications a matrix product does in the
// time that one pair of terms takes.
const productSpeed = 4

// normalSize returns the elements of the stored AᵢHᵢ⁻¹Aᵢᵀ. A scalar stores none.
func (v *variableBlock) normalSize() int {
	if v.order == 1 {
		return 0
	}
	return len(v.rows) * len(v.rows)
}

// normalBlock sets the upper triangle of dst to AᵢHᵢ⁻¹Aᵢᵀ, a square matrix over
// v.rows. Its element (a, b) is A_a • G·A_b·G. A row with few terms is taken
// term by term, and one with many through the whole product. The work slice
// holds one block.
func (h *hessian) normalBlock(v *variableBlock, dst, work []float64) {
	clear(dst)
	n, rows, g := v.order, len(v.rows), v.of(h.metric)
	for rest := v.terms; len(rest) > 0; {
		slot, count := int(rest[0].slot), 1
		for count < len(rest) && int(rest[count].slot) == slot {
			count++
		}
		row := dst[slot*rows : (slot+1)*rows]
		if (count-1)*len(rest)*productSpeed > n*n*n {
			h.denseNormalRow(v, row, rest[:count], rest, work[:n*n])
		} else {
			sparseNormalRow(n, g, row, rest[:count], rest)
		}
		rest = rest[count:]
	}
}

func sparseNormalRow(n int, g, row []float64, own, others []term) {
	for _, a := range own {
		gi, gj, twice := g[int(a.i)*n:][:n], g[int(a.j)*n:][:n], 2*a.value
		for _, b := range others {
			row[b.slot] += twice * b.value * (gi[b.i]*gj[b.j] + gi[b.j]*gj[b.i])
		}
	}
}

func (h *hessian) denseNormalRow(v *variableBlock, row []float64, own, others []term, product []float64) {
	n, g := v.order, v.of(h.metric)
	clear(product)
	for _, a := range own {
		product[int(a.i)*n+int(a.j)] += a.value
		product[int(a.j)*n+int(a.i)] += a.value
	}
	h.sandwich(n, product, g, product, g)
	for _, b := range others {
		row[b.slot] += 2 * b.value * product[int(b.i)*n+int(b.j)]
	}
}

const (
	// packedColumns is how many scalars go into a front by one matrix product.
	packedColumns = 64

	// A scalar is worth packing if it touches at least packedRows rows, and one
	// in packedSparsity of its front's.
	packedRows, packedSparsity = 8, 5
)

func worthPacking(rows, front int) bool { return rows >= packedRows && packedSparsity*rows >= front }

// addScalars adds aᵢHᵢ⁻¹aᵢᵀ to a front and to its diagonal, for the scalars among
// the blocks of its vertex.
func (l *BlockCholesky) addScalars(front *dense.Front, diagonal []float64, blocks []int32) {
	packed := dense.Matrix{Cols: front.Size, Stride: front.Size, Data: l.packed}
	for _, i := range blocks {
		v, rel := &l.blocks[i], l.tree.blockRel[i]
		if v.order > 1 {
			continue
		}
		g := l.metric[v.at]
		l.weights[i] = weight{held: g * g, assembled: g * g}
		for slot, a := range v.column {
			diagonal[rel[slot]] += (g * a) * (g * a)
		}
		if !worthPacking(len(rel), front.Size) {
			addSparseSquare(front, g*g, v.column, rel)
			continue
		}
		row := l.packed[packed.Rows*front.Size:][:front.Size]
		clear(row)
		for slot, a := range v.column {
			row[rel[slot]] = g * a
		}
		if packed.Rows++; packed.Rows == packedColumns {
			addSquare(front, packed)
			packed.Rows = 0
		}
	}
	if packed.Rows > 0 {
		addSquare(front, packed)
	}
}

// addSparseSquare adds scale·aaᵀ to a front, for an a with the given places.
func addSparseSquare(front *dense.Front, scale float64, a []float64, places []int32) {
	for slot, first := range places {
		row, factor, rest := front.Row(int(first)), scale*a[slot], a[slot:len(places)]
		for k, place := range places[slot:] {
			row[place-first] += factor * rest[k]
		}
	}
}

// addSquare adds aᵀa to a front.
func addSquare(front *dense.Front, a dense.Matrix) {
	own, boundary := a, a
	own.Cols, boundary.Cols, boundary.Data = front.Pivots, front.Size-front.Pivots, a.Data[front.Pivots:]
	dense.Gemm(nil, true, false, 1, own, a, 1, matrix(front.Pivots, front.Size, front.Panel))
	dense.Syrk(nil, 1, boundary, 1, square(boundary.Cols, front.Update))
}
