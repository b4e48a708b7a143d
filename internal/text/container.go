package text

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
)

var errBinary = errors.New("this is binary data, not text; save or export it as a text file")

const (
	saveAsCSV = "save the sheet as CSV and read that"
	extract   = "extract the file that you want and read that"
	export    = "export the data as CSV or another text format"
)

// signature marks a kind of file that people mistake for text.
type signature struct {
	offset       int
	magic, holds string // holds, if set, must occur somewhere too
	kind, remedy string
}

var signatures = [...]signature{
	{0, "PK\x03\x04", "xl/workbook", "an Excel workbook", saveAsCSV},
	{0, "PK\x03\x04", "opendocument.spreadsheet", "an OpenDocument workbook", saveAsCSV},
	{0, "PK\x03\x04", "Index/Document.iwa", "a Numbers workbook", saveAsCSV},
	{0, "PK\x03\x04", "word/document", "a Word document", export},
	{0, "PK\x03\x04", ".npy", "a NumPy archive", export},
	{0, "PK\x03\x04", "", "a zip archive", extract},
	{0, "PK\x05\x06", "", "an empty zip archive", export},
	{0, "\xd0\xcf\x11\xe0", "", "an Excel workbook or another Office document", saveAsCSV},
	{257, "ustar\x00", "", "a tar archive", extract},
	{257, "ustar  \x00", "", "a tar archive", extract},
	{0, "7z\xbc\xaf\x27\x1c", "", "a 7-Zip archive", extract},
	{0, "Rar!\x1a\x07", "", "a RAR archive", extract},
	{0, "\xfd7zXZ\x00", "", "compressed with xz", "unpack it with xz -d"},
	{0, "\x28\xb5\x2f\xfd", "", "compressed with Zstandard", "unpack it with zstd -d"},
	{0, "\x1f\x9d", "", "compressed with compress", "unpack it with gzip -d"},
	{0, "%PDF-", "", "a PDF document", export},
	{0, "{\\rtf", "", "a rich text document", "save it as plain text"},
	{0, "MATLAB ", "MAT-file", "a MATLAB file", export},
	{0, "\x89HDF", "", "an HDF5 file", export},
	{0, "\x93NUMPY", "", "a NumPy array", export},
	{0, "\x80\x02", "", "a Python pickle", export},
	{0, "\x80\x03", "", "a Python pickle", export},
	{0, "\x80\x04", "", "a Python pickle", export},
	{0, "\x80\x05", "", "a Python pickle", export},
	{0, "X\n\x00\x00\x00", "", "an RDS file of R", export},
	{0, "RDX", "\nX\n\x00", "an RData file", export},
	{0, "<stata_dta>", "", "a Stata file", export},
	{0, "ARROW1\x00", "", "a Feather or Arrow file", export},
	{0, "\xe2\x9b\xbe gt", "", "a binary file of graph-tool", export},
	{0, ">>planar_code", "", "plantri's planar code", "have it write graph6"},
	{0, "PAR1\x15", "", "a Parquet file", export},
	{0, "SQLite format 3\x00", "", "an SQLite database", export},
	{0, "version https://git-lfs", "", "a Git LFS pointer, not the data", "fetch the data with git lfs pull"},
}

func refuseContainer(data []byte) error {
	for _, s := range signatures {
		if hasAt(data, s.offset, s.magic) && bytes.Contains(data, []byte(s.holds)) {
			return fmt.Errorf("this is %s; %s", s.kind, s.remedy)
		}
	}
	return nil
}

func hasAt(data []byte, offset int, magic string) bool {
	return len(data) >= offset+len(magic) && string(data[offset:offset+len(magic)]) == magic
}

// refuseBinary rejects a decoded file that is still no text of ours.
func (f *File) refuseBinary() error {
	if i := strings.IndexByte(f.Text, 0); i >= 0 {
		return &Error{Name: f.Name, Line: f.LineAt(i), Err: errBinary}
	}
	head := strings.ToLower(strings.TrimSpace(f.Text[:min(len(f.Text), 256)]))
	if strings.HasPrefix(head, "<!doctype html") || strings.HasPrefix(head, "<html") {
		return errors.New("this is a web page; download the raw file, or save the table as CSV")
	}
	return nil
}
