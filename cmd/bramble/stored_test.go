package main

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/result"
)

// stored holds files that version 1 of each format wrote. They must open for good.
const stored = "../../testdata/v1"

func TestStoredCertificatesVerify(t *testing.T) {
	for _, c := range []struct {
		certificate, input string
		optimum            float64
	}{
		{"maxcut.json", "petersen.txt", 12.5},
		{"maxkcut.json", "petersen.txt", 15},
		{"theta.json", "petersen.txt", 4},
		{"theta-complement.json", "petersen.txt", 2.5},
		{"complete.json", "corner.csv", 4},
	} {
		v := runJSON[result.Verified](t, exitSolved, "verify", filepath.Join(stored, c.input), filepath.Join(stored, c.certificate))
		if !v.Valid || !(math.Abs(float64(v.Bound)-c.optimum) <= 1e-6*c.optimum) {
			t.Errorf("%s: got %+v", c.certificate, v)
		}
	}
}

func TestResultKeepsEveryStoredKey(t *testing.T) {
	data, err := os.ReadFile(filepath.Join(stored, "result.json"))
	must(t, err)
	var opened result.Solved
	must(t, json.Unmarshal(data, &opened))
	if opened.Schema != 1 || opened.Cut.Value != 12 || opened.Input.Edges != 15 {
		t.Errorf("got %+v", opened)
	}

	fresh, err := process(t, "maxcut", filepath.Join(stored, "petersen.txt"), "--json").Output()
	must(t, err)
	var then, now map[string]any
	must(t, json.Unmarshal(data, &then))
	must(t, json.Unmarshal(fresh, &now))
	var compare func(prefix string, object map[string]any)
	compare = func(prefix string, object map[string]any) {
		for key, old := range object {
			if inner, ok := old.(map[string]any); ok {
				compare(prefix+key+".", inner)
			} else if got := lookUp(now, prefix+key); got == "absent" || reflect.TypeOf(got) != reflect.TypeOf(old) {
				t.Errorf("%s was %v, and is %v", prefix+key, old, got)
			}
		}
	}
	compare("", then)
}
