package report

import (
	"math"
	"strings"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/typeset"
)

// digits is enough to show a gap of the default tolerance.
const digits = 8

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func number(x float64) string { return typeset.Number(x, digits) }

func whole(n int) string { return number(float64(n)) }

func bound(x float64, towards typeset.Side) string { return number(typeset.Round(x, digits, towards)) }

// percent rounds a share to the side on which the claim stays true.
func percent(share float64, significant int, towards typeset.Side) string {
	return typeset.Number(typeset.Round(100*share, significant, towards), significant) + "%"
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
		labels[i] = typeset.Shorten(g.Label(vertices[i]), longestLabel)
	}
	list := strings.Join(labels, " · ")
	if rest := len(vertices) - len(labels); rest > 0 {
		list += " … and " + whole(rest) + " more, which --out writes"
	}
	return list
}
