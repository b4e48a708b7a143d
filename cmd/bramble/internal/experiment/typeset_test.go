package experiment

import (
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
)

func TestLabelsStayText(t *testing.T) {
	for _, c := range []struct{ label, markdown, latex string }{
		{"g05_60.0", `g05\_60.0`, `g05\_60.0`},
		{`\input{a}`, `\\input{a}`, `\textbackslash{}input\{a\}`},
		{"$&#%^~", `\$\&\#%\^\~`, `\$\&\#\%\textasciicircum{}\textasciitilde{}`},
		{"<b>|", `\<b\>\|`, `\textless{}b\textgreater{}\textbar{}`},
		{"*[a](b)", `\*\[a\](b)`, `{*}{[}a{]}(b)`},
		{"!`\"''", "!\\`\"''", `!\textasciigrave{}\texttt{\char34}'\kern0pt'`},
		{"a---b", "a---b", `a-\kern0pt-\kern0pt-b`},
		{"a\nb", `a\\nb`, `a\textbackslash{}nb`},
		{"Zürich東þ", "Zürich東þ", `Zürich{[}U+6771{]}{[}U+00FE{]}`},
	} {
		page := &report.Page{Warnings: []string{c.label}, Sections: []report.Section{{Table: &report.Table{Head: []string{"G", "n"}, Rows: [][]string{{c.label, "10"}}}}}}
		if got := markdown(page); !strings.Contains(got, "\n| "+c.markdown+" | 10 |\n") || !strings.HasSuffix(got, "Note: "+c.markdown+"\n") {
			t.Errorf("%q in Markdown:\n%s", c.label, got)
		}
		if got := latex(page); !strings.Contains(got, "\n"+c.latex+" & 10 \\\\\n") || !strings.Contains(got, "Note: "+c.latex+`\par`) {
			t.Errorf("%q in LaTeX:\n%s", c.label, got)
		}
	}
}

func TestPrintedFiguresClaimNoMoreThanHolds(t *testing.T) {
	if bound, share, whole := boundCell(12083.19801), shareCell(0.99999), shareCell(1); bound != "12083.199" || share != "0.9999" || whole != "1.0000" {
		t.Errorf("the bound %s, and the shares %s and %s", bound, share, whole)
	}
}
