package layout

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// Spread pushes positions apart until none are much closer than distance. A
// layout by distances crowds the neighbours of a hub, which leaves no room for
// their labels. The time is quadratic, so it is for small graphs.
func Spread(positions []r2.Vec, distance float64) {
	const mostRounds, closeEnough = 100, 0.97
	for range mostRounds {
		crowded := false
		for i, p := range positions {
			for j, q := range positions[:i] {
				apart := r2.Sub(p, q)
				if r2.Norm2(apart) >= closeEnough*closeEnough*distance*distance {
					continue
				}
				length := r2.Norm(apart)
				if length < 1e-9*distance { // any direction will do, if pairs differ in it
					apart.Y, apart.X = math.Sincos(float64(i + 2*j))
				}
				push := r2.Scale((distance-length)/2, r2.Unit(apart))
				p, positions[j], crowded = r2.Add(p, push), r2.Sub(q, push), true
			}
			positions[i] = p
		}
		if !crowded {
			return
		}
	}
}
