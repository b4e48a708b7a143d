package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"
)

// answer is a run of bramble with what the suites read of its JSON.
type answer struct {
	sample     `json:"-"`
	command    string
	Status     string
	Method     string
	Width      int
	Iterations int
	Value      float64
	Certified  bool
	Input      struct{ Vertices int }
	Cut        struct {
		Value, Bound float64
		Nodes        int
		Optimal      bool
	}
}

// bramble returns the median of its runs. Stopping short is not an error.
func (b *bench) bramble(arguments ...string) (answer, error) {
	return b.ask(b.binary, usualSpan, arguments)
}

// ask is like bramble, for any build of it and any span.
func (b *bench) ask(binary string, span time.Duration, arguments []string) (answer, error) {
	s, err := median(span, func() (sample, error) {
		return b.once(slices.Concat([]string{binary}, arguments, []string{"--json", "--quiet"}))
	})
	a := answer{sample: s, command: binary + " " + strings.Join(arguments, " ")}
	if decoding := json.Unmarshal(s.output, &a); decoding != nil {
		return a, cmp.Or(err, decoding)
	}
	return a, nil
}

// certified makes an error of anything but a certified optimum.
func certified(a answer, err error) (answer, error) {
	if err == nil && (a.Status != "optimal" || !a.Certified) {
		err = fmt.Errorf("%s ended %s, with certified %t", a.command, a.Status, a.Certified)
	}
	return a, err
}
