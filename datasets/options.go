package datasets

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/fingerprint"
	"github.com/bramble-sdp/bramble/internal/text"
)

// Weights is a way to weigh the edges of a generated graph.
type Weights int

// The kinds of weight.
const (
	Unit     Weights = iota // every weight is 1
	Signs                   // +1 or −1 with equal chance
	Gaussian                // standard normal
)

var weightNames = []string{Unit: "unit", Signs: "signs", Gaussian: "gaussian"}

// String returns "unit", "signs" or "gaussian".
func (w Weights) String() string { return text.NameOf(w, weightNames) }

// MarshalText returns the name that String does.
func (w Weights) MarshalText() ([]byte, error) { return []byte(w.String()), nil }

// UnmarshalText accepts the names that String returns, in any letter case.
func (w *Weights) UnmarshalText(name []byte) error {
	return text.SetByName(w, "kind of weight", name, weightNames)
}

// Options are shared by the graph families. Nil means the zero value.
type Options struct {
	// Seed chooses the graph and its weights. Zero is a seed like any other.
	Seed uint64
	// Weights is Unit by default.
	Weights Weights
}

// Each use of a seed draws from its own stream, so that none shifts another.
const (
	structureStream = iota + 1
	weightStream
	factorStream
)

func newRandom(seed, stream uint64) *rand.Rand {
	// PCG's first outputs are alike for nearby states, and seeds are often 1, 2, 3.
	return rand.New(rand.NewPCG(fingerprint.Mix(seed), fingerprint.Mix(stream)))
}

func (o *Options) orDefault() Options {
	if o == nil {
		return Options{}
	}
	return *o
}

func (o *Options) random() *rand.Rand { return newRandom(o.orDefault().Seed, structureStream) }

// build weighs the edges and makes them a graph.
func (o *Options) build(n int, edges []graph.Edge) (*graph.Graph, error) {
	options := o.orDefault()
	random := newRandom(options.Seed, weightStream)
	var weight func() float64
	switch options.Weights {
	case Unit:
		weight = func() float64 { return 1 }
	case Signs:
		weight = func() float64 { return float64(2*random.IntN(2) - 1) }
	case Gaussian:
		weight = random.NormFloat64
	default:
		return nil, fmt.Errorf("datasets: unknown kind of weight %d", options.Weights)
	}
	for i := range edges {
		edges[i].Weight = weight()
	}
	return graph.New(n, edges)
}

// maxItems is the most vertices, edges or entries that a family makes. It
// turns a mistyped size into an error instead of tens of gigabytes.
const maxItems = 200_000_000

// reserve returns room for about m edges on n vertices. The counts are
// floats so that a product of sizes cannot overflow.
func reserve(n, m float64) ([]graph.Edge, error) {
	if n > maxItems || m > maxItems {
		return nil, fmt.Errorf("datasets: %w: %.4g vertices and about %.4g edges, and the limit is %d of each", text.ErrTooLarge, n, m, maxItems)
	}
	return make([]graph.Edge, 0, withSlack(m)), nil
}

// withSlack adds four standard deviations to the mean of a binomial count.
func withSlack(mean float64) int { return int(mean + 4*math.Sqrt(mean)) }

func atLeast(what string, value, least int) error {
	if value < least {
		return fmt.Errorf("datasets: %s must be at least %d, not %d", what, least, value)
	}
	return nil
}

func below(what string, value, vertices int) error {
	if value >= vertices {
		return fmt.Errorf("datasets: %s, %d, must be below the number of vertices, %d", what, value, vertices)
	}
	return nil
}

func isShare(what string, value float64) error {
	if !(value >= 0 && value <= 1) {
		return fmt.Errorf("datasets: %s must be from 0 to 1, not %v", what, value)
	}
	return nil
}

// sample visits each of 0 to count-1 with probability p, in ascending order.
// It jumps by geometric gaps, so its time follows the number of visits.
func sample(random *rand.Rand, count int64, p float64, visit func(i int64)) {
	if p <= 0 {
		return
	}
	rate := -math.Log1p(-p)
	for i := int64(0); ; i++ {
		gap := math.Floor(random.ExpFloat64() / rate)
		if gap >= float64(count-i) {
			return
		}
		i += int64(gap)
		visit(i)
	}
}
