package codec

import (
	"math/rand/v2"
	"strconv"
	"testing"
)

// Among 170,000 labels a few share all 32 bits of their hash.
func TestAnAxisNumbersLabelsAsAMapDoes(t *testing.T) {
	random, want := rand.New(rand.NewPCG(1, 2)), map[string]int{}
	axis := Axis{small: 1000}
	for range 250_000 {
		label := []string{"", "v"}[random.IntN(2)] + strconv.Itoa(random.IntN(150_000))
		index, known := want[label]
		if !known {
			index, want[label] = len(want), len(want)
		}
		if has, got := axis.Has(label), axis.Intern(label); has != known || got != index {
			t.Fatalf("%q: known %t with the index %d, want %t and %d", label, has, got, known, index)
		}
	}
}
