package core

import "context"

// MissOfFirstAttempt returns how far from optimal a problem is after one attempt.
func MissOfFirstAttempt(ctx context.Context, p *Problem) (float64, error) {
	m, err := p.flatten()
	if err != nil {
		return 0, err
	}
	r := &run{Settings: Settings{Tolerance: DefaultTolerance}, sense: p.sense()}
	q := r.inquire(m)
	_, err = q.try(ctx, plain)
	return q.best.miss(), err
}
