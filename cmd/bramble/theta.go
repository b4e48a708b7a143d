package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/relax"
)

func thetaCommand() *cobra.Command {
	j := new(job)
	cmd := &cobra.Command{
		Use:   "theta [GRAPH]",
		Short: "Compute the Lovász number, and find an independent set or a clique",
		Long: `Compute the Lovász number theta, which no independent set exceeds, and find a
large independent set. With --complement it is theta of the complement, which
lies between the clique number and the chromatic number, and a large clique.
Edge weights play no part. Without GRAPH it runs a built-in example.`,
		Example: `  bramble theta grid.txt --out set.csv
  bramble theta --complement keller4.clq`,
		Args: arguments("[GRAPH]"),
		RunE: func(cmd *cobra.Command, args []string) error { return j.startOnGraph(cmd, args, j.theta) },
	}
	cmd.Flags().BoolVar(&j.options.Complement, "complement", false, "work on the complement, whose independent sets are the cliques")
	j.addGraphFlags(cmd, "write the set to `FILE`, as CSV vertex,member")
	return cmd
}

func (j *job) theta(ctx context.Context, g *graph.Graph) error {
	exported := relax.Theta(g)
	if j.options.Complement {
		exported = relax.ThetaComplement(g)
	}
	if err := j.solve(exported.Problem, func(o *bramble.Options) (*bramble.Result, error) { return bramble.Theta(ctx, g, o) }); err != nil {
		return err
	}
	set := j.result.Set
	return j.conclude(
		j.out.Write(func(w io.Writer) error {
			member := make([]int, g.NumVertices())
			for _, v := range set.Members {
				member[v] = 1
			}
			return writeNumbers(w, "vertex", g.Label, "member", member)
		}),
		j.writeVectors("vertex", g.Label),
		j.writeSamples(g.NumVertices(), g.Label),
		j.writeCertificate(),
		j.illustrate(func(run report.Run) *report.Page {
			return report.Theta(run, report.Set{Graph: g, Clique: j.result.Complement, Members: set.Members, Optimal: set.Optimal})
		}),
	)
}
