package relax

import (
	"fmt"
	"slices"
)

// BoundKind says how far a bound can be trusted.
type BoundKind int

const (
	// Proved is a bound that holds in exact arithmetic, by a Cholesky factorisation.
	Proved BoundKind = iota
	// Likely is a bound from Lanczos steps, for graphs that are too large for any
	// factor. It holds unless their random start was very unlucky.
	Likely
)

var boundKindNames = []string{"proved", "likely"}

// String returns the name that the command line uses.
func (k BoundKind) String() string {
	if k < 0 || int(k) >= len(boundKindNames) {
		return fmt.Sprintf("unknown(%d)", int(k))
	}
	return boundKindNames[k]
}

// MarshalText implements [encoding.TextMarshaler].
func (k BoundKind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (k *BoundKind) UnmarshalText(text []byte) error {
	i := slices.Index(boundKindNames, string(text))
	if i < 0 {
		return fmt.Errorf("unknown kind of bound %q: use proved or likely", text)
	}
	*k = BoundKind(i)
	return nil
}

// LikelyBound is a bound that is not proved, and has no certificate.
type LikelyBound struct {
	Value float64 `json:"value"`

	// FailureProbability is the most probability, over the seed and in exact
	// arithmetic, that Value is on the wrong side of the optimum.
	FailureProbability float64 `json:"failure_probability"`
}
