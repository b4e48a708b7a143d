package tight

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/text"
)

// WorstAngle is the whole number of degrees nearest to the angle at which a
// hyperplane cuts the least share of an edge's value.
const WorstAngle = 134

// Sphere returns n uniformly random unit vectors of the given dimension, joined if
// they are at least that many degrees apart. Feige and Schechtman showed that, as
// the points fill the sphere, no cut beats a hyperplane. On a finite sample the
// relaxation can do somewhat better than the points themselves.
func Sphere(n, dimension int, degrees float64, seed uint64) (Embedded, error) {
	const mostWork = 1e11 // products, as every pair is looked at
	switch {
	case n < 1:
		return Embedded{}, fmt.Errorf("the number of vertices must be at least 1, not %d", n)
	case dimension < 2 || dimension > 1000:
		return Embedded{}, fmt.Errorf("the dimension must be from 2 to 1000, not %d", dimension)
	case float64(n)*float64(n)*float64(dimension+8) > mostWork:
		return Embedded{}, fmt.Errorf("%w: every pair of %d points would be compared, and the limit in this dimension is %.0f points", text.ErrTooLarge, n, math.Floor(math.Sqrt(mostWork/float64(dimension+8))))
	}
	var key [32]byte // unlike PCG, ChaCha8 makes unrelated streams of nearby seeds
	binary.LittleEndian.PutUint64(key[:], seed)
	random := rand.New(rand.NewChaCha8(key))
	points := make([][]float64, n)
	for v := range points {
		points[v] = make([]float64, dimension)
		for i := range points[v] {
			points[v][i] = random.NormFloat64()
		}
		floats.Scale(1/floats.Norm(points[v], 2), points[v])
	}
	return joinDistant(points, degrees)
}

// Cell600 is Sphere on the 120 vertices of the 600-cell, which are spread evenly in
// four dimensions. The angles between them are 36°, 60°, 72°, 90°, 108°, 120°, 144°
// and 180°. At 120° and 144° the points themselves solve the relaxation: all
// vertices are alike, and the coordinates are eigenvectors of the least eigenvalue.
func Cell600(degrees float64) (Embedded, error) {
	var points [][]float64
	seen := map[[4]float64]bool{}
	for _, pattern := range [][4]float64{{1, 0, 0, 0}, {0.5, 0.5, 0.5, 0.5}, {math.Phi / 2, 0.5, 0.5 / math.Phi, 0}} {
		for _, order := range combin.Permutations(4, 4) {
			for signs := 0; signs < 16 && isEven(order); signs++ {
				var point [4]float64
				for i, from := range order {
					point[i] = pattern[from] * float64(1-signs>>i&1*2)
				}
				if !seen[point] {
					seen[point], points = true, append(points, point[:])
				}
			}
		}
	}
	return joinDistant(points, degrees)
}

func isEven(permutation []int) bool {
	even := true
	for i, a := range permutation {
		for _, b := range permutation[i:] {
			even = even != (a > b)
		}
	}
	return even
}

func joinDistant(points [][]float64, degrees float64) (e Embedded, err error) {
	if !(degrees > 0 && degrees <= 180) {
		return e, fmt.Errorf("the angle must be over 0 and at most 180 degrees, not %v", degrees)
	}
	const rounding = 1e-12 // an angle of exactly that many degrees counts
	limit := math.Cos(degrees*math.Pi/180) + rounding
	var edges []graph.Edge
	for u, p := range points {
		for v := u + 1; v < len(points); v++ {
			cos := floats.Dot(p, points[v])
			if cos > limit {
				continue
			} else if cos < rounding-1 {
				cos = -1 // the arc cosine would magnify the rounding
			}
			edges = append(edges, graph.Edge{U: u, V: v, Weight: 1})
			e.Value, e.Mean = e.Value+(1-cos)/2, e.Mean+math.Acos(cos)/math.Pi
		}
		if len(edges) > mostEdges {
			return e, fmt.Errorf("%w: over %d edges", text.ErrTooLarge, mostEdges)
		}
	}
	e.Graph, err = graph.New(len(points), edges)
	return e, err
}
