package rounding

import (
	"context"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/rounding/internal/cuts"
	"github.com/bramble-sdp/bramble/rounding/internal/sets"
)

// ImproveSet is [ImproveCut] for an independent set or a clique. It reads
// Clique, Members and VertexWeights, which must pass [Set.Check]. A decomposition is one of g
// itself, and only an independent set has a use for it.
func ImproveSet(ctx context.Context, g *graph.Graph, set *Set, opts *ImproveOptions) (*Set, error) {
	opts, err := opts.checked(g)
	if err != nil {
		return nil, err
	}
	if err := set.Check(g); err != nil {
		return nil, err
	}
	result := &Set{Clique: set.Clique, VertexWeights: set.VertexWeights, Rounded: set.Rounded}
	result.offer(g, convert[int32](set.Members), opts.Bound)
	return result, improve(ctx, g, &setImprover{Set: result, g: g, opts: opts}, opts)
}

// offer takes the given members unless they are lighter.
func (s *Set) offer(g *graph.Graph, members []int32, bound float64) {
	if weight := s.weigh(members); weight >= s.Weight {
		s.Members, s.Weight = convert[int](members), weight
		slices.Sort(s.Members)
		s.Proof = proveSet(g, s, bound)
	}
}

type setImprover struct {
	*Set
	g    *graph.Graph
	opts *ImproveOptions

	// Once a step has run, the problem has the weights times 2^shift, rounded by lost in all.
	problem sets.Problem
	shift   int
	lost    float64
}

// start returns the problem and the set so far.
func (s *setImprover) start(ctx context.Context) (sets.Problem, []int32) {
	if s.problem == nil {
		var weights sets.Weights
		if weights, s.shift, s.lost = sets.Quantise(s.g, s.VertexWeights, s.Clique); s.Clique {
			s.problem = sets.NewClique(ctx, s.g, weights, s.opts.Seed)
		} else {
			s.problem = sets.NewIndependent(ctx, s.g, weights, s.opts.Seed)
		}
	}
	return s.problem, convert[int32](s.Members)
}

// setSlack is the share of a set's weight by which rounding the weights may hide a
// heavier set, unless they are whole.
const setSlack = 1e-10

var errSetPrecision = precisionError("the vertex weights have too many digits to prove the set optimal: round them to fewer")

// precisionError is [ErrPrecision] in other words.
type precisionError string

func (e precisionError) Error() string { return string(e) }
func (e precisionError) Unwrap() error { return ErrPrecision }

func (s *setImprover) exact(ctx context.Context, limits cuts.Limits) error {
	problem, known := s.start(ctx)
	members, err := problem.Exact(ctx, known, s.opts.order(), limits)
	if err != nil {
		return err
	}
	if s.offer(s.g, members, s.opts.Bound); s.Optimal() {
		return nil
	}
	if s.lost > setSlack*s.Weight || s.lost > 0 && proof.Weights(s.VertexWeights).Whole() {
		return errSetPrecision
	}
	s.Proof = ProofExact
	return nil
}

func (s *setImprover) local(ctx context.Context) {
	problem, members := s.start(ctx)
	s.offer(s.g, problem.Local(ctx, members), s.opts.Bound)
}

func (s *setImprover) search(ctx context.Context) {
	problem, members := s.start(ctx)
	whole := proof.Weights(s.VertexWeights).Whole()
	members = problem.Search(ctx, members, s.opts.Threads, func(weight int64) bool {
		return whole && meets(math.Ldexp(float64(weight), -s.shift), s.opts.Bound)
	})
	s.offer(s.g, members, s.opts.Bound)
}
