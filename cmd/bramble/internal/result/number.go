package result

import (
	"math"
	"strconv"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/internal/typeset"
)

// None returns the number that is not there.
func None() bramble.Number { return bramble.Number(math.NaN()) }

// format writes n with at most so many significant digits, rounded to a side.
func format(n bramble.Number, digits int, towards typeset.Side) string {
	if !n.Finite() {
		return "none"
	}
	rounded := typeset.Round(float64(n), digits, towards)
	switch size := math.Abs(rounded); {
	case size == 0:
		return "0"
	case size < 1e-4 || size >= 1e15:
		return strconv.FormatFloat(rounded, 'e', -1, 64)
	}
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// formatWeight writes the weight of a cut. A whole one has no noise to hide.
func formatWeight(n bramble.Number) string {
	if x := float64(n); x == math.Trunc(x) && math.Abs(x) < 1<<53 {
		return strconv.FormatInt(int64(x), 10)
	}
	return format(n, weightDigits, typeset.Nearest)
}

// count writes n with a noun that takes the given singular and plural.
func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}
