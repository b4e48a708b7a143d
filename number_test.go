package bramble

import (
	"encoding/json"
	"math"
	"testing"
)

func TestJSONHasOnlyFiniteNumbers(t *testing.T) {
	got, err := json.Marshal([]Number{none(), Number(math.Inf(-1)), Number(math.Copysign(0, -1)), 0.1})
	if want := "[null,null,0,0.1]"; string(got) != want {
		t.Errorf("got %s, %v, want %s", got, err, want)
	}
}

func TestWholeNumbersKeepEveryDigit(t *testing.T) {
	got, err := json.Marshal([]Number{1 << 57, -(1 << 57), 1e21})
	if want := "[144115188075855872,-144115188075855872,1e+21]"; string(got) != want {
		t.Errorf("got %s, %v, want %s", got, err, want)
	}
}
