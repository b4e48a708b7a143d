// Package report turns an answer into one self-contained HTML page.
//
// There is one function for each kind of problem: [MaxCut], [MaxKCut],
// [QUBO], [Theta], [Complete] and [Solve]. Each returns a [Page], which can be
// written whole, or figure by figure. Their work is bounded, or linear in the
// input with a small constant, so they take no context and serve an interrupted
// solve too.
package report

import (
	"bytes"
	_ "embed" // for the template
	"html/template"
	"io"
	"sync"

	"gonum.org/v1/plot/vg"

	"github.com/bramble-sdp/bramble/plots"
)

// Page is the content of a report, from top to bottom. All its strings are
// plain text.
type Page struct {
	Title, Subject string
	Highlights     []Highlight
	// Answer holds the opening paragraphs.
	Answer   []string
	Warnings []string
	Figures  []plots.Figure
	Sections []Section
}

// Highlight is a number that the page leads with.
type Highlight struct{ Label, Value, Note string }

// Section is a heading with whichever of the other parts are set.
type Section struct {
	Heading string
	Facts   []Fact
	Table   *Table
	Notes   []string
	Command string
}

// Fact is a named value.
type Fact struct{ Name, Value string }

// Table has a name in the first cell of each row, and numbers in the others.
type Table struct {
	Head []string
	Rows [][]string
}

//go:embed page.html
var pageSource string

// pageTemplate is parsed on first use, which keeps it out of the start-up time.
var pageTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{"svg": inlineSVG, "wide": isWide}).Parse(pageSource))
})

// inlineSVG may be trusted as markup, because the SVG canvas escapes all text.
func inlineSVG(f plots.Figure) (template.HTML, error) {
	var image bytes.Buffer
	if err := f.Write(&image, plots.SVG); err != nil {
		return "", err
	}
	_, element, _ := bytes.Cut(image.Bytes(), []byte("<svg "))
	return template.HTML("<svg " + string(element)), nil
}

// isWide reports whether f needs a row to itself, for its text to keep its size.
func isWide(f plots.Figure) bool { return f.Width > 6*vg.Inch }

// Write writes the page as HTML.
func (p *Page) Write(w io.Writer) error { return pageTemplate().Execute(w, p) }
