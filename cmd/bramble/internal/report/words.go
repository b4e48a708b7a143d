package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/chart"
)

// digits is enough to show a gap of the default tolerance.
const digits = 8

// side is the direction in which a bound may be rounded and stay true.
type side float64

const up, down side = 1, -1

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func number(x float64) string { return chart.Number(x, digits) }

func whole(n int) string { return number(float64(n)) }

func bound(x float64, towards side) string { return number(roundTowards(x, digits, towards)) }

// roundTowards returns the nearest number on that side of x that has so many
// significant digits.
func roundTowards(x float64, significant int, towards side) float64 {
	text := strconv.FormatFloat(x, 'e', significant-1, 64)
	rounded, _ := strconv.ParseFloat(text, 64)
	if !finite(x) || float64(towards)*(rounded-x) >= 0 {
		return rounded
	}
	mantissa, exponent, _ := strings.Cut(strings.Replace(text, ".", "", 1), "e")
	m, _ := strconv.Atoi(mantissa)
	e, _ := strconv.Atoi(exponent)
	rounded, _ = strconv.ParseFloat(strconv.Itoa(m+int(towards))+"e"+strconv.Itoa(e-significant+1), 64)
	return rounded
}

// percent rounds a share to the side on which the claim stays true.
func percent(share float64, significant int, towards side) string {
	return chart.Number(roundTowards(100*share, significant, towards), significant) + "%"
}

// mostListed is the most labels that a page lists for one set of vertices.
const mostListed = 100

// listLabels names the first vertices of a set, and counts the rest.
func listLabels(g *graph.Graph, vertices []int) string {
	const longestLabel = 60
	if len(vertices) == 0 {
		return "none"
	}
	labels := make([]string, min(len(vertices), mostListed))
	for i := range labels {
		labels[i] = chart.Shorten(g.Label(vertices[i]), longestLabel)
	}
	list := strings.Join(labels, " · ")
	if rest := len(vertices) - len(labels); rest > 0 {
		list += " … and " + whole(rest) + " more, which --out writes"
	}
	return list
}
