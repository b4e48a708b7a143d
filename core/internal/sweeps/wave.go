package sweeps

import "context"

// waveSweeps is how many sweeps share a pass through memory, unless a team has work for more.
const waveSweeps = 8

// sweepMany makes count sweeps, each with its own β, or fewer if ctx ends. It returns
// how many. Each vector meets the same neighbours as it would class by class, so the
// result depends neither on the team nor on the way that is taken here.
func (s *Solver) sweepMany(ctx context.Context, count int, beta func(sweep int) float64) (done int) {
	together := min(max(waveSweeps, 2*s.team.Size()), s.bands/(2*s.lag()))
	for done < count && ctx.Err() == nil {
		if sweeps := min(together, count-done); sweeps >= 2*s.team.Size() {
			s.wave(sweeps, func(i int) float64 { return beta(done + i) })
			done += sweeps
			continue
		}
		for _, class := range s.classes {
			s.team.Run(len(class), func(_, i int) { s.sweepRun(class[i], beta(done)) })
		}
		done++
	}
	return done
}

// lag is the bands by which one sweep of a wave follows another. A band reads only
// those beside it. So each class can follow one band behind the last, and two sweeps
// with a free band between them can run side by side.
func (l *layout) lag() int { return len(l.classes) + 1 }

// wave moves several sweeps along the bands together, so that all but the first find
// the vectors in a cache.
func (s *Solver) wave(sweeps int, beta func(sweep int) float64) {
	front := 0
	step := func(_, sweep int) {
		for c := range s.classes {
			if band := front - sweep*s.lag() - c; band >= 0 && band < s.bands {
				s.sweepRun(run{s.first[c*s.bands+band], s.first[c*s.bands+band+1]}, beta(sweep))
			}
		}
	}
	for ; front < s.bands+sweeps*s.lag(); front++ {
		s.team.Run(sweeps, step)
	}
}

func (s *Solver) sweepRun(r run, beta float64) {
	switch {
	case r.from == r.to:
	case s.single != nil:
		p := s.singleSpan(r.from, r.to, beta)
		sweepSingle(&p, s.rank)
	default:
		s.sweep(s.span(r.from, r.to, beta), nil)
	}
}
