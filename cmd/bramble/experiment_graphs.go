package main

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/experiment"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio"
	"github.com/bramble-sdp/bramble/internal/text"
)

// inspect counts the graphs of a file that is a batch by itself, and tells "published"
// its format. A fault in the file is left for its runs to report.
func (c *batch) inspect(ctx context.Context, f *experiment.File) error {
	const most = 1_000_000
	options, published := c.input.options, c.plan.Name == experiment.Published
	if options.Graph > 0 && !published || c.plan.Name == "completion" {
		return nil
	}
	options.Graph = 1
	_, info, _ := readFile(ctx, f.Name, options, c.maxMemory, graphio.Read)
	if info == nil {
		return ctx.Err()
	}
	f.DIMACS = published && info.Format == graphio.DIMACS
	switch {
	case info.Graphs == 1 || c.input.options.Graph > 0:
	case info.Graphs > most:
		return fmt.Errorf("%s holds %d graphs, and a batch takes at most %d from a file; split it", f.Name, info.Graphs, most)
	default:
		f.Graphs = info.Graphs
	}
	return nil
}

// graphLines is a file with a graph on each line. A batch keeps it, since a
// pass over the file for each graph would take quadratic time.
type graphLines struct {
	path  string
	lines []string // nil unless there is one for each graph
}

// readGraph reads a graph from its own line if it can. One with a fault is
// read from the whole file, for a message that gives its line.
func (c *batch) readGraph(ctx context.Context, path string, number int) (*graph.Graph, error) {
	if number > 0 && c.listed.path != path {
		c.listed = graphLines{path, c.linesOf(ctx, path)}
	}
	if number > 0 && c.listed.lines != nil {
		options := c.input.options
		options.Format, options.Encoding, options.MaxMemory = graphio.Graph6, graphio.UTF8, c.maxMemory
		if g, info, err := graphio.Read(ctx, strings.NewReader(c.listed.lines[number-1]), &options); err == nil {
			c.noteOnce(path, info)
			return g, nil
		}
	}
	return readInBatch(ctx, c, path, number, graphio.Read)
}

func (c *batch) linesOf(ctx context.Context, path string) (lines []string) {
	file, err := load(ctx, path, func(r io.Reader) (*text.File, error) {
		return text.Load(ctx, r, text.Options{Encoding: c.input.options.Encoding, MaxMemory: c.maxMemory})
	})
	if err != nil || c.input.options.Skip > 0 {
		return nil
	}
	for line := range strings.Lines(file.Text) {
		// What geng reports beside its graphs starts with >A or >Z.
		if line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, ">A ") && !strings.HasPrefix(line, ">Z ") {
			lines = append(lines, line)
		}
	}
	if !slices.ContainsFunc(c.plan.Files, func(f experiment.File) bool { return f.Name == path && f.Graphs == len(lines) }) {
		return nil
	}
	return lines
}
