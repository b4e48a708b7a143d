package graphio

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/graph"
)

var weighedGraph, _ = graph.NewLabelled([]string{"1", "2", "=a b"}, nil)

// vertexWeightCases want the weights or a part of the error.
var vertexWeightCases = []struct{ file, want string }{
	{"2 0\n1 1.5\n\"=a b\" 3\n", "[1.5 0 3]"},
	{"vertex,weight\n1,1\n2,2\n'=a b,3\n", "[1 2 3]"},
	{",0\n1,1\n2,2\n=a b,3\n", "[1 2 3]"},
	{",node,w\n0,2,2\n1,1,1\n2,=a b,3\n", "[1 2 3]"},
	{"weight,vertex\n2,1\n1,2\n3,=a b\n", "[2 1 3]"},
	{"node,kind,weight\n1,x,1\n2,y,2\n=a b,z,3\n", "[1 2 3]"},
	{"vertex,weight\n1,1,5\n", "line 2"},
	{"# by hand\n1;0,5\n2;2\n=a b;3\n1;0,5\n", "[0.5 2 3]"},
	{"1,1\n2,2\n1,3\n", `line 3: vertex "1" has another weight on line 1`},
	{"1,heavy\n2,2\n", `line 1: the weight "heavy" of vertex "1" is not a finite`},
	{"1,1\n2,inf\n", "line 2: the weight"},
	{"1,1\n2,\n=a b,3\n", `line 2: "2" is not a vertex and its weight`},
	{"1 1 1\n", "line 1"},
	{"0 1\n1 1\n", `line 1: the graph has no vertex "0"`},
	{"1 1\n", `line 1: the file ends with no weight for vertex "2" and 1 more`},
	{"p edge 3 1\nn 1 4\nn 2 -1\ne 1 2\n", "line 3: the weight"},
	{"p edge 3 1\ne 1 2\n", `no line "n VERTEX WEIGHT"`},
}

func TestVertexWeights(t *testing.T) {
	for _, c := range vertexWeightCases {
		weights, _, err := ReadVertexWeights(t.Context(), strings.NewReader(c.file), weighedGraph, nil)
		if got := fmt.Sprint(weights, err); !strings.Contains(got, c.want) {
			t.Errorf("%q gave %s, want %s", c.file, got, c.want)
		}
	}
}

func FuzzVertexWeights(f *testing.F) {
	for _, c := range vertexWeightCases {
		f.Add(c.file, uint32(0))
	}
	f.Fuzz(func(t *testing.T, file string, digits uint32) {
		weights, _, err := ReadVertexWeights(t.Context(), strings.NewReader(file), weighedGraph, fuzzedOptions(Auto, digits))
		if err != nil {
			checkError(t, err)
		} else if len(weights) != 3 || slices.ContainsFunc(weights, func(w float64) bool { return !(w >= 0) || math.IsInf(w, 0) }) {
			t.Fatalf("bad weights %v", weights)
		}
	})
}
