package cuttree

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/proof"
)

// Dual proves a bound on a problem. Adding inequalities to the objective, each
// times a multiplier, lowers the value of no cut, and only changes the weights and
// the constant. So any bound on the cuts under the new weights will do. The zero
// Dual proves the trivial bound.
type Dual struct {
	// The multiplier of an inequality is its multiple times Scale.
	Inequalities
	Scale float64

	// Vertex and Order are the proof of [proof.Cut] for the new weights. Without
	// them the bound is the sum of the positive ones, which is that of the linear
	// program.
	Vertex []float64
	Order  []int32
}

// Bytes returns the memory that d takes, which may be nil.
func (d *Dual) Bytes() int64 {
	if d == nil {
		return 0
	}
	return 96 + d.Inequalities.Bytes() + int64(8*cap(d.Vertex)+4*cap(d.Order))
}

// Reweighed is a problem with the inequalities of a dual added to its objective.
// Its weights and its constant are rounded up.
type Reweighed struct {
	*graph.Graph
	constant proof.Sum
}

// Reweigh checks the inequalities and their multipliers, and adds them to p.
func (d *Dual) Reweigh(p *Problem) (*Reweighed, error) {
	var terms []graph.Edge
	var constant, total float64 // sums of multiples, which must stay exact
	for q, multiple := range d.All {
		if err := q.check(p.NumVertices()); err != nil {
			return nil, err
		}
		if multiple < 0 || d.Scale < 0 {
			return nil, errors.New("an inequality has a negative multiplier")
		}
		m, before := float64(multiple), len(terms)
		c := q.Expand(func(u, v int, sign float64) { terms = append(terms, graph.Edge{U: u, V: v, Weight: sign * m}) })
		constant, total = constant+m*c, total+m*(c+float64(len(terms)-before))
	}
	if total >= 1<<53 {
		return nil, errors.New("the multiples of its inequalities are too large to add exactly")
	}
	r := new(Reweighed)
	r.constant.Add(p.Constant)
	r.constant.AddProduct(d.Scale, constant)

	old, changes := p.Edges(), combine(p.NumVertices(), terms)
	edges := make([]graph.Edge, 0, max(len(old), len(changes)))
	for _, change := range changes {
		for len(old) > 0 && byEnds(old[0], change) < 0 {
			edges, old = append(edges, old[0]), old[1:]
		}
		var weight proof.Sum
		if len(old) > 0 && byEnds(old[0], change) == 0 {
			weight.Add(old[0].Weight)
			old = old[1:]
		}
		weight.AddProduct(d.Scale, change.Weight)
		edges = append(edges, graph.Edge{U: change.U, V: change.V, Weight: weight.Upper()})
	}
	var err error
	if r.Graph, err = graph.New(p.NumVertices(), append(edges, old...)); err != nil {
		return nil, proof.ErrNotFinite
	}
	return r, nil
}

// Bound returns the bound on the problem that follows from one on the cuts of r.
func (r *Reweighed) Bound(cuts float64) float64 {
	total := r.constant
	total.Add(cuts)
	return total.Upper()
}

// Linear returns the bound that cuts just the positive edges.
func (r *Reweighed) Linear() float64 { return r.Bound(proof.PositiveWeight(r.Graph)) }

// Fix ties each pair as its weight would have it. A cut that breaks a tie falls
// short of the linear bound by the size of that weight, so all such cuts are
// within the bound that Fix returns.
func (r *Reweighed) Fix(pairs [][2]int32) (ties []Tie, others float64, err error) {
	if len(pairs) == 0 {
		return nil, 0, errors.New("it fixes no pair")
	}
	least := math.Inf(1)
	for _, pair := range pairs {
		if slices.Min(pair[:]) < 0 || int(slices.Max(pair[:])) >= r.NumVertices() {
			return nil, 0, fmt.Errorf("%d and %d are not two of its %d vertices", pair[0], pair[1], r.NumVertices())
		}
		w, _ := r.Weight(int(pair[0]), int(pair[1]))
		ties, least = append(ties, Tie{U: pair[0], V: pair[1], Apart: w > 0}), min(least, math.Abs(w))
	}
	var total proof.Sum
	total.Add(r.Linear())
	total.Add(-least)
	return ties, total.Upper(), nil
}
