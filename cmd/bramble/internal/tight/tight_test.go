package tight

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// spectralBound is n/4 times the Laplacian's largest eigenvalue, which is the
// optimum of the relaxation on a graph whose vertices are all alike.
func spectralBound(t *testing.T, e Embedded) float64 {
	t.Helper()
	n := e.NumVertices()
	laplacian := mat.NewSymDense(n, nil)
	for _, edge := range e.Edges() {
		laplacian.SetSym(edge.U, edge.V, -1)
		laplacian.SetSym(edge.U, edge.U, laplacian.At(edge.U, edge.U)+1)
		laplacian.SetSym(edge.V, edge.V, laplacian.At(edge.V, edge.V)+1)
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(laplacian, false) {
		t.Fatal("no eigenvalues")
	}
	return float64(n) * eigen.Values(nil)[n-1] / 4
}

func TestSymmetricGraphsAreSolvedByTheirVectors(t *testing.T) {
	made := func(e Embedded, err error) Embedded {
		if err != nil {
			t.Fatal(err)
		}
		return e
	}
	for _, c := range []struct {
		Embedded
		vertices, degree int
		meanShare        float64
	}{
		{made(Johnson(4, 0)), 6, 1, 1},
		{made(Johnson(6, 1)), 20, 9, math.Acos(-1.0/3) / math.Pi},
		{made(Johnson(8, 1)), 70, 16, 2.0 / 3},
		{made(Johnson(10, 2)), 252, 100, math.Acos(-0.2) / math.Pi},
		{made(Cell600(144)), 120, 13, (12*0.8 + 1) / 13},
		{made(Cell600(120)), 120, 33, (20*2.0/3 + 12*0.8 + 1) / 33},
	} {
		if c.NumVertices() != c.vertices || 2*c.NumEdges() != c.vertices*c.degree {
			t.Errorf("%d vertices and %d edges, want %d of degree %d", c.NumVertices(), c.NumEdges(), c.vertices, c.degree)
		}
		if want := spectralBound(t, c.Embedded); math.Abs(c.Value/want-1) > 1e-12 || math.Abs(c.Mean/float64(c.NumEdges())-c.meanShare) > 1e-12 {
			t.Errorf("%d vertices of degree %d: the value is %v and the mean %v, with the optimum %v", c.vertices, c.degree, c.Value, c.Mean, want)
		}
	}
}

// In three dimensions the cosine of a random pair is uniform.
func TestSphereJoinsTheShareOfPairsInACap(t *testing.T) {
	const n = 400
	e, err := Sphere(n, 3, 120, 1)
	if err != nil {
		t.Fatal(err)
	}
	if share, value := float64(e.NumEdges())/(n*(n-1)/2), e.Value/float64(e.NumEdges()); math.Abs(share-0.25) > 0.006 || math.Abs(value-0.875) > 0.003 {
		t.Errorf("%v of the pairs are joined, with a mean value of %v", share, value)
	}
}

func TestBadParametersAreRefused(t *testing.T) {
	failure := func(_ Embedded, err error) error { return err }
	for want, err := range map[string]error{
		"must be even": failure(Johnson(7, 1)),
		"from 0 to 3":  failure(Johnson(8, 4)),
		"edges, and":   failure(Johnson(24, 2)),
		"dimension":    failure(Sphere(10, 1, 120, 0)),
		"every pair":   failure(Sphere(1e9, 3, 120, 0)),
		"angle":        failure(Cell600(math.NaN())),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}
