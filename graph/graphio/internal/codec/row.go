package codec

import (
	"strings"

	"github.com/bramble-sdp/bramble/internal/text"
)

// NoteTitles tells which rows were passed over.
func (d *Draft) NoteTitles(titles []Row) {
	switch n := len(titles); {
	case n == 1:
		d.Notef("line %d, %s, was passed over as a title", titles[0].Line, titles[0].Quoted())
	case n > 1:
		d.Notef("lines %d to %d, from %s on, were passed over as a title", titles[0].Line, titles[n-1].Line, titles[0].Quoted())
	}
}

// Row is the cells of one record, without their quotes and padding.
type Row struct {
	Cells []string
	Line  int
}

// Filled returns the cells up to the last that is not empty.
func (r Row) Filled() []string {
	n := len(r.Cells)
	for n > 0 && r.Cells[n-1] == "" {
		n--
	}
	return r.Cells[:n]
}

// Cell returns the cell in a column, which is empty beyond the row's end.
func (r Row) Cell(column int) string {
	if column < len(r.Cells) {
		return r.Cells[column]
	}
	return ""
}

// Quoted returns the row as a message shows it.
func (r Row) Quoted() string { return text.Quote(strings.Join(r.Filled(), " ")) }
