package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/outfile"
	"github.com/bramble-sdp/bramble/internal/text"
)

// builtIn stands for the example where a file name would.
const builtIn = ""

// graphName returns the optional GRAPH argument.
func graphName(args []string) string {
	if len(args) == 0 {
		return builtIn
	}
	return args[0]
}

func displayName(path string) string {
	switch path {
	case builtIn:
		return "the built-in example"
	case outfile.Standard:
		return "standard input"
	}
	return path
}

// load opens a file, or standard input, and parses it. It returns as soon as
// ctx ends, even if opening or reading is blocked.
func load[T any](ctx context.Context, path string, parse func(io.Reader) (T, error)) (T, error) {
	return text.Await(ctx, func() (none T, _ error) {
		if path == outfile.Standard {
			return parse(os.Stdin)
		}
		f, err := os.Open(path)
		if cause := (*fs.PathError)(nil); errors.As(err, &cause) {
			return none, fmt.Errorf("cannot read %s: %w", path, cause.Err)
		}
		defer f.Close() //nolint:errcheck // it was only read
		if info, err := f.Stat(); err == nil && info.IsDir() {
			return none, fmt.Errorf("cannot read %s: it is a folder", path)
		}
		return parse(f)
	})
}

// sameFile reports whether two paths lead to one file.
func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	second, other := os.Stat(b)
	return err == nil && other == nil && os.SameFile(first, second)
}
