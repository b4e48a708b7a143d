package plots

import (
	"math/rand/v2"

	"github.com/bramble-sdp/bramble/internal/typeset"
)

// sample returns up to limit of the indices 0 to n-1, ascending. It takes one
// at random from each of limit equal runs, since a fixed stride could fall in
// step with a lattice.
func sample(n, limit int) []int {
	picked := make([]int, min(n, limit))
	random := rand.New(rand.NewPCG(uint64(n), uint64(limit)))
	for i := range picked {
		from, to := i*n/len(picked), (i+1)*n/len(picked)
		picked[i] = from + random.IntN(to-from)
	}
	return picked
}

// sampleNote is the sentence of a caption that owns up to a sample.
func sampleNote(shown, total int, things string) string {
	if shown == total {
		return ""
	}
	return " A sample of " + whole(shown) + " of the " + whole(total) + " " + things + " is shown."
}

func whole(n int) string { return typeset.Number(float64(n), 1) }
