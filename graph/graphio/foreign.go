package graphio

import (
	"regexp"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
)

// foreignFormats are the text formats that we know and do not read. They might
// otherwise pass for a list. Each has a pattern for the start of a file in lower
// case, which is compiled only if the clue is there.
var foreignFormats = [...]struct{ name, clue, pattern string }{
	{"GDF", "nodedef>", `^nodedef>`},
	{"LEDA's format", "leda.graph", `^(#.*\n)*leda\.graph`},
	{"Tulip's format", "(tlp", `^\(tlp\b`},
	{"UCINET's DL", "dl", `^dl[\s,]+(n|nr)\s*=`},
	{"Netdraw's VNA", "*node ", `^\*node (data|properties)`},
	{"the Trivial Graph Format", "\n#\n", `^1( [^\d\n].*)?\n(\d+( [^\d\n].*)?\n)+#\n\d+ \d+`},
	{"a Harwell-Boeing or Rutherford-Boeing file", "a    ", `^.*\n( +\d+){4,5} *\n[rpci][surhz]a +\d+ +\d+`},
	{"the listing of nauty's showg", ", order ", `^graph \d+, order \d+`},
	{"the input of dreadnaut", "n=", `^n=\d+ .*\bg\s`},
	{"a Mermaid diagram", "--", `^(graph|flowchart) (td|tb|bt|lr|rl);?\n.*--`},
	{"Weka's ARFF", "@relation", `^(%.*\n|\n)*@relation\s`},
	{"RDF", "<http", `^(@prefix\s|<https?://[^>]*> <https?://[^>]*> .* \.\n)`},
	{"Octave's text format", "# type: sparse", `^# created by octave`},
	{"a Markdown table", "--", `^\|.*\|\n\| *:?--+:? *\|`},
	{"a LaTeX document", `\begin{`, `^\\(begin\{|documentclass)`},
	{"an HTML table", "<table", `^<table[\s>]`},
}

func refuseForeign(s *codec.Source) error {
	head := strings.ToLower(s.Head())
	if strings.Contains("\n"+head, "\ns td ") && strings.Contains(head, "\nb 1") {
		return s.Errorf(0, "this is a tree decomposition; give it to --td, beside its graph")
	}
	for _, f := range foreignFormats {
		if strings.Contains(head, f.clue) && regexp.MustCompile(f.pattern).MatchString(head) {
			return s.Errorf(0, "this looks like %s, which is not read; export it as %s", f.name, s.Term("an edge list or GraphML", "CSV"))
		}
	}
	return nil
}
