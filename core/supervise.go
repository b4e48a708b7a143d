package core

import (
	"context"
	"time"

	"github.com/bramble-sdp/bramble/internal/grace"
)

// patience is how long a stopped solve is waited for: time to reach the end of
// a step, and to factor its point. Proving a bound may take a period more.
const patience = grace.Period * 3 / 2

// supervise calls solve on another goroutine, so as to return even from a step that
// cannot look at ctx, such as a product of huge matrices. Progress is still
// reported on this goroutine, while the other waits.
func (r *run) supervise(ctx context.Context, solve func() (*Result, error)) (*Result, error) {
	stopped, report, wait := r.result, r.Progress, patience
	if !r.Raw {
		wait += grace.Period
	}
	iterates, resume, done := make(chan Iterate), make(chan struct{}), make(chan struct{})
	defer close(resume)
	r.Progress = func(it Iterate) {
		select {
		case iterates <- it:
			<-resume
		case <-resume:
		}
	}
	var result *Result
	var err error
	go func() {
		defer close(done)
		result, err = solve()
	}()
	var overdue <-chan time.Time
	for ended := ctx.Done(); ; {
		select {
		case it := <-iterates:
			if stopped.Method, stopped.Iterations = r.result.Method, it.Iteration; report != nil {
				report(it)
			}
			resume <- struct{}{}
		case <-ended:
			ended, overdue = nil, time.After(wait)
		case <-overdue:
			stopped.Status = StatusOf(ctx)
			return &stopped, nil
		case <-done:
			return result, err
		}
	}
}
