package graphio

import (
	"flag"
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/quadratic"
)

var flagRun = regexp.MustCompile(`(?: ?(?:--(?:unweighted|bipartite|no-comments)|--(?:format|header|row-labels|delimiter|decimal|duplicates) (?:[a-z|]{2,})|--(?:columns|weight|skip) \d(?:,?\d)*))+`)

// suggestedFlags returns each run of complete flags in a message.
func suggestedFlags(message string) (runs []string) {
	for _, run := range flagRun.FindAllString(message, -1) {
		name, values, _ := strings.Cut(strings.TrimSpace(run), " ")
		if literal.IsAmong(values, "does or for") {
			continue
		}
		for value := range strings.SplitSeq(values, "|") {
			runs = append(runs, strings.TrimSpace(name+" "+value))
		}
	}
	return runs
}

// withFlags sets options as the command would.
func withFlags(t *testing.T, o Options, flags string) Options {
	set := flag.NewFlagSet("", flag.ContinueOnError)
	set.TextVar(&o.Format, "format", o.Format, "")
	set.TextVar(&o.Header, "header", o.Header, "")
	set.TextVar(&o.RowLabels, "row-labels", o.RowLabels, "")
	set.TextVar(&o.Delimiter, "delimiter", o.Delimiter, "")
	set.TextVar(&o.Decimal, "decimal", o.Decimal, "")
	set.Func("symmetric", "", func(word string) error { o.Symmetric = map[string]Choice{"true": Yes, "false": No}[word]; return nil })
	set.BoolVar(&o.Ising, "ising", o.Ising, "")
	set.TextVar(&o.Duplicates, "duplicates", o.Duplicates, "")
	set.TextVar(&o.Encoding, "encoding", o.Encoding, "")
	set.BoolVar(&o.Unweighted, "unweighted", o.Unweighted, "")
	set.BoolVar(&o.Bipartite, "bipartite", o.Bipartite, "")
	set.BoolVar(&o.NoComments, "no-comments", o.NoComments, "")
	set.StringVar(&o.Weight, "weight", o.Weight, "")
	set.StringVar(&o.Sheet, "sheet", o.Sheet, "")
	set.IntVar(&o.Skip, "skip", o.Skip, "")
	set.IntVar(&o.Graph, "graph", o.Graph, "")
	set.Int64Var(&o.MaxMemory, "max-memory", o.MaxMemory, "")
	set.Func("columns", "", func(list string) error { o.Columns = strings.Split(list, ","); return nil })
	if err := set.Parse(strings.Fields(flags)); err != nil {
		t.Fatalf("%s: %v", flags, err)
	}
	return o
}

// advice is a file that gets a message, and what each way out then gives.
type advice struct {
	file         string
	given        string // flags
	name         string
	matrix, form bool
	// follow maps flags to the result, as in reading.want. It has every complete
	// flag that the message suggests, and one use of each that it leaves open.
	follow map[string]string
}

type ways = map[string]string

var adviceCases = []advice{
	{file: "1 2" + strings.Repeat(" NA", 4095) + "\n", given: "--format triplets", matrix: true, follow: ways{"--format table": wideRow()}},
	{file: "0 1 1\n1 0 1\n1 1 0\n", follow: ways{"--format table": "1 2 3: 1~2 1~3 2~3", "--format edgelist": "0 1: 0~1"}},
	{file: "1 hub 2\n2 hub 1\n", follow: ways{"--format sif": "1 2: 1~2", "--format edgelist": "1 hub 2: 1~hub=2 2~hub"}},
	{file: "# 0\n1 5\n# 1\n2 7\n", follow: ways{"--format lgl": "0 1 2: 0~1=5 1~2=7", "--format edgelist": "1 5 2 7: 1~5 2~7"}},
	{file: metisCycle, follow: ways{"--format metis": "1 2 3 4 5: 1~2 1~5 2~3 3~4 4~5", "--format gset": "1 2 3 4 5: 2~5 1~3 2~4 3~5 1~4"}},
	{file: "2 1\n1 3\n", given: "--format metis", follow: ways{"--format edgelist": "2 1 3: 2~1 1~3"}},
	{file: "2 1\n\n\n1 3\n", given: "--format metis", follow: ways{"--format edgelist": "2 1 3: 2~1 1~3"}},
	{file: "4 2\n2 3\n3 4\n", given: "--format metis", follow: ways{"--format edgelist": "4 2 3: 4~2 2~3 3~4"}},
	{file: "1: 2 3\n2: 3\n", follow: ways{"--format adjlist": "1 2 3: 1~2 1~3 2~3"}},
	{file: "1 2\n2 3\n3\n", follow: ways{"--format adjlist": "1 2 3: 1~2 2~3"}},
	{file: "1 2 3\n2 4\n", follow: ways{"--format adjlist": "1 2 3 4: 1~2 1~3 2~4", "--unweighted": "1 2 4: 1~2 2~4"}},
	{file: "from to weight\na b 2\nb c\n", follow: ways{"--unweighted": "a b c: a~b b~c"}},
	{file: "a likes b\nc knows d\n", follow: ways{"--unweighted": "a likes c knows: a~likes c~knows", "--format sif": "a b c d: a~b c~d"}},
	{file: "who,how,whom\na,likes,b\nb,likes,c\n", follow: ways{"--format sif --header yes": "a b c: a~b b~c"}},
	{file: "{0: [1, 2],\n 1: [2], 2: [], 3: []}\n", follow: ways{"--format adjlist": "!line 2: \"1: [2], 2: [], 3: []}\" has the neighbours of several vertices; put each on a line of its own"}},
	{file: "0: [1, 2]\n1: [2]\n3: []\n", follow: ways{"--format adjlist": "0 1 2 3: 0~1 0~2 1~2"}},
	{file: "a b 1\nb c x\n", follow: ways{"--unweighted": "a b c: a~b b~c"}},
	{file: "5 2 3 4\n3 7 1 0\n", follow: ways{"--format table": "r1 r2 c1 c2 c3 c4: r1~c1=5 r1~c2=2 r1~c3=3 r1~c4=4 r2~c1=3 r2~c2=7 r2~c3", "--format adjlist": "5 2 3 4 7 1 0: 5~2 5~3 5~4 3~7 3~1 3~0", "--columns 1,2,4": "5 2 3 7: 5~2=4 3~7=0"}},
	{file: "0 1 2 5\n1 2 3 6\n", follow: ways{"--columns 1,2,3": "0 1 2: 0~1=2 1~2=3", "--columns 2,3,4": "1 2 3: 1~2=5 2~3=6"}},
	{file: "1 a x\n2 b x\n", follow: ways{"--columns 1,2": "1 a 2 b: 1~a 2~b", "--columns 2,3": "a x b: a~x b~x"}},
	{file: "a b\nb c x\n", follow: ways{"--columns 1,2": "a b c: a~b b~c"}},
	{file: ",b,c,d\na,1,0,0\nb,0,2,3\n", follow: ways{"--format adjacency": "a b c d: a~b b~c=2 b~d=3", "--format table": "ra rb cb cc cd: ra~cb rb~cc=2 rb~cd=3"}},
	{file: "x,b,c,d\na,1,0,0\nb,0,2,3\n", follow: ways{"--format adjacency": "a b c d: a~b b~c=2 b~d=3", "--format table": "ra rb cb cc cd: ra~cb rb~cc=2 rb~cd=3"}},
	{file: ",b,c\na,1,\nb,,2\n", given: "--format table", follow: ways{"--format adjacency": "a b c: a~b b~c=2"}},
	{file: "0 1 2\n1 0 0\n", given: "--format adjacency", follow: ways{"--format table": "r1 r2 c1 c2 c3: r1~c2 r1~c3=2 r2~c1"}},
	{file: "0,1,2\n1,2,2\n2,0,1\n", follow: ways{"--header yes": "1 2 0: 1~2=2 2~0"}},
	{file: "0,1,2\n1,2,.5\n2,3,.5\n3,0,.5\n1,3,.5\n", follow: ways{"--header yes": "1 2 3 0: 1~2=0.5 2~3=0.5 3~0=0.5 1~3=0.5", "--header no": "0 1 2 3: 0~1=2 1~2=0.5 2~3=0.5 3~0=0.5 1~3=0.5"}},
	{file: "boss,clerk\nAnn,Bo\nBo,Cy\n", follow: ways{"--header yes": "Ann Bo Cy: Ann~Bo Bo~Cy"}},
	{file: "p,q\n1,2\n2,3\n", follow: ways{"--header no": "p q 1 2 3: p~q 1~2 2~3"}},
	{file: "4 2\n1 2\n2 3\n", follow: ways{"--header no": "4 2 1 3: 4~2 1~2 2~3"}},
	{file: "from,to\n# a,b\n", follow: ways{"--header no": "from to: from~to", "--no-comments": "# a b: # a~b"}},
	{file: "x #go\n#go y\n", follow: ways{"--no-comments": "x #go y: x~#go #go~y"}},
	{file: "1 2\n#2 3\n", follow: ways{"--no-comments": "1 2 #2 3: 1~2 #2~3"}},
	{file: "#a b\n", follow: ways{"--no-comments": "#a b: #a~b"}},
	{file: "Graph 1\n1 2\n2 3\n", follow: ways{"--skip 1": "1 2 3: 1~2 2~3"}},
	{file: "a\nb c\n", follow: ways{"--skip 1": "b c: b~c"}},
	{file: "a\tb 3\nb\tc 4\n", follow: ways{"--delimiter tab": "a b 3 b c 4: a~b 3 b~c 4", "--delimiter space": "a b c: a~b=3 b~c=4"}},
	{file: "a b 2\nb a 3\n", follow: ways{"--duplicates sum": "a b: a~b=5", "--duplicates max": "a b: a~b=3", "--duplicates first": "a b: a~b=2"}},
	{file: "a b 1,234\n", follow: ways{"--decimal point": "a b: a~b=1234", "--decimal comma": "a b: a~b=1.234"}},
	{file: "a;b;1,234\n", follow: ways{"--decimal point": "a b: a~b=1234"}},
	{file: "a;b;1.234\n", follow: ways{"--decimal comma": "a b: a~b=1234"}},
	{file: "a;b;1.234\nb;c;1,500\n", follow: ways{"--decimal point": "a b c: a~b=1.234 b~c=1500", "--decimal comma": "a b c: a~b=1234 b~c=1.5"}},
	{file: "\x8e b\n", follow: ways{"--encoding macintosh": "é b: é~b"}},
	{file: "from,to,km\na,b,3\n", follow: ways{"--unweighted": "a b: a~b"}},
	{file: "1 2 1982040961\n2 3 1082050934\n", follow: ways{"--unweighted": "1 2 3: 1~2 2~3"}},
	{file: "1 2 1082040961\n2 3 1082050934\n3 4 1082050935\n", follow: ways{"--weight 3": "1 2 3 4: 1~2=1.082040961e+09 2~3=1.082050934e+09 3~4=1.082050935e+09"}},
	{file: "1 2 1082040961\n2 3 1082040961\n", follow: ways{"--unweighted": "1 2 3: 1~2 2~3"}},
	{file: "1 2 1082040961000000000\n2 3 1082050934000000000\n3 4 1082050935000000000\n", follow: ways{"--weight 3": "1 2 3 4: 1~2=1.082040961e+18 2~3=1.082050934e+18 3~4=1.082050935e+18"}},
	{file: "1,1,1365811200,4\n1,2,1365811201,5\n2,1,1365811202,3\n", matrix: true, follow: ways{"--columns 1,2,4": "1 2 / 1: 4 5 / 2: 3 _",
		"--format table": "1 2 3 4 / 1: 1 1 1.3658112e+09 4 / 2: 1 2 1.365811201e+09 5 / 3: 2 1 1.365811202e+09 3"}},
	{file: "0 1 {'cost': 2}\n", follow: ways{"--weight cost": "0 1: 0~1=2"}},
	{file: "graph { a--b [weight=2] b--c [value=3] }", follow: ways{"--weight value": "a b c: a~b b~c=3"}},
	{file: "% sym dynamic\n1 2 -1 5\n", follow: ways{"--unweighted": "1 2: 1~2"}},
	{file: "p tw 3 2\n1 2\n2 3 4\n", follow: ways{"--unweighted": "1 2 3: 1~2 2~3"}},
	{file: "p 1\n", given: "--format dimacs", follow: ways{"--format edgelist": "p 1: p~1"}},
	{file: coordinates + "complex hermitian\n2 2 1\n2 1 0 1\n", follow: ways{"--unweighted": "1 2: 2~1"}},
	{file: coordinates + "real skew-symmetric\n2 2 1\n2 1 3\n", follow: ways{"--unweighted": "1 2: 2~1"}},
	{file: gexfHead + `<edges><edge source="1" target="2"><attvalues><attvalue for="weight" value="6" start="1"/></attvalues></edge></edges></graph></gexf>`, follow: ways{"--unweighted": "Zoë b c: Zoë~b"}},
	{file: "A_\nBW\n", follow: ways{"--graph 2": "0 1 2: 0~2 1~2"}},
	{file: workbookOf(edgeRows, pairRow), follow: ways{"--sheet S2": "1 2: 1~2"}},
	{file: zipOf("a.npy", "", "b.npy", pathArray), follow: ways{"--sheet b": "1 2 3: 1~2=2.5 2~3"}},
	{file: arrayOf("<u2", "(1, 5)", []uint16{1, 0, 0, 0, 2}), follow: ways{"--bipartite": "r1 c1 c2 c3 c4 c5: r1~c1 r1~c5=2"}},
	{file: arrayOf("<u2", "(2, 2)", []uint16{0, 1, 1, 2}), follow: ways{"--format edgelist": "0 1 2: 0~1 1~2", "--format table": "1 2: 1~2"}},
	{file: "p tw 2 1\n1 2\n", given: "--columns 1,2", follow: ways{"--format edgelist --skip 1": "1 2: 1~2"}},
	{file: "1 1 1\n1 2 2\n2 1 2\n", matrix: true, follow: ways{"--format table": "1 2 3 / 1: 1 1 1 / 2: 1 2 2 / 3: 2 1 2"}},
	{file: "1 1 1\n1 2 2\n2 1 2\n2 2 3\n", matrix: true, follow: ways{"--format table": "1 2 3 / 1: 1 1 1 / 2: 1 2 2 / 3: 2 1 2 / 4: 2 2 3"}},
	{file: "1 1 1\n1 2 NaN\n2 1 2\n", matrix: true, follow: ways{"--format table": "1 2 3 / 1: 1 1 1 / 2: 1 2 _ / 3: 2 1 2"}},
	{file: "1 1 1\n1 1 2\n", matrix: true, follow: ways{"--format table": "1 2 3 / 1: 1 1 1 / 2: 1 1 2", "--duplicates sum": "1 / 1: 3", "--duplicates max": "1 / 1: 2", "--duplicates first": "1 / 1: 1"}},
	{file: "2 2 2\n1 1 1\n1 2 2\n", matrix: true, follow: ways{"--format matrixmarket": "1 2 / 1: 1 2 / 2: _ _", "--format table": "1 2 3 / 1: 2 2 2 / 2: 1 1 1 / 3: 1 2 2"}},
	{file: ",p,q,r\n0,1,1,5\n1,1,2,6\n2,2,1,7\n3,2,2,8\n", matrix: true, follow: ways{"--columns 2,3,4": "1 2 / 1: 5 6 / 2: 7 8", "--format table": "p q r / 0: 1 1 5 / 1: 1 2 6 / 2: 2 1 7 / 3: 2 2 8"}},
	{file: strings.Repeat("1 2 3 4\n", 9), matrix: true, follow: ways{"--columns 1,2,4": "2 / 1: 4"}},
	{file: "1 2\n3 4\n", given: "--format triplets", matrix: true, follow: ways{"--format table": "1 2 / 1: 1 2 / 2: 3 4"}},
	{file: "0,1,2,3\n1.5,,2,2\n", matrix: true, follow: ways{"--header yes --row-labels no": "0 1 2 3 / 1: 1.5 _ 2 2", "--header no --row-labels no": "1 2 3 4 / 1: 0 1 2 3 / 2: 1.5 _ 2 2"}},
	{file: "1,b,c,d\n2,,3,4\n", matrix: true, follow: ways{"--header yes": "1 b c d / 1: 2 _ 3 4"}},
	{file: "1,2,,4\nb,5,6,7\n3,1,1,1\n", matrix: true, follow: ways{"--row-labels yes": "1 2 3 / 1: 2 _ 4 / b: 5 6 7 / 3: 1 1 1"}},
	{file: ",x,y\n,1,2\n3,,4\n", matrix: true, follow: ways{"--row-labels no": "1 x y / 1: _ 1 2 / 2: 3 _ 4"}},
	{file: ",x,y\na,1,5\na,2,6\n", matrix: true, follow: ways{"--columns 1,2,3": "1 2 / a: 5 6"}},
	{file: "1\t2\n3\t\n4\t5\n", given: "--delimiter space", matrix: true, follow: ways{"--delimiter tab": "1 2 / 1: 1 2 / 2: 3 _ / 3: 4 5"}},
	{file: "0 0 1\n0 1 2\n1 2 3\n", form: true, follow: ways{"--format triplets": "0 1 2: 0*0=1 0*1=2 1*2=3", "--format table": "1 2 3: 1*3=1 2*2=1 2*3=2 3*1=1 3*2=2 3*3=3"}},
	{file: "0 0 -1\n1 1 0\n0 1 2\n", form: true, follow: ways{"--format table": "1 2 3: 1*3=-1 2*1=1 2*2=1 3*2=1 3*3=2"}},
	{file: "1 2 3\n", given: "--format table", form: true, follow: ways{"--format triplets": "1 2: 1*2=3"}},
	{file: "1 2 3\n", given: "--format biqmac", form: true, follow: ways{"--format triplets": "1 2: 1*2=3"}},
	{file: "1 2 3\n", given: "--format qbsolv", form: true, follow: ways{"--format triplets": "1 2: 1*2=3"}},
	{file: "2 2\n1 2 3\n2 1 3\n", form: true, follow: ways{"--symmetric=false": "1 2: 1*2=3 2*1=3"}},
	{file: "2\n1 1\n1 1 5\n2 1\n1 2 3\n", form: true, follow: ways{"--graph 1": "1: 1*1=5", "--graph 2": "1 2: 1*2=6"}},
}

// outcomeWith returns what a file gives, and all that the user is told.
func (c advice) outcomeWith(t *testing.T, flags string) (result, told string) {
	opts := withFlags(t, Options{Name: c.name}, flags)
	var info *Info
	var err error
	switch {
	case c.form:
		var f *quadratic.Form
		if f, info, err = ReadForm(t.Context(), strings.NewReader(c.file), &opts); err == nil {
			result = spelledForm(f)
		}
	case c.matrix:
		var m *observed.Matrix
		if m, info, err = ReadMatrix(t.Context(), strings.NewReader(c.file), &opts); err == nil {
			result = spelledMatrix(m)
		}
	default:
		var g *graph.Graph
		if g, info, err = Read(t.Context(), strings.NewReader(c.file), &opts); err == nil {
			result = spelled(g)
		}
	}
	if err != nil {
		return "!" + err.Error(), err.Error()
	}
	return result, strings.Join(info.Notes, "\n")
}

func TestAdviceWorks(t *testing.T) {
	var messages []string
	for _, c := range adviceCases {
		_, told := c.outcomeWith(t, c.given)
		messages = append(messages, told)
		for _, flags := range suggestedFlags(told) {
			if c.follow[flags] == "" && !strings.Contains(told, "give --header yes or --row-labels yes") {
				t.Errorf("%q: the advice %s in %q is not followed", c.file, flags, told)
			}
		}
		for flags, want := range c.follow {
			if name, _, _ := strings.Cut(flags, " "); !strings.Contains(told, name) {
				t.Errorf("%q: the message %q does not suggest %s", c.file, told, flags)
			}
			if got, _ := c.outcomeWith(t, c.given+" "+flags); got != want {
				t.Errorf("%q with %s gave %q, want %q", c.file, flags, got, want)
			}
		}
	}
	for _, message := range adviceInSource(t) {
		pattern := regexp.MustCompile(regexp.MustCompile(`%[sdv]`).ReplaceAllString(regexp.QuoteMeta(strings.ReplaceAll(message, "%%", "%")), ".*"))
		if !slices.ContainsFunc(messages, pattern.MatchString) {
			t.Errorf("no case follows the advice %q", message)
		}
	}
}

// adviceInSource returns the strings of the readers that suggest a flag.
func adviceInSource(t *testing.T) (messages []string) {
	suggests := regexp.MustCompile(`(give|with|needs|;) --[a-z]|^--[a-z-]+ [a-z]+$`)
	paths, _ := filepath.Glob("internal/*/*.go")
	for _, path := range append(paths, "detect.go") {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for node := range ast.Preorder(file) {
			if quoted, ok := node.(*ast.BasicLit); ok && quoted.Kind == token.STRING {
				if message, _ := strconv.Unquote(quoted.Value); suggests.MatchString(message) {
					messages = append(messages, message)
				}
			}
		}
	}
	if len(messages) < 50 {
		t.Fatalf("only %d messages were found", len(messages))
	}
	return messages
}

func wideRow() string {
	return spelledMatrix(&observed.Matrix{Rows: 1, Cols: 4097, Entries: []observed.Entry{{Value: 1}, {Col: 1, Value: 2}}})
}
