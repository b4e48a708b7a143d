package graphio

import (
	"context"
	"io"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/terms"
	"github.com/bramble-sdp/bramble/quadratic"
)

// ReadForm reads a QUBO or an Ising model. The file says what an entry means,
// unless [Options.Symmetric] does, and [Info] tells which reading was taken:
//
//   - Under a first line "n m" it is in one triangle of a symmetric Q, and so
//     counts twice off the diagonal.
//   - Under qbsolv's "p qubo", or in a list with no such line, it is one term.
//   - A square table, or any other matrix that [ReadMatrix] reads, is the Q of xᵀQx.
//
// Repeated entries add up. Comments such as "# vartype=SPIN" and "# offset=2.5" are obeyed.
func ReadForm(ctx context.Context, r io.Reader, opts *Options) (*quadratic.Form, *Info, error) {
	in, err := open(ctx, r, opts, codec.ForForm)
	if err != nil {
		return nil, nil, err
	}
	remarks, err := terms.ReadRemarks(in.Source)
	if err != nil {
		return nil, nil, in.explain(err)
	}
	d, err := in.parseForm(remarks)
	if err != nil {
		return nil, nil, in.explain(err)
	}
	return finish(d, remarks.Form)
}

func (in *input) parseForm(remarks *terms.Remarks) (*codec.Draft, error) {
	if in.Opts.Duplicates != codec.DuplicatesEqual && in.Opts.Duplicates != codec.DuplicatesSum {
		return nil, in.Errorf(0, "the repeated terms of a form add up; leave out --duplicates")
	}
	if err := in.findMark(); err != nil {
		return nil, err
	}
	if in.format == Auto {
		name, note, err := terms.Detect(in.Source, remarks)
		if err != nil {
			return nil, err
		}
		if in.format = lookUp(func(l listing) bool { return l.Name == name }).id; note != "" {
			in.Notes = append(in.Notes, note)
		}
	}
	if in.format.listing().Holds&(codec.Forms|codec.Matrices) == 0 {
		return nil, in.Errorf(0, "%v is not a format for a quadratic form; use biqmac, qbsolv, triplets, table, matrixmarket, xlsx, npy or npz", in.format)
	}
	return in.readFormat()
}
