package plots

import (
	"bytes"
	"fmt"
	"html"
	"io"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots/internal/chart"
)

// A label on hover has up to longestTip characters. All are cut shorter if
// together they would take over mostTipBytes, but not below shortestTip.
const (
	longestTip, shortestTip = 256, 8
	mostTipBytes            = 400_000
)

// WithLabels returns f with a label for each point that stands for a vertex or
// a variable. An SVG file shows it on hover. The drawings of a graph have their
// labels already, and [Vectors], [Hyperplane] and [Relaxed] can take them.
func (f Figure) WithLabels(label func(v int) string) Figure {
	drawing := f.Draw
	f.Draw = func(c draw.Canvas) {
		if svg, ok := chart.Beneath(c).(*svgCanvas); ok && svg.label == nil {
			svg.label = label
			defer func() { svg.label = nil }()
		}
		drawing(c)
	}
	return f
}

// svgCanvas adds labels on hover. It also names fonts with the same widths as
// Liberation Sans, for machines that lack it.
type svgCanvas struct {
	*vgsvg.Canvas
	label func(v int) string
	tips  []tip
}

// tip is a disc that shows a text on hover.
type tip struct {
	centre vg.Point
	radius vg.Length
	text   string
}

// Identify implements [chart.Identifier].
func (c *svgCanvas) Identify(centre vg.Point, radius vg.Length, v int) {
	if c.label != nil {
		c.tips = append(c.tips, tip{centre, radius, c.label(v)})
	}
}

func (c *svgCanvas) WriteTo(w io.Writer) (int64, error) {
	var plain bytes.Buffer
	if _, err := c.Canvas.WriteTo(&plain); err != nil {
		return 0, err
	}
	const family, end = `style="font-family:Liberation Sans`, "</svg>\n"
	open := bytes.TrimSuffix(plain.Bytes(), []byte(end))
	image := bytes.NewBuffer(bytes.ReplaceAll(open, []byte(family), []byte(family+",Arial,Helvetica,sans-serif")))
	c.writeTips(image)
	image.WriteString(end)
	return image.WriteTo(w)
}

// writeTips lays unseen discs over the drawing. A browser shows the title of the
// one under the pointer, with no script.
func (c *svgCanvas) writeTips(image *bytes.Buffer) {
	if len(c.tips) == 0 {
		return
	}
	_, height := c.Size()
	tenths := func(x vg.Length) string { return strconv.FormatFloat(x.Points(), 'f', 1, 64) }
	image.WriteString(`<g class="tips" fill="none" pointer-events="all">` + "\n")
	for i, text := range escapeTips(c.tips) {
		t := c.tips[i]
		fmt.Fprintf(image, `<circle cx="%s" cy="%s" r="%s"><title>%s</title></circle>`+"\n",
			tenths(t.centre.X), tenths(height-t.centre.Y), tenths(t.radius), text)
	}
	image.WriteString("</g>\n")
}

// escapeTips returns the texts as markup, within the limits on their size.
func escapeTips(tips []tip) []string {
	texts := make([]string, len(tips))
	for longest := longestTip; ; longest /= 2 {
		size := 0
		for i, t := range tips {
			texts[i] = html.EscapeString(strings.Map(chart.Printable, typeset.Shorten(t.text, longest)))
			size += len(texts[i])
		}
		if size <= mostTipBytes || longest <= shortestTip {
			return texts
		}
	}
}
