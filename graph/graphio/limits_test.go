package graphio

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"
)

func TestSmallFilesWithHugeClaimsCostLittle(t *testing.T) {
	var many strings.Builder
	for i := range 3000 {
		fmt.Fprint(&many, i, " ")
	}
	for _, file := range []string{
		"1000000000000 1\n1 2 1\n",
		"1000000000000 1\n1 2\n",
		"99999999999999999999999 0\n",
		"90000000 1\n0 2 1\n",
		"p tw 90000000 90000000\n1 2\n",
		"90000000 1 0\n2\n1\n",
		"%%MatrixMarket matrix coordinate real general\n2 90000000 1\n1 1 1\n",
		"%%MatrixMarket matrix array real general\n90000000 90000000\n1\n",
		"% bip unweighted\n% 1 2 90000000\n1 1\n",
		"graph {" + strings.Repeat("{", 1000),
		"graph {{" + many.String() + "} -- {" + many.String() + "}}",
		"graph [" + strings.Repeat("a [", 1000),
		"<graphml>" + strings.Repeat("<a>", 1000),
		"<gexf>" + strings.Repeat("<a>", 1000),
		"<graphml><graph><node" + strings.Repeat(` k="1"`, 200_000) + "/></graph></graphml>",
		`<!DOCTYPE a [<!-- ' -->]><gexf` + strings.Repeat(` k='1'`, 200_000) + "/>",
		`{"nodes": ` + strings.Repeat("[", 1000),
		`{"graph": ` + strings.Repeat(`{"a":`, 1000),
		`{"nodes": [{` + strings.Repeat(`"a": 1,`, 2000) + `"id": 1}]}`,
		"*Vertices 90000000\n*Edges\n1 2\n",
		"DIMENSION: 90000000\nEDGE_WEIGHT_TYPE: ATT\nNODE_COORD_SECTION\n",
		"DIMENSION: 4000\nEDGE_WEIGHT_TYPE: ATT\nNODE_COORD_SECTION\n" + strings.Repeat("1 2 3\n", 4000),
		"90000000\n1\n1 2\n",
		":~~?D????\n",
		workbookOf(`<row r="1"><c r="A1"><v>1</v></c></row><row r="1000000"><c r="XFD1000000"><v>1</v></c></row>`),
		workbookOf(strings.Repeat("<a>", 1000)),
		sparseOf("csr", "shape", arrayOf("<i8", "(2,)", []int64{9e7, 9e7})),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, _, err := Read(t.Context(), strings.NewReader(file), &Options{Name: "x.graph"})
		runtime.ReadMemStats(&after)
		if spent := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, ErrTooLarge) || spent > 10<<20 {
			t.Errorf("%.40q gave %v after allocating %d bytes", file, err, spent)
		}
	}
}

func pathFile(edges int) string {
	var file strings.Builder
	for v := range edges {
		fmt.Fprintln(&file, v, v+1)
	}
	return file.String()
}

func TestMaxMemory(t *testing.T) {
	file := pathFile(20000)
	if _, _, err := Read(t.Context(), strings.NewReader(file), &Options{MaxMemory: 1 << 20}); !errors.Is(err, ErrTooLarge) {
		t.Errorf("with too little memory: %v", err)
	}
	if _, _, err := Read(t.Context(), strings.NewReader(file), &Options{MaxMemory: 8 << 20}); err != nil {
		t.Errorf("with enough memory: %v", err)
	}
}

// Each of these would take many times the limit, from a file that fits in it.
func TestMaxMemoryCoversWhatReadersHold(t *testing.T) {
	const limit = 4 << 20
	numbered := func(pattern string) string {
		var out strings.Builder
		for i := 0; out.Len() < limit/2; i++ {
			fmt.Fprintf(&out, pattern, i)
		}
		return out.String()
	}
	for _, file := range []string{
		"<graphml>" + numbered(`<key id="%d"/>`) + "</graphml>",
		"<graphml><desc>" + numbered("%d") + "</desc></graphml>",
		"graph {" + numbered("subgraph %d{}") + "}",
		"graph {" + numbered("%d ") + "}",
		"graph { a" + strings.Repeat("--a", limit/6) + "}",
		`{"nodes": [` + numbered("%d,") + "-1]}",
		"*Vertices 3000000\n1 a\n",
		"#\n# GMT \n" + numbered("%d\n"),
		"# a\nb\n" + numbered("# %d\n"),
		"a pp b\n" + numbered("%d\n"),
		workbookOf(strings.Repeat(" ", 2*limit)),
		workbookOf(strings.Repeat("<row><c><v>1</v></c></row>", limit/40)),
		zipOf("a.npy", arrayOf("|u1", "(1000, 1000)", make([]byte, 1e6))),
	} {
		if _, _, err := Read(t.Context(), strings.NewReader(file), &Options{MaxMemory: limit}); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%.40q gave %v", file, err)
		}
	}
}

func TestARowOverTheLimitSaysSo(t *testing.T) {
	row := strings.Repeat("1,", 1<<20) + "1\n"
	if _, _, err := ReadMatrix(t.Context(), strings.NewReader(row+row), nil); !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), "columns") {
		t.Errorf("got %v", err)
	}
}

// impatient is a context that ends once it has been asked so many times.
type impatient struct {
	context.Context
	patience *int
}

func (c impatient) Err() error {
	if *c.patience--; *c.patience < 0 {
		return context.Canceled
	}
	return nil
}

func TestAnEndedContextNeverGivesPartOfAGraph(t *testing.T) {
	const edges = 15000
	file := pathFile(edges)
	for limit := 0; ; limit++ {
		patience := limit
		g, _, err := Read(impatient{t.Context(), &patience}, strings.NewReader(file), nil)
		if err == nil && g.NumEdges() == edges && limit > 3 {
			return
		}
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("after %d looks at the context: %v", limit, err)
		}
	}
}
