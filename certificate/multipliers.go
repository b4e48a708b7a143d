package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/par"
	"github.com/bramble-sdp/bramble/internal/proof"
)

// dualPoint is the multipliers of a proof, in the input's numbering.
type dualPoint struct {
	proof.Multipliers
	listed *graph.Graph // whose weights are the edge multipliers
	order  []int32
}

// multipliers renumbers the proof, for a slack with so many rows past the labels.
func (k *checker) multipliers(extraRows int) (*dualPoint, error) {
	p, n := &k.proof, len(k.row)
	if len(p.vertex) != n+extraRows {
		return nil, fmt.Errorf("its proof has %d vertex multipliers, and needs %d", len(p.vertex), n+extraRows)
	}
	dual := &dualPoint{Multipliers: proof.Multipliers{Vertex: slices.Clone(p.vertex)}}
	for position, v := range k.row {
		dual.Vertex[v] = p.vertex[position]
	}
	var err error
	if dual.order, err = k.order(); err != nil {
		return nil, err
	}
	for row := range extraRows {
		dual.order = append(dual.order, int32(n+row))
	}
	edges := make([]graph.Edge, len(p.edge))
	for i, e := range p.edge {
		if min(e.U, e.V) < 0 || max(e.U, e.V) >= n {
			return nil, errStray
		}
		edges[i] = graph.Edge{U: int(k.row[e.U]), V: int(k.row[e.V]), Weight: e.Weight}
	}
	if dual.listed, err = graph.New(n, edges); err != nil {
		return nil, fmt.Errorf("its edge multipliers are malformed: %w", err)
	}
	return dual, nil
}

// order returns the proof's order of elimination, in the input's numbering.
func (k *checker) order() ([]int32, error) {
	if !isPermutation(k.proof.order, len(k.row)) {
		return nil, errors.New("the order in its proof does not list every position once")
	}
	order := make([]int32, len(k.row), len(k.row)+1)
	for i, position := range k.proof.order {
		order[i] = k.row[position]
	}
	return order, nil
}

func isPermutation(order []int32, n int) bool {
	seen := make([]bool, n)
	for _, v := range order {
		if v < 0 || int(v) >= n || seen[v] {
			return false
		}
		seen[v] = true
	}
	return len(order) == n
}

// spread sets Edge to the multiplier of each of the constrained pairs.
func (d *dualPoint) spread(pairs int, pair func(int) (u, v int)) error {
	d.Edge = make([]float64, pairs)
	unused := d.listed.NumEdges()
	for e := range d.Edge {
		if multiplier, ok := d.listed.Weight(pair(e)); ok {
			d.Edge[e] = multiplier
			unused--
		}
	}
	if unused > 0 {
		return errStray
	}
	return nil
}

// verify returns the bound that the multipliers prove.
func (k *checker) verify(ctx context.Context, p proof.Checkable, dual *dualPoint) (float64, error) {
	team := par.NewTeam(k.Threads)
	defer team.Close()
	if !k.Exact {
		bound, err := k.roundedBound(ctx, p, dual, team)
		return bound, refusal(err)
	}
	bound, err := proof.VerifyExact(ctx, p, dual.Multipliers, dual.order, team, k.MaxMemory)
	if !errors.Is(err, proof.ErrNotSemidefinite) && !errors.Is(err, proof.ErrUndecided) {
		return bound, refusal(err)
	}
	switch bound, rounded := k.roundedBound(ctx, p, dual, team); {
	case rounded == nil && k.follows(bound):
		err = fmt.Errorf("%w; the stated bound is true all the same, by the floating-point check, and solving again gives a certificate that passes both", err)
	case ctx.Err() != nil:
		err = ctx.Err()
	}
	return 0, err
}

// roundedBound is the bound by floating point. A cut has a second, dearer check
// for when the margins of heavy edges are all that stands in the way.
func (k *checker) roundedBound(ctx context.Context, p proof.Program, dual *dualPoint, team *par.Team) (float64, error) {
	bound, err := proof.Verify(ctx, p, dual.Multipliers, dual.order, team, k.MaxMemory)
	cut, isCut := p.(proof.Cut)
	if !isCut {
		return bound, err
	}
	if err == nil && bound > k.Bound {
		bound = min(bound, proof.ExactPositiveWeight(cut.Graph))
	}
	if (err == nil && bound > k.Bound || errors.Is(err, proof.ErrIndefinite)) && proof.Uneven(cut.Graph) {
		tight, again := proof.VerifyStiff(ctx, cut, dual.Multipliers, dual.order, team, k.MaxMemory)
		if !errors.Is(again, proof.ErrIndefinite) {
			return tight, again
		}
	}
	return bound, err
}

// refusal marks an error that is for lack of memory.
func refusal(err error) error {
	if errors.As(err, new(*memory.Error)) {
		return fmt.Errorf("%w: the check %w", ErrTooLarge, err)
	}
	return err
}
