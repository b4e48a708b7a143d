package experiment

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/bramble-sdp/bramble/internal/typeset"
)

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// toMicrosecond rounds a time in seconds.
func toMicrosecond(seconds float64) float64 { return math.Round(1e6*seconds) / 1e6 }

const noValue = "–"

// decimals shows a dash where there is no value.
func decimals(x float64, places int) string {
	if !finite(x) {
		return noValue
	}
	scale := math.Pow10(places)
	return strings.Replace(fmt.Sprintf("%.*f", places, math.Round(x*scale)/scale+0), "-", "−", 1)
}

// boundDigits shows the default tolerance.
const boundDigits = 8

// boundCell rounds upwards, so that what is printed is still a bound.
func boundCell(bound float64) string {
	if !finite(bound) {
		return noValue
	}
	return significant(typeset.Round(bound, boundDigits, typeset.Up), boundDigits)
}

// significant has no separators, and an exponent only for extreme sizes.
func significant(x float64, digits int) string {
	if !finite(x) {
		return noValue
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return strings.Replace(formatFloat(rounded), "-", "−", 1)
}

// shareCell rounds down, so that only a value that is reached shows as 1.
func shareCell(share float64) string { return decimals(math.Floor(share*1e4+1e-7)/1e4, 4) }

// formatFloat gives every digit, and an exponent only to an extreme size.
func formatFloat(x float64) string {
	if size := math.Abs(x); size >= 1e15 || size < 1e-4 {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}
