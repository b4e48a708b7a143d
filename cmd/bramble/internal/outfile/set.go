// Package outfile writes the files of one command safely. Each is checked
// before the work starts, is never an input or another output, and replaces
// the old file whole or not at all.
package outfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Standard is the name of standard input or output.
const Standard = "-"

// Set is the files of one command. The zero value is empty and ready to use.
type Set struct {
	inputs  []fs.FileInfo
	outputs []*File
}

// Protect keeps outputs off an input, under whatever name. Call it before Add.
func (s *Set) Protect(path string) {
	info, err := os.Stat(path)
	if path == Standard {
		info, err = os.Stdin.Stat()
	}
	if err == nil && info.Mode().IsRegular() {
		s.inputs = append(s.inputs, info)
	}
}

// Add checks that path can be written, and leaves it as it is. The flag names
// it in messages. For an empty path the File is nil, and writes nothing.
func (s *Set) Add(flag, path string) (*File, error) {
	if path == "" {
		return nil, nil
	}
	f := &File{flag: flag, name: path}
	if err := f.locate(); err != nil {
		return nil, f.explain(err)
	}
	for _, input := range s.inputs {
		if os.SameFile(input, f.old) {
			return nil, f.explain(errors.New("that is an input, and is never overwritten: choose another name"))
		}
	}
	for _, other := range s.outputs {
		if f.collides(other) {
			return nil, f.explain(fmt.Errorf("%s names it too: give each output its own file", other.flag))
		}
	}
	if err := f.probe(); err != nil {
		return nil, f.explain(err)
	}
	s.outputs = append(s.outputs, f)
	return f, nil
}

// UsesStdout reports whether one of the outputs is standard output.
func (s *Set) UsesStdout() bool {
	for _, f := range s.outputs {
		if f.stream == os.Stdout {
			return true
		}
	}
	return false
}

// CheckFolder checks that files can be made in a folder, or that it can be
// made itself. It makes nothing that lasts.
func CheckFolder(flag, path string) error {
	f := &File{flag: flag, name: path}
	nearest := path
	info, err := os.Stat(nearest)
	for errors.Is(err, fs.ErrNotExist) && nearest != filepath.Dir(nearest) {
		nearest = filepath.Dir(nearest)
		info, err = os.Stat(nearest)
	}
	switch {
	case err != nil:
		return f.explain(err)
	case !info.IsDir():
		return f.explain(errors.New("that is a file: name a folder"))
	}
	f.target = filepath.Join(nearest, "figure")
	return f.explain(f.probe())
}

// locate finds out what the name stands for.
func (f *File) locate() (err error) {
	if f.name == Standard || f.name == "/dev/stdout" {
		f.stream = os.Stdout
		f.old, _ = os.Stdout.Stat() // a closed stream fails when it is written
		return nil
	}
	if f.old, err = os.Stat(f.name); errors.Is(err, fs.ErrNotExist) {
		f.target, err = resolve(f.name)
		return err
	}
	switch {
	case err != nil:
		return err
	case f.old.IsDir():
		return errors.New("that is a folder: name a file")
	case f.old.Mode()&fs.ModeDevice != 0:
		return nil
	}
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := stream.Stat(); err == nil && os.SameFile(info, f.old) {
			f.stream = stream
			return nil
		}
	}
	// Whoever holds a descriptor would not see a file put in its place.
	if f.old.Mode().IsRegular() && !strings.HasPrefix(f.name, "/dev/fd/") && !strings.HasPrefix(f.name, "/proc/") {
		f.target, err = resolve(f.name)
	}
	return err
}

// resolve follows symbolic links to the file that a write would reach, which
// need not exist. The system has already ruled out a loop.
func resolve(path string) (string, error) {
	folder, name := filepath.Split(path)
	if name == "" {
		return "", errors.New("that is a folder: name a file")
	}
	folder, err := filepath.EvalSymlinks(folder + ".")
	if errors.Is(err, fs.ErrNotExist) {
		return "", errors.New("its folder does not exist")
	} else if err != nil {
		return "", err
	}
	path = filepath.Join(folder, name)
	link, err := os.Readlink(path)
	switch {
	case err != nil:
		return filepath.Abs(path)
	case filepath.IsAbs(link):
		return resolve(link)
	}
	return resolve(folder + string(filepath.Separator) + link)
}

func (f *File) collides(other *File) bool {
	if f.stream != nil || other.stream != nil {
		return f.stream == other.stream
	}
	if f.old != nil && other.old != nil {
		return f.old.Mode().IsRegular() && os.SameFile(f.old, other.old)
	}
	return f.target == other.target
}

// probe tries what a write will do. A pipe or a device is left alone, since
// opening one may block or have an effect.
func (f *File) probe() error {
	if f.target == "" {
		return nil
	}
	if f.old != nil {
		old, err := os.OpenFile(f.target, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		if err := old.Close(); err != nil {
			return err
		}
	}
	draft, err := newDraft(f.target)
	if err != nil {
		return err
	}
	return errors.Join(draft.Close(), discard(draft))
}
