// Package graphio reads and writes graphs, and reads partly observed
// matrices, in the formats and saved forms that docs/formats.md lists.
//
// A misread file would give a certified answer to the wrong question. So
// whatever is guessed, merged or passed over is told in [Info], and a file
// with two likely readings is an error that names the option to set.
//
// Vertices are numbered by first appearance, except in formats that number
// them.
package graphio

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/text"
)

// Info says how a file was read. Its strings are safe for a terminal.
type Info struct {
	Format Format
	// Description is one line, such as
	// `edge list, comma-separated, weights from "Weight"`.
	Description string
	// Notes tell what was guessed, merged or passed over. Show them to the user.
	Notes []string
}

// Error is a fault in a file. It has the fields Name, Line (from 1, or 0 for
// the file as a whole) and Err.
type Error = text.Error

// ErrTooLarge is wrapped by every refusal for a limit or for [Options.MaxMemory].
var ErrTooLarge = text.ErrTooLarge

// ReadFile reads the graph in a file with the default options. Use [Read] to
// see the notes.
func ReadFile(path string) (*graph.Graph, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	g, _, err := Read(context.Background(), f, &Options{Name: path})
	return g, errors.Join(err, f.Close())
}

// Read reads a graph from all that r holds. Directions are ignored, loops are
// dropped, and a repeated pair becomes one edge.
func Read(ctx context.Context, r io.Reader, opts *Options) (*graph.Graph, *Info, error) {
	src, err := open(ctx, r, opts, forGraph)
	if err != nil {
		return nil, nil, err
	}
	d, err := src.parseGraph()
	if err != nil {
		return nil, nil, src.explain(err)
	}
	g, err := finish(d, d.graph)
	if err != nil {
		return nil, nil, err
	}
	return g, d.info(), nil
}

// purpose is what a file is read as.
type purpose int

const (
	forGraph purpose = iota
	forMatrix
	forPositions
)

// source is a loaded file with the options to read it by.
type source struct {
	*text.File
	ctx     context.Context
	opts    Options
	purpose purpose
}

func open(ctx context.Context, r io.Reader, opts *Options, purpose purpose) (*source, error) {
	s := &source{ctx: ctx, purpose: purpose}
	if opts != nil {
		s.opts = *opts
	}
	if err := s.opts.check(purpose); err != nil {
		return nil, err
	}
	var err error
	loading := text.Options{Name: s.opts.Name, Encoding: s.opts.Encoding, MaxMemory: s.opts.MaxMemory}
	if purpose == forGraph && s.opts.Skip == 0 && (s.opts.Format == Auto || s.opts.Format == DIMACS) {
		loading.IsBinary = isBinaryDIMACS
	}
	if s.File, err = text.Load(ctx, r, loading); err != nil {
		return nil, err
	}
	if s.Binary != nil {
		return s, nil
	}
	if strings.TrimSpace(s.Text) == "" {
		return nil, s.Errorf(1, "the file is empty")
	}
	if s.opts.Skip > 0 {
		// The lines stay, blank, so that later ones keep their numbers.
		lines := s.Lines(ctx)
		for lines.Line() < s.opts.Skip && lines.Scan() {
		}
		if strings.TrimSpace(lines.Rest()) == "" {
			return nil, s.Errorf(lines.Line(), "nothing is left after --skip %d", s.opts.Skip)
		}
		s.Text = strings.Repeat("\n", lines.Line()) + lines.Rest()
	}
	return s, nil
}

func (o *Options) check(purpose purpose) error {
	switch n := len(o.Columns); {
	case n == 1 || n > 3:
		return fmt.Errorf("--columns takes two or three columns, not %d", n)
	case n == 2 && purpose == forMatrix:
		return errors.New("--columns takes three columns for a matrix: the row, the column and the value")
	case o.Unweighted && purpose == forMatrix:
		return errors.New("--unweighted is for graphs: a matrix needs its values")
	case o.Skip < 0:
		return fmt.Errorf("--skip takes a number of lines, not %d", o.Skip)
	case o.Delimiter < DelimiterAuto || o.Delimiter > DelimiterPipe:
		return fmt.Errorf("unknown delimiter %v", o.Delimiter)
	case o.Duplicates < DuplicatesEqual || o.Duplicates > DuplicatesFirst:
		return fmt.Errorf("unknown rule for duplicates %v", o.Duplicates)
	}
	return nil
}

// explain returns the end of the context in place of err if there was one,
// since a parser that is stopped sees a file cut short.
func (s *source) explain(err error) error {
	if ended := s.ctx.Err(); ended != nil {
		return ended
	}
	return err
}

// fewEntries is how many make a graph within some milliseconds.
const fewEntries = 1 << 17

// finish runs the last step of reading, which makes a few passes over the
// entries without a look at the context.
func finish[T any](d *draft, build func() (T, error)) (T, error) {
	if len(d.entries) < fewEntries {
		return build()
	}
	return text.Await(d.ctx, build)
}
