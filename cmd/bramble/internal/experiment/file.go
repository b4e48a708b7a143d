package experiment

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/bramble-sdp/bramble/internal/text"
)

// File is an input, known by its content as well as its name.
type File struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
	// Graphs is 0 unless the file holds several. Each is then an input, called
	// NAME#1, NAME#2 and so on.
	Graphs int `json:"graphs,omitzero"`
	// DIMACS says that it is in that format. Only "published" asks.
	DIMACS bool `json:"dimacs,omitzero"`
}

func (f File) inputs() []string {
	if f.Graphs == 0 {
		return []string{f.Name}
	}
	names := make([]string, f.Graphs)
	for k := range names {
		names[k] = f.Name + "#" + strconv.Itoa(k+1)
	}
	return names
}

// locate returns the file of an input, and the number of its graph or 0.
func (p *Plan) locate(input string) (name string, number int) {
	for _, f := range p.Files {
		if suffix, found := strings.CutPrefix(input, f.Name+"#"); found && f.Graphs > 0 {
			if number, ok := text.Count(suffix); ok && !slices.ContainsFunc(p.Files, func(g File) bool { return g.Name == input }) {
				return f.Name, number
			}
		}
	}
	return input, 0
}

// Identify reads the file at path. It must be a regular one, since a batch
// reads it again for each run.
func Identify(path string) (File, error) {
	if info, err := os.Stat(path); path == "-" || err == nil && !info.Mode().IsRegular() {
		return File{}, fmt.Errorf("cannot use %s: an experiment needs regular files, which it reads again for each run", path)
	}
	if !utf8.ValidString(path) {
		return File{}, fmt.Errorf("cannot use %q: the folder records names as UTF-8, so rename the file", path)
	}
	file, err := os.Open(path)
	if cause := (*fs.PathError)(nil); errors.As(err, &cause) {
		return File{}, fmt.Errorf("cannot read %s: %w", path, cause.Err)
	}
	defer file.Close() //nolint:errcheck // it was only read
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return File{Name: path, SHA256: hex.EncodeToString(hash.Sum(nil))}, err
}
