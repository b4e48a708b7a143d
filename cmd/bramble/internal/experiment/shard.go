package experiment

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/bramble-sdp/bramble/internal/text"
)

// Shard is part Index of Count, counting from 1. It takes every Count-th run,
// which spreads the dear ones evenly. The zero value is the whole batch.
type Shard struct{ Index, Count int }

// String returns "I/N", or nothing for the whole batch.
func (s Shard) String() string {
	if s.Count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

// UnmarshalText reads "I/N".
func (s *Shard) UnmarshalText(written []byte) error {
	before, after, _ := strings.Cut(string(written), "/")
	index, badIndex := strconv.Atoi(before)
	count, badCount := strconv.Atoi(after)
	if badIndex != nil || badCount != nil || index < 1 || index > count {
		return fmt.Errorf("%s is no shard; write I/N with I from 1 to N, such as 2/8", text.Quote(string(written)))
	}
	*s = Shard{index, count}
	return nil
}

func (s Shard) has(run int) bool { return s.Count == 0 || (run-1)%s.Count == s.Index-1 }
