package codec

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

// Writer writes one graph. Its buffer keeps the first error for Flush.
type Writer struct {
	*bufio.Writer
	G        *graph.Graph
	Numbers  []int // of each vertex, from 1; nil if the labels are not such numbers
	Weighted bool
}

// NewWriter returns a writer of g to w.
func NewWriter(w io.Writer, g *graph.Graph) *Writer {
	weighted := slices.ContainsFunc(g.Edges(), func(e graph.Edge) bool { return e.Weight != 1 })
	return &Writer{Writer: bufio.NewWriterSize(w, 1<<16), G: g, Numbers: Numbering(g, 1), Weighted: weighted}
}

// Numbering returns each label less base plus 1, if they are n distinct
// numbers from base on.
func Numbering(g *graph.Graph, base int) []int {
	n := g.NumVertices()
	numbers, taken := make([]int, n), make([]bool, n)
	for v := range n {
		k, ok := literal.PlainNumber(g.Label(v))
		if k -= base; !ok || k < 0 || k >= n || taken[k] {
			return nil
		}
		numbers[v], taken[k] = k+1, true
	}
	return numbers
}

// NumberLoss is the loss of a format that numbers the vertices.
func (w *Writer) NumberLoss() string {
	if w.Numbers == nil {
		return "its labels are not the numbers 1 to n; use edgelist or graphml"
	}
	return ""
}

// PatternLoss is the loss of a format that also has no weights.
func (w *Writer) PatternLoss() string {
	if w.Numbers != nil && w.Weighted {
		return "it has weights; use gset or graphml"
	}
	return w.NumberLoss()
}

// LabelLoss is the loss of a format that keeps labels as they are.
func (w *Writer) LabelLoss() string {
	return w.LabelLossAs(func(label string) string { return label })
}

// LabelLossAs is the loss of a format that reads each label back as respelled.
func (w *Writer) LabelLossAs(respell func(string) string) string {
	if w.Numbers != nil {
		return ""
	}
	seen := make(map[string]bool, w.G.NumVertices())
	unwritable := func(r rune) bool { return unicode.IsControl(r) || r == '\ufeff' || r == '\ufffe' || r == '\uffff' }
	for v := range w.G.NumVertices() {
		label := w.G.Label(v)
		if label == "" || !utf8.ValidString(label) || strings.ContainsFunc(label, unwritable) {
			return "the label " + text.Quote(label) + " is empty or is not plain text"
		}
		if label = respell(label); seen[label] {
			return "two vertices have the label " + text.Quote(label)
		}
		seen[label] = true
	}
	return ""
}

// Print writes the parts with nothing between them.
func (w *Writer) Print(parts ...string) {
	for _, part := range parts {
		_, _ = w.WriteString(part)
	}
}

// Printf writes as [fmt.Fprintf] does.
func (w *Writer) Printf(format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }

// PrintInt writes a number without allocating.
func (w *Writer) PrintInt(k int) {
	_, _ = w.Write(strconv.AppendInt(w.AvailableBuffer(), int64(k), 10))
}

// PrintWeight writes a number as [AppendNumber] spells it.
func (w *Writer) PrintWeight(weight float64) {
	_, _ = w.Write(AppendNumber(w.AvailableBuffer(), weight))
}

// AppendNumber appends the shortest form that reads back exactly, and a whole
// number without an exponent, as programs that expect integers need it.
func AppendNumber(out []byte, value float64) []byte {
	style := byte('g')
	if value == math.Trunc(value) && math.Abs(value) < 1e15 {
		style = 'f'
	}
	return strconv.AppendFloat(out, value, style, -1, 64)
}

// Labels returns every label as a format spells it.
func (w *Writer) Labels(spell func(string) string) []string {
	labels := make([]string, w.G.NumVertices())
	for v := range labels {
		labels[v] = spell(w.G.Label(v))
	}
	return labels
}

// Pairs writes a line for each edge, with its ends as numbers.
func (w *Writer) Pairs(prefix string, weights, lowerTriangle bool) {
	for _, e := range w.G.Edges() {
		u, v := w.Numbers[e.U], w.Numbers[e.V]
		if lowerTriangle && u < v {
			u, v = v, u
		}
		w.Print(prefix)
		w.PrintInt(u)
		w.Print(" ")
		w.PrintInt(v)
		if weights {
			w.Print(" ")
			w.PrintWeight(e.Weight)
		}
		w.Print("\n")
	}
}
