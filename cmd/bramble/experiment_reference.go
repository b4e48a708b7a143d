package main

import (
	"context"
	"fmt"
	"io"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/experiment"
	"github.com/bramble-sdp/bramble/internal/text"
	"github.com/bramble-sdp/bramble/internal/typeset"
)

// readReference reads the table of --reference. It returns the files of the batch,
// which are those that the table lists unless some were named.
func (c *batch) readReference(ctx context.Context, named []string) (files []string, err error) {
	path := c.plan.Reference.Name
	if c.plan.Reference, err = identify(ctx, path); err != nil {
		return nil, err
	}
	table, err := load(ctx, path, func(r io.Reader) (*experiment.Reference, error) { return experiment.ReadReference(ctx, r, path) })
	if err != nil {
		return nil, err
	}
	c.options.Reference = table
	if c.note(table.Notes...); len(named) > 0 {
		return named, nil
	}
	files, absent := table.Files()
	if len(files) == 0 {
		return nil, usagef("missing FILE: none of the graphs of %s lies where it says, so name the files", path)
	} else if absent > 0 {
		c.note(fmt.Sprintf("%s: passed over %s with no such file in the table's folder", path, typeset.Count(absent, "graph", "graphs")))
	}
	return files, nil
}

func identify(ctx context.Context, path string) (experiment.File, error) {
	return text.Await(ctx, func() (experiment.File, error) { return experiment.Identify(path) })
}
