package typeset

import (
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
// significant digits.
func Round(x float64, digits int, towards Side) float64 {
	text := strconv.FormatFloat(x, 'e', digits-1, 64)
	rounded, _ := strconv.ParseFloat(text, 64)
	if !(float64(towards)*(rounded-x) < 0) { // as for NaN and the infinities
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
