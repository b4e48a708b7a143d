package certificate

import (
	"bytes"
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/bramble-sdp/bramble/rounding"
)

func TestWritingKeepsEverything(t *testing.T) {
	for _, name := range storedNames {
		c := stored(name)
		c.Reading = map[string]string{"weight": "\"Zoë\"\\\n\x1b", "skip": "2"}
		if again := rewritten(c); !reflect.DeepEqual(again, c) {
			t.Errorf("%s: got %+v, want %+v", name, again, c)
		}
	}
}

func TestSavedForms(t *testing.T) {
	file := storedFile("theta.json")
	for name, form := range map[string][]byte{
		"a byte-order mark": append([]byte("\ufeff"), file...),
		"UTF-16":            must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(file)),
		"CRLF":              bytes.ReplaceAll(file, []byte("\n"), []byte("\r\n")),
		"a later key":       bytes.Replace(file, []byte("{"), []byte(`{"later": [{"a": null}],`), 1),
	} {
		if c, err := Read(bytes.NewReader(form), nil); err != nil || !reflect.DeepEqual(c, stored("theta")) {
			t.Errorf("%s: got %+v, %v", name, c, err)
		}
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	file := bytes.TrimSpace(storedFile("maxkcut.json"))
	for size := range file {
		_, err := Read(bytes.NewReader(file[:size]), nil)
		wantError(t, string(file[:size]), err, "cut short")
	}
}

func TestMalformedFiles(t *testing.T) {
	for _, c := range []struct{ name, old, new, reason string }{
		{"maxcut", `"schema": 1`, `"schema": 3`, "version 3"},
		{"maxcut", `"schema": 1,`, ``, `"schema" is missing`},
		{"maxcut", `"bound": `, `"bound": 1, "bound": `, "given twice"},
		{"maxcut", `"bound": `, `"bound": null, "was": `, `at "bound": null`},
		{"maxcut", `"bound": `, `"bound": "NaN", "was": `, "expected a finite number"},
		{"maxcut", `"vertex": [`, `"vertex": [1e999, `, "expected a finite number"},
		{"maxcut", `"vertex": [`, `"vertex": [NaN, `, `at "proof.vertex"`},
		{"maxcut", `"parts": [`, `"parts": [0.5, `, "expected a whole number"},
		{"maxcut", `"optimal": true`, `"optimal": false`, `"optimal_by" is`},
		{"maxcut", `"maxcut"`, `"mincut"`, "unknown problem"},
		{"maxcut", `"maxcut"`, `"maxcut", "k": 3`, `"k" is for maxkcut`},
		{"maxcut", `"multipliers"`, `"factor"`, "no proof of the kind"},
		{"maxcut", `"cut": `, `"later": `, `needs a "cut"`},
		{"maxcut", "\n}", "\n} {}", "something follows"},
		{"maxkcut", `"k": 3`, `"k": 1`, "at least 2"},
		{"theta", `"edge": [`, `"edge": [[-1, 0, 1], `, "two positions"},
		{"theta", `"edge": [`, `"edge": [[0, 1], `, "two positions"},
		{"theta-complement", `"factor": [`, `"factor": [[1], `, "one length"},
	} {
		_, err := Read(strings.NewReader(strings.Replace(string(storedFile(c.name+".json")), c.old, c.new, 1)), nil)
		wantError(t, c.new, err, c.reason)
	}
}

// endless repeats a text for ever.
type endless string

func (e endless) Read(p []byte) (int, error) {
	return copy(p, strings.Repeat(string(e), len(p)/len(e))), nil
}

func TestEndlessFilesAreRefused(t *testing.T) {
	for start, rest := range map[string]endless{
		`{"vertices": [`: `"",`, `{"vertices": ["`: "a", `{"proof": {"edge": [`: "[0,1,0],", `{"later": [`: "0,", `{`: " ",
	} {
		if _, err := Read(io.MultiReader(strings.NewReader(start), rest), &Options{MaxMemory: 1 << 20}); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%s%s: got %v", start, rest, err)
		}
	}
}

// FuzzCertificate demands that nothing panics, and that what holds is true.
func FuzzCertificate(f *testing.F) {
	for _, name := range storedNames {
		f.Add(storedFile(name + ".json"))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		c, err := Read(bytes.NewReader(file), &Options{MaxMemory: 16 << 20})
		if err != nil {
			return
		}
		v, err := checkStored(t.Context(), rewritten(c))
		if err != nil {
			return
		}
		optimum, best := 15.0, 15.0
		switch {
		case c.Problem == Complete:
			optimum, best, c.Bound = -4, 0, -c.Bound
		case c.Problem == Theta && c.Complement:
			optimum, best = 2.5, 2
		case c.Problem == Theta:
			optimum, best = 4, 4
		case c.K <= 2:
			optimum, best = 12.5, 12
		}
		if c.Bound < optimum || v.Value > best || v.OptimalBy != rounding.NoProof && v.Value != best {
			t.Errorf("accepted the bound %v with %+v", c.Bound, v)
		}
	})
}
