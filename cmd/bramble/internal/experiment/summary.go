package experiment

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/internal/text"
	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots"
)

// summarise derives the table, the figures and the page from the stored runs.
func (f *folder) summarise(format plots.Format, warnings []string) (*Outcome, error) {
	e, err := find(f.Plan.Name)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.dir, err)
	}
	outcome := &Outcome{Name: f.Plan.Name, Runs: f.Runs, Warnings: warnings}
	stored, err := f.list()
	if err != nil {
		return nil, err
	}
	var records []record
	var missing []int
	for run := 1; run <= f.Runs; run++ {
		r, err := stored.read(run)
		switch {
		case errors.Is(err, errDamaged):
			outcome.Warnings = append(outcome.Warnings, fmt.Sprintf("The file %v, and was left out.", err))
		case err != nil:
			return nil, err
		case r != nil:
			records = append(records, *r)
			outcome.count(r)
			continue
		}
		missing = append(missing, run)
	}
	err = writeFile(filepath.Join(f.dir, TableFile), func(w io.Writer) error { return writeTable(w, e.columns(), records) })
	if err != nil {
		return nil, err
	}
	page, err := e.page(&f.Plan, records)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.dir, err)
	}
	outcome.Findings, outcome.Warnings = page.Answer, slices.Concat(outcome.Warnings, outcome.shortfalls(), f.nameMissing(missing), page.Warnings)
	page.Warnings = outcome.Warnings
	if outcome.Typeset = e.typesets(); outcome.Typeset {
		outcome.Tables = plainText(page)
		if err := errors.Join(f.writeText(MarkdownFile, markdown(page)), f.writeText(LaTeXFile, latex(page))); err != nil {
			return nil, err
		}
	}
	f.describe(page, records)
	return outcome, f.writePage(page, format)
}

// writeTable gives a failed run its case, the status "failed" and its error.
func writeTable(w io.Writer, columns []string, records []record) error {
	table := [][]string{slices.Concat([]string{"run"}, columns, []string{"error"})}
	for _, r := range records {
		line := []string{strconv.Itoa(r.Run)}
		for _, column := range columns {
			cell := r.Case[column] + r.Measures[column] // only one has it
			if column == "status" && r.Error != "" {
				cell = "failed"
			}
			line = append(line, text.CSVSafe(cell))
		}
		table = append(table, append(line, text.CSVSafe(r.Error)))
	}
	return csv.NewWriter(w).WriteAll(table)
}

func (o *Outcome) shortfalls() []string {
	var warnings []string
	add := func(count int, what string) {
		if count > 0 {
			warnings = append(warnings, fmt.Sprintf("%s of %s %s.", typeset.Punctuate(strconv.Itoa(count)), typeset.Count(o.Runs, "run", "runs"), what))
		}
	}
	add(o.Runs-o.Finished, "did not finish yet; repeat the command to resume, or merge the missing shards")
	add(o.Failed, "failed, and count in no figure; the column error of "+TableFile+" says why")
	add(o.Short, "stopped short of the tolerance; the column status of "+TableFile+" says which")
	return warnings
}

// nameMissing says which runs to look for, and how to make them.
func (f *folder) nameMissing(runs []int) []string {
	const mostNamed = 8
	if len(runs) == 0 {
		return nil
	}
	list := strings.ReplaceAll(strings.Trim(fmt.Sprint(runs[:min(len(runs), mostNamed)]), "[]"), " ", ", ")
	if len(runs) > mostNamed {
		list += " and more"
	}
	return []string{fmt.Sprintf("Missing runs: %s. Shard I/N makes runs I, I+N and so on. The command for all of them is: %s", list, f.Command)}
}

// describe adds what the pages of all experiments share.
func (f *folder) describe(page *report.Page, records []record) {
	const mostFailures = 20
	page.Subject = typeset.Count(len(records), "run", "runs") + " on generated inputs"
	if len(f.Plan.Files) > 0 {
		page.Subject = typeset.Count(len(records), "run", "runs") + " on " + typeset.Count(len(f.Plan.Files), "file", "files")
	}
	failures := report.Section{Heading: "Failed runs"}
	var versions []string
	for _, r := range records {
		if r.Error != "" && len(failures.Facts) < mostFailures {
			failures.Facts = append(failures.Facts, report.Fact{Name: fmt.Sprintf("Run %d", r.Run), Value: r.Error})
		}
		if !slices.Contains(versions, r.Version) {
			versions = append(versions, r.Version)
		}
	}
	files := report.Section{Heading: "Files"}
	for _, file := range f.Plan.Files {
		files.Facts = append(files.Facts, report.Fact{Name: file.Name, Value: "SHA-256 " + file.SHA256})
	}
	if table := f.Plan.Reference; table.Name != "" {
		files.Facts = append(files.Facts, report.Fact{Name: table.Name, Value: "The table of values, SHA-256 " + table.SHA256})
	}
	for _, section := range []report.Section{failures, files} {
		if section.Facts != nil {
			page.Sections = append(page.Sections, section)
		}
	}
	page.Sections = append(page.Sections, report.Repeat(f.Command, strings.Join(versions, ", "), f.Plan.Seed))
}

func (f *folder) writeText(name, content string) error {
	return writeFile(filepath.Join(f.dir, name), func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	})
}

func (f *folder) writePage(page *report.Page, format plots.Format) error {
	if err := os.MkdirAll(filepath.Join(f.dir, figuresFolder), 0o777); err != nil {
		return err
	}
	for _, figure := range page.Figures {
		path := filepath.Join(f.dir, figuresFolder, figure.Name+"."+format.String())
		if err := writeFile(path, func(w io.Writer) error { return figure.Write(w, format) }); err != nil {
			return err
		}
	}
	return writeFile(filepath.Join(f.dir, PageFile), page.Write)
}
