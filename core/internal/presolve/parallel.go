package presolve

import (
	"math"

	"github.com/bramble-sdp/bramble/core/internal/model"
)

// ratioNoise is the relative error of a few roundings.
const ratioNoise = 0x1p-50

// lookalikes is how many vectors with its hash a vector is compared with. Nearly
// parallel ones share a hash.
const lookalikes = 16

// eachParallel visits each vector i that is ratio times an earlier one. It
// passes over those that are gone or empty.
func eachParallel(gone []bool, vector func(to []model.Coef, i int) []model.Coef, visit func(earlier, i int, ratio float64)) {
	latestWith, before := make(map[uint64]int32, len(gone)), make([]int32, len(gone)) // chains of vectors, each plus one
	var this, that []model.Coef
	for i := range gone {
		if gone[i] {
			continue
		}
		if this = vector(this[:0], i); len(this) == 0 {
			continue
		}
		key := direction(this)
		found := false
		for link, tried := latestWith[key], 0; link > 0 && tried < lookalikes && !found; link, tried = before[link-1], tried+1 {
			that = vector(that[:0], int(link-1))
			if ratio, ok := proportion(this, that); ok {
				visit(int(link-1), i, ratio)
				found = true
			}
		}
		if !found {
			before[i], latestWith[key] = latestWith[key], int32(i+1)
		}
	}
}

// direction hashes a vector up to its length and sign.
func direction(v []model.Coef) uint64 {
	const odd = 0x9e3779b97f4a7c15
	hash := uint64(len(v))
	for _, c := range v {
		for _, word := range [...]uint32{uint32(c.Block), uint32(c.I), uint32(c.J), math.Float32bits(float32(c.Value / v[0].Value))} {
			hash = (hash ^ hash>>32 ^ uint64(word)) * odd
		}
	}
	return hash
}

func proportion(a, b []model.Coef) (ratio float64, ok bool) {
	if len(a) != len(b) {
		return 0, false
	}
	ratio = a[0].Value / b[0].Value
	for k, x := range a {
		y := b[k]
		if x.Block != y.Block || x.I != y.I || x.J != y.J || math.Abs(x.Value-ratio*y.Value) > ratioNoise*math.Abs(x.Value) {
			return 0, false
		}
	}
	return ratio, true
}
