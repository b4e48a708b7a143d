package main

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/experiment"
	"github.com/bramble-sdp/bramble/internal/publicdata"
)

// publishedCells runs the experiment, and gives the cell of an input in a column.
func publishedCells(t *testing.T, dir string, args ...string) func(input, column string) string {
	succeed(t, process(t, append([]string{"experiment", "published", "--out", dir}, args...)...))
	rows := tableOf(t, dir)
	return func(input, column string) string {
		row := slices.IndexFunc(rows, func(row []string) bool { return row[1] == input })
		return rows[row][slices.Index(rows[0], column)]
	}
}

func TestPublishedKnowsGsetByContent(t *testing.T) {
	misnamed := filepath.Join(t.TempDir(), "G1")
	must(t, os.WriteFile(misnamed, contentOf(t, publicdata.Path(t, "gset/G14")), 0o666))
	for source, args := range map[string][]string{
		"catalogue": nil,
		"table":     {"--reference", publicdata.Path(t, "gset-catalogue.tsv")},
		"published": {"--reference", publicdata.Path(t, "reference.tsv")},
	} {
		cell := publishedCells(t, t.TempDir(), append(args, misnamed)...)
		if got := []string{cell(misnamed, "recognised"), cell(misnamed, "published"), cell(misnamed, "published_source")}; !slices.Equal(got, []string{"G14", "3064", source}) {
			t.Errorf("with %v: %q", args, got)
		}
	}
}

func TestPublishedAgreesWithGset(t *testing.T) {
	publicdata.SkipUnlessSlow(t)
	relaxations, dir := publicdata.References(t, "maxcut_sdp", "gset/"), t.TempDir()
	var files []string
	for _, ref := range relaxations {
		files = append(files, ref.Path)
	}
	cell := publishedCells(t, dir, files...)
	for _, ref := range relaxations {
		bound, err := strconv.ParseFloat(cell(ref.Path, "bound"), 64)
		must(t, err)
		near(t, ref.Name, bramble.Number(bound), ref.Value)
	}
	lines := strings.Split(string(contentOf(t, filepath.Join(dir, experiment.MarkdownFile))), "\n")
	for _, ref := range publicdata.References(t, "best_known_cut", "gset/") {
		shown := slices.ContainsFunc(lines, func(line string) bool {
			cells := strings.Fields(strings.ReplaceAll(line, "|", ""))
			return len(cells) == 11 && cells[0] == filepath.Base(ref.Name) && cells[8] == ref.Text
		})
		if got := cell(ref.Path, "published"); got != ref.Text || !shown {
			t.Errorf("%s has the published cut %q, want %s; in the Markdown: %v", ref.Name, got, ref.Text, shown)
		}
	}
}
