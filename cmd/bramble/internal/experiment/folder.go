package experiment

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/outfile"
	"github.com/bramble-sdp/bramble/internal/text"
)

// schema is the version of the folder's format.
const schema = 1

// The contents of a folder. The others are derived from the first two.
const (
	manifestFile = "experiment.json"
	runsFolder   = "runs"
	// TableFile is the name of the CSV, and PageFile that of the page.
	TableFile     = "results.csv"
	PageFile      = "report.html"
	figuresFolder = "figures"
	// MarkdownFile and LaTeXFile are written only by some experiments.
	MarkdownFile = "results.md"
	LaTeXFile    = "results.tex"
)

// manifest says which batch a folder holds.
type manifest struct {
	Schema  int    `json:"schema"`
	Plan    Plan   `json:"plan"`
	Command string `json:"command"`
	Runs    int    `json:"runs"`
	// Digest covers the plan and its cases. Every record repeats it, so that
	// none can be taken for a run of another batch.
	Digest string `json:"digest"`
}

// record is a finished run. It has Measures or an Error.
type record struct {
	Schema   int    `json:"schema"`
	Digest   string `json:"digest"`
	Version  string `json:"version"`
	Run      int    `json:"run"` // from 1
	Case     cells  `json:"case"`
	Measures cells  `json:"measures,omitempty"`
	Error    string `json:"error,omitempty"`
}

// folder is a batch on disk.
type folder struct {
	dir string
	manifest
}

// openFolder's error is fs.ErrNotExist if dir has no manifest.
func openFolder(dir string) (*folder, error) {
	path := filepath.Join(dir, manifestFile)
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%s is not the folder of an experiment: %w", dir, err)
	}
	f := &folder{dir: dir}
	err = json.Unmarshal(content, &f.manifest)
	const mostRuns = 100_000_000
	switch {
	case f.Schema > schema:
		return nil, fmt.Errorf("%s has format version %d, and this Bramble reads up to %d; use a newer one", path, f.Schema, schema)
	case err != nil:
		return nil, fmt.Errorf("%s is damaged: %w", path, err)
	case f.Schema < 1 || f.Runs < 1 || f.Runs > mostRuns:
		return nil, fmt.Errorf("%s does not describe an experiment", path)
	}
	return f, nil
}

// joinFolder opens dir if it holds that batch, and creates it if it holds none.
func joinFolder(dir string, want manifest) (*folder, error) {
	f, err := openFolder(dir)
	if errors.Is(err, fs.ErrNotExist) {
		f, err = createFolder(dir, want)
	}
	if err != nil {
		return nil, err
	}
	if err := f.holds(&want); err != nil {
		return nil, fmt.Errorf("%w; choose another folder, or repeat its command: %s", err, f.Command)
	}
	return f, os.MkdirAll(filepath.Join(dir, runsFolder), 0o777)
}

// createFolder returns the folder as it then is on disk, since another process
// may be creating it too.
func createFolder(dir string, m manifest) (*folder, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	var taken string
	names := []string{runsFolder, TableFile, PageFile, figuresFolder}
	if e, err := find(m.Plan.Name); err == nil && e.typesets() {
		names = append(names, MarkdownFile, LaTeXFile)
	}
	for _, name := range names {
		if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
			taken = name
		}
	}
	// A shard writes the manifest first, so this look comes after the others.
	if f, err := openFolder(dir); !errors.Is(err, fs.ErrNotExist) {
		return f, err
	}
	if taken != "" {
		return nil, fmt.Errorf("%s holds no experiment, and its %s would be overwritten; choose another folder", dir, taken)
	}
	if err := writeJSON(filepath.Join(dir, manifestFile), m); err != nil {
		return nil, err
	}
	return openFolder(dir)
}

func (f *folder) holds(want *manifest) error {
	if difference := f.Plan.difference(&want.Plan); difference != "" {
		return fmt.Errorf("%s holds a batch with %s", f.dir, difference)
	}
	if f.Digest != want.Digest {
		return fmt.Errorf("%s holds a batch from a version of Bramble with other cases", f.dir)
	}
	return nil
}

func (f *folder) runFile(run int, extension string) string {
	return filepath.Join(f.dir, runsFolder, fmt.Sprintf("%06d.%s", run, extension))
}

// errDamaged marks a record that has to be made again.
var errDamaged = errors.New("is damaged, or belongs to another batch")

// read returns nil for a run that has not finished.
func (f *folder) read(run int) (*record, error) {
	path := f.runFile(run, "json")
	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	var r record
	if json.Unmarshal(content, &r) != nil || r.Schema != f.Schema || r.Digest != f.Digest || r.Run != run {
		return nil, fmt.Errorf("%s %w", path, errDamaged)
	}
	return &r, nil
}

// listing says which runs had files when it was made. One look at the folder costs far
// less than one for each run of a large batch, above all on a shared file system.
type listing struct {
	folder            *folder
	finished, started map[int]bool
}

func (f *folder) list() (listing, error) {
	l := listing{f, map[int]bool{}, map[int]bool{}}
	entries, err := os.ReadDir(filepath.Join(f.dir, runsFolder))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return l, err
	}
	for _, entry := range entries {
		number, extension, _ := strings.Cut(entry.Name(), ".")
		if run, ok := text.Count(number); ok && extension == "json" {
			l.finished[run] = true
		} else if ok && extension == "started" {
			l.started[run] = true
		}
	}
	return l, nil
}

func (l listing) read(run int) (*record, error) {
	if !l.finished[run] {
		return nil, nil
	}
	return l.folder.read(run)
}

func (f *folder) write(r *record) error { return writeJSON(f.runFile(r.Run, "json"), r) }

func writeJSON[T manifest | *record](path string, value T) error {
	return writeFile(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(value)
	})
}

// writeFile puts a whole file in place, or none.
func writeFile(path string, write func(io.Writer) error) error {
	file, err := new(outfile.Set).Add("--out", path)
	if err != nil {
		return err
	}
	return file.Write(write)
}
