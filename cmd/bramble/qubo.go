package main

import (
	"context"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio"
	"github.com/bramble-sdp/bramble/internal/formcut"
	"github.com/bramble-sdp/bramble/quadratic"
	"github.com/bramble-sdp/bramble/relax"
)

func quboCommand() *cobra.Command {
	j := new(job)
	cmd := &cobra.Command{
		Use:   "qubo FILE",
		Short: "Minimise a QUBO or an Ising model, and prove how low it can go",
		Long: `Minimise a quadratic form over variables of 0 or 1 or, with --ising, of -1 or +1.
It is solved as a maximum cut with one added vertex, and every value and bound is
in the file's own terms. Under a first line "n m", a line "i j q" is in one triangle
of a symmetric Q, and counts twice off the diagonal. Under "p qubo", or with no such
line, it is one term. A square table or a Matrix Market file is the Q of x'Qx.`,
		Example: `  bramble qubo bqp100-1.sparse --prove --out x.csv
  bramble qubo --ising couplings.txt --search 5s --samples trials.csv
  bramble qubo --maximize q.npy --json`,
		Args: arguments("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return j.start(cmd, args, nil, func(ctx context.Context) error { return j.qubo(ctx, args[0]) })
		},
	}
	cmd.Flags().BoolVar(&j.options.Maximize, "maximize", false, "find the greatest value, not the least")
	j.addProveFlags(cmd)
	j.addRoundingFlags(cmd, "write the assignment to `FILE`, as CSV variable,value")
	j.input.addFlags(cmd, formFormats)
	return cmd
}

func (j *job) qubo(ctx context.Context, path string) error {
	f, err := j.input.form(ctx, &j.invocation, path)
	if err != nil {
		return err
	}
	// These come before the call, which makes its own reduction.
	var cut *formcut.Reduction
	if j.td != "" || j.export.File != nil || j.vectors.File != nil || j.pictures.wanted() {
		if cut, err = formcut.New(f, j.options.Maximize); err != nil {
			return err
		}
	}
	if j.td != "" {
		if err := j.readTD(ctx, couplings(cut.Graph)); err != nil {
			return err
		}
	}
	if err := j.checkSamples(f.Variables); err != nil {
		return err
	}
	exported := func() *core.Problem { return inFormTerms(relax.MaxCut(cut.Graph).Problem(), cut) }
	if err := j.solve(exported, func(o *bramble.Options) (*bramble.Result, error) { return bramble.QUBO(ctx, f, o) }); err != nil {
		return err
	}
	return j.conclude(
		j.out.Write(func(w io.Writer) error {
			return writeNumbers(w, "variable", f.Label, "value", j.result.Assignment.Values)
		}),
		j.writeVectors("variable", func(v int) string { return cut.Graph.Label(v) }),
		j.writeSamples(f.Variables, f.Label),
		j.writeCertificate(),
		j.illustrate(func(run report.Run) *report.Page {
			return report.QUBO(run, report.Assignment{Form: f, Couplings: couplings(cut.Graph), Result: &j.result, Closing: j.pictures.closing})
		}),
	)
}

// couplings returns the graph of a reduction without its last vertex, the reference.
func couplings(g *graph.Graph) *graph.Graph {
	labels := make([]string, g.NumVertices()-1)
	for v := range labels {
		labels[v] = g.Label(v)
	}
	var edges []graph.Edge
	for _, e := range g.Edges() {
		if max(e.U, e.V) < len(labels) {
			edges = append(edges, e)
		}
	}
	rest, _ := graph.NewLabelled(labels, edges) // which is as simple as g
	return rest
}

// inFormTerms gives the cut's program the objective of the form.
func inFormTerms(p *core.Problem, cut *formcut.Reduction) *core.Problem {
	for i := range p.Objective.Entries {
		p.Objective.Entries[i].Value *= cut.Slope
	}
	p.Offset, p.Maximize = cut.Value(p.Offset), cut.Slope > 0
	return p
}

// addFormFlags adds the flags that say what the entries of a form mean.
func (r *reading) addFormFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&r.options.Ising, "ising", false, "make the variables -1 or +1, and the diagonal their fields")
	flags.VarPF(yesOrNo{&r.options.Symmetric}, "symmetric", "", "count each entry off the diagonal twice; with =false, once").NoOptDefVal = "true"
}

// yesOrNo is a switch that may also be left to detection.
type yesOrNo struct{ choice *graphio.Choice }

func (s yesOrNo) Type() string { return "bool" }

func (s yesOrNo) String() string {
	if *s.choice == graphio.Detect {
		return ""
	}
	return strconv.FormatBool(*s.choice == graphio.Yes)
}

func (s yesOrNo) Set(word string) error {
	yes, err := strconv.ParseBool(word)
	if err != nil {
		return s.choice.UnmarshalText([]byte(word))
	}
	if *s.choice = graphio.No; yes {
		*s.choice = graphio.Yes
	}
	return nil
}

func (r *reading) form(ctx context.Context, s *invocation, path string) (*quadratic.Form, error) {
	s.header.Ising = r.options.Ising
	f, err := readWith(ctx, s, r, path, graphio.ReadForm)
	if err == nil {
		s.header.Ising, s.header.Input.FormSize = f.Ising, &bramble.FormSize{Variables: f.Variables, Terms: len(f.Terms)}
	}
	return f, err
}
