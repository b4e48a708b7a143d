package graphio

import (
	"cmp"
	"context"
	"io"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/internal/text"
)

// input is a loaded file with its format, which is Auto until that is known.
type input struct {
	*codec.Source
	format Format
}

func open(ctx context.Context, r io.Reader, opts *Options, purpose codec.Purpose) (*input, error) {
	opts = cmp.Or(opts, &Options{})
	in := &input{&codec.Source{Ctx: ctx, Opts: opts.settings(), Purpose: purpose}, opts.Format}
	if err := in.Opts.Check(purpose); err != nil {
		return nil, err
	}
	var err error
	in.File, err = text.Load(ctx, r, text.Options{Name: opts.Name, Encoding: opts.Encoding, MaxMemory: opts.MaxMemory, IsBinary: in.detectBinary})
	if err != nil || in.Binary != nil {
		return in, err
	}
	return in, in.Prepare()
}

// detectBinary sets the format if data is in a binary one that fits the options.
func (in *input) detectBinary(data []byte) bool {
	found := lookUp(func(l listing) bool {
		return l.Binary != nil && l.Serves(in.Purpose) && (in.format == Auto || in.format == l.id) && in.Opts.Skip == 0 && l.Binary(data)
	})
	in.format = cmp.Or(found.id, in.format)
	return found.id != Auto
}

// parse reads the format that was asked for or is detected.
func (in *input) parse() (*codec.Draft, error) {
	if in.format == Auto || (in.format == CSV && in.Purpose == codec.ForMatrix) {
		if err := refuseForeign(in.Source); err != nil {
			return nil, err
		}
		in.format = lookUp(func(l listing) bool { return l.Marked != nil && l.Serves(in.Purpose) && l.Marked(in.Source) }).id
	}
	format := in.format.listing()
	if !format.Serves(in.Purpose) {
		return nil, in.Errorf(0, "%v is not a format for %s", in.format, in.Term("graphs; try without --format", "matrices; use triplets, table or matrixmarket"))
	}
	d, err := format.Read(in.Source)
	if err != nil {
		return nil, err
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
