package main

import (
	"math"

	"github.com/spf13/cobra"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/plots"
)

// addProveFlags adds the flags of a command that can prove its answer optimal.
func (j *job) addProveFlags(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &j.options
	flags.BoolVar(&o.Prove, "prove", false, "tighten the bound, and branch, until the answer is proved optimal")
	flags.Var(within(&o.MaxNodes, 1, math.MaxInt), "max-nodes", "stop --prove at `N` nodes; 1 tightens without branching")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if o.MaxNodes > 0 && !o.Prove {
			return usagef("--max-nodes limits the search of --prove: give --prove too")
		}
		return nil
	}
}

// followProof shows the search for a proof, and keeps its course for the report.
func (j *job) followProof() {
	o, p := &j.options, &j.pictures
	o.DiscardTree = j.certificate.File == nil
	o.OnBranch = func(b bramble.Branching) {
		gap := 0.0
		if b.Bound != b.Value {
			gap = math.Abs(b.Bound-b.Value) / max(math.Abs(b.Bound), math.Abs(b.Value))
		}
		j.line.Set("prove: best %.9g, bound %.9g, gap %.2g%%, nodes %d (%d open)", b.Value, b.Bound, 100*gap, b.Nodes, b.Open)
		if p.wanted() {
			p.closing = append(p.closing, plots.Bracket{Seconds: j.elapsed(), Value: b.Value, Bound: b.Bound})
		}
	}
}

// ending returns the status that sets the exit code. With --prove that goes by
// the proof, however the relaxation ended.
func (j *job) ending() core.Status {
	switch cut, assignment := j.result.Cut, j.result.Assignment; {
	case !j.options.Prove || cut == nil && assignment == nil:
		return j.result.Status
	case cut != nil && cut.Optimal, assignment != nil && assignment.Optimal:
		return core.Optimal
	}
	return core.Inaccurate
}
