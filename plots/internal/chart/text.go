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

// textWidth allows for the characters that the font lacks, which a browser takes
// from another. Those of East Asia are square, and emoji are wider still.
func textWidth(text string, size vg.Length) vg.Length {
	const firstSquare, firstEmoji, lastEmoji = '\u2e80', '\U0001f000', '\U0001faff'
	var ems vg.Length
	rest := strings.Map(func(r rune) rune {
		switch {
		case r < firstSquare || r == unicode.ReplacementChar:
			return r
		case r >= firstEmoji && r <= lastEmoji:
			ems += 1.25
		default:
			ems++
		}
		return -1
	}, text)
	f := face(size)
	return f.Width(rest) + ems*size
}

// write draws one line of text, centred vertically on at.
func write(c vg.Canvas, text string, size vg.Length, at vg.Point, align vg.Length, colour color.Color) {
	if text == "" {
		return
	}
	text = strings.Map(Printable, text)
	c.SetColor(colour)
	c.FillString(face(size), at.Sub(vg.Point{X: align * textWidth(text, size), Y: digitHeight * size / 2}), text)
}

// Printable replaces what would break an SVG file, such as a control character.
// It keeps the joiners, which Persian and the scripts of India spell with.
func Printable(r rune) rune {
	if unicode.IsGraphic(r) || unicode.Is(unicode.Join_Control, r) {
		return r
	}
	return '?'
}
