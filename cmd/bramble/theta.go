package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio"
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
With --vertex-weights it bounds the weight of a set, and finds a heavy one.
Edge weights play no part. Without GRAPH it runs a built-in example.`,
		Example: `  bramble theta grid.txt --out set.csv
  bramble theta --complement keller4.clq
  bramble theta grid.txt --vertex-weights weights.csv
  bramble theta --complement weighted.clq --vertex-weights weighted.clq`,
		Args: arguments("[GRAPH]"),
		RunE: func(cmd *cobra.Command, args []string) error { return j.startOnGraph(cmd, args, j.theta) },
	}
	cmd.Flags().BoolVar(&j.options.Complement, "complement", false, "work on the complement, whose independent sets are the cliques")
	cmd.Flags().Var(fileName(&j.vertexWeights), "vertex-weights", "weigh the vertices by the rows \"vertex weight\" of `FILE`, or by its n lines if it is DIMACS")
	j.addGraphFlags(cmd, "write the set to `FILE`, as CSV vertex,member")
	return cmd
}

func (j *job) theta(ctx context.Context, g *graph.Graph) (err error) {
	if j.options.VertexWeights, err = j.input.weights(ctx, &j.invocation, j.vertexWeights, g); err != nil {
		return err
	}
	exported := relax.Theta(g)
	if j.options.Complement {
		exported = relax.ThetaComplement(g)
	}
	if err := j.solve(exported.Weighted(j.options.VertexWeights).Problem, func(o *bramble.Options) (*bramble.Result, error) { return bramble.Theta(ctx, g, o) }); err != nil {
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
			return report.Theta(run, report.Set{Graph: g, Clique: j.result.Complement, Members: set.Members, Weight: (*float64)(set.Weight), Optimal: set.Optimal})
		}),
	)
}

// weights reads those of the vertices of g, if a file is named.
func (r *reading) weights(ctx context.Context, s *invocation, path string, g *graph.Graph) ([]float64, error) {
	if path == "" {
		return nil, nil
	}
	s.header.Weighted = true
	options := graphio.Options{Encoding: r.options.Encoding, Decimal: r.options.Decimal, NoComments: r.options.NoComments}
	weights, info, err := readFile(ctx, path, options, s.maxMemory, func(ctx context.Context, r io.Reader, o *graphio.Options) ([]float64, *graphio.Info, error) {
		return graphio.ReadVertexWeights(ctx, r, g, o)
	})
	if err != nil {
		return nil, err
	}
	for _, note := range info.Notes {
		s.note(displayName(path) + ": " + note)
	}
	return weights, nil
}
