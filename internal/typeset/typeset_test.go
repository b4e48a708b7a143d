package typeset

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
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

func TestDigitsStayOnTheirSide(t *testing.T) {
	for _, x := range []float64{0.1, 0.3, -0.1, -0.3, 0.001, 2.25, 1e22, 1e23, 1.2345678e30, 0} {
		for _, towards := range []Side{Down, Up} {
			text := strconv.FormatFloat(Round(x, 8, towards), 'g', -1, 64)
			shown, _ := new(big.Rat).SetString(text)
			if side := shown.Cmp(new(big.Rat).SetFloat64(x)); side == -int(towards) || x == 2.25 && side != 0 {
				t.Errorf("%v towards %d is shown as %s", x, towards, text)
			}
		}
	}
}
