package main

import (
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/core"
)

func solveCommand() *cobra.Command {
	j := new(job)
	var options programOptions
	var ray output
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Solve a semidefinite or linear program from an SDPA or MPS file",
		Long: `Solve a semidefinite program in SDPA's sparse or dense format, or a linear
program in fixed or free MPS. The file may be gzipped. For SDPA the value is the
maximum of F0•Y, as in SDPLIB's table.`,
		Example: `  bramble solve theta1.dat-s --tol 1e-7 --out theta1.sol
  bramble solve afiro.mps.gz --json`,
		Args: arguments("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return j.start(cmd, args, []*output{&ray}, func(ctx context.Context) error { return j.solveProgram(ctx, args[0], options, &ray) })
		},
	}
	j.addSolveFlags(cmd, "write the solution to `FILE`: CSDP's format for SDPA, CSV variable,value for MPS")
	ray.addFlag(cmd, "ray", "write the ray of an infeasible or unbounded program to `FILE`")
	addChoice(cmd, &options.format, "format", "the input's `FORMAT`", "auto sdpa mps")
	addChoice(cmd, &options.Encoding, "encoding", "the text's `ENCODING`", encodings)
	cmd.Flags().BoolVar(&options.relax, "relax", false, "solve the continuous relaxation of a file with integer variables")
	return cmd
}

func (j *job) solveProgram(ctx context.Context, path string, options programOptions, ray *output) error {
	j.enter("read")
	options.Name, options.MaxMemory = displayName(path), j.maxMemory
	p, err := load(ctx, path, func(r io.Reader) (*program, error) { return readProgram(ctx, r, options) })
	if err != nil {
		return j.suspect(ctx, err, path, aGraph)
	}
	res := &j.result
	res.Input.Format, res.Input.Description = p.format.String(), p.description
	j.note(p.notes...)
	if entries := p.denseEntries(); (j.out.File != nil || ray.File != nil) && entries > mostCells {
		return fmt.Errorf("the solution has %.3g entries, and --out writes at most %d, as does --ray", entries, mostCells)
	}
	exported := func() *core.Problem { return p.Problem }
	if err := j.solve(exported, func(o *bramble.Options) (*bramble.Result, error) { return bramble.Solve(ctx, p.Problem, o) }); err != nil {
		return err
	}
	j.note(p.explain(res.Program)...)
	if j.out.File != nil && (res.Residuals == nil || len(res.Program.Factors) < len(p.Blocks)) {
		j.note("there is no solution to write, so " + j.out.path + " is left as it was")
		j.out.File = nil
	}
	if ray.File != nil && (res.Program == nil || res.Program.Ray == nil) {
		j.note("there is no ray to write, so " + ray.path + " is left as it was")
		ray.File = nil
	}
	return j.conclude(
		ray.Write(func(w io.Writer) error { return p.writeRay(w, res.Program.Ray) }),
		j.out.Write(func(w io.Writer) error { return p.writeSolution(w, res.Program) }),
		j.illustrate(func(run report.Run) *report.Page { return programPage(run, res.Input.ProgramSize) }),
	)
}

func programPage(run report.Run, size *bramble.ProgramSize) *report.Page {
	return report.Solve(run, report.Program{Maximise: size.Maximize, Facts: []report.Fact{
		{Name: "Constraints", Value: strconv.Itoa(size.Constraints)},
		{Name: "Semidefinite blocks", Value: strconv.Itoa(size.Blocks)},
		{Name: "Order of the largest", Value: strconv.Itoa(size.LargestBlock)},
		{Name: "Scalars", Value: strconv.Itoa(size.Scalars)},
	}})
}
