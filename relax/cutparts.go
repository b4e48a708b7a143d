package relax

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/grace"
	"github.com/bramble-sdp/bramble/internal/par"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/internal/referee"
)

// At slimWidth or below, a proof is too cheap for a better ordering to pay.
const slimWidth = 50

// errTogether says that the parts must be solved as one graph after all.
var errTogether = errors.New("a part does not fit in its share of the memory")

// solveUntied solves the graph in parts where that pays, and else as it stands. A
// limit on the time or the iterations keeps it whole: a solve that is cut short must
// have advanced everywhere.
func (r *CutRelaxation) solveUntied(ctx context.Context, set *Settings) (*Solution, error) {
	var look func() (*treedec.Decomposition, error)
	if r.k == 2 && set.Method == core.Auto && ctx.Err() == nil {
		look = sync.OnceValues(func() (*treedec.Decomposition, error) { return searchFor(ctx, set, referee.FirstLook()).decompose(r.g) })
		if set.Threads != 1 {
			go look() //nolint:errcheck // whoever waits for it gets the error
		}
	}
	f := r.reduce(set)
	f.firstLook = look
	if _, timed := ctx.Deadline(); !timed && set.MaxIterations == 0 && set.Method == core.Auto && set.Bound == Proved && set.Decomposition == nil {
		if s := findSplit(r.g); s != nil {
			whole := &partsJob{job: newJob(f, set), cut: f, split: s, solved: map[*part]*Solution{}}
			if sol, err := whole.solve(ctx); !errors.Is(err, errTogether) && !isRefusal(err) {
				return sol, err
			}
		}
	}
	return solve(ctx, f, set)
}

// partsJob is the job of a whole graph whose parts are solved side by side, each by
// the method that suits it.
type partsJob struct {
	*job
	cut    *cutForm
	split  *split
	solved map[*part]*Solution
}

func (j *partsJob) solve(ctx context.Context) (*Solution, error) {
	if err := j.solveParts(ctx); err != nil {
		return nil, err
	}
	vectors := j.split.join(j.cut.g.NumVertices(), func(p *part) *mat.Dense { return j.solved[p].Vectors })
	j.best.add(finding{objective: j.cut.value(vectors), vectors: vectors}, nil)
	if err := j.proveWhole(ctx); err != nil {
		return nil, err
	}
	sol := j.best.solution(j.form)
	sol.Method = j.solved[j.split.parts[0]].Method
	for _, p := range j.split.parts {
		sol.Iterations += j.solved[p].Iterations
	}
	sol.Status = j.status(ctx, sol, core.Inaccurate)
	return sol, nil
}

// solveParts also orders the whole graph for its proof. Each task waits for as many
// threads as its size deserves. The progress moves as parts end, in their order.
func (j *partsJob) solveParts(ctx context.Context) error {
	threads := runtime.GOMAXPROCS(0)
	if j.Threads > 0 {
		threads = min(threads, j.Threads)
	}
	parts := j.split.parts
	tasks, ctx := errgroup.WithContext(ctx)
	idle, ended := semaphore.NewWeighted(int64(threads)), make([]chan *Solution, len(parts))
	for i := range ended {
		ended[i] = make(chan *Solution, 1)
	}
	start := func(need int, task func() error) {
		_ = idle.Acquire(context.WithoutCancel(ctx), int64(need)) // only a context could fail it
		tasks.Go(func() error {
			defer idle.Release(int64(need))
			return task()
		})
	}
	tasks.Go(func() error {
		start(1, func() error { return j.orderWhole(ctx) })
		for i, p := range parts {
			need := min(int(math.Ceil(p.share*float64(threads))), threads)
			start(need, func() error {
				sol, err := j.solvePart(ctx, p, need)
				ended[i] <- sol
				return err
			})
		}
		return nil
	})
	at := core.Iterate{Dual: j.trivial}
	for i, p := range parts {
		sol := <-ended[i]
		if j.solved[p] = sol; sol != nil && j.Progress != nil && ctx.Err() == nil {
			at.Iteration, at.Primal, at.Dual = at.Iteration+sol.Iterations, at.Primal+sol.Value, at.Dual+sol.Bound-p.positiveWeight()
			j.Progress(at)
		}
	}
	return tasks.Wait()
}

func (j *partsJob) orderWhole(ctx context.Context) error {
	set := *j.Settings
	set.Threads = 1
	s := search{ctx: ctx, set: &set, forProof: true, maxWidth: widestFactor(j.MaxMemory)}
	if j.cut.firstLook != nil {
		d, _ := j.cut.firstLook() // an error comes again in the full search
		s.quick = d != nil && d.Width() <= slimWidth
	}
	if err := j.order(s); err != nil || ctx.Err() != nil {
		return err
	}
	if j.ordering == nil {
		return errTogether
	}
	return nil
}

// solvePart always leaves multipliers in the proof. If a part was stopped before its
// own were of any use, they give each edge its best value.
func (j *partsJob) solvePart(ctx context.Context, p *part, threads int) (*Solution, error) {
	g, err := graph.New(len(p.vertex), p.edges)
	if err != nil {
		return nil, err
	}
	set := &Settings{
		Tolerance: (1 - 2*shiftShare) * j.Tolerance, Threads: threads, Seed: j.Seed,
		MaxMemory: int64(math.Ceil(p.share * float64(j.MaxMemory))),
	}
	f := MaxKCut(g, j.cut.k).reduce(set)
	f.gapFloor = j.floor * p.share
	sol, err := solve(ctx, f, set)
	switch {
	case err != nil || sol.Certified && (ctx.Err() == nil || sol.Bound < proof.PositiveWeight(g)):
		return sol, err
	case ctx.Err() == nil:
		return nil, errTogether
	}
	f.rest = newKernel(g, slices.Repeat([]bool{true}, g.NumVertices()))
	m := f.multipliers(&referee.Candidate{})
	sol.Proof = &Proof{Vertex: m.Vertex, Edge: m.Edge}
	return sol, nil
}

// proveWhole proves the bound of the sum of the parts' slacks.
func (j *partsJob) proveWhole(ctx context.Context) error {
	if j.ordering == nil {
		return nil
	}
	m := proof.Multipliers{Vertex: make([]float64, j.cut.g.NumVertices())}
	if j.cut.k > 2 {
		m.Edge = make([]float64, j.cut.g.NumEdges())
	}
	for _, p := range j.split.parts {
		for i, y := range j.solved[p].Proof.Vertex {
			m.Vertex[p.vertex[i]] += y
		}
		for i, y := range j.solved[p].Proof.Edge {
			m.Edge[p.sources[i]] = y
		}
	}
	team := par.NewTeam(j.Threads)
	defer team.Close()
	finish, cancel := grace.Extend(ctx)
	defer cancel()
	found, err := j.prove(finish, team, m, &referee.Candidate{Insist: true})
	if err == nil {
		j.best.add(*found, j.ordering)
	} else if ctx.Err() == nil { // a stopped solve keeps its trivial bound
		return fmt.Errorf("proving the bound of a graph from those of its blocks: %w", err)
	}
	return nil
}
