package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/result"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/internal/text"
)

type solveRun struct {
	solving
	format   programFormat
	encoding text.Encoding
}

func solveCommand() *cobra.Command {
	s := new(solveRun)
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Solve a semidefinite or linear program from an SDPA or MPS file",
		Long: `Solve a semidefinite program in SDPA's sparse format, or a linear program in
fixed or free MPS. The file may be gzipped. For SDPA the value is the maximum
of F0•Y, as in SDPLIB's table.`,
		Example: `  bramble solve theta1.dat-s --tol 1e-7 --out theta1.sol
  bramble solve afiro.mps.gz --json`,
		Args: arguments("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return s.run(cmd, args, nil, func(ctx context.Context) error { return s.solve(ctx, args[0]) })
		},
	}
	s.addFlags(cmd, "write the solution to `FILE`: CSDP's format for SDPA, CSV variable,value for MPS")
	addChoice(cmd, &s.format, "format", "the input's `FORMAT`", "auto sdpa mps")
	addChoice(cmd, &s.encoding, "encoding", "the text's `ENCODING`", encodings)
	return cmd
}

func (s *solveRun) solve(ctx context.Context, path string) error {
	s.enter("read")
	options := text.Options{Name: displayName(path), Encoding: s.encoding, MaxMemory: s.maxMemory}
	p, err := load(ctx, path, func(r io.Reader) (*program, error) { return readProgram(ctx, r, s.format, options) })
	if err != nil {
		return s.suspect(ctx, err, path, aGraph)
	}
	input := &s.result.Input
	input.Format, input.Description, input.ProgramSize = p.format.String(), p.description, p.size()
	s.note(p.notes...)
	if entries := p.denseEntries(); s.out.File != nil && entries > mostCells {
		return fmt.Errorf("the solution has %.3g entries, and --out writes at most %d", entries, mostCells)
	}
	s.begin(func() *core.Problem { return p.Problem })
	res, err := core.Solve(ctx, p.Problem, &s.settings)
	if err != nil {
		return err
	}
	s.record(res)

	s.enter("write")
	if s.out.File != nil && (s.result.Residuals == nil || len(res.Factors) < len(p.Blocks)) {
		s.note("there is no solution to write, so " + s.out.path + " is left as it was")
		s.out.File = nil
	}
	return s.finish(errors.Join(
		s.out.Write(func(w io.Writer) error { return p.writeSolution(w, res) }),
		s.illustrate(res.BagSizes, s.page),
	))
}

func (s *solveRun) record(res *core.Result) {
	r := &s.result
	r.Status, r.Method, r.Width, r.Iterations = res.Status, res.Method, result.Width(res.Width), res.Iterations
	r.Robust = result.RobustFrom(res.Robust)
	s.note(res.Notes...)
	if res.Status == core.Infeasible || res.Status == core.Unbounded {
		return
	}
	if r.Certified = res.Certified; r.Certified {
		r.Bound = result.Number(res.Bound)
	}
	if r.Value, r.Gap = result.Number(res.Value), result.Number(res.Gap); r.Value.Finite() {
		r.Residuals = &result.Residuals{
			Primal: result.Number(res.PrimalResidual), Dual: result.Number(res.DualResidual), DualValue: result.Number(res.DualValue),
		}
		pastBound := res.Certified && (res.Value > res.Bound) == r.Input.Maximize
		if res.Status != core.Optimal && (res.PrimalResidual > r.Tolerance || pastBound) {
			s.note(fmt.Sprintf("the point misses the constraints by %.2g, relative, so its objective may be better than the optimum", res.PrimalResidual))
		}
	}
}

func (s *solveRun) page(run report.Run) *report.Page {
	size := s.result.Input.ProgramSize
	return report.Solve(run, report.Program{Maximise: size.Maximize, Facts: []report.Fact{
		{Name: "Constraints", Value: strconv.Itoa(size.Constraints)},
		{Name: "Semidefinite blocks", Value: strconv.Itoa(size.Blocks)},
		{Name: "Order of the largest", Value: strconv.Itoa(size.LargestBlock)},
		{Name: "Scalars", Value: strconv.Itoa(size.Scalars)},
	}})
}
