package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/bramble-sdp/bramble/certificate"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/outfile"
	"github.com/bramble-sdp/bramble/graph/graphio"
	"github.com/bramble-sdp/bramble/internal/text"
)

// otherKind is what a file may be that was given in the wrong place. The
// reader's own error would then ask for repairs to a sound file.
type otherKind struct {
	read   func(ctx context.Context, r io.Reader, maxMemory int64) error
	advice string
}

var (
	aProgram = otherKind{func(ctx context.Context, r io.Reader, maxMemory int64) error {
		_, err := readProgram(ctx, r, programOptions{Options: text.Options{MaxMemory: maxMemory}, relax: true})
		return err
	}, "reads as an SDPA or MPS file, which is for 'bramble solve'"}

	aGraph = otherKind{func(ctx context.Context, r io.Reader, maxMemory int64) error {
		g, _, err := graphio.Read(ctx, r, &graphio.Options{MaxMemory: maxMemory})
		if err == nil && g.NumEdges() < 2 {
			return errors.New("any two words are an edge")
		}
		return err
	}, "reads as a graph or a matrix, which is for maxcut, maxkcut, theta or complete"}

	aCertificate = otherKind{func(_ context.Context, r io.Reader, maxMemory int64) error {
		_, err := certificate.Read(r, &certificate.Options{MaxMemory: maxMemory})
		return err
	}, "reads as a certificate: name the input first, and its certificate second"}
)

// suspect adds advice to a failure of reading, if the file at path is of that kind.
func (s *invocation) suspect(ctx context.Context, failure error, path string, kind otherKind) error {
	const mostMemory = 256 << 20 // so that the error is not kept waiting
	info, err := os.Stat(path)
	if isStop(failure) || path == outfile.Standard || err != nil || !info.Mode().IsRegular() {
		return failure
	}
	limit := int64(mostMemory)
	if s.maxMemory > 0 {
		limit = min(limit, s.maxMemory)
	}
	if _, err := load(ctx, path, func(r io.Reader) (struct{}, error) { return struct{}{}, kind.read(ctx, r, limit) }); err != nil {
		return failure
	}
	return fmt.Errorf("%w\n%s %s", failure, path, kind.advice)
}
