package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/outfile"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/plots"
	"github.com/bramble-sdp/bramble/relax"
)

// pictures is the report and the figures of a job.
type pictures struct {
	page   output
	folder string
	format plots.Format

	history    []plots.Iteration
	closing    []plots.Bracket
	inputNotes int // how many of the warnings came from reading
}

func (p *pictures) addFlags(cmd *cobra.Command) {
	p.page.addFlag(cmd, "report", "write a self-contained page to `FILE.html`")
	cmd.Flags().Var(fileName(&p.folder), "plots", "write the report's figures into `DIR`")
	addChoice(cmd, &p.format, "plot-format", "the `FORMAT` of those figures", "svg png pdf")
}

func (p *pictures) wanted() bool { return p.page.File != nil || p.folder != "" }

func (p *pictures) checkFolder(outputs []*output) error {
	if p.folder == "" {
		return nil
	}
	for _, o := range outputs {
		if o.path != "" && filepath.Clean(o.path) == filepath.Clean(p.folder) {
			return fmt.Errorf("cannot write into %s (--plots): %s names it too", p.folder, o.flag)
		}
	}
	return outfile.CheckFolder("--plots", p.folder)
}

func (p *pictures) observe(it bramble.Iterate) {
	if p.wanted() {
		p.history = append(p.history, plots.Iteration{Number: it.Iteration, Gap: it.Gap, Primal: it.PrimalResidual, Dual: it.DualResidual})
	}
}

// illustrate writes the report and the figures, if either is wanted.
func (j *job) illustrate(build func(report.Run) *report.Page) error {
	p, r := &j.pictures, &j.result
	if !p.wanted() {
		return nil
	}
	j.enter("report")
	page := build(report.Run{
		Input: r.Input.Name, Format: cmp.Or(r.Input.Description, r.Input.Format),
		InputNotes: r.Warnings[:p.inputNotes], Warnings: r.Warnings[p.inputNotes:],
		Command: commandLine(), Version: version(), Seed: r.Seed,
		Status: r.Status.String(), Method: r.Method.String(), Iterations: r.Iterations, Seconds: j.elapsed(),
		Value: float64(r.Value), Bound: float64(r.Bound), Gap: float64(r.Gap), Tolerance: r.Tolerance, Certified: r.Certified,
		Likely: r.LikelyBound, GapIsLikely: r.BoundKind == relax.Likely,
		History: p.history, BagSizes: r.BagSizes,
	})
	return errors.Join(p.page.Write(page.Write), p.writeFigures(&j.files, page.Figures))
}

func (p *pictures) writeFigures(files *outfile.Set, figures []plots.Figure) error {
	if p.folder == "" {
		return nil
	}
	if err := os.MkdirAll(p.folder, 0o777); err != nil {
		return fmt.Errorf("cannot write into %s (--plots): %w", p.folder, err)
	}
	for _, figure := range figures {
		file, err := files.Add("--plots", filepath.Join(p.folder, figure.Name+"."+p.format.String()))
		if err == nil {
			err = file.Write(func(w io.Writer) error { return figure.Write(w, p.format) })
		}
		if err != nil {
			return err
		}
	}
	return nil
}
