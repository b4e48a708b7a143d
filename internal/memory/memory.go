// Package memory refuses work that is forecast not to fit, and allocates the
// large arrays of work that does.
package memory

import (
	"fmt"

	"github.com/bramble-sdp/bramble/internal/typeset"
)

// Error is a refusal.
type Error struct {
	Need, Limit int64 // bytes
}

// Error rounds the need up, so that a limit of the size that it names would do.
func (e *Error) Error() string {
	need := Bytes(typeset.Round(float64(e.Need), 3, typeset.Up))
	return fmt.Sprintf("needs about %s of memory, and the limit is %s", Format(need), Format(e.Limit))
}

// Check returns an *Error if need is over a positive limit.
func Check(need, limit int64) error {
	if limit > 0 && need > limit {
		return &Error{Need: need, Limit: limit}
	}
	return nil
}

// Bytes converts a forecast, which may be astronomical, without overflow.
func Bytes(forecast float64) int64 { return int64(min(forecast, 1<<62)) }

// Format writes a size with three digits and a decimal unit.
func Format(bytes int64) string {
	size, units := float64(bytes), []string{"B", "kB", "MB", "GB", "TB", "PB", "EB"}
	for size >= 999.5 {
		size, units = size/1000, units[1:]
	}
	return fmt.Sprintf("%.3g %s", size, units[0])
}
