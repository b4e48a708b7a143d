package graphio

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/observed"
)

// zipOf packs members, which are given as names and contents in turn.
func zipOf(members ...string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for member := range slices.Chunk(members, 2) {
		part, _ := w.Create(member[0]) // a Buffer never fails
		_, _ = part.Write([]byte(member[1]))
	}
	_ = w.Close()
	return out.String()
}

// workbookOf has a sheet "S1", "S2", … for each list of rows. A "|" ends the
// rows, and starts the merged cells.
func workbookOf(sheets ...string) string {
	list, relations := "", `<Relationship Id="t" Type="x/sharedStrings" Target="/xl/texts.xml"/><Relationship Id="s" Type="x/styles" Target="styles.xml"/>`
	members := []string{"xl/texts.xml", `<sst><si><t>from</t></si><si><r><t>t</t></r><r><t>o</t></r><rPh><t>x</t></rPh></si><si><t>Zoë "Z"</t></si></sst>`,
		"xl/styles.xml", `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="YYYY-MM-DD HH:MM"/><numFmt numFmtId="165" formatCode="[Red]General&quot; days&quot;"/></numFmts>
		<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`}
	for i, sheet := range sheets {
		rows, merged, _ := strings.Cut(sheet, "|")
		list += fmt.Sprintf(`<sheet name="S%d" r:id="r%[1]d"/>`, i+1)
		relations += fmt.Sprintf(`<Relationship Id="r%d" Target="sheets/%[1]d.xml"/>`, i+1)
		members = append(members, fmt.Sprintf("xl/sheets/%d.xml", i+1),
			"<worksheet><sheetData>"+rows+"</sheetData><mergeCells>"+merged+"</mergeCells></worksheet>")
	}
	return zipOf(append(members, "xl/workbook.xml", "<workbook><sheets>"+list+"</sheets></workbook>",
		"xl/_rels/workbook.xml.rels", "<Relationships>"+relations+"</Relationships>")...)
}

const (
	pairRow  = `<row><c><v>1</v></c><c><v>2</v></c></row>`
	edgeRows = `<row r="2"><c r="B2" t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="inlineStr"><is><t>weight</t></is></c></row>
		<row r="3"><c r="B3" t="s"><v>2</v></c><c><v>7</v></c><c><f>1+1.5</f><v>2.5</v></c></row>`
)

var workbookCases = []reading{
	{file: workbookOf("", edgeRows), want: `edgelist Zoë "Z" 7: Zoë "Z"~7=2.5`, note: "none"},
	{file: workbookOf(edgeRows + `<row r="4"><c r="C4"><v>8</v></c><c><v>3</v></c></row>|<mergeCell ref="B3:B4"/>`), want: `edgelist Zoë "Z" 7 8: Zoë "Z"~7=2.5 Zoë "Z"~8=3`},
	{file: workbookOf(`<row><c s="1"><v>43831</v></c><c s="2"><v>43862.5</v></c><c s="3"><v>7</v></c></row>`), want: "edgelist 2020-01-01 2020-02-01 12:00:00: 2020-01-01~2020-02-01 12:00:00=7"},
	{file: workbookOf(`<row><c><v>1</v></c><c><v>2</v></c><c s="1"><v>43831</v></c></row>`), want: "!2020-01-01…--unweighted"},
	{file: workbookOf(edgeRows, pairRow), want: `!"S1", "S2"…--sheet`},
	{file: workbookOf(`<row><c><v>1</v></c><c><v>2</v></c><c><v>1.234</v></c></row><row><c><v>2</v></c><c><v>3</v></c><c t="str"><v>2,345</v></c></row>`),
		want: "edgelist 1 2 3: 1~2=1.234 2~3=2.345", opts: Options{Decimal: DecimalComma}},
	{file: workbookOf(`<row><c><v>1.5</v></c></row>`), want: "!one end", opts: Options{Decimal: DecimalComma}},
	{file: workbookOf(edgeRows, pairRow), want: "edgelist 1 2: 1~2", opts: Options{Sheet: "s2"}},
	{file: workbookOf(edgeRows, pairRow), want: "edgelist 1 2: 1~2", opts: Options{Sheet: "2", Format: XLSX}},
	{file: workbookOf(pairRow), want: "table r1 c1 c2: r1~c1 r1~c2=2", opts: Options{Format: Table}},
	{file: workbookOf(pairRow), want: `!"S9"…"S1"`, opts: Options{Sheet: "S9"}},
	{file: workbookOf(edgeRows + `<row r="9"><c r="B9"><v>1</v></c><c><v>2</v></c><c t="e"><v>#DIV/0!</v></c></row>`), want: "!line 9…#DIV/0!"},
	{file: workbookOf(`<row><c r="A1"><f>1+1</f><v/></c></row>`), want: "!A1…no stored result"},
	{file: workbookOf(`<row><c t="s"><v>3</v></c></row>`), want: "!damaged"},
	{file: workbookOf(`<row r="2"/><row r="1"/>`), want: "!out of order"},
	{file: workbookOf(pairRow + "<row>"), want: "!damaged or cut short"},
	{file: workbookOf(pairRow)[:800], want: "!damaged or cut short"},
	{file: workbookOf(""), want: "!empty"},
	{file: zipOf("a.csv", "1,2\n"), want: "!zip archive"},
}

func arrayOf[T any](kind, shape string, values []T) string {
	var order binary.ByteOrder = binary.LittleEndian
	if kind[0] == '>' {
		order = binary.BigEndian
	}
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': %s, }  \n", kind, shape)
	file, err := binary.Append(binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(header))), order, []byte(header))
	if err == nil {
		file, err = binary.Append(file, order, values)
	}
	if err != nil {
		panic(err)
	}
	return string(file)
}

func indicesOf(values ...int32) string {
	return arrayOf("<i4", fmt.Sprintf("(%d,)", len(values)), values)
}

// sparseOf is a 3×3 matrix with the values 2, 3 and 4, unless arrays say otherwise.
func sparseOf(layout string, arrays ...string) string {
	members := map[string]string{"format": arrayOf("|S3", "()", []byte(layout)), "shape": indicesOf(3, 3), "data": indicesOf(2, 3, 4)}
	for array := range slices.Chunk(arrays, 2) {
		members[array[0]] = array[1]
	}
	var list []string
	for _, name := range slices.Sorted(maps.Keys(members)) {
		list = append(list, name+".npy", members[name])
	}
	return zipOf(list...)
}

var pathArray = arrayOf(">f4", "(3, 3)", []float32{0, 2.5, 0, 2.5, 0, 1, 0, 1, 0})

var arrayCases = []reading{
	{file: pathArray, want: "npy 1 2 3: 1~2=2.5 2~3"},
	{file: arrayOf("|b1", "(2, 2)", []bool{false, true, true, false}), want: "npy 1 2: 1~2"},
	{file: arrayOf("<i8", "(3, 2)", []int64{3, 2, 1, 2, 0, 1}), want: "edgelist 3 2 1 0: 3~2 1~2 0~1", note: "none"},
	{file: arrayOf("<u2", "(1, 5)", []uint16{1, 0, 0, 0, 2}), want: "!1×5…--bipartite"},
	{file: arrayOf("<f8", "(2, 2)", []float64{0, math.Inf(1), math.Inf(1), 0}), want: "!row 1 and column 2…not a finite"},
	{file: arrayOf("<i8", "(1, 2)", []int64{1, 1<<53 + 1}), want: "!rounded"},
	{file: arrayOf("<c8", "(1, 1)", []complex64{1}), want: "!\"c8\""},
	{file: arrayOf("|O", "(1, 1)", []byte{0}), want: "!\"O\""},
	{file: arrayOf("<f8", "(2,)", []float64{1, 2}), want: "!shape [2]"},
	{file: arrayOf("<f8", "(90000000, 90000000)", []float64{1}), want: "!cut short"},
	{file: pathArray[:40], want: "!cut short"},
	{file: zipOf("a.npy", pathArray), want: "npy 1 2 3: 1~2=2.5 2~3"},
	{file: zipOf("a.npy", "", "b.npy", pathArray), want: `!"a", "b"…--sheet`},
	{file: zipOf("a.npy", "", "b.npy", pathArray), want: "npy 1 2 3: 1~2=2.5 2~3", opts: Options{Sheet: "b"}},
	{file: sparseOf("csr", "indptr", indicesOf(0, 2, 3, 3), "indices", indicesOf(2, 1, 2)), want: "npz 1 2 3: 1~2=3 1~3=2 2~3=4"},
	{file: sparseOf("csc", "indptr", indicesOf(0, 2, 3, 3), "indices", indicesOf(2, 1, 2)), want: "npz 1 2 3: 2~1=3 3~1=2 3~2=4"},
	{file: sparseOf("coo", "row", indicesOf(0, 1, 0), "col", indicesOf(1, 2, 1)), want: "npz 1 2 3: 1~2=6 2~3=3"},
	{file: sparseOf("dia", "offsets", indicesOf(1), "data", arrayOf("<i4", "(1, 3)", []int32{9, 2, 3})), want: "npz 1 2 3: 1~2=2 2~3=3"},
	{file: sparseOf("bsr", "indptr", indicesOf(0, 1, 1, 1), "indices", indicesOf(0), "data", arrayOf("<i4", "(1, 1, 3)", []int32{0, 2, 3})), want: "npz 1 2 3: 1~2=2 1~3=3"},
	{file: sparseOf("csr", "indptr", indicesOf(0, 2, 3, 3), "indices", indicesOf(2, 1, 3)), want: "!within the shape"},
	{file: sparseOf("csr", "indptr", indicesOf(0, 3, 2, 3), "indices", indicesOf(2, 1, 2)), want: "!damaged"},
	{file: sparseOf("csr"), want: "!lacks \"indptr.npy\""},
	{file: sparseOf("lil"), want: "!\"lil\""},
}

func TestWorkbooks(t *testing.T) { checkGraphs(t, workbookCases) }
func TestArrays(t *testing.T)    { checkGraphs(t, arrayCases) }

func TestPackedMatrices(t *testing.T) {
	checkMatrices(t, []reading{
		{file: arrayOf("<f8", "(2, 2)", []float64{1, 2, 2, math.NaN()}), want: "npy " + cornerMissing},
		{file: arrayOf("<f8", "(2, 3)", []float64{0, math.NaN(), 1, 1, 2, 3}), want: "table 1 2 3 / 1: 0 _ 1 / 2: 1 2 3"},
		{file: arrayOf("<f8", "(2, 3)", []float64{0, 7, 1.5, 4, 8, 0}), want: "triplets 7 8 / 0: 1.5 _ / 4: _ 0"},
		{file: sparseOf("coo", "row", indicesOf(0, 1, 2), "col", indicesOf(1, 0, 2), "data", indicesOf(2, 0, 4)), want: "npz 1 2 3 / 1: _ 2 _ / 2: 0 _ _ / 3: _ _ 4"},
		{file: workbookOf(pairRow + `<row><c><v>2</v></c></row>`), want: "table " + cornerMissing},
	})
}

func TestPairsFromAWorkbook(t *testing.T) {
	pairs, err := ReadPairs(t.Context(), strings.NewReader(workbookOf(pairRow)), &observed.Matrix{Rows: 2, Cols: 2}, nil)
	if err != nil || !slices.Equal(pairs, []observed.Entry{{Row: 0, Col: 1}}) {
		t.Errorf("got %v, %v", pairs, err)
	}
}

func TestAnArchiveWithTooManyMembersIsRefused(t *testing.T) {
	file := zipOf("a.npy", pathArray) + strings.Repeat("PK\x01\x02", 10_000)
	if _, _, err := Read(t.Context(), strings.NewReader(file), nil); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}
