package main

import (
	"context"
	"errors"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/result"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/relax"
)

func maxCutCommand() *cobra.Command {
	j := new(job)
	cmd := &cobra.Command{
		Use:   "maxcut [GRAPH]",
		Short: "Find a heavy cut, and prove how heavy any cut can be",
		Long: `Split the vertices in two so that the edges between them weigh the most.
Solves the Goemans-Williamson relaxation for a proved upper bound, rounds it to
a cut, and improves that. With --prove it goes on until the cut is proved to be
the heaviest. Without GRAPH it runs a built-in example.`,
		Example: `  bramble maxcut grid.txt
  bramble maxcut grid.txt --prove --time-limit 10m --certificate proof.json
  bramble maxcut G1 --search 5s --out cut.csv --report G1.html
  zcat edges.csv.gz | bramble maxcut - --json`,
	}
	j.addProveFlags(cmd)
	return cutCommand(j, cmd)
}

func maxKCutCommand() *cobra.Command {
	j := new(job)
	cmd := &cobra.Command{
		Use:   "maxkcut -k K [GRAPH]",
		Short: "Find a heavy cut into K parts, and prove how heavy one can be",
		Long: `Split the vertices into K parts so that the edges between parts weigh the most.
Solves the Frieze-Jerrum relaxation for a proved upper bound, rounds it to a
cut, and improves that. Without GRAPH it runs a built-in example.`,
		Example: `  bramble maxkcut -k 3 grid.txt --out parts.csv`,
		PreRunE: func(*cobra.Command, []string) error {
			if j.result.K == 0 {
				return errors.New("missing -k: give the number of parts, such as -k 3")
			}
			return nil
		},
	}
	cmd.Flags().VarP(within(&j.result.K, 2, math.MaxInt), "parts", "k", "cut into at most `K` parts")
	return cutCommand(j, cmd)
}

// cutCommand completes either command. The K of the job's result is 0 for maxcut.
func cutCommand(j *job, cmd *cobra.Command) *cobra.Command {
	cmd.Args = arguments("[GRAPH]")
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return j.startOnGraph(cmd, args, j.cut) }
	j.addGraphFlags(cmd, "write the cut to `FILE`, as CSV vertex,part")
	return cmd
}

func (j *job) cut(ctx context.Context, g *graph.Graph) error {
	k := max(j.result.K, 2)
	err := j.solve(relax.MaxKCut(g, k).Problem, func(o *bramble.Options) (*bramble.Result, error) {
		if j.result.Problem == result.MaxCut {
			return bramble.MaxCut(ctx, g, o)
		}
		return bramble.MaxKCut(ctx, g, k, o)
	})
	if err != nil {
		return err
	}
	return j.conclude(
		j.out.Write(func(w io.Writer) error { return writeNumbers(w, "vertex", g.Label, "part", j.result.Cut.Parts) }),
		j.writeVectors("vertex", g.Label),
		j.writeSamples(g.NumVertices(), g.Label),
		j.writeCertificate(),
		j.illustrate(func(run report.Run) *report.Page {
			if k > 2 {
				return report.MaxKCut(run, report.CutOf(g, &j.result), k)
			}
			cut := report.CutOf(g, &j.result)
			cut.Closing = j.pictures.closing
			return report.MaxCut(run, cut)
		}),
	)
}
