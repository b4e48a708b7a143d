package bramble

import (
	"encoding/json"
	"math"
	"strconv"
)

// Number is a float64 that may be missing. It is then NaN, and null in JSON.
type Number float64

func none() Number { return Number(math.NaN()) }

// Finite reports whether n is there. An infinity counts as missing too.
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
	*n = none()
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
