package typeset

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestNumber(t *testing.T) {
	for _, c := range []struct {
		v      float64
		digits int
		want   string
	}{
		{0, 3, "0"}, {2.25, 8, "2.25"}, {-1234.56, 5, "−1234.6"}, {1234567.8, 3, "1,234,568"},
		{100, 8, "100"}, {0.00012345, 2, "0.00012"}, {1e-6, 3, "1e−6"}, {-2.5e20, 3, "−2.5e20"},
	} {
		if got := Number(c.v, c.digits); got != c.want {
			t.Errorf("Number(%v, %d) = %q, want %q", c.v, c.digits, got, c.want)
		}
	}
}

func TestRoundStaysOnItsSide(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 20000 {
		x, digits := math.Ldexp(random.NormFloat64(), random.IntN(1800)-900), 2+random.IntN(14)
		for _, towards := range []Side{Down, Up} {
			shown := Round(x, digits, towards)
			if excess := float64(towards) * (shown - x); excess < 0 || excess > math.Abs(x)*math.Pow10(2-digits) {
				t.Fatalf("%v to %d digits towards %d: got %v", x, digits, towards, shown)
			}
		}
	}
}
