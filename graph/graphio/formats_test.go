package graphio

import "testing"

var dimacsCases = []reading{
	{file: "c x\np tw 3 1\nc y\n2 1\n", want: "pace 1 2 3: 2~1", note: "none"},
	{file: "p edge 3 2\nn 1 5\ne 1 2\ne\t2\t3\n", want: "dimacs 1 2 3: 1~2 2~3", note: "vertex weights"},
	{file: "p edge 2 1\ne 1 2\ne 2 1\n", want: "dimacs 1 2: 1~2"},
	{file: "p sp 2 2\na 1 2 7\na 2 1 7\n", want: "dimacs 1 2: 1~2=7"},
	{file: "My graph\np,edge,2,1\ne,1,2,\n", want: "dimacs 1 2: 1~2", note: "title"},
	{file: "p edge 3 1\ne 1 2\ne 2 3\n", want: "!line 1…has 2"},
	{file: "p edge 3 4\ne 1 2\ne 2 3\n", want: "!cut short"},
	{file: "p tw 3 2\n1 2\n0 1\n", want: "!line 3…1 to 3"},
	{file: "p tw 3 2\n1 2\n3\n", want: "!line 3…one end"},
	{file: "p tw 3 2\n1 2\n2 3 4\n", want: "!line 3…line 2"},
	{file: "e 1 2\ne 2 3\n", want: "!line 1…p edge"},
	{file: "p cnf 2 1\n1 -2 0\n", want: "!not a plain graph"},
}

var binaryDIMACSCases = []reading{
	{file: "15\nc x\np edge 3 2\n\x00\x80\x40", want: "dimacs 1 2 3: 2~1 3~2", note: "none"},
	{file: "10\np col 9 2\n\x00\x00\x00\x00\x00\x00\x0c\x00\x00\x00", want: "dimacs 1 2 3 4 5 6 7 8 9: 7~5 7~6"},
	{file: "11\np edge 9 3\n\x00\x00\x00\x00\x00\x00\x00\x0a\x01\x00", want: "dimacs 1 2 3 4 5 6 7 8 9: 8~5 8~7 9~8"},
	{file: "11\np edge 2 2\n\x00\x80", want: "dimacs 1 2: 2~1"},
	{file: "11\np edge 2 2\n\x00\xc0", want: "dimacs 1 2: 2~1", note: "loop"},
	{file: "17\np edge 2 1\nn 1 5\n\x00\x80", want: "dimacs 1 2: 2~1", note: "vertex weights"},
	{file: "11\np edge 3 2\n\x00\x80", want: "!cut short"},
	{file: "11\np edge 2 1\n\x00\x80\x00", want: "!3 bytes"},
	{file: "11\np edge 3 3\n\x00\x80\x40", want: "!declares 3 edges…holds 2"},
	{file: "11\np edge 2 1\n\x40\x00", want: "!row 1…damaged"},
	{file: "18\np edge 99999999 1\n\x00", want: "!cut short"},
	{file: "23\np edge 1000000000000 1\n\x00", want: "!too large"},
}

const metisCycle = "5 5\n2 5\n1 3\n2 4\n3 5\n1 4\n"

var metisCases = []reading{
	{file: "% c\n4 2\n2\n1 4\n\n2\n", want: "metis 1 2 3 4: 1~2 2~4", note: "none"},
	{file: "3 2 11\n9 2 5\n9 1 5 3 6\n9 2 6\n", want: "metis 1 2 3: 1~2=5 2~3=6", note: "weights of the vertices"},
	{file: "4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", want: "metis 1 2 3 4: 1~2 1~3 1~4 2~3 2~4 3~4"},
	{file: metisCycle, want: "!--format metis"},
	{file: metisCycle, want: "metis 1 2 3 4 5: 1~2 1~5 2~3 3~4 4~5", opts: Options{Name: "c.graph"}},
	{file: metisCycle[:16], want: "!cut short", opts: Options{Name: "c.graph"}},
	{file: "1 2\n2 3\n", want: "edgelist 1 2 3: 1~2 2~3", opts: Options{Name: "c.graph"}},
	{file: "3 2\n2\n1 3\n1\n", want: "!both ends", opts: Options{Format: METIS}},
	{file: "2 1 1\n2 5\n1 6\n", want: "!one weight", opts: Options{Format: METIS}},
	{file: "5 6\n2 3 4\n1\n1 4\n", want: "!cut short"},
}

const coordinates = "%%MatrixMarket matrix coordinate "

var marketCases = []reading{
	{file: coordinates + "real symmetric\n% c\n3 3 2\n1 1 9\n2 1 -0.5\n", want: "matrixmarket 1 2 3: 2~1=-0.5", note: "loop"},
	{file: coordinates + "pattern general\n2 3 2\n1 1\n2 1\n", want: "matrixmarket r1 r2 c1 c2 c3: r1~c1 r2~c1", note: "bipartite"},
	{file: "%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n2 1\n", want: "matrixmarket 1 2 3: 2~1", note: "damaged"},
	{file: coordinates + "pattern symmetric\n% 3 3 1\n2 1\n", want: "matrixmarket 1 2 3: 2~1", note: "from a comment"},
	{file: coordinates + "real general\n% 3 3 2\n2 2 1\n2 1 4\n", want: "matrixmarket 1 2 3: 2~1=4", note: "from a comment"},
	{file: coordinates + "real general\n% 3 3 1\n3 3 1\n2 1 4\n", want: "matrixmarket 1 2 3: 2~1=4", note: "none"},
	{file: "3 3 1\n2 1\n", want: "matrixmarket 1 2 3: 2~1", note: "missing"},
	{file: "3 3 1\n2 1 4\n", want: "matrixmarket 1 2 3: 2~1=4", opts: Options{Name: "a.mtx"}},
	{file: "%%MatrixMarket matrix array real symmetric\n3 3\n0\n2\n0\n0\n3\n0\n", want: "matrixmarket 1 2 3: 2~1=2 3~2=3"},
	{file: coordinates + "complex hermitian\n2 2 1\n2 1 0 1\n", want: "!--unweighted"},
	{file: coordinates + "complex hermitian\n2 2 1\n2 1 0 1\n", want: "matrixmarket 1 2: 2~1", opts: Options{Unweighted: true}},
	{file: coordinates + "real symetric\n2 2 1\n2 1 1\n", want: "!\"symetric\""},
	{file: coordinates + "real general\n2 2 2\n2 1 1\n", want: "!line 2…cut short"},
	{file: coordinates + "real general\n2 2 1\n2 1\n", want: "!line 3…2 columns"},
	{file: coordinates + "real general\n2 2 1\n0 1 1\n", want: "!line 3…1 to 2"},
	{file: coordinates + "real general\n", want: "!size line"},
}

var konectCases = []reading{
	{file: "% sym posweighted\n% 2 4 4\n2 1 5 1082040961\n2 3 6 1082040962\n", want: "konect 1 2 3 4: 2~1=5 2~3=6"},
	{file: "% bip unweighted\n1 1\n2 1\n", want: "konect r1 r2 c1: r1~c1 r2~c1"},
	{file: "% bip unweighted\n% 1 1 2\n1 2\n", want: "konect r1 c1 c2: r1~c2"},
	{file: "% asym unweighted\n3 1\n1 2\n", want: "konect 3 1 2: 3~1 1~2"},
	{file: "% sym unweighted\n% 3 3 3\n1 2\n", want: "!line 2…cut short"},
	{file: "% sym dynamic\n1 2 -1 5\n", want: "!--unweighted"},
}

var adjacencyCases = []reading{
	{file: "0 2 0 0\n2 0 1 0\n0 1 0 0\n0 0 0 0\n", want: "table 1 2 3 4: 1~2=2 2~3"},
	{file: ",a,b,c\na,0,2,\nb,0,0,1\nc,0,0,0\n", want: "table a b c: a~b=2 b~c"},
	{file: "a,b,c,d\n0,1,0,0\n1,0,0,0\n0,0,0,1\n0,0,1,0\n", want: "table a b c d: a~b c~d"},
	{file: ",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", want: "table 0 1 2: 0~1 1~2"},
	{file: "0 1 1\n1 0 1\n1 1 0\n", want: "!--format table"},
	{file: ",x,y,z\na,0,1,0\nb,1,0,0\n", want: "!--format table"},
	{file: ",x,y\na,0,1\nb,1,0\n", want: "table ra rb cx cy: ra~cy rb~cx", opts: Options{Format: Table}},
	{file: ",b,a\na,3,0\nb,0,3\n", want: "table a b: a~b=3", opts: Options{Format: Table}},
}

const graphmlHead = `<?xml version="1.0" encoding="ISO-8859-1"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="node" attr.name="weight"><default>9</default></key>
<key id="d1" for="edge" attr.name="Weight"><default>4</default></key>
<graph>`

var graphmlCases = []reading{
	{file: graphmlHead + `<edge source="b" target="&lt;"><data key="d1"> 2.5 </data></edge><node id="&lt;"><data key="d0">7</data></node>
		<node id="b"><graph><node id="c"/></graph></node><edge source="b" target="c"/></graph></graphml>`, want: "graphml < b c: b~<=2.5 b~c=4"},
	{file: graphmlHead + `<node id="a"/>` + "\n" + `<edge source="a" target="b"/></graph></graphml>`, want: "!line 6…\"b\""},
	{file: graphmlHead + `<node id="a"/>`, want: "!line 5…cut short"},
	{file: graphmlHead + `</graph><graph/></graphml>`, want: "!second graph"},
	{file: graphmlHead + `<hyperedge/></graph></graphml>`, want: "!hyperedge"},
	{file: `<?xml version="1.0"?><gexf/>`, want: "!GEXF"},
}

var gmlCases = []reading{
	{file: "Creator \"x [\"\ngraph\n[ directed 1 # c\n node [ id 7 label \"R&D &amp; Zo&#235;\" graphics [ x 1 ] ] node [ id 3 label \"b\" ]\n edge [ source 3 target 7 value 2 ] ]",
		want: "gml R&D & Zoë b: b~R&D & Zoë=2"},
	{file: `graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] edge [ source 1 target 2 ] ]`, want: "gml 1 2: 1~2", note: "by their ids"},
	{file: "graph [ node [ id 1 ]\nnode [ id 1 ] ]", want: "!line 2…too"},
	{file: "graph [ node [ id 1 ]\nedge [ source 1 ] ]", want: "!line 2…lacks"},
	{file: "graph [ node [ id 1 ]\n", want: "!cut short"},
}

var dotCases = []reading{
	{file: "/* c */ strict digraph G { rankdir=LR; node [shape=box]\n z; a:n->b -> \"c \\\"\" + \"d\" [weight=2, color=red] // e\n}",
		want: "dot z a b c \"d: a~b=2 b~c \"d=2"},
	{file: "graph { subgraph s { edge [weight=3] a--b } c -- {a; <<b>x</b>>} -1.5--a }", want: "dot a b c <b>x</b> -1.5: a~b=3 c~a c~<b>x</b> -1.5~a"},
	{file: "graph { a -- b [label=5] }", want: "dot a b: a~b", note: "--weight"},
	{file: "graph {\na -- b [weight=1]\nb -- a [weight=2] }", want: "!line 3…line 2"},
	{file: "graph { a -- }", want: "!expected a name"},
	{file: "graph { a -- b", want: "!cut short"},
	{file: "graph { a } graph { b }", want: "!one graph"},
	{file: "graph theory\ntheory practice\n", want: "edgelist graph theory practice: graph~theory theory~practice"},
}

var graph6Cases = []reading{
	{file: ">>graph6<<DQc\n", want: "graph6 0 1 2 3 4: 0~2 1~3 0~4 3~4"},
	{file: "DQc\nDQc\n", want: "!one graph"},
	{file: "DQ\n", want: "!cut short", opts: Options{Name: "a.g6"}},
}

func TestDIMACSAndPACE(t *testing.T)      { checkGraphs(t, dimacsCases) }
func TestBinaryDIMACS(t *testing.T)       { checkGraphs(t, binaryDIMACSCases) }
func TestMETIS(t *testing.T)              { checkGraphs(t, metisCases) }
func TestMatrixMarketGraphs(t *testing.T) { checkGraphs(t, marketCases) }
func TestKONECT(t *testing.T)             { checkGraphs(t, konectCases) }
func TestAdjacencyTables(t *testing.T)    { checkGraphs(t, adjacencyCases) }
func TestGraphML(t *testing.T)            { checkGraphs(t, graphmlCases) }
func TestGML(t *testing.T)                { checkGraphs(t, gmlCases) }
func TestDOT(t *testing.T)                { checkGraphs(t, dotCases) }
func TestGraph6(t *testing.T)             { checkGraphs(t, graph6Cases) }
