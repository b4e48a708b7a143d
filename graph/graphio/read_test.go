package graphio

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
)

// spelled writes a graph as "a b c: a~b b~c=2".
func spelled(g *graph.Graph) string {
	var out []string
	for v := range g.NumVertices() {
		out = append(out, g.Label(v))
	}
	out[len(out)-1] += ":"
	for _, e := range g.Edges() {
		edge := g.Label(e.U) + "~" + g.Label(e.V)
		if e.Weight != 1 {
			edge += fmt.Sprint("=", e.Weight)
		}
		out = append(out, edge)
	}
	return strings.Join(out, " ")
}

// reading is a file with what it must give. Want is the result as spelled, or
// after "!", the pieces of the error between "…". Note is a piece of a note,
// or "none".
type reading struct {
	file, want, note string
	opts             Options
}

func (c reading) check(t *testing.T, got func() string, info *Info, err error) {
	t.Helper()
	if pieces, fails := strings.CutPrefix(c.want, "!"); fails {
		if err == nil {
			t.Errorf("%q gave %q, want an error with %q", c.file, got(), pieces)
		} else if !literal.All(strings.Split(pieces, "…"), func(piece string) bool { return strings.Contains(err.Error(), piece) }) {
			t.Errorf("%q gave the error %q, want %q", c.file, err, pieces)
		}
		return
	}
	if err != nil {
		t.Errorf("%q: %v", c.file, err)
		return
	}
	if result := info.Format.String() + " " + got(); result != c.want {
		t.Errorf("%q gave %q, want %q", c.file, result, c.want)
	}
	if notes := strings.Join(info.Notes, "\n"); (c.note == "none" && notes != "") || (c.note != "none" && !strings.Contains(notes, c.note)) {
		t.Errorf("%q gave the notes %q, want %q", c.file, notes, c.note)
	}
}

func checkGraphs(t *testing.T, cases []reading) {
	t.Helper()
	for _, c := range cases {
		g, info, err := Read(t.Context(), strings.NewReader(c.file), &c.opts)
		c.check(t, func() string { return spelled(g) }, info, err)
	}
}

var labelCases = []reading{
	{file: "30 10\n10 20\n", want: "edgelist 30 10 20: 30~10 10~20", note: "none"},
	{file: "a#1 007\n007 7\n7 \"Smith, J.\"\n\"Smith, J.\" Zoë\n", want: "edgelist a#1 007 7 Smith, J. Zoë: a#1~007 007~7 7~Smith, J. Smith, J.~Zoë"},
	{file: "\"Smith, J.\",Zoë\nZoë,007\n007,7\n7,8\n", want: "edgelist Smith, J. Zoë 007 7 8: Smith, J.~Zoë Zoë~007 007~7 7~8"},
	{file: "Zoë \"Smith, J.\"\n", want: "edgelist Zoë Smith, J.: Zoë~Smith, J."},
	{file: "<script> =1+1\n", want: "edgelist <script> =1+1: <script>~=1+1"},
	{file: "5000000 99999999999\n5000000 -1\n", want: "edgelist 5000000 99999999999 -1: 5000000~99999999999 5000000~-1"},
	{file: "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", want: "edgelist (0, 0) (0, 1) (1, 1): (0, 0)~(0, 1) (0, 1)~(1, 1)"},
	{file: "0,0 0,1\n0,1 1,1\n", want: "edgelist 0,0 0,1 1,1: 0,0~0,1 0,1~1,1"},
	{file: "Bus 1,Bus 2\nBus 2,Bus 3\n", want: "edgelist Bus 1 Bus 2 Bus 3: Bus 1~Bus 2 Bus 2~Bus 3", note: "none"},
	{file: "Ann Lee\tBo Ray\nBo Ray\tCy\n", want: "edgelist Ann Lee Bo Ray Cy: Ann Lee~Bo Ray Bo Ray~Cy"},
	{file: "\"a\"\"b\",\"c\nd\"\n", want: "edgelist a\"b c\nd: a\"b~c\nd"},
	{file: "a,b\nb,NA\n", want: "edgelist a b NA: a~b b~NA", note: "not as a missing one"},
	{file: "1,2.0\n2,3.0\n", want: "edgelist 1 2.0 2 3.0: 1~2.0 2~3.0", note: "different labels"},
	{file: "Zoë,Bo\nZoe\u0308,Cy\n", want: "edgelist Zoë Bo Zoe\u0308 Cy: Zoë~Bo Zoe\u0308~Cy", note: "different labels"},
	{file: "Al,Bo\nBO,Al\n", want: "edgelist Al Bo BO: Al~Bo BO~Al", note: "different labels"},
	{file: "c d\nd e\n", want: "edgelist c d e: c~d d~e"},
	{file: "source,target\n#go,#c\nx,y\n", want: "!line 2…--no-comments"},
	{file: "x #go\n#go y\n", want: "!line 2…--no-comments"},
	{file: "x #go\n#go y\n", want: "edgelist x #go y: x~#go #go~y", opts: Options{NoComments: true}},
	{file: "1 2\n#2 3\n3 4\n", want: "edgelist 1 2 3 4: 1~2 3~4", note: "line 2"},
}

var countCases = []reading{
	{file: "4 2 \n2 1 5\n2 3 -2\n", want: "gset 1 2 3 4: 2~1=5 2~3=-2", note: "none"},
	{file: "3 2\n0 1 1\n1 2 1\n", want: "gset 0 1 2: 0~1 1~2", note: "from 0"},
	{file: "3 2\na b 1\nb c 1\n", want: "gset a b c: a~b b~c"},
	{file: "3,2,\n1,2,1\n2,3,1\n", want: "gset 1 2 3: 1~2 2~3"},
	{file: "3 0\n", want: "gset 1 2 3:", note: "both counts fit"},
	{file: "1 0\n", want: "gset 1:"},
	{file: "1 2\n", want: "edgelist 1 2: 1~2", note: "none"},
	{file: "0 1\n1 2\n", want: "edgelist 0 1 2: 0~1 1~2"},
	{file: "4 2\n1 2\n2 3\n", want: "gset 1 2 3 4: 1~2 2~3", note: "--header no"},
	{file: "4 2\n1 2\n2 3\n", want: "edgelist 4 2 1 3: 4~2 1~2 2~3", opts: Options{Header: No}},
	{file: "4 2\n1 2\n2 3\n", want: "edgelist 4 2 1 3: 4~2 1~2 2~3", opts: Options{Format: EdgeList}},
	{file: "1 2\n2 3\n3 1\n", want: "edgelist 1 2 3: 1~2 2~3 3~1", note: "none"},
	{file: "3 3\n2 3\n1 3\n1 2\n", want: "gset 1 2 3: 2~3 1~3 1~2"},
	{file: "4 6\n1 2\n2 3\n", want: "edgelist 4 6 1 2 3: 4~6 1~2 2~3", note: "as a header"},
	{file: "3 3\n1 2 1\n2 3 1\n", want: "!line 1…declares 3 edges…line 3 after 2…cut short"},
	{file: "3 3\n1 2 1\n2 3 1\n1 3", want: "!line 4…no weight"},
	{file: "3 1\n1 2 1\n2 3 1\n", want: "!line 1…has 2"},
	{file: "3 2\n1 2 1\n2 4 1\n", want: "!line 3…\"4\" is not one of 1 to 3"},
	{file: "3 1\n1 2 5\n", want: "gset 1 2 3: 1~2", opts: Options{Columns: []string{"1", "2"}}},
	{file: "3 1\n1 2 5\n", want: "!--bipartite", opts: Options{Bipartite: true, Unweighted: true}},
	{file: "3 2\n", want: "!cut short", opts: Options{Format: Gset}},
	{file: "# Nodes: 4 Edges: 2\n# FromNodeId\tToNodeId\n0\t1\n1\t3\n", want: "edgelist 0 1 3 2: 0~1 1~3", note: "added 1 vertex"},
	{file: "# Nodes: 9 Edges: 20\n0\t1\n1\t3\n", want: "edgelist 0 1 3: 0~1 1~3", note: "cut short"},
}

var repeatCases = []reading{
	{file: "a b\nb c\nc a\nd d\n", want: "edgelist a b c d: a~b b~c c~a", note: "dropped 1 loop"},
	{file: "a b 2\nb a 2\n", want: "edgelist a b: a~b=2", note: "merged 1 repeated edge"},
	{file: "a b 2\nb c 1\nb a 3\n", want: "!line 3…line 1…--duplicates sum|max|first"},
	{file: "a b 2\nb a 3\na b 2\n", want: "edgelist a b: a~b=7", opts: Options{Duplicates: DuplicatesSum}},
	{file: "a b -4\nb a -3\n", want: "edgelist a b: a~b=-3", opts: Options{Duplicates: DuplicatesMax}},
	{file: "a b 2\nb a 3\n", want: "edgelist a b: a~b=2", opts: Options{Duplicates: DuplicatesFirst}},
	{file: "a b 2\nb a x\nb c\n", want: "edgelist a b c: a~b b~c", opts: Options{Unweighted: true}},
	{file: "a b 1e308\nb a 1e308\n", want: "!line 2…not a finite", opts: Options{Duplicates: DuplicatesSum}},
	{file: "1 1\n1 2\n2 1\n", want: "edgelist r1 r2 c1 c2: r1~c1 r1~c2 r2~c1", opts: Options{Bipartite: true}},
}

var faultCases = []reading{
	{file: "", want: "!line 1…empty"},
	{file: "# nothing\n\n", want: "!only comments"},
	{file: "source,target\n", want: "!no edges follow"},
	{file: "1 2 NaN\n2 3 1\n", want: "!line 1…\"NaN\" is not a finite"},
	{file: "a b inf\nc d 1\n", want: "!line 1…not a finite"},
	{file: "a b heavy\nb c 1\n", want: "!line 1…\"heavy\""},
	{file: "1 2 1\n2 3 1e999\n", want: "!line 2…not a finite"},
	{file: "1 2\n3\n4 5\n", want: "!line 2…one end"},
	{file: "1\n1 2\n2 3\n", want: "!line 1…one end"},
	{file: "a\nb c\nc d\n", want: "!line 1…one end"},
	{file: "a,b\nc,\n", want: "!line 2…one end"},
	{file: "1\t2\t5\n1\t\t5\n", want: "!line 2…one end"},
	{file: "a b\nb c 2\n", want: "!line 2…line 1"},
	{file: "source,target\nSmith, J.,Lee\n", want: "!line 2…quotes"},
	{file: "a,b\n\"c,d\ne,f\n", want: "!line 2…never closed"},
	{file: "(1, 2)\n(2, 3)\n", want: "!one end"},
	{file: "a\tb 3\nb\tc 4\n", want: "!--delimiter"},
	{file: "0 1 2 5\n1 2 3 6\n", want: "!4 columns…--columns"},
	{file: "{\"nodes\": [1, 2]}", want: "!JSON"},
	{file: "nodedef>name\na\n", want: "!GDF"},
	{file: "LEDA.GRAPH\nstring\n", want: "!LEDA"},
	{file: "(tlp \"2.3\"\n", want: "!Tulip"},
	{file: "dl n=3\ndata:\n1 2\n", want: "!UCINET"},
	{file: "*Node data\nID\n", want: "!VNA"},
	{file: "1 Ann\n2 Bo\n#\n1 2\n", want: "!Trivial Graph Format"},
	{file: "title KEY\n   4   1   1   2   0\nRSA      2    2    2    0\n", want: "!Harwell-Boeing"},
	{file: "\nGraph 1, order 2.\n  0 : 1;\n", want: "!showg"},
	{file: "n=2 $=0 g\n1;.\n", want: "!dreadnaut"},
	{file: "graph TD\nA --> B\n", want: "!Mermaid"},
	{file: "| a | b |\n|:--|--:|\n| 1 | 2 |\n", want: "!Markdown"},
	{file: "| a | b |\n|---|---|\n| 1 | 2 |\n", want: "!Markdown"},
	{file: "\x80\x04\x95", want: "!pickle"},
	{file: "1 2\n", want: "!--sheet", opts: Options{Sheet: "a"}},
	{file: "1 2\n", want: "!not a format for graphs", opts: Options{Format: Triplets}},
	{file: "p tw 2 1\n1 2\n", want: "!--columns does not apply", opts: Options{Columns: []string{"1", "2"}}},
	{file: "1 2 \x1b[2J\n", want: `!\x1b[2J`},
}

var columnCases = []reading{
	{file: "Source,Target,Type,Id,Label,Weight\na,b,Directed,0,,2.5\n", want: "edgelist a b: a~b=2.5", note: `"Type"`},
	{file: ",source,target,weight\n0,5,6,2\n1,6,7,3\n", want: "edgelist 5 6 7: 5~6=2 6~7=3", note: "none"},
	{file: " source target weight\n0 5 6 2\n4 6 7 3\n", want: "edgelist 5 6 7: 5~6=2 6~7=3"},
	{file: "\"from\" \"to\"\n\"1\" 5 6\n\"2\" 6 7\n", want: "edgelist 5 6 7: 5~6 6~7"},
	{file: ",0,1\n0,5,6\n1,6,7\n2,7,8\n", want: "edgelist 5 6 7 8: 5~6 6~7 7~8"},
	{file: "id,p,q\n1,5,6\n2,6,7\n", want: "edgelist 5 6 7: 5~6 6~7"},
	{file: "weight,target,source\n2,b,a\n", want: "edgelist a b: a~b=2"},
	{file: "a,b,weight\na,b,2\n", want: "edgelist a b: a~b=2"},
	{file: "source,target,year\na,b,1999\n", want: "edgelist a b: a~b", note: `"year"`},
	{file: "source,target,km\na,b,3\n", want: "edgelist a b: a~b=3", note: "--unweighted"},
	{file: "fbus,tbus,r,x\n1,2,0.1,0.2\n", want: "!\"r\", \"x\"…--columns"},
	{file: "fbus,tbus,r,x\n1,2,0.1,0.2\n", want: "edgelist 1 2: 1~2", opts: Options{Unweighted: true}},
	{file: "fbus,tbus,r,x\n1,2,0.1,0.2\n", want: "edgelist 1 2: 1~2=0.2", opts: Options{Weight: "X"}},
	// The blank lines make these long enough for the quick way with whole numbers.
	{file: "source,target,weight\n1,2,9\n2,3,9\n3,4,9\n" + strings.Repeat("\n", 64), want: "edgelist 1 2 3 4: 1~2 2~3=2 3~4=3", opts: Options{Weight: "1"}},
	{file: "1 2\n2 3\n3 4\n" + strings.Repeat("\n", 64), want: "edgelist 1 2 3 4: 1~2 2~3=2 3~4=3", opts: Options{Weight: "1"}},
	{file: "1 2 9\n2 3 9\n" + strings.Repeat("\n", 64), want: "edgelist 1 2 3: 1~2=2 2~3=3", opts: Options{Columns: []string{"1", "2"}, Weight: "2"}},
	{file: "9 1 2\n", want: "edgelist 1 2: 1~2=9", opts: Options{Weight: "1"}},
	{file: "p,q,r,s\na,b,c,4\n", want: "edgelist c a: c~a=4", opts: Options{Columns: []string{"r", "1", "s"}}},
	{file: "p,q\na,b\n", want: "!asks for \"z\"", opts: Options{Columns: []string{"p", "z"}}},
	{file: "source_id,source_name,target_id,target_name\n1,a,2,b\n", want: "!--columns"},
	{file: "feeder,load\n1,2\n2,3\n", want: "edgelist 1 2 3: 1~2 2~3", note: "--header no"},
	{file: "a b\n1 2\n2 3\n3 4\n4 5\n5 a\n", want: "edgelist a b 1 2 3 4 5: a~b 1~2 2~3 3~4 4~5 5~a"},
	{file: "Person A,Person B\nAnn,Bo\n", want: "edgelist Ann Bo: Ann~Bo"},
	{file: "v1 v2\nv3 v4\n", want: "edgelist v1 v2 v3 v4: v1~v2 v3~v4"},
	{file: "u v\nv w\n", want: "edgelist u v w: u~v v~w"},
	{file: "boss,clerk\nAnn,Bo\nBo,Cy\n", want: "edgelist boss clerk Ann Bo Cy: boss~clerk Ann~Bo Bo~Cy", note: "--header yes"},
	{file: "boss,clerk\nAnn,Bo\n", want: "edgelist Ann Bo: Ann~Bo", opts: Options{Header: Yes}},
	{file: "0,1\nAnn,Bo\nBo,Cy\n", want: "edgelist Ann Bo Cy: Ann~Bo Bo~Cy", opts: Options{Header: Yes}},
	{file: "from to\na b\n", want: "edgelist from to a b: from~to a~b", opts: Options{Header: No}},
	{file: "from,to\na,b\nfrom,to\nb,c\n", want: "edgelist a b c: a~b b~c", note: "repeat of the header"},
	{file: "# SRC DST UNIXTS\n1 2 1082040961\n", want: "edgelist 1 2: 1~2", note: "UNIXTS"},
	{file: "1 2 5 1082040961\n", want: "edgelist 1 2: 1~2=5", note: "column 4"},
	{file: "Graph 1\n1 2\n2 3\n", want: "edgelist Graph 1 2 3: Graph~1 1~2 2~3", note: "--skip 1"},
	{file: "My graph\n3 2\n1 2\n2 3\n", want: "gset 1 2 3: 1~2 2~3", note: "title"},
	{file: "u v\n3 2\n1 2\n1 3\n", want: "edgelist 3 2 1: 3~2 1~2 1~3"},
	{file: "Edge list\nsource target\na b\n", want: "edgelist a b: a~b", note: "title"},
	{file: "go from\nfrom to\nto be\n", want: "edgelist go from to be: go~from from~to to~be"},
	{file: "source target\nsource a\n", want: "edgelist source a: source~a", note: "--header no"},
	{file: "Friends\n\na,b\n", want: "edgelist a b: a~b", note: "title"},
	{file: "a b 0,5\nb c 1\n", want: "edgelist a b c: a~b=0.5 b~c"},
	{file: "1: 2 3\n2: 1 3\n3: 1 2\n", want: "!neighbours"},
	{file: "s td 1 2 2\nb 1 1 2\n", want: "!--td"},
	{file: "0,1,2\na,b,1\nb,c,2\n", want: "edgelist a b c: a~b b~c=2"},
	{file: "0,1,2\n5,6,1.0\n6,7,2.5\n", want: "edgelist 5 6 7: 5~6 6~7=2.5"},
	{file: "0,1,2\n0,1,5\n1,2,2\n", want: "edgelist 0 1 2: 0~1=5 1~2=2"},
	{file: "0,1,2\n1,2,2\n2,0,1\n", want: "edgelist 0 1 2: 0~1=2 1~2=2 2~0", note: "--header yes"},
	{file: "0,1,2\n0,1,2\n1,2,3\n", want: "edgelist 0 1 2: 0~1=2 1~2=3", opts: Options{Header: Yes}},
	{file: "0,1\n1,2\n2,0\n", want: "edgelist 0 1 2: 0~1 1~2 2~0", note: "none"},
	{file: "level_0,level_1,0\na,a,0.0\na,b,2.0\nb,c,\n", want: "edgelist a b c: a~b=2", note: "stacked"},
	{file: "level_0,level_1,0\n1,2,0\n2,3,7\n", want: "edgelist 1 2 3: 2~3", opts: Options{Unweighted: true}},
	{file: "from,to,weight\na,b,0\nb,c,1\n", want: "edgelist a b c: a~b=0 b~c"},
	{file: "from,to,weight\na,b,\nb,c,1\n", want: "!line 2…no weight"},
	{file: ",Unnamed: 0,p,q\n0,0,a,b\n1,1,b,c\n", want: "edgelist a b c: a~b b~c"},
	{file: "X,from,to\n1,a,b\n2,b,c\n3,c,a\n", want: "edgelist a b c: a~b b~c c~a"},
	{file: "0,a,b\n1,b,c\n", want: "edgelist a b c: a~b b~c", note: "counts the rows"},
	{file: "\"1\" 7 8\n\"2\" 8 9\n", want: "edgelist 7 8 9: 7~8 8~9"},
	{file: "1 2 1\n2 3 2\n3 4 1\n4 1 3\n", want: "edgelist 1 2 3 4: 1~2 2~3=2 3~4 4~1=3", note: "none"},
	{file: "1 2 1082040961\n2 3 1082050934\n3 1 1082060907\n", want: "edgelist 1 2 3: 1~2 2~3 3~1", note: "--weight 3"},
	{file: "1 2 1982040961\n2 3 1082050934\n", want: "edgelist 1 2 3: 1~2=1.982040961e+09 2~3=1.082050934e+09", note: "Unix times"},
	{file: "1 2 1000000000\n2 3 2000000000\n", want: "edgelist 1 2 3: 1~2=1e+09 2~3=2e+09", note: "none"},
	{file: "1::2::0,5\n2::3::2\n", want: "edgelist 1 2 3: 1~2=0.5 2~3=2"},
	{file: "std::map a::b::c\nfe80::1 std::map\n", want: "edgelist std::map a::b::c fe80::1: std::map~a::b::c fe80::1~std::map"},
	{file: "1 -> 2\n2 -> 3\n", want: "edgelist 1 2 3: 1~2 2~3"},
	{file: "my graph\na b\n", want: "edgelist a b: a~b", opts: Options{Skip: 1}},
	{file: "0 1 {'c': 'a, b: 3', 'weight': np.float64(2.5)}\n1 2 {}\n", want: "edgelist 0 1 2: 0~1=2.5 1~2", note: "weight 1 to 1 edge"},
	{file: "0 1 {'cost': 2}\n", want: "edgelist 0 1: 0~1", note: "--weight"},
	{file: "0 1 {'cost': 2}\n", want: "edgelist 0 1: 0~1=2", opts: Options{Weight: "cost"}},
	{file: "0 1 {'cost': 2}\n", want: "!no edge has", opts: Options{Weight: "size"}},
	{file: "0 1 {'weight': nan}\n", want: "!line 1…not a finite"},
}

var numberCases = []reading{
	{file: "a b 1,234\n", want: "!line 1…--decimal"},
	{file: "a b 1,234\n", want: "edgelist a b: a~b=1234", opts: Options{Decimal: DecimalPoint}},
	{file: "a b 1,234\nb c 0,5\n", want: "edgelist a b c: a~b=1.234 b~c=0.5"},
	{file: "a;b;1,234\n", want: "edgelist a b: a~b=1.234", note: "--decimal point"},
	{file: "a;b;1.234\n", want: "edgelist a b: a~b=1.234", note: "--decimal comma"},
	{file: "a;b;1.234\nb;c;0,5\n", want: "!line 2…line 1…--decimal"},
	{file: "a;b;1.234\nb;c;0,5\n", want: "edgelist a b c: a~b=1234 b~c=0.5", opts: Options{Decimal: DecimalComma}},
	{file: "a;b;0.5\n", want: "!not a finite", opts: Options{Decimal: DecimalComma}},
	{file: "a,b,\"1,234.5\"\nb,c,\"1,000,000\"\n", want: "edgelist a b c: a~b=1234.5 b~c=1e+06"},
	{file: "a;b;1.234,5\nb;c;1 234,5\n", want: "edgelist a b c: a~b=1234.5 b~c=1234.5"},
	{file: "a;b;1,2,3\n", want: "!not a finite"},
}

func TestLabels(t *testing.T)          { checkGraphs(t, labelCases) }
func TestLineOfCounts(t *testing.T)    { checkGraphs(t, countCases) }
func TestLoopsAndRepeats(t *testing.T) { checkGraphs(t, repeatCases) }
func TestFaults(t *testing.T)          { checkGraphs(t, faultCases) }
func TestColumns(t *testing.T)         { checkGraphs(t, columnCases) }
func TestNumbers(t *testing.T)         { checkGraphs(t, numberCases) }

func TestSavedFormsGiveTheCleanGraph(t *testing.T) {
	for _, file := range []string{
		"1 2 0.5\n2 3 2\n",
		"\ufeff1 2 0.5\r\n2 3 2",
		"\xff\xfe1\x00 \x002\x00 \x00.\x005\x00\r\x002\x00 \x003\x00 \x002\x00",
		"  1   2\t0.5  \n\n\t2 3 2 # last\n\n",
		"1\u00a02\u00a00.5\n2 3 2\n",
		"1\t2\t0.5\n2 3 2\n",
		"1\t\t2\t\t0.5\n2\t\t3\t\t2\n",
		"1, 2, 0.5\n2, 3, 2\n",
		"1,\t2,\t0.5\n2,\t3,\t2\n",
		"1,2,0.5,\n,,,\n2,3,2,\n",
		",1,2,0.5\n,2,3,2\n",
		"1 2 0.5;\n2 3 2;\n",
		"1|2|0.5\n2|3|2\n",
		"1;2;0,5\n2;3;2\n",
		"1 2 0,5\n2 3 2,0\n",
		"1\t2\t0,5\n2\t3\t2,0\n",
		"1,2,\"0,5\"\n2,3,2\n",
		"\"1\",\"2\",\"0.5\"\n\"2\",\"3\",\"2\"\n",
		"sep=;\n1;2;0,5\n2;3;2\n",
		"SOURCE;TARGET;WEIGHT\n1;2;5E-1\n2;3;+2\n",
		"% a\n// b\n# c, d; e\n1 2 0.5\n# f\n2 3 2\n",
		"Links from north to south\n1 2 0.5\n2 3 2\n",
		"Grid, 2024\n1;2;0,5\n2;3;2,0\n",
		"Grid,,\nExported,today,\n,,\nFrom Node,To Node,Edge Weight\n1,2,0.5\n2,3,2\n",
		"My grid\n\nleft right size\n1 2 0.5\n2 3 2\n",
	} {
		checkGraphs(t, []reading{{file: file, want: "edgelist 1 2 3: 1~2=0.5 2~3=2"}})
	}
	checkGraphs(t, []reading{{file: "Zo\xeb,Ren\xe9\n", want: "edgelist Zoë René: Zoë~René", note: "--encoding"}})
}

func TestDescription(t *testing.T) {
	_, info, err := Read(t.Context(), strings.NewReader("Von;Nach;Gewicht\nZo\xeb;b;0,5\n"), nil)
	const want = `edge list, semicolon-separated, ends from "Von" and "Nach", weights from "Gewicht", decimal commas, windows-1252`
	if err != nil || info.Description != want {
		t.Errorf("got %+v, %v", info, err)
	}
}

func TestNamesOfEnumerations(t *testing.T) {
	for format := Auto; format <= NPZ; format++ {
		var back Format
		if name, _ := format.MarshalText(); back.UnmarshalText(name) != nil || back != format {
			t.Errorf("%v came back as %v", format, back)
		}
	}
	const names = "[equal sum max first auto yes no auto space tab semicolon comma pipe colons auto point comma]"
	if got := fmt.Sprint([]fmt.Stringer{
		DuplicatesEqual, DuplicatesSum, DuplicatesMax, DuplicatesFirst, Detect, Yes, No, DelimiterAuto, DelimiterSpace, DelimiterTab,
		DelimiterSemicolon, DelimiterComma, DelimiterPipe, DelimiterColons, DecimalAuto, DecimalPoint, DecimalComma,
	}); got != names {
		t.Errorf("the constants are called %s", got)
	}
	var opts Options
	err := errors.Join(opts.Format.UnmarshalText([]byte("MTX")), opts.Duplicates.UnmarshalText([]byte("max")),
		opts.Header.UnmarshalText([]byte("no")), opts.Delimiter.UnmarshalText([]byte(";")), opts.Decimal.UnmarshalText([]byte(",")))
	if got := fmt.Sprint(opts.Format, opts.Duplicates, opts.Header, opts.Delimiter, opts.Decimal); err != nil || got != "matrixmarket max no semicolon comma" {
		t.Errorf("got %s, %v", got, err)
	}
	if err := opts.Duplicates.UnmarshalText([]byte("mean")); err == nil || !strings.Contains(err.Error(), "sum, max, first") {
		t.Errorf("an unknown name gave %v", err)
	}
	if FormatOf("dir.gml/A.Graph.gz") != METIS || FormatOf("a.txt") != Auto {
		t.Error("FormatOf is wrong")
	}
}
