package typeset

import (
	"math/big"
	"strconv"
	"strings"
)

// Side is the direction in which a number may be rounded and stay true.
type Side int

// The sides.
const (
	Down Side = iota - 1
	Nearest
	Up
)

// Round returns the nearest number on that side of x that has so many
// significant digits. It is those digits that lie on that side, and not only the
// float64 nearest to them: 0.1 is a little under float64(0.1).
func Round(x float64, digits int, towards Side) float64 {
	text := strconv.FormatFloat(x, 'e', digits-1, 64)
	rounded, _ := strconv.ParseFloat(text, 64)
	digitsSay, finite := new(big.Rat).SetString(text)
	if !finite || int(towards)*digitsSay.Cmp(new(big.Rat).SetFloat64(x)) >= 0 {
		return rounded
	}
	mantissa, exponent, _ := strings.Cut(strings.Replace(text, ".", "", 1), "e")
	m, _ := strconv.Atoi(mantissa)
	e, _ := strconv.Atoi(exponent)
	if len(strconv.Itoa(m+int(towards))) < len(mantissa) { // below a power of ten there is room for another 9
		m, e = 10*m, e-1
	}
	rounded, _ = strconv.ParseFloat(strconv.Itoa(m+int(towards))+"e"+strconv.Itoa(e-digits+1), 64)
	return rounded
}
