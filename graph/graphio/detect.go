package graphio

import (
	"cmp"
	"context"
	"io"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/internal/text"
)

// input is a loaded file with its format, which is Auto until that is known.
type input struct {
	*codec.Source
	format    Format
	container Format // the binary format, if it is in one
}

func open(ctx context.Context, r io.Reader, opts *Options, purpose codec.Purpose) (*input, error) {
	opts = cmp.Or(opts, &Options{})
	in := &input{Source: &codec.Source{Ctx: ctx, Opts: opts.settings(), Purpose: purpose}, format: opts.Format}
	if purpose == codec.ForForm {
		in.Purpose, in.Form = codec.ForMatrix, true
	}
	if err := in.Opts.Check(in.Purpose); err != nil {
		return nil, err
	}
	var err error
	in.File, err = text.Load(ctx, r, text.Options{Name: opts.Name, Encoding: opts.Encoding, MaxMemory: opts.MaxMemory, IsBinary: in.detectBinary})
	if err == nil && in.Binary != nil {
		err = in.unpack()
	}
	switch {
	case err != nil:
		return nil, in.explain(err)
	case opts.Sheet != "" && in.container.listing().Takes&codec.BySheet == 0:
		return nil, in.Errorf(0, "--sheet is for a workbook or a NumPy archive; leave it out")
	case in.Binary == nil:
		return in, in.Prepare()
	case opts.Skip > 0 || purpose == codec.ForPositions:
		return nil, in.Errorf(0, "a binary file of the format %v has no lines to skip or to list positions", in.container)
	}
	in.format = in.container
	return in, nil
}

// unpack turns a binary file into text, if its format has that done.
func (in *input) unpack() error {
	asText := in.container.listing().AsText
	if asText == nil {
		return nil
	}
	err := asText(in.Source)
	if in.Binary == nil && in.format == in.container {
		in.format, in.Opts.Format = Auto, codec.Auto
	}
	return err
}

// detectBinary sets the container if data is in a binary format that fits the
// options. One that can become text fits them all.
func (in *input) detectBinary(data []byte) bool {
	in.container = lookUp(func(l listing) bool {
		return l.Binary != nil && (l.AsText != nil || (l.Serves(in.Purpose) && (in.format == Auto || in.format == l.id))) && l.Binary(data)
	}).id
	return in.container != Auto
}

// findMark sets the format that a text announces, unless one was asked for.
func (in *input) findMark() error {
	if in.format == Auto || (in.format == CSV && in.Purpose == codec.ForMatrix) {
		if err := refuseForeign(in.Source); err != nil {
			return err
		}
		in.format = lookUp(func(l listing) bool {
			return l.Marked != nil && (l.Distinct || l.Serves(in.Purpose)) && l.Marked(in.Source)
		}).id
	}
	return nil
}

// parse reads the format that was asked for or is detected.
func (in *input) parse() (*codec.Draft, error) {
	if err := in.findMark(); err != nil {
		return nil, err
	}
	switch format := in.format.listing(); {
	case in.Opts.Ising || in.Opts.Symmetric != codec.Detect:
		return nil, in.Errorf(0, "--ising and --symmetric are for a quadratic form; leave them out")
	case format.Holds == codec.Forms:
		return nil, in.Errorf(0, "%v is a format for a quadratic form, which is for 'bramble qubo'", in.format)
	case !format.Serves(in.Purpose):
		if in.format != Auto && in.Opts.Format == codec.Auto {
			return nil, in.Errorf(0, "this looks like %s, which is not read as a matrix; export it as CSV", strings.ToUpper(in.format.String()))
		}
		return nil, in.Errorf(0, "%v is not a format for %s", in.format, in.Term("graphs; try without --format", "matrices; use triplets, table, matrixmarket, xlsx, npy or npz"))
	}
	return in.readFormat()
}

func (in *input) readFormat() (*codec.Draft, error) {
	d, err := in.format.listing().Read(in.Source)
	if err != nil {
		return nil, err
	}
	if in.Opts.Graph > max(d.Graphs, 1) {
		return nil, in.NoSuchGraph(1)
	}
	return d, refuseIdleOptions(d)
}

func listingOf(d *codec.Draft) listing {
	return lookUp(func(l listing) bool { return l.Name == d.Format })
}

// refuseIdleOptions keeps an option that picks data from going unheeded.
func refuseIdleOptions(d *codec.Draft) error {
	var flag string
	switch takes := listingOf(d).Takes; {
	case d.Opts.Columns != nil && takes&codec.ByColumns == 0:
		flag = "--columns"
	case d.Opts.Weight != "" && takes&codec.ByWeight == 0:
		flag = "--weight"
	case d.Opts.Bipartite && !d.TwoSided && d.Purpose == codec.ForGraph:
		flag = "--bipartite"
	default:
		return nil
	}
	return d.Errorf(0, "%s does not apply to the format %v; leave it out, or give --format", flag, d.Format)
}

// explain returns the end of the context in place of err if there was one,
// since a parser that is stopped sees a file cut short.
func (in *input) explain(err error) error { return cmp.Or(in.Ctx.Err(), err) }
