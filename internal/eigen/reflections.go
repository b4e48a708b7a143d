package eigen

import (
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/par"
)

// These sizes were chosen with BenchmarkOrders.
const (
	// groupSize is how many reflections are applied together. It is a multiple
	// of four, and the width of a tile of Gemm.
	groupSize = 12
	// batchSize is how many vectors stay in the cache through all the groups.
	batchSize = 48
)

// reflections holds Hₘ = I − τₘuₘuₘᵀ for each m below n, where uₘ has m elements.
// A group of them, with its u as the rows of V, has the product I − VᵀTV for an
// upper triangular T.
type reflections struct {
	n          int
	team       *par.Team
	taus       []float64
	rows       []float64 // each V
	columns    []float64 // each Vᵀ, once prepared
	triangles  []float64 // each −T, once prepared
	prepared   bool
	scratch    []float64
	target     dense.Matrix
	batch      int
	prepareOne func(worker, group int)
	applyOne   func(worker, batch int)
}

func groupStart(group int) int { return groupSize * groupSize * group * (group + 1) / 2 }

func reflectionsSize(n int) int { return groupStart(ceilDiv(n, groupSize)) }

func (h *reflections) init(n int, team *par.Team, columns []float64, from *space) {
	*h = reflections{
		n: n, team: team, columns: columns,
		taus:      from.floats(n),
		rows:      from.floats(reflectionsSize(n)),
		triangles: from.floats(ceilDiv(n, groupSize) * groupSize * groupSize),
		scratch:   from.floats(2 * n * groupSize),
	}
	h.prepareOne = func(_, group int) { h.prepare(group) }
	h.applyOne = func(_, batch int) { h.applyTo(batch*h.batch, min(h.batch, h.target.Rows-batch*h.batch)) }
}

// vector returns the storage of uₘ, and the zeros that pad it.
func (h *reflections) vector(m int) []float64 {
	group := m / groupSize
	stride := (group + 1) * groupSize
	return h.rows[groupStart(group)+m%groupSize*stride:][:stride]
}

func (h *reflections) group(g int) (v, transposed, t dense.Matrix) {
	count, length := min(groupSize, h.n-g*groupSize), min(h.n, (g+1)*groupSize)
	return matrix(count, length, (g+1)*groupSize, h.rows[groupStart(g):]),
		matrix(length, count, groupSize, h.columns[groupStart(g):]),
		matrix(count, count, groupSize, h.triangles[g*groupSize*groupSize:])
}

// isIdentity reports whether a group does nothing, as most do for a matrix of low rank.
func (h *reflections) isIdentity(g int) bool {
	for _, tau := range h.taus[g*groupSize : min(h.n, (g+1)*groupSize)] {
		if tau != 0 {
			return false
		}
	}
	return true
}

// prepare forms Vᵀ and −T. The inverse of T has the diagonal 1/τ, and above it
// the elements of VVᵀ. Below the diagonal nothing is ever written.
func (h *reflections) prepare(g int) {
	if h.isIdentity(g) {
		return
	}
	v, transposed, t := h.group(g)
	transpose(transposed.Data, v.Data, padded(v.Rows), padded(v.Cols), v.Stride)
	dense.Syrk(nil, 1, transposed, 0, t)
	for i := t.Rows - 1; i >= 0; i-- {
		tau, out := h.taus[g*groupSize+i], row(t, i)
		for j := t.Cols - 1; j > i; j-- {
			var sum float64
			for k := j; k > i; k-- {
				sum += out[k] * t.Data[k*groupSize+j]
			}
			out[j] = -tau * sum
		}
		out[i] = -tau
	}
}

// apply multiplies x on the right by H₀H₁⋯, which takes eigenvectors of the
// tridiagonal matrix to those of the full one.
func (h *reflections) apply(x dense.Matrix) {
	team := teamFor(h.n, h.team)
	if !h.prepared {
		team.Run(ceilDiv(h.n, groupSize), h.prepareOne)
		h.prepared = true
	}
	// An even number of batches suits a team, and its size must not matter.
	h.target, h.batch = x, padded(ceilDiv(x.Rows, 2*ceilDiv(x.Rows, 2*batchSize)))
	team.Run(ceilDiv(x.Rows, h.batch), h.applyOne)
	h.target = dense.Matrix{}
}

func (h *reflections) applyTo(first, count int) {
	scratch := h.scratch[2*first*groupSize:]
	for g := range ceilDiv(h.n, groupSize) {
		if h.isIdentity(g) {
			continue
		}
		v, transposed, t := h.group(g)
		x := view(h.target, first, 0, count, v.Cols)
		along := matrix(count, v.Rows, groupSize, scratch)
		weights := matrix(count, v.Rows, groupSize, scratch[count*groupSize:])
		dense.Gemm(nil, false, false, 1, x, transposed, 0, along)
		dense.Gemm(nil, false, false, 1, along, t, 0, weights)
		dense.Gemm(nil, false, false, 1, weights, v, 1, x)
	}
}
