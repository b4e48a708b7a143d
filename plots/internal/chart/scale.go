package chart

import "math"

// Axis describes one direction of a chart. The zero value is linear, and
// covers the data with a little room to spare.
type Axis struct {
	Label string
	Log   bool
	// Whole keeps the ticks on whole numbers.
	Whole bool
	// FromZero starts a linear axis at zero.
	FromZero bool
	// Min and Max fix the range, if they differ.
	Min, Max float64
	// Reversed runs from right to left, or downwards.
	Reversed bool
	// Ticks replaces the automatic ticks.
	Ticks []Tick
}

// Tick is a labelled position on an axis.
type Tick struct {
	At   float64
	Text string
	// exponent is raised after Text.
	exponent string
}

// Categories returns an axis with the names at 0, 1, 2 and so on.
func Categories(label string, names []string) Axis {
	a := Axis{Label: label, Min: -0.5, Max: float64(len(names)) - 0.5}
	for i, name := range names {
		a.Ticks = append(a.Ticks, Tick{At: float64(i), Text: name})
	}
	return a
}

const (
	// spare is the share of the range left free at each end.
	spare = 0.05
	// largest keeps sums and differences of placed values finite.
	largest = 1e306
	// resolution is the narrowest range, relative to its size, whose ticks
	// still have short labels that differ.
	resolution = 1e-7
)

// scale is an axis with its range. On a logarithmic one, low and high are exponents.
type scale struct {
	Axis
	low, high float64
	marks     []Tick
}

func newScale(a Axis) *scale { return &scale{Axis: a, low: math.Inf(1), high: math.Inf(-1)} }

func (s *scale) places(v float64) bool { return math.Abs(v) <= largest && (v > 0 || !s.Log) }

func (s *scale) transform(v float64) float64 {
	if s.Log {
		return math.Log10(v)
	}
	return v
}

func (s *scale) include(v float64) {
	if s.places(v) {
		s.low, s.high = min(s.low, s.transform(v)), max(s.high, s.transform(v))
	}
}

// settle turns what was included into a range of positive length.
func (s *scale) settle() {
	if s.Min < s.Max {
		s.low, s.high = s.transform(s.Min), s.transform(s.Max)
		return
	}
	if s.low > s.high {
		s.low, s.high = 0, 1
	}
	if s.FromZero {
		s.low, s.high = 0, max(s.high, 0)
	}
	room := spare * s.span()
	switch size := max(math.Abs(s.low), math.Abs(s.high)); {
	case s.Log:
		room = max(room, (math.Log10(6)-s.span())/2) // wide enough for two ticks
	case s.span() == 0 && s.Whole || size < 1/largest:
		room = max(1, resolution*size)
	case s.span() <= resolution*size:
		room = spare * size
	}
	s.high += room
	if !s.FromZero {
		s.low -= room
	}
}

func (s *scale) span() float64 { return s.high - s.low }

// share returns how far along the axis v lies, from 0 to 1.
func (s *scale) share(v float64) float64 {
	share := (s.transform(v) - s.low) / s.span()
	if s.Reversed {
		return 1 - share
	}
	return share
}
