package layout

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"
)

// pivot is a vertex that stands for the region nearest to it.
type pivot struct {
	vertex   int32
	distance []int32 // to each vertex of the component, in its order
	within   []int32 // within[d] counts the region's vertices at distance d or less
}

// choosePivots takes, again and again, the farthest of a few random vertices
// from all pivots so far. The very farthest would be outliers, which stand for
// no region.
func choosePivots(s *search, component []int32, count int, random *rand.Rand) []pivot {
	pivots := make([]pivot, count)
	nearest := slices.Repeat([]int32{math.MaxInt32}, len(component))
	region := make([]int, len(component))
	next := len(component) - 1
	for p := range pivots {
		s.nearest(component[next], math.MaxInt)
		pivots[p] = pivot{vertex: component[next], distance: make([]int32, len(component))}
		for i, v := range component {
			pivots[p].distance[i] = s.depth[v]
			if s.depth[v] < nearest[i] {
				nearest[i], region[i] = s.depth[v], p
			}
		}
		const candidates = 16
		for tried := 0; tried < candidates || nearest[next] == 0 && p+1 < count; tried++ {
			if i := random.IntN(len(component)); nearest[i] > nearest[next] {
				next = i
			}
		}
	}
	radius := slices.Max(nearest)
	for p := range pivots {
		pivots[p].within = make([]int32, radius+1)
	}
	for i, p := range region {
		pivots[p].within[nearest[i]]++
	}
	for _, p := range pivots {
		for d := range radius {
			p.within[d+1] += p.within[d]
		}
	}
	return pivots
}

// scalingPivots is enough for the two leading directions to settle.
const scalingPivots = 24

// scaleClassically sets the positions to the two leading left singular vectors
// of the doubly centred squared distances to the pivots.
func scaleClassically(component []int32, pivots []pivot, positions []r2.Vec) {
	n, k := len(component), min(len(pivots), scalingPivots)
	centred := mat.NewDense(k, n, nil)
	mean := make([]float64, n)
	for p := range k {
		row := centred.RawRowView(p)
		for i, d := range pivots[p].distance {
			row[i] = float64(d) * float64(d)
		}
		floats.AddConst(-floats.Sum(row)/float64(n), row)
		floats.AddScaled(mean, 1/float64(k), row)
	}
	for p := range k {
		floats.Sub(centred.RawRowView(p), mean)
	}
	var gram mat.SymDense
	gram.SymOuterK(1, centred)
	var eigen mat.EigenSym
	if !eigen.Factorize(&gram, true) {
		return // the descent then starts from its jitter alone
	}
	var directions, projected mat.Dense
	eigen.VectorsTo(&directions)
	projected.Mul(directions.Slice(0, k, k-2, k).T(), centred)

	x, y := projected.RawRowView(1), projected.RawRowView(0)
	unit := float64(slices.Max(pivots[0].distance)) / (floats.Max(x) - floats.Min(x))
	for i, v := range component {
		positions[v] = r2.Vec{X: unit * x[i], Y: unit * y[i]}
	}
}
