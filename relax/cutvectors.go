package relax

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/internal/dense"
)

// vectors returns a unit vector for every vertex: the kernel's from the factor,
// or from a greedy cut if there is none, and then those of the peeled vertices.
func (r *CutRelaxation) vectors(rest kernel, peeled peeling, factor *mat.Dense) *mat.Dense {
	n, rank := r.g.NumVertices(), peeled.rank
	if n == 0 {
		return nil
	}
	var u *mat.Dense
	switch {
	case factor == nil:
		u = mat.NewDense(n, max(rank, 1), nil)
		r.cutGreedily(rest, u)
	case rest.whole():
		u = factor
	default:
		_, columns := factor.Dims()
		u = mat.NewDense(n, max(rank, columns), nil)
		for i, v := range rest.vertices {
			copy(u.RawRowView(int(v)), factor.RawRowView(i))
		}
	}
	for _, v := range rest.vertices {
		normalise(u.RawRowView(int(v)))
	}
	peeled.restore(u, r.floor())
	return u
}

// cutGreedily puts each vertex of the kernel opposite most of its earlier
// neighbours' weight, in the first column.
func (r *CutRelaxation) cutGreedily(rest kernel, u *mat.Dense) {
	for _, v := range rest.vertices {
		pull := 0.0
		around, weights := r.g.Neighbors(int(v))
		for i, other := range around {
			pull += weights[i] * u.At(int(other), 0)
		}
		u.Set(int(v), 0, math.Copysign(1, -pull))
	}
}

// normalise makes v a unit vector, the first axis if it has no direction.
func normalise(v []float64) {
	norm := math.Sqrt(dense.Dot(v, v))
	if !(norm > 0) || math.IsInf(norm, 0) {
		clear(v)
		v[0], norm = 1, 1
	}
	for i := range v {
		v[i] /= norm
	}
}

// value returns the objective at a feasible point near UUᵀ. Each vector is shrunk
// by just enough to mend its worst inequality, and the diagonal is filled up again.
func (r *CutRelaxation) value(u *mat.Dense) float64 {
	edges := r.g.Edges()
	apart := make([]float64, len(edges)) // 1 − X_ij
	for i, e := range edges {
		apart[i] = separation(u.RawRowView(e.U), u.RawRowView(e.V))
	}
	if r.k > 2 { // else only rounding error breaks an inequality
		shrink := slices.Repeat([]float64{r.floor()}, r.g.NumVertices())
		for i, e := range edges {
			shrink[e.U], shrink[e.V] = min(shrink[e.U], 1-apart[i]), min(shrink[e.V], 1-apart[i])
		}
		for v, least := range shrink {
			shrink[v] = math.Sqrt(r.floor() / least)
		}
		for i, e := range edges {
			apart[i] += (1 - apart[i]) * (1 - shrink[e.U]*shrink[e.V])
		}
	}
	terms, gained, lost := apart, 0.0, 0.0
	for i, e := range edges {
		terms[i] = e.Weight * min(apart[i], 1-r.floor())
		gained, lost = gained+max(terms[i], 0), lost+max(-terms[i], 0)
	}
	// Where heavy edges cancel, their rounding errors must not pass for value.
	const doubt = 0x1p-48
	return r.share() * (floats.SumCompensated(terms) - doubt*min(gained, lost))
}

// separation returns 1 − a·b for unit vectors. Where they nearly agree it is half
// their squared distance, in which a heavy edge finds no rounding error to magnify.
func separation(a, b []float64) float64 {
	const near = 0x1p-4
	if apart := 1 - dense.Dot(a, b); apart > near {
		return apart
	}
	square := 0.0
	for i, x := range a {
		square += (x - b[i]) * (x - b[i])
	}
	return square / 2
}
