package main

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/result"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/certificate"
	"github.com/bramble-sdp/bramble/internal/par"
	"github.com/bramble-sdp/bramble/relax"
	"github.com/bramble-sdp/bramble/rounding"
)

func maxCutCommand() *cobra.Command {
	c := &cutRun{k: 2}
	return c.attach(&cobra.Command{
		Use:   "maxcut [GRAPH]",
		Short: "Find a heavy cut, and prove how heavy any cut can be",
		Long: `Split the vertices in two so that the edges between them weigh the most.
Solves the Goemans-Williamson relaxation for a proved upper bound, rounds it to
a cut, and improves that. Without GRAPH it runs a built-in example.`,
		Example: `  bramble maxcut grid.txt
  bramble maxcut G1 --search 5s --out cut.csv --report G1.html
  zcat edges.csv.gz | bramble maxcut - --json`,
	})
}

func maxKCutCommand() *cobra.Command {
	c := &cutRun{}
	cmd := &cobra.Command{
		Use:   "maxkcut -k K [GRAPH]",
		Short: "The same for a cut into K parts",
		Long: `Split the vertices into K parts so that the edges between parts weigh the most.
Solves the Frieze-Jerrum relaxation for a proved upper bound, rounds it to a
cut, and improves that. Without GRAPH it runs a built-in example.`,
		Example: `  bramble maxkcut -k 3 grid.txt --out parts.csv`,
		PreRunE: func(*cobra.Command, []string) error {
			if c.result.K = c.k; c.k == 0 {
				return errors.New("missing -k: give the number of parts, such as -k 3")
			}
			return nil
		},
	}
	cmd.Flags().VarP(within(&c.k, 2, math.MaxInt), "parts", "k", "cut into at most `K` parts")
	return c.attach(cmd)
}

type cutRun struct {
	improving
	k int
}

func (c *cutRun) attach(cmd *cobra.Command) *cobra.Command {
	cmd.Args = arguments("[GRAPH]")
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return c.run(cmd, args, c.solve) }
	c.addFlags(cmd, "write the cut to `FILE`, as CSV vertex,part")
	return cmd
}

func (c *cutRun) solve(ctx context.Context, g *graph.Graph) error {
	c.scaleBy(g)
	sol, err := c.relax(ctx, g, relax.MaxKCut(g, c.k))
	if err != nil {
		return err
	}
	var cut *rounding.Cut
	var expected *result.Number
	par.Both(c.threads, func() { cut, err = c.round(ctx, g, sol) }, func() {
		if c.k == 2 {
			expected = new(result.Number(rounding.Expected(g, sol.Vectors)))
		}
	})
	if err != nil {
		return err
	}
	c.result.Cut = c.describe(g, sol, cut)
	c.result.Cut.Expected = expected

	c.enter("write")
	return c.finish(errors.Join(
		c.out.Write(func(w io.Writer) error { return writeVertices(w, g, "part", cut.Parts) }),
		c.certify(sol.Proof, g, func() *certificate.Certificate {
			return certificate.OfCut(certificate.Problem(c.result.Problem), g, sol.Bound, cut)
		}),
		c.illustrate(sol.BagSizes, func(run report.Run) *report.Page { return c.page(run, g, sol, cut) }),
	))
}

// round turns the vectors into a cut, and improves that.
func (c *cutRun) round(ctx context.Context, g *graph.Graph, sol *relax.Solution) (*rounding.Cut, error) {
	c.enter("round")
	brief, cancel := c.roundingContext(ctx)
	defer cancel()
	cut := rounding.FriezeJerrumContext(brief, g, sol.Vectors, c.k, c.roundingOptions())
	c.enter("improve")
	cut, err := rounding.ImproveCut(brief, g, cut, c.improveOptions(sol))
	if cut == nil {
		return nil, err
	}
	return cut, c.settle(ctx, cut.Rounded, err)
}

func (c *cutRun) describe(g *graph.Graph, sol *relax.Solution, cut *rounding.Cut) *result.Cut {
	described := &result.Cut{
		Value: result.Number(cut.Weight), Ratio: result.Ratio(cut.Weight, sol.Bound),
		Optimality: result.ProvedBy(cut.Proof), Rounded: result.RoundedFrom(cut.Rounded),
	}
	if !slices.ContainsFunc(g.Edges(), func(e graph.Edge) bool { return e.Weight < 0 }) {
		described.Guarantee = rounding.Guarantee(c.k)
	}
	if c.k > 2 {
		return described
	}
	if known, ok := datasets.Recognise(g); ok {
		described.BestKnown = &result.BestKnown{Graph: known.Name, Value: known.BestKnownCut, Credit: known.Credit}
	}
	return described
}

func (c *cutRun) page(run report.Run, g *graph.Graph, sol *relax.Solution, cut *rounding.Cut) *report.Page {
	shown := report.Cut{
		Graph: g, Parts: cut.Parts, Weight: cut.Weight, Optimal: cut.Optimal(), Vectors: sol.Vectors,
		Normal: cut.Rounded.Normal, Trials: cut.Rounded.Values, Guarantee: c.result.Cut.Guarantee,
	}
	if c.k > 2 {
		return report.MaxKCut(run, shown, c.k)
	}
	shown.Expected = float64(*c.result.Cut.Expected)
	return report.MaxCut(run, shown)
}
