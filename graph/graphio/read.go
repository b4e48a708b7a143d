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
	"io"
	"os"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/tabular"
	"github.com/bramble-sdp/bramble/internal/text"
	"github.com/bramble-sdp/bramble/observed"
)

// Info says how a file was read. Its strings are safe for a terminal.
type Info struct {
	Format Format
	// Description is one line, such as
	// `edge list, comma-separated, weights from "Weight"`.
	Description string
	// Notes tell what was guessed, merged or passed over. Show them to the user.
	Notes []string
	// Graphs is how many graphs the file holds, or 0 for a matrix.
	Graphs int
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
	return read(ctx, r, opts, codec.ForGraph, (*codec.Draft).Graph)
}

// ReadMatrix reads a partly observed matrix from triplets, Matrix Market, the
// files of NumPy and SciPy, or a table with empty or NA cells.
// The rows and columns of triplets are
// labels, numbered by first appearance. A symmetric file gives both triangles.
func ReadMatrix(ctx context.Context, r io.Reader, opts *Options) (*observed.Matrix, *Info, error) {
	return read(ctx, r, opts, codec.ForMatrix, (*codec.Draft).Matrix)
}

// ReadPairs reads positions in m, each a row label and a column label on one
// line. It returns them in order, repeats included, with every Value zero. A
// third column, such as a held-out value, is ignored. A label that m lacks is
// an error. Of the options, Format and those about weights play no part.
func ReadPairs(ctx context.Context, r io.Reader, m *observed.Matrix, opts *Options) ([]observed.Entry, error) {
	found, err := readPositions(ctx, r, m, opts, false)
	return found.Pairs, err
}

// ReadOpenPairs is [ReadPairs] for positions that may lie outside m. A label that m
// lacks makes a new row or column. Those are numbered after m's own, in the order
// in which they are returned.
func ReadOpenPairs(ctx context.Context, r io.Reader, m *observed.Matrix, opts *Options) (pairs []observed.Entry, newRows, newColumns []string, err error) {
	found, err := readPositions(ctx, r, m, opts, true)
	return found.Pairs, found.NewRows, found.NewCols, err
}

func readPositions(ctx context.Context, r io.Reader, m *observed.Matrix, opts *Options, mayAdd bool) (tabular.Positions, error) {
	in, err := open(ctx, r, opts, codec.ForPositions)
	if err != nil {
		return tabular.Positions{}, err
	}
	found, err := tabular.ReadPositions(in.Source, m, mayAdd)
	if err != nil {
		return tabular.Positions{}, in.explain(err)
	}
	return *found, nil
}

func read[T any](ctx context.Context, r io.Reader, opts *Options, purpose codec.Purpose, build func(*codec.Draft) (*T, error)) (*T, *Info, error) {
	in, err := open(ctx, r, opts, purpose)
	if err != nil {
		return nil, nil, err
	}
	d, err := in.parse()
	if err != nil {
		return nil, nil, in.explain(err)
	}
	return finish(d, build)
}

// finish runs the last step of reading, which makes a few passes over the
// entries without a look at the context.
func finish[T any](d *codec.Draft, build func(*codec.Draft) (*T, error)) (content *T, info *Info, err error) {
	if len(d.Entries) < codec.FewEntries {
		content, err = build(d)
	} else {
		content, err = text.Await(d.Ctx, func() (*T, error) { return build(d) })
	}
	if err != nil {
		return nil, nil, err
	}
	info = &Info{Format: listingOf(d).id}
	if d.Purpose == codec.ForGraph {
		info.Graphs = max(d.Graphs, 1)
	}
	info.Description, info.Notes = d.Account()
	return content, info, nil
}
