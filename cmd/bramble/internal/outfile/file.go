package outfile

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"

	"golang.org/x/term"
)

// File is an output that has been checked and not yet written.
type File struct {
	flag, name string
	old        fs.FileInfo // what is there now, or nil

	// At most one of these is set. With neither, name is opened as it is.
	stream *os.File // standard output or error
	target string   // a regular file to replace, past all links
}

// Stdout returns standard output as a File.
func Stdout() *File { return &File{name: Standard, stream: os.Stdout} }

// Write stores what fill writes. If anything fails, a regular file keeps its
// old content. The writer is buffered and remembers its first error, so fill
// need not check each write. A name that ends in .gz gets gzip. A nil File does
// not call fill.
func (f *File) Write(fill func(io.Writer) error) error {
	if f == nil {
		return nil
	}
	if strings.EqualFold(filepath.Ext(f.name), ".gz") {
		fill = gzipped(fill)
	}
	switch {
	case f.stream != nil:
		return f.explain(buffered(f.stream, fill))
	case f.target != "":
		return f.explain(f.replace(fill))
	}
	device, err := os.OpenFile(f.name, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return f.explain(err)
	}
	return f.explain(errors.Join(buffered(device, fill), device.Close()))
}

func gzipped(fill func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error {
		packed := gzip.NewWriter(w)
		if err := fill(packed); err != nil {
			return err
		}
		return packed.Close()
	}
}

func buffered(file *os.File, fill func(io.Writer) error) error {
	var w io.Writer = file
	if term.IsTerminal(int(file.Fd())) {
		w = &screen{w: file}
	}
	b := bufio.NewWriterSize(w, 16<<10)
	if err := fill(b); err != nil {
		return err
	}
	return b.Flush()
}

func (f *File) replace(fill func(io.Writer) error) error {
	draft, err := newDraft(f.target)
	if err != nil {
		return err
	}
	if f.old != nil {
		_ = draft.Chmod(f.old.Mode().Perm()) // some file systems have no modes
	}
	err = buffered(draft, fill)
	if err == nil && f.old != nil {
		err = draft.Sync() // the old content must outlast a crash until the new is on disk
	}
	if err = errors.Join(err, draft.Close()); err == nil {
		err = os.Rename(draft.Name(), f.target)
	}
	if err != nil {
		return errors.Join(err, discard(draft))
	}
	drafts.Delete(draft)
	return nil
}

// drafts holds the temporary files that exist now.
var drafts sync.Map

// newDraft makes an empty file beside target. Unlike os.CreateTemp, it leaves
// the mode to the user's umask.
func newDraft(target string) (*os.File, error) {
	name := filepath.Join(filepath.Dir(target), fmt.Sprintf(".bramble-%016x.tmp", rand.Uint64()))
	draft, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		drafts.Store(draft, nil)
	}
	return draft, err
}

func discard(draft *os.File) error {
	defer drafts.Delete(draft)
	return os.Remove(draft.Name())
}

// Abandon removes what is half written, for a process that is about to exit.
func Abandon() {
	for draft := range drafts.Range {
		_ = discard(draft.(*os.File)) // there is nobody left to tell
	}
}

// explain names the output in place of its draft, which the user never sees.
func (f *File) explain(err error) error {
	var path *fs.PathError
	var link *os.LinkError
	switch {
	case err == nil:
		return nil
	case errors.Is(err, syscall.EPIPE):
		err = errors.New("the pipe was closed by its reader")
	case errors.As(err, &path):
		err = path.Err
	case errors.As(err, &link):
		err = link.Err
	}
	if f.name == Standard {
		return fmt.Errorf("cannot write to standard output: %w", err)
	}
	return fmt.Errorf("cannot write %s (%s): %w", f.name, f.flag, err)
}
