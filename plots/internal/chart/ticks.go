package chart

import (
	"math"
	"slices"
	"strconv"

	"github.com/bramble-sdp/bramble/internal/typeset"
)

// ticks returns at most about count round values in the range.
func (s *scale) ticks(count int) []Tick {
	switch {
	case s.Ticks != nil:
		return s.Ticks
	case s.Log:
		return s.logTicks(count)
	}
	step := roundStep(s.span() / float64(count))
	if s.Whole {
		step = max(step, 1)
	}
	var ticks []Tick
	for i := math.Ceil(s.low/step - resolution); i <= s.high/step+resolution; i++ {
		ticks = append(ticks, Tick{At: i * step, Text: s.tickText(i*step, step)})
	}
	return ticks
}

// roundStep returns the least of 1, 2, 5, 10, 20... that is not below x.
func roundStep(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, multiple := range []float64{1, 2, 5} {
		if multiple*power >= x {
			return multiple * power
		}
	}
	return 10 * power
}

func (s *scale) tickText(v, step float64) string {
	size := max(math.Abs(s.low), math.Abs(s.high))
	lastDigit := int(math.Floor(math.Log10(step) + resolution))
	switch {
	case v == 0:
		return "0"
	case size >= 1e8 || size < 1e-3:
		digits := int(math.Floor(math.Log10(math.Abs(v))+resolution)) - lastDigit
		return typeset.Punctuate(strconv.FormatFloat(v, 'e', max(digits, 0), 64))
	}
	return typeset.Punctuate(strconv.FormatFloat(v, 'f', max(-lastDigit, 0), 64))
}

// logTicks marks powers of ten, and their doubles and halves in a short range.
func (s *scale) logTicks(count int) []Tick {
	multiples := []float64{1}
	if 3*s.span() <= float64(count)+1 {
		multiples = []float64{1, 2, 5}
	}
	stride := math.Ceil(s.span() / float64(count+1))
	plain := s.low > -4 && s.high < 5
	var ticks []Tick
	for e := stride * math.Floor(s.low/stride); e <= s.high; e += stride {
		for _, multiple := range multiples {
			v := multiple * math.Pow10(int(e))
			tick := Tick{At: v, Text: "10", exponent: typeset.Punctuate(strconv.Itoa(int(e)))}
			if plain {
				tick = Tick{At: v, Text: typeset.Number(v, 1)}
			} else if multiple > 1 {
				tick.Text = typeset.Number(multiple, 1) + "×10"
			}
			ticks = append(ticks, tick)
		}
	}
	return slices.DeleteFunc(ticks, func(t Tick) bool {
		share := s.share(t.At)
		return !(share >= -resolution && share <= 1+resolution)
	})
}
