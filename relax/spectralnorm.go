package relax

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/observed"
)

// spectralNorm estimates from below the largest singular value of m, with zeros for
// its unknown entries, by the bidiagonalisation of Golub and Kahan. The extreme
// value needs no reorthogonalisation.
func spectralNorm(m *observed.Matrix) float64 {
	const steps, invariant = 40, 1e-10
	scale := proof.LargestObservation(m)
	if scale == 0 {
		return 0
	}
	u, v, random := make([]float64, m.Rows), make([]float64, m.Cols), rand.New(rand.NewPCG(1, 0x5bec))
	for j := range v {
		v[j] = random.NormFloat64()
	}
	normalise := func(x []float64) float64 {
		length := math.Sqrt(floats.Dot(x, x))
		if length > invariant {
			floats.Scale(1/length, x)
		}
		return length
	}
	bidiagonal, beta := mat.NewDense(steps, steps+1, nil), normalise(v)
	for k := 0; k < steps && beta > invariant; k++ {
		floats.Scale(-beta, u)
		for _, e := range m.Entries {
			u[e.Row] += e.Value / scale * v[e.Col]
		}
		alpha := normalise(u)
		if alpha <= invariant {
			break
		}
		floats.Scale(-alpha, v)
		for _, e := range m.Entries {
			v[e.Col] += e.Value / scale * u[e.Row]
		}
		beta = normalise(v)
		bidiagonal.Set(k, k, alpha)
		bidiagonal.Set(k, k+1, beta)
	}
	var svd mat.SVD
	if !svd.Factorize(bidiagonal, mat.SVDNone) {
		return scale
	}
	return scale * max(svd.Values(nil)[0], 1)
}
