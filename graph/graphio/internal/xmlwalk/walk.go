// Package xmlwalk streams the elements of an XML document, within the limits on
// nesting, attributes and memory.
package xmlwalk

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/internal/text"
)

// Element is a start tag, where it stands.
type Element struct {
	xml.StartElement
	Parent string // empty for the root
	Line   int
}

// Path returns "parent/name".
func (e *Element) Path() string { return e.Parent + "/" + e.Name.Local }

// Get returns an attribute, or is empty.
func (e *Element) Get(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// Visitor sees the elements of a document in order.
type Visitor interface {
	// Start says whether End needs the text within the element.
	Start(e *Element) (wantsText bool, err error)
	End(e *Element, content string) error
}

// Walk shows v the elements of a document, which is part of d's file. The
// decoder expands no entities that a document defines.
func Walk(d *codec.Draft, document string, v Visitor) error {
	longest, err := survey(d, document)
	if err != nil {
		return err
	}
	// The decoder's buffer grows by doubling, and a visitor may keep a copy.
	const copies = 4
	if err := d.Hold(copies * longest); err != nil {
		return err
	}
	defer func() { d.Held -= int64(copies * longest) }()
	w := walker{d: d, visitor: v, decoder: xml.NewDecoder(strings.NewReader(document))}
	// The text is decoded already, whatever it declares.
	w.decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	return w.run()
}

type walker struct {
	d       *codec.Draft
	visitor Visitor
	decoder *xml.Decoder
	open    []Element
	// collecting is the depth of the element whose text is wanted, or 0.
	collecting int
	content    []byte
}

func (w *walker) run() error {
	for seen := 1; ; seen++ {
		line, _ := w.decoder.InputPos()
		t, err := w.decoder.Token()
		if err != nil {
			return w.explain(err, line)
		}
		if seen%codec.PollEvery == 0 {
			if err := w.d.Poll(line); err != nil {
				return err
			}
		}
		if err := w.take(t, line); err != nil {
			return err
		}
	}
}

func (w *walker) explain(err error, line int) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return w.d.Errorf(syntax.Line, "the XML is damaged or cut short: %s", text.Quote(syntax.Msg))
	}
	return w.d.Errorf(line, "%w", err)
}

func (w *walker) take(t xml.Token, line int) error {
	depth := len(w.open)
	switch t := t.(type) {
	case xml.StartElement:
		if depth >= codec.MaxNesting {
			return w.d.TooLarge(line, "elements are nested more than %d deep", codec.MaxNesting)
		}
		if w.open = append(w.open, Element{StartElement: t, Line: line}); depth > 0 {
			w.open[depth].Parent = w.open[depth-1].Name.Local
		}
		wantsText, err := w.visitor.Start(&w.open[depth])
		if wantsText {
			w.collecting, w.content = depth+1, w.content[:0]
		}
		return err
	case xml.CharData:
		if w.collecting > 0 {
			room := cap(w.content)
			w.content = append(w.content, t...)
			w.d.Held += 2 * int64(cap(w.content)-room)
		}
	case xml.EndElement:
		var content string
		if w.collecting == depth {
			content, w.collecting = string(w.content), 0
		}
		err := w.visitor.End(&w.open[depth-1], content)
		w.open = w.open[:depth-1]
		return err
	}
	return nil
}
