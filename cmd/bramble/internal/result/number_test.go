package result

import (
	"testing"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/internal/typeset"
)

func TestFormat(t *testing.T) {
	for _, c := range []struct {
		n       bramble.Number
		towards typeset.Side
		want    string
	}{
		{10, typeset.Up, "10"}, {10 + 1e-14, typeset.Up, "10.000001"}, {9.99999999, typeset.Up, "10"}, {9.999999999, typeset.Down, "9.9999999"},
		{-2.00000001, typeset.Up, "-2"}, {-2.00000001, typeset.Down, "-2.0000001"}, {4.52254249e-9, typeset.Up, "4.5225425e-09"},
		{123456789012, typeset.Up, "123456790000"}, {0, typeset.Down, "0"}, {2.249999999, typeset.Nearest, "2.25"}, {None(), typeset.Up, "none"},
	} {
		if got := format(c.n, 8, c.towards); got != c.want {
			t.Errorf("%v towards %d: got %s, want %s", c.n, c.towards, got, c.want)
		}
	}
}

func TestFormatWeight(t *testing.T) {
	for n, want := range map[bramble.Number]string{1234567890129: "1234567890129", -4: "-4", 0.30000000000000004: "0.3"} {
		if got := formatWeight(n); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
