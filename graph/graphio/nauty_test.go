package graphio

import "testing"

var graph6Cases = []reading{
	{file: ">>graph6<<DQc\n", want: "graph6 0 1 2 3 4: 0~2 1~3 0~4 3~4"},
	{file: "DQc\nDQc\n", want: "!2 graphs…one graph…--graph N…experiment"},
	{file: ">A geng -c n=3\nBW\n:Bd\n>Z 2 graphs\n", want: "sparse6 0 1 2: 0~1 1~2", opts: Options{Graph: 2}},
	{file: "DQc\nDQc\n", want: "!graph 3…2 graphs", opts: Options{Graph: 3}},
	{file: "1 2\n", want: "!graph 2…1 graph", opts: Options{Graph: 2}},
	{file: ":Fa@x^\n", want: "sparse6 0 1 2 3 4 5 6: 0~1 0~2 1~2 5~6"},
	{file: ">>sparse6<<:Fa@x^~~\n", want: "!damaged"},
	{file: ":Fa@x^\n;Fa\n", want: "!incremental"},
	{file: "&DI?AO?\n", want: "digraph6 0 1 2 3 4: 0~2 0~4 3~1 3~4"},
	{file: "&DI?A\n", want: "!cut short", opts: Options{Name: "a.d6"}},
	{file: "DQ\n", want: "!cut short", opts: Options{Name: "a.g6"}},
}

func TestGraph6(t *testing.T) { checkGraphs(t, graph6Cases) }
