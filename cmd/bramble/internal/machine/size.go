// Package machine finds out how much memory a run may take, and keeps the
// garbage collector within it.
package machine

import (
	"errors"
	"strconv"
	"strings"

	"github.com/bramble-sdp/bramble/internal/memory"
)

// ParseSize reads a positive number of bytes, such as "2GB", "1.5 GiB" or "500m".
// The units with an i are powers of 1024, and the others powers of 1000.
func ParseSize(s string) (int64, error) {
	number := strings.TrimSuffix(strings.ToLower(strings.TrimSpace(s)), "b")
	base, unit := 1000.0, 1.0
	if binary, ok := strings.CutSuffix(number, "i"); ok {
		number, base = binary, 1024
	}
	power := 1.0
	for _, prefix := range []string{"k", "m", "g", "t"} {
		power *= base
		if bare, ok := strings.CutSuffix(number, prefix); ok {
			number, unit = bare, power
			break
		}
	}
	size, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if err != nil || !(size*unit >= 1) || base == 1024 && unit == 1 {
		return 0, errors.New("give a positive size such as 500MB, 2GB or 1.5GiB")
	}
	return memory.Bytes(size * unit), nil
}
