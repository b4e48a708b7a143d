package relax

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/grace"
	"github.com/bramble-sdp/bramble/internal/par"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/internal/text"
)

// solveWhole contracts or caps the edges whose weight settles them, if there are any.
// It solves the graph as it stands only if that gives away too much.
func (r *CutRelaxation) solveWhole(ctx context.Context, set *Settings) (*Solution, error) {
	var ties *proof.Ties
	if set.reduces() {
		ties = proof.FindTies(ctx, proof.Cut{Graph: r.g, K: r.k}, set.Tolerance)
	}
	if ties == nil {
		return r.solveUntied(ctx, set)
	}
	rest := *set
	c := &contraction{job: newJob(r.reduce(set), &rest), cut: proof.Cut{Graph: r.g, K: r.k}, ties: ties}
	part, err := c.solveContracted(ctx)
	if err != nil {
		return nil, err
	}
	sol := c.best.solution(c.form)
	sol.Method, sol.Iterations, sol.Notes = part.Method, part.Iterations, part.Notes
	if sol.Status = set.status(ctx, sol, part.Status); sol.Status != core.Inaccurate || part.Status != core.Optimal || c.unfit {
		return sol, nil
	}
	if set.MaxIterations > 0 {
		if rest.MaxIterations -= part.Iterations; rest.MaxIterations <= 0 {
			sol.Status = core.IterationLimit
			return sol, nil
		}
	}
	again, err := c.solve(ctx)
	if isRefusal(err) {
		return sol, nil
	} else if err != nil {
		return nil, err
	}
	if again.Iterations += part.Iterations; part.Likely != nil {
		again.Likely.FailureProbability += part.Likely.FailureProbability
	}
	return again, nil
}

// contraction is the job of a whole graph, to which that of the contracted graph
// reports its findings.
type contraction struct {
	*job
	cut      proof.Cut
	ties     *proof.Ties
	unfit    bool    // the proof of the whole graph is too large
	liftTime float64 // the nanoseconds that it is predicted to take
}

// solveContracted returns the solution of the contracted graph.
func (c *contraction) solveContracted(ctx context.Context) (*Solution, error) {
	set, err := c.contractedSettings(ctx)
	if err != nil {
		return nil, err
	}
	inner := newJob(MaxKCut(c.ties.Contracted, c.cut.K).reduce(set), set)
	steps := ctx
	if deadline, ok := ctx.Deadline(); ok && !c.unfit {
		var cancel context.CancelFunc
		steps, cancel = context.WithDeadline(ctx, deadline.Add(-min(time.Duration(c.liftTime), time.Until(deadline)/2)))
		defer cancel()
	}
	part, err := inner.solve(steps)
	if err != nil {
		return nil, err
	}
	value := MaxKCut(c.ties.Uncapped, c.cut.K).value(part.Vectors) + c.ties.Switched()
	c.best.add(finding{objective: value, vectors: c.liftVectors(part.Vectors)}, nil)
	if likely := inner.best.likelyBound(); likely != nil {
		c.best.add(finding{objective: c.ties.LiftBound(likely.objective, likely.edge), side: boundSide, likely: true}, nil)
	}
	if part.Certified && !c.unfit {
		err = c.liftProof(ctx, part, inner.size(part.Bound))
	}
	return part, err
}

// contractedSettings also finds the order in which the whole graph will be proved.
func (c *contraction) contractedSettings(ctx context.Context) (*Settings, error) {
	set := *c.Settings
	set.Tolerance *= 1 - proof.TieShare - 2*shiftShare
	if settled := c.ties.Settled(); c.Progress != nil {
		set.Progress = func(it core.Iterate) {
			it.Primal, it.Dual = it.Primal+settled, it.Dual+settled
			c.Progress(it)
		}
	}
	if given := c.Decomposition; given != nil {
		err := given.Validate(c.cut.Graph)
		if err == nil {
			set.Decomposition, err = treedec.FromOrder(c.ties.Contracted, c.ties.ContractOrder(given.Order()))
		}
		if err != nil {
			return nil, err
		}
	}
	if c.Bound == Likely {
		return &set, nil
	}
	err := c.order(search{ctx: ctx, set: c.Settings, forProof: true, maxWidth: widestFactor(c.MaxMemory)})
	if c.ordering != nil {
		c.liftTime, err = proof.StiffTime(c.cut, c.ordering.slack(), c.MaxMemory, c.Threads)
	}
	if err != nil && !isRefusal(err) {
		return nil, err
	}
	if c.unfit = err != nil || c.ordering == nil; c.unfit {
		set.Bound = Likely
	}
	return &set, nil
}

func (c *contraction) liftVectors(groups *mat.Dense) *mat.Dense {
	_, rank := groups.Dims()
	u := mat.NewDense(c.cut.Graph.NumVertices(), rank, nil)
	for v, group := range c.ties.Group {
		if copy(u.RawRowView(v), groups.RawRowView(int(group))); c.ties.Flipped[v] {
			floats.Scale(-1, u.RawRowView(v))
		}
	}
	return u
}

// liftProof proves a bound on the whole graph from that of the contracted one,
// whose gap is relative to size. It pays for the worst case first, and then tries
// to pay less.
func (c *contraction) liftProof(ctx context.Context, part *Solution, size float64) error {
	m := proof.Multipliers{Vertex: part.Proof.Vertex, Edge: part.Proof.Edge}
	losses := proof.Losses{Least: shiftShare * c.Tolerance * size, Most: math.Inf(1)}
	finish, cancel := grace.Extend(ctx)
	defer cancel()
	bound, err := c.seal(finish, c.ties.Lift(m), losses)
	if err != nil || c.unfit || c.best.gap() <= c.Tolerance {
		return err
	}
	inner := func(g, h int32) float64 {
		return floats.Dot(part.Vectors.RawRowView(int(g)), part.Vectors.RawRowView(int(h)))
	}
	if losses.Most = bound - c.ties.Settled() - part.Bound; part.Status == core.Optimal {
		_, err = c.seal(ctx, c.ties.LiftAround(m, inner), losses)
	}
	return err
}

// seal records the bound that multipliers prove at one of the losses, and returns
// it. If there is none, that is the trivial bound.
func (c *contraction) seal(ctx context.Context, m proof.Multipliers, losses proof.Losses) (float64, error) {
	team := par.NewTeam(c.Threads)
	defer team.Close()
	order := c.ordering.slack().Order()
	m, bound, err := proof.RepairStiff(ctx, c.cut, m, losses, order, team, c.MaxMemory)
	switch {
	case err == nil:
		found := c.form.fromSlack(m, bound)
		found.proof.Order = order
		c.best.add(found, c.ordering)
		return bound, nil
	case isRefusal(err), errors.Is(err, text.ErrTooLarge):
		c.unfit = true
	case ctx.Err() == nil && !errors.Is(err, proof.ErrIndefinite) && !errors.Is(err, proof.ErrNotFinite):
		return 0, fmt.Errorf("proving the bound of a contracted graph: %w", err)
	}
	return c.trivial, nil
}
