package graphio

import (
	"fmt"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/observed"
)

// spelledMatrix writes a matrix as "x y / a: 1 _ / b: _ 2".
func spelledMatrix(m *observed.Matrix) string {
	lines := make([][]string, m.Rows+1)
	for j := range m.Cols {
		lines[0] = append(lines[0], m.ColLabel(j))
	}
	for i := range m.Rows {
		lines[i+1] = strings.Fields("label" + strings.Repeat(" _", m.Cols))
		lines[i+1][0] = m.RowLabel(i) + ":"
	}
	for _, e := range m.Entries {
		lines[e.Row+1][e.Col+1] = fmt.Sprint(e.Value)
	}
	var out []string
	for _, line := range lines {
		out = append(out, strings.Join(line, " "))
	}
	return strings.Join(out, " / ")
}

const (
	cornerMissing = "1 2 / 1: 1 2 / 2: 2 _"
	namedTable    = "table x y / a: 1 _ / b: 0 2.5"
)

var matrixCases = []reading{
	{file: "1 1 1\n1 2 2\n2 1 2\n", want: "triplets " + cornerMissing, note: "--format table"},
	{file: "5 0 0\n0 9 1\n", want: "triplets 0 9 / 5: 0 _ / 0: _ 1"},
	{file: "Ratings\nuserId,movieId,rating,timestamp\nann,up,4,99\nbo,it,3,98\n", want: "triplets up it / ann: 4 _ / bo: _ 3"},
	{file: ",i,j,value\n0,a,x,1\n1,b,y,2\n", want: "triplets x y / a: 1 _ / b: _ 2"},
	{file: "1 1 1\n1 1 2\n", want: "!line 2…line 1…--duplicates"},
	{file: "1 1 1\n1 1 2\n", want: "triplets 1 / 1: 3", opts: Options{Duplicates: DuplicatesSum}},
	{file: "1 1 1\n1 2 NaN\n2 1 2\n", want: "!line 2…--format table"},
	{file: "row,col,value\n1,1,1\n2,2,NA\n", want: "!line 3…not a finite"},
	{file: "a x 1\nb y NA\n", want: "!line 2…not a finite"},
	{file: "1 1 1\n2 2 2\n1 2\n", want: "!line 3…no value"},
	{file: "7 1 5 0\n8 1 6 0\n", want: "triplets 1 / 7: 5 / 8: 6", opts: Options{Columns: []string{"1", "2", "3"}}},

	{file: "1,2\n2,\n", want: "table " + cornerMissing, note: "none"},
	{file: "1 2\n2 NA\n", want: "table " + cornerMissing},
	{file: "1\t2\n2\t\n", want: "table " + cornerMissing},
	{file: "1,0;2,0\n2,0;\n", want: "table " + cornerMissing},
	{file: "1,0 2,0\n2,0 ?\n", want: "table " + cornerMissing},
	{file: "Survey,\n\n1,2,\n2,nan,\n,,\n", want: "table " + cornerMissing, note: "left out"},
	{file: "#N/A,2\n2,1\n", want: "table 1 2 / 1: _ 2 / 2: 2 1"},
	{file: "1,2\n,\n3,4\n", want: "table 1 2 / 1: 1 2 / 2: _ _ / 3: 3 4", note: "empty cells"},
	{file: "1,2,3\n2,4,6\n3,6,NA\n", want: "table 1 2 3 / 1: 1 2 3 / 2: 2 4 6 / 3: 3 6 _"},
	{file: "1,2,3\n2,NA,6\n", want: "table 1 2 3 / 1: 1 2 3 / 2: 2 _ 6"},
	{file: ",2,3\n2,4,6\n3,6,9\n", want: "table 1 2 3 / 1: _ 2 3 / 2: 2 4 6 / 3: 3 6 9"},
	{file: "1,2,3\n4,5,6\n", want: "table 1 2 3 / 1: 1 2 3 / 2: 4 5 6", opts: Options{Format: Table}},
	{file: ",x,y\na,1,\nb,0,2.5\n", want: namedTable, note: "none"},
	{file: "My table;;\n;;\nname;x;y\na;1;NA\n;;\nb;0;2,5\n", want: namedTable},
	{file: "\"x\" \"y\"\n\"a\" 1 NA\n\"b\" 0 2.5\n", want: namedTable},
	{file: "x,y\na,1,\nb,0,2.5\n", want: namedTable},
	{file: ",x,y\na,1,2\nb,3,4\n", want: "table x y / a: 1 2 / b: 3 4"},
	{file: "a,,\nb,0,2.5\n", want: "table 1 2 / a: _ _ / b: 0 2.5"},
	{file: "height,age,weight\n1.5,,3\n4,5,6\n", want: "table height age weight / 1: 1.5 _ 3 / 2: 4 5 6"},
	{file: ",0,1\n0,1.5,\n1,3,4\n", want: "table 0 1 / 0: 1.5 _ / 1: 3 4", note: "--header no"},
	{file: "country,2019,2020\nPeru,1,\nMali,3,4\n", want: "table 2019 2020 / Peru: 1 _ / Mali: 3 4"},
	{file: "id,x,y\n7,1,\n9,3,4\n", want: "table x y / 7: 1 _ / 9: 3 4"},
	{file: "7,1,\n9,3,4\n", want: "table 1 2 / 7: 1 _ / 9: 3 4", opts: Options{RowLabels: Yes}},
	{file: ",1,2,3\n1,5,,7\n2,8,9,1\n", want: "table 1 2 3 / 1: 5 _ 7 / 2: 8 9 1"},
	{file: ",1,2,3\n1,5,,7\n2,8,9,1\n", want: "table 1 2 3 4 / 1: _ 1 2 3 / 2: 1 5 _ 7 / 3: 2 8 9 1", opts: Options{Header: No}},
	{file: ",1.5,0.2\n2.5,,7.1\n0.3,8,9\n", want: "table 1 2 3 / 1: _ 1.5 0.2 / 2: 2.5 _ 7.1 / 3: 0.3 8 9"},
	{file: ",30,10\n7,1.0,\n3,2.0,4.0\n", want: "table 30 10 / 7: 1 _ / 3: 2 4"},
	{file: "10 30\n7 1.0 NA\n9 2.0 4.0\n", want: "table 10 30 / 7: 1 _ / 9: 2 4"},
	{file: "\"x\" \"y\"\n\"2010\" 1 NA\n\"2015\" 2 4\n", want: "table x y / 2010: 1 _ / 2015: 2 4"},
	{file: ",mark,mark\nwine,x,y\ntaster,,\na,1,\nb,0,2.5\n", want: namedTable},
	{file: "wine x y\ntaster\na 1 NaN\nb 0 2.5\n", want: namedTable},
	{file: "0,1,2,3\n1.0,,2.0,2.0\n3.0,1.0,,1.0\n", want: "table 0 1 2 3 / 1: 1 _ 2 2 / 2: 3 1 _ 1"},
	{file: "1.5,2.5,3\n4.5,5.5,6\n", want: "table 1 2 3 / 1: 1.5 2.5 3 / 2: 4.5 5.5 6"},
	{file: ",,0\na,x,1.0\na,y,\nb,y,2.0\n", want: "triplets x y / a: 1 _ / b: _ 2", note: "stacked"},
	{file: "who,what,mark\na,x,1\na,y,NA\nb,x,NA\nb,y,2\n", want: "triplets x y / a: 1 _ / b: _ 2", note: "stacked"},
	{file: "3::10::5::881250949\n7::32::4::881251949\n", want: "triplets 10 32 / 3: 5 _ / 7: _ 4"},
	{file: ",user_id,book_id,rating\n0,3,10,5\n1,7,32,4\n", want: "triplets 10 32 / 3: 5 _ / 7: _ 4"},
	{file: "a b c d\n", want: "!no rows", opts: Options{Header: Yes}},
	{file: "[[1,2],[3,4]]", want: "!JSON"},
	{file: "0,1,2,3\n1.5,,2,2\n", want: "!--header yes"},
	{file: "1,abc,3,4\n1,2,,4\n", want: "!line 1…\"abc\""},
	{file: "1,2,3,4\n1,inf,,4\n", want: "!line 2…not a finite"},
	{file: "1,2,3,4\n1,2,3,4\n1,2\n", want: "!line 3…2 cells"},
	{file: ",x,y\na,1,\na,0,2\n", want: "!line 3…\"a\""},
	{file: "1,2\n#DIV/0!,3\n4,5\n", want: "!line 2…#DIV/0!"},
	{file: ",x,y\n#1,1,2\na,1,\nb,0,2.5\n", want: namedTable, note: "--no-comments"},
	{file: ",x,y\na,1,\nTotal,1,2\n", want: "table x y / a: 1 _ / Total: 1 2", note: "if it is a total"},
	{file: "x1,x2,x3,value\n1,,3,4\n", want: "table x1 x2 x3 value / 1: 1 _ 3 4"},
	{file: "NA,NA\nNA,NA\n", want: "!no observed"},

	{file: coordinates + "real general\n2 3 2\n1 3 0\n2 1 5\n", want: "matrixmarket 1 2 3 / 1: _ _ 0 / 2: 5 _ _"},
	{file: coordinates + "integer symmetric\n2 2 3\n1 1 1\n2 1 2\n1 2 2\n", want: "matrixmarket " + cornerMissing},
	{file: coordinates + "real skew-symmetric\n2 2 2\n2 1 3\n1 2 -3\n", want: "matrixmarket 1 2 / 1: 0 -3 / 2: 3 0"},
	{file: coordinates + "pattern general\n2 2 1\n1 1\n", want: "!no values"},
	{file: "%%MatrixMarket matrix array real general\n2 3\n1\n2\n3\nnan\n0\n6\n", want: "matrixmarket 1 2 3 / 1: 1 3 0 / 2: 2 _ 6", note: "not observed"},
	{file: "%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n3\n", want: "matrixmarket 1 2 / 1: 1 2 / 2: 2 3"},
	{file: "%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n", want: "!cut short"},
	{file: "2 2 3\n1 1 1\n1 2 2\n2 1 2\n", want: "matrixmarket " + cornerMissing, opts: Options{Name: "a.mtx"}},
	{file: "2 2 2\n1 1 1\n1 2 2\n", want: "triplets 2 1 / 2: 2 _ / 1: 2 1", note: "--format matrixmarket"},
}

func TestMatrices(t *testing.T) { checkMatrices(t, matrixCases) }

func checkMatrices(t *testing.T, cases []reading) {
	t.Helper()
	for _, c := range cases {
		m, info, err := ReadMatrix(t.Context(), strings.NewReader(c.file), &c.opts)
		c.check(t, func() string { return spelledMatrix(m) }, info, err)
	}
}

var pairsMatrix = &observed.Matrix{Rows: 3, Cols: 2, RowLabels: []string{"b", "7", "=a"}}

var pairCases = []reading{
	{file: "7 2\nb 1\n7 2\n", want: "auto [{1 1 0} {0 0 0} {1 1 0}]"},
	{file: "Column;Row\n2;b\n", want: "auto [{0 1 0}]"},
	{file: "row,column,value\n'=a,1,NA\n", want: "auto [{2 0 0}]"},
	{file: "b 1 4.5\n7 2\n", want: "auto [{0 0 0} {1 1 0}]"},
	{file: "b 2.0\n", want: "auto [{0 1 0}]"},
	{file: "b 1\n007 1\n", want: "!line 2…no row \"007\""},
	{file: "b 1\nb 0\n", want: "!line 2…no column \"0\"…\"1\" to \"2\""},
	{file: "b 1\nb\n", want: "!line 2…lacks"},
}

func TestPairs(t *testing.T) {
	for _, c := range pairCases {
		pairs, err := ReadPairs(t.Context(), strings.NewReader(c.file), pairsMatrix, nil)
		c.check(t, func() string { return fmt.Sprint(pairs) }, &Info{}, err)
	}
}
