package result

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestFormat(t *testing.T) {
	for _, c := range []struct {
		n       Number
		towards side
		want    string
	}{
		{10, up, "10"}, {10 + 1e-14, up, "10.000001"}, {9.99999999, up, "10"}, {9.999999999, down, "9.9999999"},
		{-2.00000001, up, "-2"}, {-2.00000001, down, "-2.0000001"}, {4.52254249e-9, up, "4.5225425e-09"},
		{123456789012, up, "123456790000"}, {0, down, "0"}, {2.249999999, nearest, "2.25"}, {None(), up, "none"},
	} {
		if got := c.n.format(8, c.towards); got != c.want {
			t.Errorf("%v towards %d: got %s, want %s", c.n, c.towards, got, c.want)
		}
	}
}

func TestFormatStaysOnItsSide(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 20000 {
		x, digits := math.Ldexp(random.NormFloat64(), random.IntN(1800)-900), 2+random.IntN(14)
		for _, towards := range []side{down, up} {
			shown, err := strconv.ParseFloat(Number(x).format(digits, towards), 64)
			if excess := float64(towards) * (shown - x); err != nil || excess < 0 || excess > math.Abs(x)*math.Pow10(2-digits) {
				t.Fatalf("%v to %d digits towards %d: got %v, %v", x, digits, towards, shown, err)
			}
		}
	}
}

func TestJSONHasOnlyFiniteNumbers(t *testing.T) {
	got, err := json.Marshal([]Number{None(), Number(math.Inf(-1)), Number(math.Copysign(0, -1)), 0.1})
	if want := "[null,null,0,0.1]"; string(got) != want {
		t.Errorf("got %s, %v, want %s", got, err, want)
	}
}

func TestWholeNumbersKeepEveryDigit(t *testing.T) {
	got, err := json.Marshal([]Number{1 << 57, -(1 << 57), 1e21})
	if want := "[144115188075855872,-144115188075855872,1e+21]"; string(got) != want {
		t.Errorf("got %s, %v, want %s", got, err, want)
	}
	for n, want := range map[Number]string{1234567890129: "1234567890129", -4: "-4", 0.30000000000000004: "0.3"} {
		if got := n.formatWeight(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
