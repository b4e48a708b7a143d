package experiment

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"unicode/utf8"
)

// File is an input, known by its content as well as its name.
type File struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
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
