package bramble

import (
	"context"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/certificate"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/branch"
	"github.com/bramble-sdp/bramble/internal/cuttree"
	"github.com/bramble-sdp/bramble/rounding"
)

// Stop is why [Options.Prove] ended with no proof. Later releases may add reasons.
type Stop string

// The reasons.
const (
	StopTimeLimit   Stop = "time_limit"
	StopInterrupted Stop = "interrupted"
	StopNodeLimit   Stop = "node_limit"
	StopMemoryLimit Stop = "memory_limit"
	// StopPrecision means that the weights differ too much in size: the search
	// ended, but on weights that it had to round by enough to matter.
	StopPrecision Stop = "precision"
)

// Branching is how far [Options.Prove] has come.
type Branching struct {
	// Value is the weight of the best cut, and Bound is proved for all.
	Value, Bound float64
	// Nodes is [Cut.Nodes] so far. Open of them may still hold a better cut.
	Nodes, Open int
}

// branching is a cut, and all that is proved of it past the relaxation.
type branching struct {
	cut   *rounding.Cut
	bound float64
	nodes int
	stop  Stop

	// tree is nil unless it betters the relaxation, and was kept.
	tree *cuttree.Tree
}

// cutBound returns the bound on every cut that needs no search.
func cutBound(g *graph.Graph, cut *rounding.Cut, relaxation float64) float64 {
	switch {
	case cut.Optimal():
		return cut.Weight
	case slices.ContainsFunc(g.Edges(), func(e graph.Edge) bool { return e.Weight != math.Trunc(e.Weight) }):
		return relaxation
	}
	return math.Floor(relaxation)
}

// branch improves the cut and the bound of b until they meet.
func (r *run) branch(ctx context.Context, g *graph.Graph, relaxation float64, b *branching) error {
	o := &r.opts
	report := func(p branch.Progress) {
		if o.OnBranch != nil {
			value := max(p.Value, b.cut.Weight)
			o.OnBranch(Branching{Value: value, Bound: max(min(p.Bound, b.bound), value), Nodes: p.Nodes, Open: p.Open})
		}
	}
	r.enter(PhaseProve)
	if b.nodes = 1; b.cut.Optimal() {
		report(branch.Progress{Value: b.cut.Weight, Bound: b.bound, Nodes: 1})
		return nil
	}
	report(branch.Progress{Value: b.cut.Weight, Bound: b.bound, Nodes: 1, Open: 1})
	found, err := branch.Search(ctx, g, b.cut.Parts, branch.Options{
		MaxNodes: o.MaxNodes, MaxMemory: o.MaxMemory, ExactMemory: o.ExactMemory, Discard: o.DiscardTree,
		NoExact: o.Improve == rounding.None || o.Improve == rounding.Local, Threads: o.Threads, Seed: o.Seed, OnProgress: report,
	})
	if err != nil {
		return err
	}
	settled := found.Settles(found.Parts)
	if settled || rounding.CutWeight(g, found.Parts) > b.cut.Weight {
		// This weighs the cut, and sees whether the relaxation settles it.
		better := &rounding.Cut{K: 2, Parts: found.Parts, Rounded: b.cut.Rounded}
		if b.cut, err = rounding.ImproveCut(context.WithoutCancel(ctx), g, better, &rounding.ImproveOptions{Mode: rounding.None, Bound: relaxation}); err != nil {
			return err
		}
	}
	b.nodes = found.Nodes
	if settled || found.Bound < b.bound {
		b.bound, b.tree = max(min(found.Bound, b.bound), b.cut.Weight), found.Tree
	}
	switch {
	case settled:
		b.cut.Proof = rounding.ProofBranch
	case b.cut.Optimal():
		b.bound, b.tree = b.cut.Weight, nil
	case found.End == branch.NodeLimit:
		b.stop = StopNodeLimit
	case found.End == branch.MemoryLimit:
		b.stop = StopMemoryLimit
	case found.End == branch.Closed:
		b.stop = StopPrecision
	case core.StatusOf(ctx) == core.TimeLimit:
		b.stop = StopTimeLimit
	default:
		b.stop = StopInterrupted
	}
	return nil
}

// certificate claims no more than it has the proof of.
func (b *branching) certificate(problem certificate.Problem, g *graph.Graph, relaxation float64) *certificate.Certificate {
	c := certificate.OfCut(problem, g, relaxation, b.cut)
	if cuttree.Attach(c, b.tree); b.tree == nil && c.Cut.OptimalBy == rounding.ProofBranch {
		c.Cut.OptimalBy = rounding.NoProof
	}
	return c
}
