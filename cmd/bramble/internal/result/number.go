package result

import (
	"encoding/json"
	"math"
	"strconv"
	"strings"
)

// Number is a float64 that JSON shows as null unless it is finite.
type Number float64

// None returns the Number that is not there.
func None() Number { return Number(math.NaN()) }

// Finite reports whether n is there.
func (n Number) Finite() bool { return math.Abs(float64(n)) <= math.MaxFloat64 }

// MarshalJSON implements [json.Marshaler].
func (n Number) MarshalJSON() ([]byte, error) {
	switch {
	case !n.Finite():
		return []byte("null"), nil
	case n == 0: // of either sign
		return []byte("0"), nil
	case math.Abs(float64(n)) >= 1<<53 && math.Abs(float64(n)) < 1e21:
		// These get no exponent, so Python and others read them as exact integers.
		// The shortest digits, padded with zeros, could then cross a bound.
		return strconv.AppendFloat(nil, float64(n), 'f', 0, 64), nil
	}
	return json.Marshal(float64(n))
}

// UnmarshalJSON implements [json.Unmarshaler].
func (n *Number) UnmarshalJSON(data []byte) error {
	*n = None()
	return json.Unmarshal(data, (*float64)(n))
}

// Width is that of a decomposition. It is negative, and null in JSON, where
// there is none.
type Width int

// MarshalJSON implements [json.Marshaler].
func (w Width) MarshalJSON() ([]byte, error) {
	if w < 0 {
		return []byte("null"), nil
	}
	return json.Marshal(int(w))
}

// UnmarshalJSON implements [json.Unmarshaler].
func (w *Width) UnmarshalJSON(data []byte) error {
	*w = -1
	return json.Unmarshal(data, (*int)(w))
}

// side is the direction in which a number may be rounded and stay true.
type side int

const down, nearest, up side = -1, 0, 1

// format writes n with at most so many significant digits, rounded to a side.
func (n Number) format(digits int, towards side) string {
	if !n.Finite() {
		return "none"
	}
	text := strconv.FormatFloat(float64(n), 'e', digits-1, 64)
	rounded, _ := strconv.ParseFloat(text, 64)
	if float64(towards)*(rounded-float64(n)) < 0 {
		mantissa, exponent, _ := strings.Cut(strings.Replace(text, ".", "", 1), "e")
		m, _ := strconv.Atoi(mantissa)
		e, _ := strconv.Atoi(exponent)
		if len(strconv.Itoa(m+int(towards))) < len(mantissa) { // below a power of ten there is room for another 9
			m, e = 10*m, e-1
		}
		rounded, _ = strconv.ParseFloat(strconv.Itoa(m+int(towards))+"e"+strconv.Itoa(e-digits+1), 64)
	}
	switch size := math.Abs(rounded); {
	case size == 0:
		return "0"
	case size < 1e-4 || size >= 1e15:
		return strconv.FormatFloat(rounded, 'e', -1, 64)
	}
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// formatWeight writes the weight of a cut. A whole one has no noise to hide.
func (n Number) formatWeight() string {
	if x := float64(n); x == math.Trunc(x) && math.Abs(x) < 1<<53 {
		return strconv.FormatInt(int64(x), 10)
	}
	return n.format(weightDigits, nearest)
}

// count writes n with a noun that takes the given singular and plural.
func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}
