package bramble

import (
	"iter"

	"github.com/bramble-sdp/bramble/rounding"
)

// samples yields the value and the answer of each trial.
type samples = iter.Seq2[float64, []int]

// Samples yields each trial of plain rounding, in order: its value, and an entry
// for each vertex or variable. That is the part in a cut, 1 for a member of a set
// and else 0, or the value of a variable. The slice is reused.
//
// The trials are drawn again from [Result.Vectors], which must not have been
// changed, so they take no memory until they are asked for. There are none for
// [Complete] and [Solve], or in a result that was read from JSON.
func (r *Result) Samples() iter.Seq2[float64, []int] {
	if r.samples == nil {
		return func(func(float64, []int) bool) {}
	}
	return r.samples
}

// keepSamples lets the result repeat the trials that gave these values.
func (r *run) keepSamples(values []float64, draw func(*rounding.Options) iter.Seq[[]int]) {
	opts := r.roundingOptions()
	opts.Trials = len(values)
	r.result.samples = func(yield func(float64, []int) bool) {
		trial := 0
		for answer := range draw(opts) {
			if !yield(values[trial], answer) {
				return
			}
			trial++
		}
	}
}
