package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/experiment"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/outfile"
	"github.com/bramble-sdp/bramble/internal/stopwatch"
)

// conclude prints the outcome. A batch with runs missing or failed has stopped short.
func (c *batch) conclude(o *experiment.Outcome) error {
	c.line.Stop()
	seconds := c.watch.Seconds()
	c.note(o.Warnings...)
	o.Warnings = c.header.Warnings
	err := outfile.Stdout().Write(func(w io.Writer) error {
		if !c.json {
			_, err := io.WriteString(w, c.summary(o))
			return err
		}
		return json.NewEncoder(w).Encode(struct {
			Schema int    `json:"schema"`
			Folder string `json:"folder"`
			*experiment.Outcome
			Seconds map[bramble.Phase]float64 `json:"seconds"`
		}{bramble.Schema, c.folder, o, seconds})
	})
	if !c.quiet {
		fmt.Fprintf(os.Stderr, "time: %.3f s\n", seconds[stopwatch.Total])
	}
	if err == nil && (o.Finished < o.Runs || o.Failed > 0) {
		return exitStopped
	}
	return err
}

func (c *batch) summary(o *experiment.Outcome) string {
	counts := fmt.Sprintf("%d of %d runs finished, %d failed, %d resumed", o.Finished, o.Runs, o.Failed, o.Resumed)
	if c.options.Shard.Count > 0 {
		return fmt.Sprintf("%s, shard %v: %s\n", o.Name, c.options.Shard, counts)
	}
	tables := filepath.Join(c.folder, experiment.TableFile)
	if o.Typeset {
		tables += ", " + experiment.MarkdownFile + " and " + experiment.LaTeXFile
	}
	return fmt.Sprintf("%s: %s\n\n%s\n\ntable  %s\npage   %s\n", o.Name, counts, strings.Join(slices.Concat(o.Findings, o.Tables), "\n\n"),
		tables, filepath.Join(c.folder, experiment.PageFile))
}
