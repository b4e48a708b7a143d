package packed

import (
	"math"
	"path"
	"strings"
	"unsafe"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/xmlwalk"
	"github.com/bramble-sdp/bramble/internal/text"
)

const xlsxName codec.Name = "xlsx"

// XLSX is a workbook of Excel. One sheet of it becomes tab-separated text, with
// a line for each row, and is read as that would be.
//
// It is read on archive/zip and encoding/xml alone. Excelize would add its
// set-up to the start of every command, ends a damaged sheet without an error,
// and cannot be held to a limit on memory.
var XLSX = codec.Format{
	Name: xlsxName, Extensions: []string{"xlsx", "xlsm"}, Holds: codec.Graphs | codec.Matrices,
	Takes:  codec.BySheet,
	Binary: func(data []byte) bool { return isZipWith(data, "xl/workbook.xml") },
	AsText: sheetAsText,
	Read: func(s *codec.Source) (*codec.Draft, error) {
		return nil, s.Errorf(0, "this is not an Excel workbook; try without --format")
	},
}

// workbook collects the sheets and where their parts are.
type workbook struct {
	*archive
	sheets  []sheetEntry
	targets map[string]string // the member for each id of a relationship
	strings sharedStrings
	dates   dateStyles
}

type sheetEntry struct {
	name, id string
	hidden   bool
}

func sheetAsText(s *codec.Source) error {
	a, err := openArchive(s.NewDraft(xlsxName, ""))
	if err != nil {
		return err
	}
	w := &workbook{archive: a, targets: map[string]string{}, strings: sharedStrings{d: a.d}, dates: dateStyles{d: a.d, custom: map[string]bool{}}}
	for _, part := range []string{"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} {
		if err := w.walk(part, w); err != nil {
			return err
		}
	}
	if part := w.strings.part; part != "" {
		if err := w.walk(part, &w.strings); err != nil {
			return err
		}
	}
	if part := w.dates.part; part != "" {
		if err := w.walk(part, &w.dates); err != nil {
			return err
		}
	}
	chosen, err := w.choose()
	if err != nil {
		return err
	}
	if s.Text, err = chosen.asText(); err != nil {
		return err
	}
	s.Binary, s.Origin = nil, "sheet "+text.Quote(chosen.name)+" of a workbook"
	if chosen.last > chosen.first || chosen.commas {
		s.Opts.Delimiter = codec.DelimiterTab
	}
	return nil
}

func (w *workbook) walk(part string, v xmlwalk.Visitor) error {
	data, err := w.read(part)
	if err != nil {
		return err
	}
	// Nothing else refers to data, so it cannot change under the string.
	err = xmlwalk.Walk(w.d, unsafe.String(unsafe.SliceData(data), len(data)), v)
	w.d.Held -= int64(len(data))
	return err
}

func (w *workbook) Start(e *xmlwalk.Element) (wantsText bool, err error) {
	switch e.Path() {
	case "workbook/workbookPr":
		w.dates.from1904 = literal.IsAmong(e.Get("date1904"), "1 true")
	case "sheets/sheet":
		w.sheets = append(w.sheets, sheetEntry{e.Get("name"), e.Get("id"), literal.IsAmong(e.Get("state"), "hidden veryHidden")})
	case "Relationships/Relationship":
		part, absolute := strings.CutPrefix(e.Get("Target"), "/")
		if !absolute {
			part = path.Join("xl", part)
		}
		if w.targets[e.Get("Id")] = part; strings.HasSuffix(e.Get("Type"), "/sharedStrings") {
			w.strings.part = part
		} else if strings.HasSuffix(e.Get("Type"), "/styles") {
			w.dates.part = part
		}
	}
	if max(len(w.sheets), len(w.targets)) > maxMembers {
		return false, w.d.TooLarge(0, "the workbook has more than the limit of %d parts", maxMembers)
	}
	return false, nil
}

func (w *workbook) End(*xmlwalk.Element, string) error { return nil }

func (w *workbook) load(entry sheetEntry) (*worksheet, error) {
	sheet := &worksheet{d: w.d, name: entry.name, shared: w.strings.items, dates: &w.dates, first: math.MaxInt}
	return sheet, w.walk(w.targets[entry.id], sheet)
}

// choose loads the sheet that was asked for, or the only one that shows data.
func (w *workbook) choose() (chosen *worksheet, err error) {
	var names []string
	for _, entry := range w.sheets {
		names = append(names, entry.name)
	}
	if w.d.Opts.Sheet != "" {
		i, err := pick(w.d, names, "sheet")
		if err != nil {
			return nil, err
		}
		return w.load(w.sheets[i])
	}
	for _, entry := range w.sheets {
		if entry.hidden {
			continue
		}
		switch sheet, err := w.load(entry); {
		case err != nil:
			return nil, err
		case len(sheet.cells) > 0 && chosen != nil:
			return nil, w.d.Errorf(0, "the workbook has the sheets %s; pick one with --sheet", listed(names))
		case len(sheet.cells) > 0:
			chosen = sheet
		}
	}
	if chosen == nil {
		return nil, w.d.Errorf(0, "every sheet of the workbook is empty or hidden")
	}
	return chosen, nil
}

// sharedStrings is the table of the texts that cells refer to.
type sharedStrings struct {
	d     *codec.Draft
	part  string
	items []string
	runs  strings.Builder // of the item that is open
}

// isTextRun tells a piece of a cell's text from its phonetic reading.
func isTextRun(e *xmlwalk.Element) bool { return e.Name.Local == "t" && e.Parent != "rPh" }

func (t *sharedStrings) Start(e *xmlwalk.Element) (wantsText bool, err error) {
	return isTextRun(e), nil
}

func (t *sharedStrings) End(e *xmlwalk.Element, content string) error {
	t.runs.WriteString(content)
	t.d.Held += 2 * int64(len(content))
	if e.Name.Local == "si" {
		t.items = append(t.items, t.runs.String())
		t.runs.Reset()
		t.d.Held += bytesPerCell
	}
	return nil
}
