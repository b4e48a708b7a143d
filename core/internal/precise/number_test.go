package precise

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func (a number) exact() *big.Float {
	v := big.NewFloat(a.hi).SetPrec(400)
	return v.Add(v, big.NewFloat(a.lo))
}

func draw(random *rand.Rand) number {
	hi := random.NormFloat64()
	return twoSum(hi, hi*0x1p-54*random.NormFloat64())
}

func requireClose(t *testing.T, name string, got number, want *big.Float, size float64) {
	t.Helper()
	if miss, _ := want.Sub(want, got.exact()).Float64(); !(math.Abs(miss) <= 0x1p-102*size) {
		t.Fatalf("%s is off by %g, at the size %g", name, miss, size)
	}
}

func TestArithmeticHas31Digits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		a, b := draw(random), draw(random)
		requireClose(t, "a sum", a.add(b), new(big.Float).Add(a.exact(), b.exact()), math.Abs(a.hi)+math.Abs(b.hi))
		requireClose(t, "a product", a.mul(b), new(big.Float).Mul(a.exact(), b.exact()), math.Abs(a.hi*b.hi))
		requireClose(t, "a quotient", a.div(b), new(big.Float).Quo(a.exact(), b.exact()), math.Abs(a.hi/b.hi))
		requireClose(t, "a root", a.mul(a).sqrt(), new(big.Float).Sqrt(a.mul(a).exact()), math.Abs(a.hi))
	}
}

func TestDotAndItsTwinAtEverySmallLength(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for n := range 70 {
		var a, b []number
		want, size := number{}.exact(), 0.0
		for i := range n {
			a, b = append(a, draw(random)), append(b, draw(random))
			want, size = want.Add(want, new(big.Float).Mul(a[i].exact(), b[i].exact())), size+math.Abs(a[i].hi*b[i].hi)
		}
		guard := exactly(math.NaN())
		a, b = append(a, guard)[:n], append(b, guard)
		requireClose(t, "dot", dot(a, b), new(big.Float).Set(want), size)
		requireClose(t, "its twin", addProducts(0, 0, a, b), want, size)
	}
}
