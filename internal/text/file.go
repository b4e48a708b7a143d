// Package text is the one layer between bytes and every reader of text files.
// It unpacks, decodes and evens out line ends, so that a parser sees UTF-8
// with "\n" alone, and it gives parsers lines, fields, numbers and errors
// that carry a position.
package text

import (
	"context"
	"errors"
	"fmt"
	"io"
	"unsafe"
)

// The limits that hold for every file.
const (
	// MaxSize is the largest text in bytes, after unpacking. It is some
	// 10⁸ lines of an edge list.
	MaxSize = 2<<30 - 1
	// MaxLine is the longest line in bytes. It holds the neighbours of a hub
	// with several million of them.
	MaxLine = 64 << 20
)

// Options say how to load a file. The zero value detects everything.
type Options struct {
	// Name starts every error message. It may be empty.
	Name string
	// Encoding is that of a file without a byte-order mark.
	Encoding Encoding
	// MaxMemory is the number of bytes that loading may take. Zero leaves
	// only MaxSize.
	MaxMemory int64
	// IsBinary, if set, picks the unpacked files that the caller reads as
	// bytes. They come back in [File.Binary], neither decoded nor refused.
	IsBinary func(data []byte) bool
}

// File is a decoded text, held whole so that a parser may look ahead or take
// a second pass. A substring keeps all of it alive: clone what must last.
type File struct {
	Name string
	// Text is valid UTF-8 with no byte-order mark and no "\r".
	Text string
	// Binary is set in place of Text if [Options.IsBinary] picked the file.
	Binary []byte
	// Packing is "gzip", "bzip2" or empty.
	Packing string
	// Encoding is the one that was used, never Auto.
	Encoding Encoding
	// Notes name the guesses that were made, for the user to see.
	Notes []string
}

// Load reads r to its end. It refuses what is not text, saying what it is
// instead. An empty file is no error here. If ctx ends while r blocks, Load
// returns at once and abandons the pending read.
func Load(ctx context.Context, r io.Reader, opts Options) (*File, error) {
	f := &File{Name: opts.Name}
	if err := f.load(ctx, r, opts); err != nil {
		var placed *Error
		if errors.As(err, &placed) {
			return nil, err
		}
		return nil, &Error{Name: f.Name, Err: err}
	}
	return f, nil
}

func (f *File) load(ctx context.Context, r io.Reader, opts Options) error {
	room := budget(opts.MaxMemory)
	data, err := readSource(ctx, r, room)
	if err != nil {
		return err
	}
	if data, f.Packing, err = unpack(ctx, data, room); err != nil {
		return err
	}
	if opts.IsBinary != nil && opts.IsBinary(data) {
		f.Binary, f.Encoding = data, UTF8
		return nil
	}
	if err := refuseContainer(data); err != nil {
		return err
	}
	if data, err = f.decode(data, opts.Encoding, room); err != nil {
		return err
	}
	data = tidy(data)
	// Nothing else refers to data, so it cannot change under the string.
	f.Text = unsafe.String(unsafe.SliceData(data), len(data))
	return f.refuseBinary()
}

// Errorf returns an [Error] at a line of f, or about all of f if line is 0.
func (f *File) Errorf(line int, format string, args ...any) error {
	return &Error{Name: f.Name, Line: line, Err: fmt.Errorf(format, args...)}
}

// Saved describes what was unusual in how f was stored, such as
// "gzip, utf-16le". It is empty for plain UTF-8.
func (f *File) Saved() string {
	switch {
	case f.Encoding == UTF8:
		return f.Packing
	case f.Packing == "":
		return f.Encoding.String()
	}
	return f.Packing + ", " + f.Encoding.String()
}

// Error is a fault in a file.
type Error struct {
	Name string // empty if the file has none
	Line int    // from 1, or 0 if the fault is not in one line
	Err  error
}

func (e *Error) Error() string {
	place := TerminalSafe(e.Name)
	if place != "" {
		place += ": "
	}
	if e.Line > 0 {
		place += fmt.Sprintf("line %d: ", e.Line)
	}
	return place + TerminalSafe(e.Err.Error())
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }
