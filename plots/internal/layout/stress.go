package layout

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r2"
)

const (
	// allPairsLimit is the largest graph in which every pair gets a spring.
	allPairsLimit = 400
	// In a larger one, a vertex is tied to this many pivots, which give the
	// overall shape, and to this many vertices nearby, which keep it clear of them.
	pivotCount, nearCount = 32, 24
	// springBudget is how many springs are relaxed in all, within these limits
	// on the passes. Small graphs get many, which brings out their symmetry.
	springBudget             = 6_000_000
	fewestPasses, mostPasses = 12, 300
	// The step falls geometrically to lastStep, at which an edge gives way by
	// that share of its error.
	lastStep = 0.02
	// jitter parts vertices that have the same distances to all pivots.
	jitter = 0.2
)

// spring pulls vertex from to the given distance from vertex to, which stays.
type spring struct {
	from, to          int32
	length, stiffness float32
}

func placeComponent(s *search, component []int32, positions []r2.Vec) {
	if len(component) <= 2 {
		for i, v := range component {
			positions[v] = r2.Vec{X: float64(i)}
		}
		return
	}
	random := rand.New(rand.NewPCG(1, uint64(len(component))))
	pivots := choosePivots(s, component, min(pivotCount, len(component)), random)
	scaleClassically(component, pivots, positions)
	for _, v := range component {
		positions[v] = r2.Add(positions[v], r2.Vec{X: jitter * random.NormFloat64(), Y: jitter * random.NormFloat64()})
	}

	springs := tie(s, component, pivots)
	random.Shuffle(len(springs), func(i, j int) { springs[i], springs[j] = springs[j], springs[i] })
	share := float64(len(component)) / float64(len(positions))
	passes := min(max(int(share*springBudget)/len(springs), fewestPasses), mostPasses)
	firstStep := 1.0
	for _, sp := range springs {
		firstStep = max(firstStep, 1/float64(sp.stiffness))
	}
	for pass := range passes {
		step := firstStep * math.Pow(lastStep/firstStep, float64(pass)/float64(passes-1))
		// Starting elsewhere each time does the job of a new shuffle.
		start := random.IntN(len(springs))
		relax(springs[start:], step, positions)
		relax(springs[:start], step, positions)
	}
	if len(positions) <= allPairsLimit {
		separate(component, positions)
	}
}

// separate pushes apart the vertices that stress leaves almost on top of one
// another, such as two hubs with the same neighbours.
func separate(component []int32, positions []r2.Vec) {
	const passes, farEnough = 20, 0.75
	size := Bounds(positionsOf(component, positions)).Size()
	clearance := min(farEnough, 0.6*math.Sqrt(size.X*size.Y/float64(len(component))))
	for range passes {
		for i, u := range component {
			for _, v := range component[:i] {
				between := r2.Sub(positions[u], positions[v])
				if square := r2.Norm2(between); square > 0 && square < clearance*clearance {
					push := r2.Scale((clearance/math.Sqrt(square)-1)/2, between)
					positions[u], positions[v] = r2.Add(positions[u], push), r2.Sub(positions[v], push)
				}
			}
		}
	}
}

// tie makes the springs of the sparse stress model of Ortmann, Klimenta and
// Brandes, with each vertex's surroundings added.
func tie(s *search, component []int32, pivots []pivot) []spring {
	near := nearCount
	if s.g.NumVertices() <= allPairsLimit || len(component) <= pivotCount+nearCount {
		near, pivots = len(component), nil
	}
	springs := make([]spring, 0, len(component)*(near+len(pivots)))
	for i, v := range component {
		for _, u := range s.nearest(v, max(near, s.g.Degree(int(v))+1))[1:] {
			d := float32(s.depth[u])
			springs = append(springs, spring{v, u, d, 1 / (d * d)})
		}
		for _, p := range pivots {
			if d := p.distance[i]; s.seen[p.vertex] != s.round {
				standsFor := p.within[min(int(d/2), len(p.within)-1)]
				springs = append(springs, spring{v, p.vertex, float32(d), float32(standsFor) / (float32(d) * float32(d))})
			}
		}
	}
	return springs
}

func relax(springs []spring, step float64, positions []r2.Vec) {
	for _, sp := range springs {
		p, q := &positions[sp.from], positions[sp.to]
		dx, dy := p.X-q.X, p.Y-q.Y
		if distance := math.Sqrt(dx*dx + dy*dy); distance > 0 {
			pull := 0.5 * (1 - float64(sp.length)/distance)
			if share := step * float64(sp.stiffness); share < 1 {
				pull *= share
			}
			p.X -= pull * dx
			p.Y -= pull * dy
		}
	}
}
