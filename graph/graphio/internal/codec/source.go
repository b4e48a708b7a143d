package codec

import (
	"context"
	"fmt"
	"strings"

	"github.com/bramble-sdp/bramble/internal/text"
)

// Purpose is what a file is read as.
type Purpose int

// The purposes.
const (
	ForGraph Purpose = iota
	ForMatrix
	ForPositions
	// ForForm is only asked for. Its [Source] is for a matrix, and has Form set.
	ForForm
)

// Source is a loaded file with the options to read it by.
type Source struct {
	*text.File
	Ctx     context.Context
	Opts    Options
	Purpose Purpose
	// Origin says where in a binary file the text came from, if it did.
	Origin string
	// Bare tells that the text is known to hold no row labels and no index.
	Bare bool
	// Form tells that the matrix is that of a quadratic form, in which no value may be missing.
	Form bool
}

// Prepare refuses an empty text, and blanks the lines that are to be skipped,
// so that later ones keep their numbers.
func (s *Source) Prepare() error {
	if strings.TrimSpace(s.Text) == "" {
		return s.Errorf(1, "the file is empty")
	}
	if s.Opts.Skip == 0 {
		return nil
	}
	lines := s.Lines(s.Ctx)
	for lines.Line() < s.Opts.Skip && lines.Scan() {
	}
	if strings.TrimSpace(lines.Rest()) == "" {
		return s.Errorf(lines.Line(), "nothing is left after --skip %d", s.Opts.Skip)
	}
	s.Text = strings.Repeat("\n", lines.Line()) + lines.Rest()
	return nil
}

// Head returns the start of the text, from its first word on.
func (s *Source) Head() string {
	start := strings.TrimLeft(s.Text, " \t\n")
	return start[:min(len(start), MaxShortLine)]
}

// Term picks the term for a graph or for a matrix.
func (s *Source) Term(inGraph, inMatrix string) string {
	if s.Purpose == ForGraph {
		return inGraph
	}
	return inMatrix
}

// TooLarge returns a refusal for a limit.
func (s *Source) TooLarge(line int, format string, args ...any) error {
	return s.Errorf(line, "%w: %s", text.ErrTooLarge, fmt.Sprintf(format, args...))
}

// NoSuchGraph is the error for a --graph beyond the count that the file holds.
func (s *Source) NoSuchGraph(count int) error {
	return s.Errorf(0, "--graph asks for graph %d, but the file holds %s", s.Opts.Graph, Counted(count, "graph", "graphs"))
}
