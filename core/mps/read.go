// Package mps reads linear programs in the MPS format, fixed or free.
package mps

import (
	"context"
	"encoding/csv"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/internal/text"
)

// File is a linear program with the names that its file gave it.
type File struct {
	Problem *core.Problem

	Name        string   // from the NAME line; may be empty
	Variables   []string // the name of each scalar
	Constraints []string // the name of each constraint

	// Fixed says that fields were told apart by their columns, not by spaces.
	Fixed bool

	// Notes name the guesses that were made and the parts that were not used,
	// for the user to see.
	Notes []string
}

// Options steer [Read]. Nil means the zero value.
type Options struct {
	// Name starts every error message.
	Name string

	// MaxMemory is the most bytes that reading may take. Zero sets no limit.
	MaxMemory int64

	// Relax reads the continuous relaxation of a file with integer, binary or
	// semi-continuous variables, which is otherwise refused.
	Relax bool
}

// Read reads a file, which may be compressed.
func Read(ctx context.Context, r io.Reader, opts *Options) (*File, error) {
	if opts == nil {
		opts = &Options{}
	}
	source, err := text.Load(ctx, r, text.Options{Name: opts.Name, MaxMemory: opts.MaxMemory})
	if err != nil {
		return nil, err
	}
	// The fixed reading stops at the first line that strays from its columns.
	// If both fail, the one that got further knows the cause.
	file, fixedErr := parse(ctx, source, true, opts)
	if fixedErr == nil || errors.Is(fixedErr, text.ErrTooLarge) {
		return file, fixedErr
	}
	file, err = parse(ctx, source, false, opts)
	var fixed, free *text.Error
	if errors.As(fixedErr, &fixed) && errors.As(err, &free) && fixed.Line > free.Line && free.Line > 0 {
		return nil, fixedErr
	}
	return file, err
}

// Detect reports whether a text starts as an MPS file does: with the name of a
// section, after any comments.
func Detect(content string) bool {
	for line := range strings.Lines(content) {
		if words := strings.Fields(line[:min(len(line), 256)]); len(words) > 0 && !isComment(line) {
			_, known := sections[strings.ToUpper(words[0])]
			return known
		}
	}
	return false
}

// WriteSolution writes a result of f.Problem as CSV, with the columns variable
// and value. A name that a spreadsheet would run gets a leading apostrophe.
func (f *File) WriteSolution(w io.Writer, r *core.Result) error {
	if len(r.Scalars) != len(f.Variables) {
		return errors.New("the result holds no solution of this program")
	}
	out := csv.NewWriter(w)
	err := out.Write([]string{"variable", "value"})
	for j := 0; j < len(f.Variables) && err == nil; j++ {
		err = out.Write([]string{text.CSVSafe(f.Variables[j]), strconv.FormatFloat(r.Scalars[j], 'g', -1, 64)})
	}
	out.Flush()
	return out.Error()
}
