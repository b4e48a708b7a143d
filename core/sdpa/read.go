// Package sdpa reads the sparse and dense formats of SDPA, writes the sparse
// one, and writes solutions as CSDP does. The formats state
//
//	maximise F₀•Y  subject to  Fᵢ•Y = cᵢ,  Y ⪰ 0
//
// for a block-diagonal Y.
package sdpa

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/internal/text"
)

const (
	// maxUnused is how many rows of Y a file may declare beyond two for each of
	// its entries, which is all that a tiny file can make a solver pay for.
	maxUnused = 1_000_000
	maxOrder  = 100_000_000

	// Bytes at the peak of reading.
	bytesPerEntry, bytesPerConstraint, bytesPerBlock = 112, 96, 48
)

// File is a program with the layout that its file gave it.
type File struct {
	// Problem has a block for each full block of the file, and a nonnegative
	// scalar for each row of a diagonal one, both in the file's order.
	Problem *core.Problem

	// Sizes holds the order of each block of the file, negated if it is diagonal.
	Sizes []int

	// Dense says that the matrices were written out in full.
	Dense bool

	// Notes name the guesses that were made in reading, for the user to see.
	Notes []string
}

// Options steer [Read]. Nil means the zero value.
type Options struct {
	// Name starts every error message.
	Name string

	// MaxMemory is the most bytes that reading may take. Zero sets no limit.
	MaxMemory int64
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
	p := &parser{source: source, lines: source.Lines(ctx), maxMemory: opts.MaxMemory}
	for _, step := range []func() error{p.readHeader, p.readBody, p.checkUse} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	problem, err := p.problem()
	if err != nil {
		return nil, err
	}
	return &File{Problem: problem, Sizes: p.sizes, Dense: p.dense, Notes: source.Notes}, nil
}

// Detect reports whether a text starts as an SDPA file does: with a count,
// after any comments.
func Detect(content string) bool {
	for line := range strings.Lines(content) {
		if words := split(nil, line[:min(len(line), 256)]); len(words) > 0 {
			_, ok := text.Count(words[0])
			return ok
		}
	}
	return false
}

type parser struct {
	source    *text.File
	lines     *text.Scanner
	maxMemory int64
	store     []string
	words     []string // what is left of the current line

	sizes     []int
	sizesLine int
	sides     []float64
	entries   []entry
	dense     bool

	extensions []string // the comments of SCIP-SDP that were passed over
}

// split appends the words of a line up to any comment. Punctuation counts as space.
func split(words []string, line string) []string {
	start := 0
	for i := 0; i <= len(line); i++ {
		c := byte('"')
		if i < len(line) {
			c = line[i]
		}
		switch c {
		case ' ', '\t', '\n', '\r', '\f', '\v', ',', ';', '=', '{', '}', '(', ')', '[', ']', '"', '*', '#', '%':
			if start < i {
				words = append(words, line[start:i])
			}
			if c == '"' || c == '*' || c == '#' || c == '%' {
				return words
			}
			start = i + 1
		}
	}
	return words
}

// nextLine moves to the next line that has words.
func (p *parser) nextLine() bool {
	for p.lines.Scan() {
		if p.store = split(p.store[:0], p.lines.Text()); len(p.store) > 0 {
			p.words = p.store
			return true
		}
		p.inspectComment(p.lines.Text())
	}
	return false
}

// extensions are the comments by which SCIP-SDP adds conditions to a program.
var extensions = map[string]string{"*INTEGER": "makes some variables integer", "*RANK1": "asks for some blocks of rank one"}

func (p *parser) inspectComment(line string) {
	if mark := strings.TrimSuffix(strings.TrimSpace(line), "*"); extensions[mark] != "" && !slices.Contains(p.extensions, mark) {
		p.extensions = append(p.extensions, mark)
		p.source.Notes = append(p.source.Notes,
			fmt.Sprintf("%s on line %d %s, which was ignored: this is the continuous relaxation", mark, p.lines.Line(), extensions[mark]))
	}
}

func (p *parser) admit() error {
	need := len(p.source.Text) + bytesPerEntry*len(p.entries) + bytesPerConstraint*len(p.sides) + bytesPerBlock*len(p.sizes)
	if err := text.CheckMemory(int64(need), p.maxMemory); err != nil {
		return p.source.Errorf(0, "%w", err)
	}
	return nil
}
