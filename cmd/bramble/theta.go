package main

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/result"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/certificate"
	"github.com/bramble-sdp/bramble/relax"
	"github.com/bramble-sdp/bramble/rounding"
)

type thetaRun struct{ improving }

func thetaCommand() *cobra.Command {
	t := new(thetaRun)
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
		RunE: func(cmd *cobra.Command, args []string) error { return t.run(cmd, args, t.solve) },
	}
	cmd.Flags().BoolVar(&t.result.Complement, "complement", false, "work on the complement, whose independent sets are the cliques")
	t.addFlags(cmd, "write the set to `FILE`, as CSV vertex,member")
	return cmd
}

func (t *thetaRun) solve(ctx context.Context, g *graph.Graph) error {
	relaxation, round := relax.Theta(g), rounding.IndependentSetContext
	if t.result.Complement {
		relaxation, round = relax.ThetaComplement(g), rounding.CliqueContext
	}
	sol, err := t.relax(ctx, g, relaxation)
	if err != nil {
		return err
	}
	t.enter("round")
	brief, cancel := t.roundingContext(ctx)
	defer cancel()
	set := round(brief, g, sol.Vectors, t.roundingOptions())
	t.enter("improve")
	if set, err = rounding.ImproveSet(brief, g, set, t.improveOptions(sol)); set == nil {
		return err
	}
	if err := t.settle(ctx, set.Rounded, err); err != nil {
		return err
	}
	t.result.Set = &result.Set{Size: len(set.Members), Optimality: result.ProvedBy(set.Proof), Rounded: result.RoundedFrom(set.Rounded)}

	t.enter("write")
	return t.finish(errors.Join(
		t.out.Write(func(w io.Writer) error {
			member := make([]int, g.NumVertices())
			for _, v := range set.Members {
				member[v] = 1
			}
			return writeVertices(w, g, "member", member)
		}),
		t.certify(sol.Proof, g, func() *certificate.Certificate { return certificate.OfSet(g, sol.Bound, set) }),
		t.illustrate(sol.BagSizes, func(run report.Run) *report.Page {
			return report.Theta(run, report.Set{Graph: g, Clique: set.Clique, Members: set.Members, Optimal: set.Optimal()})
		}),
	))
}
