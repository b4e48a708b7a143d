package relax

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/graph"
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
	inner := func(e graph.Edge) float64 { return dense.Dot(u.RawRowView(e.U), u.RawRowView(e.V)) }
	weight, agreement := 0.0, 0.0
	if r.k == 2 { // only rounding error breaks an inequality
		least := r.floor()
		for _, e := range edges {
			x := inner(e)
			weight, agreement, least = weight+e.Weight, agreement+e.Weight*x, min(least, x)
		}
		return r.share() * (weight - agreement*(r.floor()/least))
	}
	x, shrink := make([]float64, len(edges)), slices.Repeat([]float64{r.floor()}, r.g.NumVertices())
	for i, e := range edges {
		x[i] = inner(e)
		shrink[e.U], shrink[e.V] = min(shrink[e.U], x[i]), min(shrink[e.V], x[i])
	}
	for v, least := range shrink {
		shrink[v] = math.Sqrt(r.floor() / least)
	}
	for i, e := range edges {
		weight, agreement = weight+e.Weight, agreement+e.Weight*(x[i]*shrink[e.U]*shrink[e.V])
	}
	return r.share() * (weight - agreement)
}
