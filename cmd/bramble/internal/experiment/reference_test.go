package experiment

import (
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/datasets"
)

func mustReadReference(t *testing.T, content string) *Reference {
	t.Helper()
	table, err := ReadReference(t.Context(), strings.NewReader(content), "known.tsv")
	if err != nil {
		t.Fatalf("%q: %v", content, err)
	}
	return table
}

func TestTablesAreReadAsPeopleSaveThem(t *testing.T) {
	for _, content := range []string{
		"file\tquantity\tvalue\tsource\np\tmaxcut_sdp\t12.5\t\np\tstatus\toptimal\tx\np\toptimal_cut\t12\np\toptimal_cut\t12\n",
		"\ufeff# by hand\r\nName, Optimal cut, MaxCut-SDP,\r\n\r\n\"p\", 12, 12.50,\r\nq,,-,\r\n,,,\r\n",
		"sep=;\nfile;optimal_cut;maxcut_sdp;remark\np;12;12,5;\"a;b\"",
		"graph   optimal_cut  maxcut_sdp\np       12           1.25e1\n",
	} {
		entries := mustReadReference(t, content).entries
		if e := entries[0]; len(entries) != 1 || e.name != "p" || e.values["maxcut_sdp"].value != 12.5 || e.values["optimal_cut"].value != 12 {
			t.Errorf("%q gives %d entries, of which the first is %+v", content, len(entries), e)
		}
	}
}

func TestBadTablesGiveTheirLine(t *testing.T) {
	const long, wide = "file\tquantity\tvalue\n", "name,optimal_cut\n"
	for content, want := range map[string]string{
		"":                               "has no value",
		long + "a\ttreewidth\t3\n":       "has no value",
		"name;optimal_cut\na;11.624":     "line 2: the point in 11.624",
		"G1,11624\n":                     "line 1: the first row must name",
		"#\nname,value\nG1,3\n":          "line 2: no column says",
		"file,quantity\n":                "line 1: there is a column quantity",
		"name,theta,Theta\n":             "line 1: there are two columns",
		long + "a\ttheta\n":              "line 2: the row needs both",
		long + "a theta 3\n":             "line 2: the row has 1 cells",
		long + "\ttheta\t3\n":            "line 2: the row has nothing in the column file",
		long + "a\ttheta\t11,624\n":      `line 2: the theta is "11,624"`,
		wide + "a,11,624\n":              "line 2: the row has 3 cells",
		wide + "a,1\nb,NaN\n":            `line 3: the optimal_cut is "NaN"`,
		wide + "a,-1\n":                  "line 2: the optimal_cut",
		wide + "\"a,1\n":                 "line 2: extraneous or missing",
		wide + "a,1\n\na,2\n":            "line 4: the optimal_cut of \"a\" is 2, and line 2 gave 1",
		"name,clique_number\na,2.5":      "line 2: the clique_number is \"2.5\", which is no whole",
		"name,theta,fingerprint\na,2,G1": "line 2: \"G1\" is no fingerprint",
	} {
		if _, err := ReadReference(t.Context(), strings.NewReader(content), "known.tsv"); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "known.tsv") {
			t.Errorf("%q: error %v, want one with %q", content, err, want)
		}
	}
}

func TestARowIsUsedOnlyForItsGraph(t *testing.T) {
	g, _ := datasets.Named("petersen", nil)
	for _, c := range []struct {
		input, catalogued, other, rows string
		line                           int // of the row that is used, or 0
		doubt                          string
	}{
		{input: "data/keller4.clq.b.gz", rows: "keller4.clq,1,,", line: 2},
		{input: "Keller4.clq", rows: `dimacs\keller4,1,,`, line: 2},
		{input: "keller4.col", rows: "keller4.clq,1,,"},
		{input: "g05_60.1", rows: "g05_60,1,,\ng05_60.0,1,,"},
		{input: "data/b/x", rows: "a/x,1,,\nb/x,2,,", line: 3},
		{input: "x", rows: "a/x,1,,\nb/x,2,,", doubt: "equally well"},
		{input: "b/x", other: "a/x", rows: "a/x,1,,", doubt: "may be about a/x"},
		{input: "a/x", other: "b/x", rows: "a/x,1,,", line: 2},
		{input: "x", rows: "x,1,10,", line: 2},
		{input: "x", rows: "x,1,11,", doubt: "its counts"},
		{input: "x", rows: "x,1,,0x8", doubt: "fingerprint"},
		{input: "x", rows: "x,1,,\ny,2,,0x7", line: 3},
		{input: "x", rows: "y,1,,0x7\nz,2,,0x7", doubt: "differ"},
		{input: "G1", rows: "gset/G1,1,,", doubt: "not Gset's G1"},
		{input: "G1", catalogued: "G2", rows: "G1,1,,\ng2.txt,2,,", line: 3},
		{input: "x", catalogued: "G2", rows: "G2.complement,1,,"},
	} {
		plan := &Plan{Files: []File{{Name: c.input, SHA256: "1"}, {Name: c.other, SHA256: "2"}}}
		s := subject{Graph: g, input: c.input, file: plan.Files[0], fingerprint: 7, catalogued: datasets.Published{Name: c.catalogued}}
		found, doubt := mustReadReference(t, "file,theta,vertices,fingerprint\n"+c.rows).lookUp(t.Context(), plan, s)
		line := 0
		if found != nil {
			line = found.line
		}
		if line != c.line || !strings.Contains(doubt, c.doubt) || (doubt == "") != (c.doubt == "") {
			t.Errorf("%+v: line %d is used, with the doubt %q", c, line, doubt)
		}
	}
}
