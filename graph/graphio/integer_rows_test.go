package graphio

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
)

// An indented line is never quick, so the same rows indented test the quick
// path against the general one, errors and their lines included.
func TestQuickRowsAgreeWithSplitting(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 0))
	odd := []string{"0", "007", "12345678", "99999999", "123456789", "1:", "/1", "1é", "-4", "-0", "1.5", "4 5", ""}
	cell := func() string {
		if random.IntN(25) == 0 {
			return odd[random.IntN(len(odd))]
		}
		return fmt.Sprint(1 + random.IntN(1<<random.IntN(17)))
	}
	const rows = 12
	succeeded := 0
	for range 1000 {
		kind := [][2]string{
			{"from to weight\n", ""}, {"p edge 70000 12\n", "e "}, {coordinates + "real general\n70000 70000 12\n", ""},
		}[random.IntN(3)]
		quick, indented := kind[0], kind[0]
		for range rows {
			row := kind[1] + cell() + " " + cell() + " " + cell() + []string{"\n", " \n"}[random.IntN(2)]
			quick, indented = quick+row, indented+" "+row
		}
		opts := &Options{Unweighted: random.IntN(4) == 0}
		outcome := func(file string) string {
			src, err := open(t.Context(), strings.NewReader(file), opts, codec.ForGraph)
			if err != nil {
				t.Fatal(err)
			}
			d, err := src.parse()
			if err != nil {
				line, _, _ := strings.Cut(err.Error(), ":")
				return line
			}
			succeeded++
			return fmt.Sprint(d.Entries, d.EntryLines, d.Rows.Labels)
		}
		if got, want := outcome(quick), outcome(indented); got != want {
			t.Fatalf("%q gave %s, want %s", quick, got, want)
		}
	}
	if succeeded < 300 {
		t.Errorf("only %d files were read", succeeded)
	}
}
