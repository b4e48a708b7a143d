// Package typeset shapes numbers and names for a reader, the same way in
// summaries, pages and figures.
package typeset

import (
	"math"
	"strconv"
	"strings"
)

// Number formats v for a reader, to that many significant digits, but with
// every digit before the point unless it is huge.
func Number(v float64, digits int) string {
	size := math.Abs(v)
	switch {
	case v == 0:
		return "0"
	case !(size >= 1e-4 && size < 1e15):
		return Punctuate(strconv.FormatFloat(v, 'g', digits, 64))
	}
	text := strconv.FormatFloat(v, 'f', max(digits-1-int(math.Floor(math.Log10(size))), 0), 64)
	if strings.Contains(text, ".") {
		text = strings.TrimRight(strings.TrimRight(text, "0"), ".")
	}
	return Punctuate(text)
}

// Count formats n with a noun that takes the given singular and plural.
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return Punctuate(strconv.Itoa(n)) + " " + many
}

// Punctuate gives a number from strconv a true minus sign, a short exponent, and
// commas if it has five digits or more before the point.
func Punctuate(number string) string {
	if rest, negative := strings.CutPrefix(number, "-"); negative {
		return "−" + Punctuate(rest)
	}
	if mantissa, exponent, ok := strings.Cut(number, "e"); ok {
		power, _ := strconv.Atoi(exponent)
		return mantissa + "e" + Punctuate(strconv.Itoa(power))
	}
	whole, _, _ := strings.Cut(number, ".")
	for i := len(whole) - 3; i > 0 && len(whole) > 4; i -= 3 {
		number = number[:i] + "," + number[i:]
	}
	return number
}

// Shorten cuts text to at most that many characters, with an ellipsis in the
// middle, since names often differ only at their ends.
func Shorten(text string, limit int) string {
	if runes := []rune(text); len(runes) > limit {
		tail := (limit - 1) / 3
		return string(runes[:limit-1-tail]) + "…" + string(runes[len(runes)-tail:])
	}
	return text
}
