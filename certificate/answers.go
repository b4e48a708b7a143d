package certificate

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/rounding"
)

const (
	// roundoff is the largest relative error of one floating-point operation.
	roundoff = 0x1p-53
	// exactNoise is the share of a cut's weight within which the exact programme
	// calls it optimal, on weights that it has to round.
	exactNoise = 1e-12
	// setNoise is the same for a set.
	setNoise = 1e-10
	// wholeTotal is the absolute sum under which whole weights are not rounded,
	// by that programme or within a compensated sum.
	wholeTotal = 0x1p60
)

var errSkipped = errors.New("that was turned off")

func (k *checker) checkCut(ctx context.Context, g *graph.Graph, verdict *Verdict) error {
	if len(k.Cut.Parts) != len(k.row) {
		return fmt.Errorf("its partition has %d entries for %d vertices", len(k.Cut.Parts), len(k.row))
	}
	cut := &rounding.Cut{K: k.parts(), Parts: make([]int, len(k.row))}
	for position, v := range k.row {
		cut.Parts[v] = k.Cut.Parts[position]
	}
	cut, err := rounding.ImproveCut(ctx, g, cut, &rounding.ImproveOptions{Mode: rounding.None, Bound: verdict.Bound})
	if err != nil {
		return err
	}
	var noise, slack float64
	if !wholeWeights(g) {
		noise, slack = sumNoise(g, cut.Parts, k.Cut.Value), exactNoise*math.Abs(cut.Weight)
	}
	if !(math.Abs(cut.Weight-k.Cut.Value) <= noise) {
		return fmt.Errorf("it states a cut of %v, but its partition cuts %v", k.Cut.Value, cut.Weight)
	}
	verdict.Value, verdict.OptimalBy = cut.Weight, cut.Proof
	if k.tree() != nil {
		if err := k.checkTree(ctx, g, verdict); err != nil || verdict.Unrepeated != nil {
			return err
		}
	}
	return k.repeat(k.Cut.OptimalBy, verdict, func(opt *rounding.ImproveOptions) (bool, error) {
		if order, err := k.order(); err == nil {
			opt.Decomposition = narrowDecomposition(ctx, g, order)
		}
		best, err := rounding.ImproveCut(ctx, g, cut, opt)
		return best != nil && !(gain(g, cut.Parts, best.Parts) <= slack), err
	})
}

func wholeWeights(g *graph.Graph) bool {
	total := 0.0
	for _, e := range g.Edges() {
		if e.Weight != math.Trunc(e.Weight) {
			return false
		}
		total += math.Abs(e.Weight)
	}
	return total < wholeTotal
}

// sumNoise is how far two compensated sums of a cut may differ. For m terms each
// is within u·|sum| + (mu)²·Σ|w| of the truth (Ogita, Rump and Oishi, Accurate
// Sum and Dot Product), so weights that cancel widen it very little.
func sumNoise(g *graph.Graph, parts []int, sum float64) float64 {
	mu, noise := float64(g.NumEdges())*roundoff, roundoff*math.Abs(sum)
	for _, e := range g.Edges() {
		if parts[e.U] != parts[e.V] {
			noise += mu * mu * math.Abs(e.Weight)
		}
	}
	return 4 * noise
}

// gain returns how much more a new partition cuts, rounded down. It adds only
// the edges on which the two differ, as their weights may round alike.
func gain(g *graph.Graph, from, to []int) float64 {
	var total proof.Sum
	for _, e := range g.Edges() {
		switch before, after := from[e.U] != from[e.V], to[e.U] != to[e.V]; {
		case after && !before:
			total.Add(e.Weight)
		case before && !after:
			total.Add(-e.Weight)
		}
	}
	return total.Lower()
}

// narrowDecomposition returns that of an order of elimination if it is narrow, and else
// nil. The first exact programme had it too, and may not fit without it.
func narrowDecomposition(ctx context.Context, g *graph.Graph, order []int32) *treedec.Decomposition {
	const widest = 64 // a table has two entries to the power of the width
	if proof.CheckFill(ctx, g, order, widest*proof.BytesPerEntry*int64(len(order))) != nil {
		return nil
	}
	d, _ := treedec.FromOrder(g, order) // any permutation has one
	return d
}

func (k *checker) checkSet(ctx context.Context, g *graph.Graph, vertices directory, verdict *Verdict) error {
	members, err := vertices.find(k.Set.Members, "members")
	if err != nil {
		return err
	}
	if len(members) != k.Set.Size {
		return fmt.Errorf("it states a set of size %d, but lists %d members", k.Set.Size, len(members))
	}
	set := &rounding.Set{Clique: k.Complement, VertexWeights: k.weights, Members: make([]int, len(members))}
	for i, v := range members {
		set.Members[i] = int(v)
	}
	if set, err = rounding.ImproveSet(ctx, g, set, &rounding.ImproveOptions{Mode: rounding.None, Bound: verdict.Bound}); err != nil {
		return err
	}
	var noise, slack float64
	if !k.weights.Whole() {
		noise, slack = 4*roundoff*set.Weight, setNoise*set.Weight
	}
	if k.weights != nil && !(math.Abs(set.Weight-k.Set.Weight) <= noise) {
		return fmt.Errorf("it states a set of weight %v, but its members weigh %v", k.Set.Weight, set.Weight)
	}
	verdict.Value, verdict.OptimalBy = set.Weight, set.Proof
	return k.repeat(k.Set.OptimalBy, verdict, func(opt *rounding.ImproveOptions) (bool, error) {
		best, err := rounding.ImproveSet(ctx, g, set, opt)
		return best != nil && best.Weight > set.Weight+slack, err
	})
}

// repeat checks a claim of optimality that the bound has not settled. Exact
// runs the exact programme, and reports whether it found a better answer.
func (k *checker) repeat(claim rounding.Proof, verdict *Verdict, exact func(*rounding.ImproveOptions) (bool, error)) error {
	switch {
	case claim == rounding.NoProof || verdict.OptimalBy != rounding.NoProof:
		return nil
	case claim != rounding.ProofExact:
		return fmt.Errorf("it calls %v optimal by the proof %q, which does not hold", verdict.Value, claim)
	case k.SkipExact:
		verdict.Unrepeated = errSkipped
		return nil
	}
	beaten, err := exact(&rounding.ImproveOptions{Mode: rounding.Exact, Bound: verdict.Bound, MaxMemory: k.MaxMemory, Threads: k.Threads})
	if beaten {
		return fmt.Errorf("it calls %v optimal, but there is a better answer", verdict.Value)
	}
	if verdict.Unrepeated = err; err == nil {
		verdict.OptimalBy = rounding.ProofExact
	}
	return nil
}
