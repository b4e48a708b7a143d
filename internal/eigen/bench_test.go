package eigen

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/internal/par"
)

// fastest returns the nanoseconds of the quickest run, which other load on the
// machine disturbs least.
func fastest(b *testing.B, run func()) float64 {
	best := time.Duration(math.MaxInt64)
	for b.Loop() {
		start := time.Now()
		run()
		best = min(best, time.Since(start))
	}
	b.ReportMetric(float64(best)/1e3, "best-µs")
	return float64(best)
}

// projection returns a Decompose of a random matrix, and count of its Vectors.
func projection(b *testing.B, n, count, threads int) func() {
	team := par.NewTeam(threads)
	b.Cleanup(team.Close)
	s, a, dst := NewSolver(n, team), gaussian(n, rand.New(rand.NewPCG(1, 0))), blank(count, n)
	return func() {
		s.Decompose(a)
		s.Vectors(0, count, dst)
	}
}

// BenchmarkOrders takes half of the vectors, as Time does.
func BenchmarkOrders(b *testing.B) {
	for _, n := range []int{8, 16, 32, 64, 100, 171, 400, 800, 2000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			b.ReportMetric(fastest(b, projection(b, n, n/2, 1))/Time(n), "×predicted")
		})
	}
}

// BenchmarkTeam is BenchmarkOrders on every processor.
func BenchmarkTeam(b *testing.B) {
	for _, n := range []int{64, 171, 400, 800, 2000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) { fastest(b, projection(b, n, n/2, 0)) })
	}
}

// BenchmarkAgainstGonum takes a third of the vectors. gonum has to find them all.
func BenchmarkAgainstGonum(b *testing.B) {
	for _, n := range []int{32, 171, 400, 800} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			a, theirs := gonumOf(gaussian(n, rand.New(rand.NewPCG(1, 0)))), math.Inf(1)
			for range 1 + 1000/n {
				start := time.Now()
				new(mat.EigenSym).Factorize(a, true)
				theirs = min(theirs, float64(time.Since(start)))
			}
			b.ReportMetric(theirs/fastest(b, projection(b, n, n/3, 1)), "×gonum")
		})
	}
}
