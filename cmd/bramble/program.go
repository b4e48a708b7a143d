package main

import (
	"context"
	"io"
	"strings"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/core/mps"
	"github.com/bramble-sdp/bramble/core/sdpa"
	"github.com/bramble-sdp/bramble/internal/text"
)

// programFormat is the format of a file for solve.
type programFormat int

const (
	detectProgram programFormat = iota
	sdpaProgram
	mpsProgram
)

var programFormats = []string{"auto", "sdpa", "mps"}

func (f programFormat) String() string { return text.NameOf(f, programFormats) }

func (f *programFormat) UnmarshalText(name []byte) error {
	return text.SetByName(f, "format", name, programFormats)
}

// program is an SDPA or MPS file.
type program struct {
	*core.Problem
	format        programFormat
	description   string
	notes         []string
	writeSolution func(io.Writer, *core.Result) error
	writeRay      func(io.Writer, *core.Ray) error
}

// explain says what a status means for the two programs of an SDPA file, since tools
// differ in which of them they call the primal.
func (p *program) explain(res *core.Result) []string {
	const (
		inY = "the program in Y (max F0•Y with Fi•Y = ci, Y PSD; CSDP's primal)"
		inX = "the program in x (min c·x with Σ xi·Fi − F0 PSD; SDPA's primal)"
	)
	switch {
	case p.format != sdpaProgram:
	case res.Status == core.Unbounded:
		return []string{inX + " is infeasible: no x makes that matrix PSD; " + inY + " is feasible, and so unbounded"}
	case res.Status == core.Infeasible && res.OnFace:
		return []string{inY + " is infeasible, but no ray was found to show it, so " + inX + " may still have an optimum"}
	case res.Status == core.Infeasible:
		return []string{inY + " is infeasible, so " + inX + " has no optimum: it is unbounded, or infeasible too"}
	case res.OnFace:
		return []string{"the value is that of " + inY + "; " + inX + " may have a larger optimum, or none"}
	}
	return nil
}

// programOptions are how to read a program.
type programOptions struct {
	text.Options
	format programFormat
	relax  bool
}

func readProgram(ctx context.Context, r io.Reader, options programOptions) (*program, error) {
	file, err := text.Load(ctx, r, options.Options)
	if err != nil {
		return nil, err
	}
	format := options.format
	if format == detectProgram {
		if format, err = detect(file); err != nil {
			return nil, err
		}
	}
	var p *program
	if content := strings.NewReader(file.Text); format == sdpaProgram {
		f, err := sdpa.Read(ctx, content, &sdpa.Options{Name: file.Name, MaxMemory: options.MaxMemory})
		if err != nil {
			return nil, err
		}
		if p = (&program{f.Problem, format, "SDPA sparse", f.Notes, f.WriteSolution, sdpaRay(f)}); f.Dense {
			p.description = "SDPA dense"
		}
	} else {
		f, err := mps.Read(ctx, content, &mps.Options{Name: file.Name, MaxMemory: options.MaxMemory, Relax: options.relax})
		if err != nil {
			return nil, err
		}
		if p = (&program{f.Problem, format, "free MPS", f.Notes, f.WriteSolution, mpsRay(f)}); f.Fixed {
			p.description = "fixed MPS"
		}
	}
	if saved := file.Saved(); saved != "" {
		p.description += ", " + saved
	}
	p.notes = append(file.Notes, p.notes...)
	return p, nil
}

// detect goes by the content. Failing that it goes by the name, so that a
// damaged file gets the error of the reader that it was meant for.
func detect(file *text.File) (programFormat, error) {
	switch name := strings.ToLower(file.Name); {
	case strings.TrimSpace(file.Text) == "":
		return 0, file.Errorf(0, "the file is empty")
	case mps.Detect(file.Text):
		return mpsProgram, nil
	case sdpa.Detect(file.Text), strings.Contains(name, ".dat-s"):
		return sdpaProgram, nil
	case strings.Contains(name, ".mps"):
		return mpsProgram, nil
	}
	return 0, file.Errorf(0, "this starts like neither an SDPA file nor an MPS file: if it is one, say which with --format")
}

// denseEntries counts the upper triangles of the blocks, which a solution lists.
func (p *program) denseEntries() (entries float64) {
	for _, block := range p.Blocks {
		entries += float64(block.Order) * float64(block.Order+1) / 2
	}
	return entries
}
