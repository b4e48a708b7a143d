// Package plots draws the figures of a solved problem with gonum/plot, and
// writes them as SVG, PNG or PDF.
//
// The functions take plain data, and panic only if its sizes disagree. They
// sample or bin a large input, and then say so in the caption, so a figure
// stays small and quick at any size. The colours suit colour-blind readers.
package plots

import (
	"fmt"
	"image/color"
	"io"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/bramble-sdp/bramble/internal/text"
	"github.com/bramble-sdp/bramble/plots/internal/chart"
)

// Figure is a drawing with its words. The title and the caption are not drawn,
// so that a document can set them in its own type.
type Figure struct {
	// Name suits a file, and has no extension.
	Name           string
	Title, Caption string
	Width, Height  vg.Length
	// Draw fills a canvas with the figure. Text and lines keep their size on a
	// canvas larger than Width by Height.
	Draw func(draw.Canvas)
}

func newFigure(name, title, caption string, drawing func(draw.Canvas)) Figure {
	return Figure{Name: name, Title: title, Caption: caption, Width: chart.Width, Height: chart.Height, Draw: drawing}
}

// Format is a kind of image file. The zero value is SVG.
type Format int

// The formats. PNG has 300 dots to the inch. PDF holds its text as outlines,
// and so needs no font.
const (
	SVG Format = iota
	PNG
	PDF
)

const printDPI = 300

var formatNames = [...]string{SVG: "svg", PNG: "png", PDF: "pdf"}

// String returns the format's file extension, without the dot.
func (f Format) String() string {
	return text.NameOf(f, formatNames[:])
}

// MarshalText returns the name that String does.
func (f Format) MarshalText() ([]byte, error) { return []byte(f.String()), nil }

// UnmarshalText accepts "svg", "png" and "pdf", in any letter case.
func (f *Format) UnmarshalText(name []byte) error {
	return text.SetByName(f, "plot format", name, formatNames[:])
}

// Write draws the figure on white and writes it to w.
func (f Figure) Write(w io.Writer, format Format) error {
	var canvas vg.CanvasWriterTo
	switch format {
	case SVG:
		canvas = &svgCanvas{Canvas: vgsvg.New(f.Width, f.Height)}
	case PNG:
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(f.Width, f.Height), vgimg.UseDPI(printDPI))}
	case PDF:
		canvas = outlinedPDF{vgpdf.New(f.Width, f.Height)}
	default:
		return fmt.Errorf("plots: unknown format %v", format)
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	f.Draw(page)
	_, err := canvas.WriteTo(w)
	return err
}
