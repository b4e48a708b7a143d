package chart

import (
	"image/color"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// Sizes of text, in points.
const (
	labelSize  vg.Length = 10
	tickSize   vg.Length = 9
	legendSize vg.Length = 9
)

// An alignment is the share of a text's width that lies left of its anchor.
const (
	alignLeft   = 0
	alignCentre = 0.5
)

// digitHeight is the height of the font's digits and capitals, relative to its size.
const digitHeight = 0.7

var typeface = sync.OnceValue(func() *sfnt.Font {
	parsed, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(err) // the font is compiled in
	}
	return parsed
})

func face(size vg.Length) font.Face {
	return font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Face: typeface()}
}

func textWidth(text string, size vg.Length) vg.Length {
	f := face(size)
	return f.Width(text)
}

// write draws one line of text, centred vertically on at.
func write(c vg.Canvas, text string, size vg.Length, at vg.Point, align vg.Length, colour color.Color) {
	if text == "" {
		return
	}
	text = strings.Map(printable, text)
	c.SetColor(colour)
	c.FillString(face(size), at.Sub(vg.Point{X: align * textWidth(text, size), Y: digitHeight * size / 2}), text)
}

// printable replaces what would break an SVG file, such as a control character.
func printable(r rune) rune {
	if unicode.IsGraphic(r) {
		return r
	}
	return '?'
}
