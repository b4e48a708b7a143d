// Package packed reads the binary containers of tables and arrays: workbooks,
// and the files of NumPy and SciPy.
package packed

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
	"github.com/bramble-sdp/bramble/internal/text"
)

// maxMembers bounds the files in an archive.
const maxMembers = 10_000

// archive is a zip file, of which only the members that are needed are unpacked.
type archive struct {
	d        *codec.Draft
	members  map[string]*zip.File
	names    []string
	unpacked uint64
}

// isZipWith reports whether data is an archive that mentions a name.
func isZipWith(data []byte, name string) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) && bytes.Contains(data, []byte(name))
}

func openArchive(d *codec.Draft) (*archive, error) {
	// The directory is read whole, so its entries are counted first.
	if bytes.Count(d.Binary, []byte("PK\x01\x02")) > maxMembers {
		return nil, d.TooLarge(0, "the archive has more than the limit of %d members", maxMembers)
	}
	a := &archive{d: d, members: map[string]*zip.File{}}
	r, err := zip.NewReader(bytes.NewReader(d.Binary), int64(len(d.Binary)))
	if err != nil {
		return nil, a.damaged(err)
	}
	for _, member := range r.File {
		a.members[member.Name], a.names = member, append(a.names, member.Name)
	}
	return a, nil
}

func (a *archive) damaged(cause error) error {
	return a.d.Errorf(0, "the zip archive is damaged or cut short (%w); fetch or save the file again", cause)
}

// read unpacks a member, whose memory the draft then holds.
func (a *archive) read(name string) ([]byte, error) {
	const bestRatio, step = 1032, 4 << 20 // of deflate; between looks at the context
	member := a.members[name]
	if member == nil {
		return nil, a.damaged(fmt.Errorf("it lacks %s", text.Quote(name)))
	}
	size := member.UncompressedSize64
	if size > text.MaxSize-a.unpacked {
		return nil, a.d.TooLarge(0, "the archive unpacks to more than the limit of %s", text.Size(text.MaxSize))
	}
	if size > bestRatio*uint64(len(a.d.Binary)) {
		return nil, a.damaged(zip.ErrFormat)
	}
	a.unpacked += size
	if err := a.d.Hold(int(size)); err != nil {
		return nil, err
	}
	r, err := member.Open()
	if err != nil {
		return nil, a.damaged(err)
	}
	data := make([]byte, size)
	for at := 0; at < len(data) && err == nil; at += step {
		_, err = io.ReadFull(r, data[at:min(at+step, len(data))])
		err = cmp.Or(err, a.d.Ctx.Err())
	}
	if err == nil {
		_, err = io.Copy(io.Discard, r) // which checks the sum
	}
	if err = errors.Join(err, r.Close()); err != nil {
		return nil, a.damaged(err)
	}
	return data, nil
}

// pick returns the place of the name that --sheet asks for, or of its number
// from 1. What is "sheet" or "array".
func pick(d *codec.Draft, names []string, what string) (int, error) {
	if i := delimited.IndexFold(names, d.Opts.Sheet); i >= 0 {
		return i, nil
	}
	if k, ok := text.Count(d.Opts.Sheet); ok && 1 <= k && k <= len(names) {
		return k - 1, nil
	}
	return 0, d.Errorf(0, "--sheet asks for %s, but the file has no such %s, only %s", text.Quote(d.Opts.Sheet), what, listed(names))
}

func listed(names []string) string {
	const most = 10
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, text.Quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}
