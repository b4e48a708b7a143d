package cuttree

import (
	"errors"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/proof"
)

// Scaled is a graph whose weights have been counted in whole units.
type Scaled struct {
	*Problem
	Unit float64
	// Leeway is the share of a cut's value in units by which a bound may pass it, and
	// still settle it. It is 0 for whole weights.
	Leeway float64

	original *graph.Graph
	excess   proof.Sum // of the weights over their counts, where that is positive
	whole    bool
	lightest float64
}

var errUnit = errors.New("its unit must be positive, and large enough that the weights add up to under 2^51 units")

// Scale rounds each weight to a whole number of units. A penalty that outweighs
// all the positive weights is eased until it just does.
func Scale(g *graph.Graph, unit float64) (*Scaled, error) {
	if !(unit > 0) || math.IsInf(unit, 0) {
		return nil, errUnit
	}
	s := &Scaled{Unit: unit, original: g, whole: true, lightest: math.Inf(1)}
	edges, gains := make([]graph.Edge, g.NumEdges()), 0.0
	for i, e := range g.Edges() {
		edges[i] = graph.Edge{U: e.U, V: e.V, Weight: math.RoundToEven(e.Weight / unit)}
		gains += max(edges[i].Weight, 0)
	}
	total := 0.0
	for i, e := range g.Edges() {
		count := max(edges[i].Weight, -gains-1)
		edges[i].Weight, total = count, total+math.Abs(count)
		var rest proof.Sum
		rest.Add(e.Weight)
		rest.AddProduct(-count, unit)
		s.excess.Add(max(rest.Upper(), 0))
		if s.whole = s.whole && e.Weight == math.Trunc(e.Weight); e.Weight != 0 {
			s.lightest = min(s.lightest, math.Abs(e.Weight))
		}
	}
	if !(total < 1<<exactBits) {
		return nil, errUnit
	}
	s.whole = s.whole && total*unit < 0x1p60
	_, exponent := math.Frexp(total)
	s.Problem = (&Problem{grain: math.Ldexp(1, exponent-exactBits)}).derive(g.NumVertices(), edges, 0)
	if !s.whole && s.NumEdges() > 0 {
		// A few heavy edges must not hide all the others.
		sizes := make([]float64, s.NumEdges())
		for i, e := range s.Edges() {
			sizes[i] = math.Abs(e.Weight)
		}
		slices.Sort(sizes)
		s.Leeway = tolerance / 2 * min(float64(len(sizes))*sizes[len(sizes)/2]/gains, 1)
	}
	return s, nil
}

// Original turns a bound in units into one on the cuts of the graph.
func (s *Scaled) Original(bound float64) float64 {
	total := s.excess
	total.AddProduct(bound, s.Unit)
	if upper := total.Upper(); !math.IsNaN(upper) {
		return upper
	}
	return math.Inf(1)
}

// tolerance is the share of a cut's weight by which an optimal one may fall short, unless
// the weights are whole. Rounding them to units takes some of it.
const tolerance = 1e-10

// Settles reports whether a bound in units shows a cut optimal.
func (s *Scaled) Settles(parts []int, bound float64) bool {
	if value := s.Value(parts); bound > value+s.Leeway*max(value, 0) {
		return false
	}
	gap, weight := s.excess, 0.0
	gap.AddProduct(bound, s.Unit)
	for _, e := range s.original.Edges() {
		if parts[e.U] != parts[e.V] {
			gap.Add(-e.Weight)
			weight += e.Weight
		}
	}
	if s.whole {
		return gap.Upper() < 1
	}
	return gap.Upper() <= tolerance*max(weight, s.lightest)
}

// Unit returns a unit that suits g. The coarser it is, the further bounds round
// down, so it tries 1, the decimal places, the greatest common divisor, and fractions
// of the least weight. If none divides all weights, it is as fine as [Scale] allows.
func Unit(g *graph.Graph) float64 {
	const mostPlaces, mostParts, noise = 15, 64, 0x1p-50
	// The sums are in units of the largest gain, so that they cannot overflow.
	largest, lightest := 0.0, math.Inf(1)
	for _, e := range g.Edges() {
		if largest = max(largest, e.Weight); e.Weight != 0 {
			lightest = min(lightest, math.Abs(e.Weight))
		}
	}
	if largest == 0 {
		return 1
	}
	var gains, total float64
	for _, e := range g.Edges() {
		gains += max(e.Weight/largest, 0)
	}
	for _, e := range g.Edges() {
		total += min(math.Abs(e.Weight/largest), gains)
	}
	_, sumExponent := math.Frexp(1.01 * total)
	_, exponent := math.Frexp(largest)
	finest := max(math.Ldexp(1, sumExponent+exponent-exactBits), math.SmallestNonzeroFloat64)

	divides := func(unit float64) bool {
		for _, e := range g.Edges() {
			if count := e.Weight / unit; math.Abs(count-math.Round(count)) > noise*math.Abs(count) {
				return false
			}
		}
		return 1.01*total*(largest/unit) < 1<<exactBits
	}
	for places := range mostPlaces + 1 {
		for _, unit := range [...]float64{math.Ldexp(1, -places), math.Pow10(-places)} {
			if divides(unit) {
				return unit
			}
		}
	}
	divisor := 0.0
	for _, e := range g.Edges() {
		for rest := math.Abs(e.Weight); rest != 0; {
			divisor, rest = rest, math.Mod(divisor, rest)
		}
	}
	if divides(divisor) {
		return divisor
	}
	for parts := 1.0; parts <= mostParts; parts++ {
		if divides(lightest / parts) {
			return lightest / parts
		}
	}
	return finest
}
