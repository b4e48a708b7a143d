package proof

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/dense"
)

// GramBound bounds ϑ of the complement of g from above, given a factor U with
// a row for each vertex. That ϑ is the least t for which some PSD matrix has
// t − 1 on its diagonal and −1 on the edges of g. UUᵀ is PSD exactly. It stays
// so when each edge's entry is moved to −1, and the size of the move is added
// to the diagonal at both ends. With weights whose roots are r, the entries are
// t − r_i² and −r_i·r_j.
func GramBound(g *graph.Graph, w Weights, u dense.Matrix) (float64, error) {
	if u.Rows != g.NumVertices() {
		return 0, fmt.Errorf("the factor has %d rows for %d vertices", u.Rows, g.NumVertices())
	}
	row := func(v int) []float64 { return u.Data[v*u.Stride:][:u.Cols] }
	dotError := gamma(u.Cols + 2)
	squares, roots := make([]float64, u.Rows), make([]float64, u.Rows)
	for v := range squares {
		squares[v], roots[v] = dense.Dot(row(v), row(v)), w.Root(v)
	}
	largest := 0.0
	for v := range squares {
		diagonal := sum{high: squares[v], doubt: dotError*squares[v] + underflowMargin}
		around, _ := g.Neighbors(v)
		for _, other := range around {
			target := float64(roots[v] * roots[other])
			diagonal.addRounded(math.Abs(dense.Dot(row(v), row(int(other))) + target))
			if diagonal.doubt += dotError * (squares[v] + squares[other]) / 2; w != nil {
				diagonal.doubt += roundoff*target + underflowMargin
			}
		}
		var square Sum
		square.AddProduct(roots[v], roots[v])
		largest = max(largest, addUp(diagonal.upper(), square.Upper()))
	}
	if !finite(largest) {
		return 0, ErrNotFinite
	}
	return min(largest, w.Total(u.Rows)), nil
}

// SealGram is GramBound with room for another processor's rounding errors.
func SealGram(g *graph.Graph, w Weights, u dense.Matrix) (float64, error) {
	bound, err := GramBound(g, w, u)
	degree := 0
	for v := range g.NumVertices() {
		degree = max(degree, g.Degree(v))
	}
	return min(bound*(1+4*gamma(u.Cols+2)*float64(degree+1)), w.Total(u.Rows)), err
}

// ExactGramBound is GramBound in exact arithmetic, rounded up once. U has a row
// for each vertex.
func ExactGramBound(ctx context.Context, g *graph.Graph, w Weights, u dense.Matrix) (float64, error) {
	if slices.ContainsFunc(u.Data, func(x float64) bool { return !finite(x) }) {
		return 0, ErrNotFinite
	}
	row := func(v int) []float64 { return u.Data[v*u.Stride:][:u.Cols] }
	var products productSum
	one, largest := dyadic(1), dyadic(0)
	for v := range u.Rows {
		diagonal, root := products.dot(row(v), row(v)), dyadic(w.Root(v))
		diagonal.Add(diagonal, times(root, w.Root(v)))
		around, _ := g.Neighbors(v)
		for _, other := range around {
			move := products.dot(row(v), row(int(other)))
			diagonal.Add(diagonal, move.Abs(move.Add(move, times(root, w.Root(int(other))))))
		}
		if diagonal.Cmp(largest) > 0 {
			largest = diagonal
		}
		if err := ctx.Err(); err != nil {
			return 0, err
		}
	}
	return min(quotient(largest, one, +1), w.Total(u.Rows)), nil
}

// productSum adds products of float64s exactly, with an integer for each sum of
// two exponents.
type productSum [4096]wide

func (s *productSum) dot(a, b []float64) *big.Float {
	const (
		batch = 1 << 20 // so many products of 106 bits fit in a wide
		bias  = 1075    // of the exponent of a mantissa that is read as an integer
	)
	total := dyadic(0)
	for from := 0; from < len(a); from += batch {
		least, most := len(s), 0
		for i := from; i < min(from+batch, len(a)); i++ {
			x, p := split(a[i])
			if y, q := split(b[i]); x != 0 && y != 0 {
				s[p+q] = s[p+q].plus(product(x, y))
				least, most = min(least, p+q), max(most, p+q)
			}
		}
		for e := least; e <= most; e++ {
			if s[e] != (wide{}) {
				term := s[e].exact()
				total.Add(total, term.SetMantExp(term, e-2*bias))
				s[e] = wide{}
			}
		}
	}
	return total
}

// split returns the mantissa of x as a signed integer, and its biased exponent.
func split(x float64) (mantissa int64, exponent int) {
	raw := math.Float64bits(x)
	if mantissa, exponent = int64(raw&(1<<52-1)), int(raw>>52&0x7ff); exponent > 0 {
		mantissa |= 1 << 52
	}
	if x < 0 {
		mantissa = -mantissa
	}
	return mantissa, max(exponent, 1)
}
