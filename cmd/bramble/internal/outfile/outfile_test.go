//go:build unix

package outfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// write writes "new", and then fails with the given error.
func write(path string, failure error) error {
	f, err := new(Set).Add("--out", path)
	if err != nil {
		return err
	}
	return f.Write(func(w io.Writer) error {
		_, err := io.WriteString(w, "new")
		return errors.Join(err, failure)
	})
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
	if left, _ := filepath.Glob(".bramble-*"); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestReplacesWholeOrNotAtAll(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("file", []byte("old"), 0o600))
	if err := write("file", syscall.ENOSPC); !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("got %v", err)
	}
	wantContent(t, "file", "old")
	must(t, write("file", nil))
	wantContent(t, "file", "new")
	if info, _ := os.Stat("file"); info.Mode() != 0o600 {
		t.Errorf("the mode became %v", info.Mode())
	}
}

func TestWritesThroughLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("real/deep", 0o777))
	must(t, os.Symlink("real/deep", "short"))
	must(t, os.Symlink("../target", "real/deep/link")) // which dangles the first time
	for range 2 {
		must(t, write("short/link", nil))
		wantContent(t, "real/target", "new")
		_, err := os.Readlink("short/link")
		must(t, err)
	}
}

func TestWritesIntoAPipe(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, syscall.Mkfifo("pipe", 0o600))
	done := make(chan error)
	go func() { done <- write("pipe", nil) }()
	wantContent(t, "pipe", "new")
	must(t, <-done)
}

func TestRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, errors.Join(
		os.WriteFile("input", nil, 0o600), os.Link("input", "hard"), os.Symlink("input", "soft"), os.Symlink("taken", "alias"),
		os.Symlink("loop", "loop"), os.Mkdir("folder", 0o500), os.WriteFile("locked", nil, 0o400)))
	cases := map[string]string{
		"./input": "an input", "hard": "an input", "soft": "an input", "folder/../taken": "--first names it", "alias": "--first names it",
		"loop": "links", "folder": "a folder", "new/": "a folder", "new/file": "does not exist", "input/file": "not a directory",
	}
	if os.Getuid() != 0 {
		cases["locked"], cases["folder/file"] = "permission denied", "permission denied"
	}
	var files Set
	files.Protect("input")
	_, err := files.Add("--first", "taken")
	must(t, err)
	for path, reason := range cases {
		if _, err := files.Add("--second", path); err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("%s: got %v, want %q", path, err, reason)
		}
	}
	must(t, CheckFolder("--plots", "new/deep"))
	if made, _ := filepath.Glob("[nt.]*"); len(made) > 0 {
		t.Errorf("the checks made %v", made)
	}
}

func TestAbandonRemovesTheDraft(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("file", []byte("old"), 0o600))
	f, err := new(Set).Add("--out", "file")
	must(t, err)
	err = f.Write(func(io.Writer) error {
		Abandon()
		wantContent(t, "file", "old")
		return nil
	})
	if err == nil {
		t.Error("an abandoned write succeeded")
	}
}

func TestScreenEscapesControlsWhereverWritesEnd(t *testing.T) {
	const content, want = "Zoë,\x1b[2J\n渤\u009b\n", "Zoë,\\x1b[2J\n渤\\u009b\n"
	for cut := range len(content) {
		var shown strings.Builder
		s := &screen{w: &shown}
		_, first := io.WriteString(s, content[:cut])
		_, second := io.WriteString(s, content[cut:])
		if must(t, errors.Join(first, second)); shown.String() != want {
			t.Errorf("cut at %d: got %q", cut, shown.String())
		}
	}
}
