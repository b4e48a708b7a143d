package tabular

import (
	"math"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

// What some cells suggest, in the bits that [weigh] compares.

// numberIn returns the number in a cell, under either decimal mark.
func numberIn(cell string) (float64, bool) { return new(literal.Parser).Parse(cell, 1) }

func isFraction(cell string) bool {
	value, ok := numberIn(cell)
	return ok && value != math.Trunc(value)
}

// isInteger reports whether a cell is spelled as one, unlike 5.0.
func isInteger(cell string) bool {
	_, ok := text.Count(strings.TrimPrefix(cell, "-"))
	return ok
}

// isPrintedFloat recognises 5.0, which a program writes, and a person would not
// beside 5.
func isPrintedFloat(cell string) bool {
	return !isInteger(cell) && literal.IsNumber(cell) && !isFraction(cell)
}

func distinct[T comparable](items []T) int {
	seen := make(map[T]bool, len(items))
	for _, item := range items {
		seen[item] = true
	}
	return len(seen)
}

func recur[T comparable](items []T) bool { return distinct(items) < len(items) }

func pairsOf(rows []codec.Row, first, second int) [][2]string {
	pairs := make([][2]string, len(rows))
	for i, r := range rows {
		pairs[i] = [2]string{r.Cell(first), r.Cell(second)}
	}
	return pairs
}

// numbersIn leaves out the cells that are no numbers.
func numbersIn(cells []string) (numbers []float64) {
	for _, cell := range cells {
		if value, ok := numberIn(cell); ok {
			numbers = append(numbers, value)
		}
	}
	return numbers
}

// isUnixTime recognises a day from 1990 to 2040, counted from 1970 in seconds,
// milliseconds, microseconds or nanoseconds.
func isUnixTime(cell string) bool {
	value, ok := numberIn(cell)
	return ok && 6.3e8 < inSeconds(value) && inSeconds(value) < 2.24e9
}

func inSeconds(time float64) float64 {
	for finer := 0; finer < 3 && time > 1e11; finer++ {
		time /= 1000
	}
	return time
}

// holdsTimes reports whether a column is Unix times that are not all
// round, or dates such as 2024-12-31.
func holdsTimes(cells []string) bool {
	isDate := func(cell string) bool {
		return len(cell) >= len("2024-12-31") && literal.IsYear(cell[:4]) && cell[4] == cell[7] && strings.Contains("-/", cell[4:5])
	}
	round := func(cell string) bool { value, _ := numberIn(cell); return math.Mod(inSeconds(value), 1e6) == 0 }
	return len(cells) > 0 && (literal.All(cells, isDate) || (literal.All(cells, isUnixTime) && !literal.All(cells, round)))
}

// values describes the body of a table, as lines that run beside its first row
// or its first column.
type values struct {
	cells, missing, integers int
	printedFloats            bool
	lowest, highest          float64
	// ascending tells that most lines ascend, so that one more is no surprise.
	ascending bool
	// alike tells that there are several lines, all of about one size.
	alike bool
}

func valuesOf(lines [][]string) values {
	v := values{lowest: math.Inf(1), highest: math.Inf(-1)}
	long, sorted := 0, 0
	var middles []float64
	for _, line := range lines {
		numbers := numbersIn(line)
		v.cells, v.missing = v.cells+len(line), v.missing+len(line)-len(numbers)
		for _, cell := range line {
			if isInteger(cell) {
				v.integers++
			}
			v.printedFloats = v.printedFloats || isPrintedFloat(cell)
		}
		if len(numbers) > 0 {
			v.lowest, v.highest = min(v.lowest, slices.Min(numbers)), max(v.highest, slices.Max(numbers))
			middles = append(middles, (slices.Min(numbers)+slices.Max(numbers))/2)
		}
		if len(numbers) > 1 {
			if long++; slices.IsSorted(numbers) && !recur(numbers) {
				sorted++
			}
		}
	}
	v.ascending = 10*sorted > 9*long
	v.alike = len(middles) > 2 && (v.lowest < 0 || slices.Max(middles) <= 5*slices.Min(middles))
	return v
}

// labelSigns is the evidence that a line of numbers names the others, by kind.
type labelSigns struct {
	order    float64 // they ascend, count, or are years
	spelling float64 // they are whole, and none is missing, unlike the values
	size     float64 // they lie far from the values
	alone    bool    // no other line stands out like that
}

// total is bounded, so that a fine column of labels cannot make up for an
// impossible row of them.
func (s labelSigns) total() float64 { return min(s.order+s.spelling+s.size, certain*2/3) }

func signsOfLabels(cells []string, body values) (s labelSigns) {
	numbers, n := numbersIn(cells), float64(len(cells))
	if len(cells) == 0 || len(numbers) < len(cells) || recur(numbers) {
		return labelSigns{order: -certain}
	}
	far := 0.0
	for _, value := range numbers {
		far += bitsIf(value > body.highest+math.Abs(body.highest) || value < body.lowest-math.Abs(body.lowest)/2, 1/n)
	}
	s.size, s.alone = bitsIf(!body.ascending, 3*far), body.alike

	// The chance that n values ascend is 1/n!. Tables are sorted on purpose too,
	// so that counts only so far, unless they are consecutive.
	logFactorial, _ := math.Lgamma(n + 1)
	surprise := bitsIf(!body.ascending, max(logFactorial/math.Ln2-1, 0))
	switch {
	case !slices.IsSorted(numbers):
		s.order = 3*far - 5
	case literal.IsRun(cells):
		s.order = min(surprise, 2*likely) + bitsIf(cells[0] == "0" && (!body.ascending || n > 4), min(2.5*(n-1), likely+1))
	default:
		s.order = min(surprise, likely)
	}
	s.order += bitsIf(n > 1 && literal.All(cells, literal.IsYear) && far > 0.5, likely+1)

	present := float64(body.cells - body.missing)
	s.spelling = n / 2 * math.Log2((float64(body.cells)+1)/(present+1))
	switch {
	case !literal.All(cells, isInteger):
		s.spelling -= 4
	case body.printedFloats && body.integers == 0:
		s.spelling += 4 * n
	default:
		s.spelling += n * min(math.Log2((present+1)/float64(body.integers+1)), 2)
	}
	return s
}
