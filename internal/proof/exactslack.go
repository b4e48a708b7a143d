package proof

import (
	"context"
	"math"
	"math/big"
)

// Checkable is a program whose slack and bound can be formed with no rounding.
type Checkable interface {
	Program

	// exactSlack gives a positive multiple of the slack to s.
	exactSlack(ctx context.Context, m Multipliers, s *exactMatrix) error

	// exactBound is the bound that holds if that is PSD, rounded once to the safe side.
	exactBound(m Multipliers) float64
}

// dyadic returns x as a number whose sums and products are never rounded. It
// takes only the room that its digits need.
func dyadic(x float64) *big.Float { return new(big.Float).SetPrec(big.MaxPrec).SetFloat64(x) }

func dyadicInt(n int) *big.Float { return dyadic(0).SetInt64(int64(n)) }

func times(factor *big.Float, x float64) *big.Float {
	product := dyadic(x)
	return product.Mul(product, factor)
}

// quotient returns the nearest float64 to a/b in the direction of the infinity.
func quotient(a, b *big.Float, infinity int) float64 {
	mode, wrong := big.ToPositiveInf, big.Below
	if infinity < 0 {
		mode, wrong = big.ToNegativeInf, big.Above
	}
	x, accuracy := new(big.Float).SetPrec(53).SetMode(mode).Quo(a, b).Float64()
	if accuracy == wrong { // beyond the range of normal numbers
		return math.Nextafter(x, math.Inf(infinity))
	}
	return x
}

// exactMatrix is a symmetric matrix whose rows are numbered in the order of elimination.
type exactMatrix struct {
	position []int32 // of each row of the slack
	diagonal []*big.Float
	entries  []exactEntry // none is zero
}

type exactEntry struct {
	i, j  int32 // i < j
	value *big.Float

	// cancelled marks the rounding error that is left of an entry which the
	// proof meant to be zero. The order may have no room for it.
	cancelled bool
}

// bytesPerExactEntry is about what one takes, with its rounded copies.
const bytesPerExactEntry = 200

func newExactMatrix(order []int32) *exactMatrix {
	s := &exactMatrix{position: make([]int32, len(order)), diagonal: make([]*big.Float, len(order))}
	for i, v := range order {
		s.position[v], s.diagonal[i] = int32(i), dyadic(0)
	}
	return s
}

func (s *exactMatrix) bytes() int64 {
	return bytesPerExactEntry * int64(len(s.diagonal)+len(s.entries))
}

func (s *exactMatrix) addDiagonal(v int, x *big.Float) {
	d := s.diagonal[s.position[v]]
	d.Add(d, x)
}

func (s *exactMatrix) set(u, v int, x *big.Float, cancelled bool) {
	if i, j := s.position[u], s.position[v]; x.Sign() != 0 {
		s.entries = append(s.entries, exactEntry{i: min(i, j), j: max(i, j), value: x, cancelled: cancelled})
	}
}

// copySlack serves the programs whose slack holds the multipliers as they are.
func (s *exactMatrix) copySlack(ctx context.Context, p Program, m Multipliers) error {
	diagonal, off := p.slack(m)
	for v, d := range diagonal {
		s.addDiagonal(v, dyadic(d))
	}
	for e, x := range off {
		if err := ctx.Err(); err != nil {
			return err
		}
		u, v := p.pair(e)
		s.set(u, v, dyadic(x), false)
	}
	return nil
}

// exactSlack gives 2k times the slack, which has no denominator but a power of two.
func (p Cut) exactSlack(ctx context.Context, m Multipliers, s *exactMatrix) error {
	k, others := dyadicInt(p.K), dyadicInt(p.K-1)
	twiceK := times(k, 2)
	for v, y := range m.Vertex {
		s.addDiagonal(v, times(twiceK, y))
	}
	for e, edge := range p.Graph.Edges() {
		if err := ctx.Err(); err != nil {
			return err
		}
		x := times(others, -edge.Weight)
		s.addDiagonal(edge.U, x)
		s.addDiagonal(edge.V, x)
		x.Neg(x)
		multiplier := p.multiplier(m, e)
		if multiplier != 0 {
			x.Sub(x, times(k, multiplier))
		}
		s.set(edge.U, edge.V, x, multiplier/2 == p.Coupling(edge.Weight))
	}
	return nil
}

// exactBound is Σ y + Σ |λ|/(k−1), as the weights cancel in the bound's formula.
func (p Cut) exactBound(m Multipliers) float64 {
	total, others := dyadic(0), dyadicInt(p.K-1)
	for _, y := range m.Vertex {
		total.Add(total, dyadic(y))
	}
	total.Mul(total, others)
	for e := range m.Edge {
		total.Add(total, dyadic(math.Abs(p.multiplier(m, e))))
	}
	return min(quotient(total, others, +1), ExactPositiveWeight(p.Graph))
}

func (p Theta) exactSlack(ctx context.Context, m Multipliers, s *exactMatrix) error {
	return s.copySlack(ctx, p, m)
}

func (p Theta) exactBound(m Multipliers) float64 {
	n, one := p.Graph.NumVertices(), dyadic(1)
	total := dyadic(m.Vertex[n])
	for v, y := range m.Vertex[:n] {
		total.Sub(total.Add(total, dyadic(max(y, p.Weights.At(v)))), dyadic(p.Weights.At(v)))
	}
	return min(quotient(total, one, +1), p.Weights.Total(n))
}

func (p Completion) exactSlack(ctx context.Context, m Multipliers, s *exactMatrix) error {
	return s.copySlack(ctx, p, m)
}

func (p Completion) exactBound(m Multipliers) float64 {
	total, largest := dyadic(0), 0.0
	for e, entry := range p.Matrix.Entries {
		total.Add(total, times(dyadic(m.Edge[e]), entry.Value))
	}
	for _, y := range m.Vertex {
		largest = max(largest, y)
	}
	if largest == 0 {
		return LargestObservation(p.Matrix)
	}
	return max(quotient(total, dyadic(largest), -1), LargestObservation(p.Matrix))
}
