package core

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

// Status says how a solve ended. The zero value is Inaccurate, which claims
// nothing.
type Status int

const (
	// Inaccurate means that no other status could be shown. The result holds
	// the best point, which on an ill-posed problem may even meet the tolerance.
	Inaccurate Status = iota
	// Optimal means that the gap and the residuals meet the tolerance.
	Optimal
	// TimeLimit means that the context's deadline passed.
	TimeLimit
	// IterationLimit means that the iterations ran out.
	IterationLimit
	// Interrupted means that the context was cancelled.
	Interrupted
	// Infeasible means that no point satisfies the constraints.
	Infeasible
	// Unbounded means that the objective improves without end along a ray.
	Unbounded
)

var statusNames = []string{"inaccurate", "optimal", "time_limit", "iteration_limit", "interrupted", "infeasible", "unbounded"}

// String returns the name that JSON results use.
func (s Status) String() string { return nameOf(statusNames, int(s)) }

// MarshalText implements [encoding.TextMarshaler].
func (s Status) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (s *Status) UnmarshalText(text []byte) error {
	i := slices.Index(statusNames, string(text))
	if i < 0 {
		return fmt.Errorf("unknown status %q", text)
	}
	*s = Status(i)
	return nil
}

// StatusOf returns TimeLimit or Interrupted for a context that has ended,
// according to the cause.
func StatusOf(ctx context.Context) Status {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return TimeLimit
	}
	return Interrupted
}
