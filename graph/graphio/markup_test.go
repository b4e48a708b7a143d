package graphio

import "testing"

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
	{file: `<?xml version="1.0"?><svg/>`, want: "!\"svg\""},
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
	{file: "graph { subgraph s { edge [weight=4]; a -- b } subgraph s { b -- c } }", want: "dot a b c: a~b=4 b~c=4"},
	{file: "graph { subgraph s { a -- b } edge [weight=9] subgraph s { b -- c } d -- subgraph s {} }", want: "dot a b c d: a~b b~c=9 d~a=9 d~b=9 d~c=9"},
	{file: "graph { subgraph p { subgraph s { edge [weight=4] a } } subgraph s { b -- c } }", want: "dot a b c: b~c"},
	{file: "graph { edge [weight=2] a -- b { edge [weight=\"\"] b -- c } }", want: "dot a b c: a~b=2 b~c"},
	{file: "strict graph { a -- b [weight=2]; edge [weight=7] b -- a [color=red] }", want: "dot a b: a~b=2", note: "none"},
	{file: "strict graph { a -- b; b -- a [weight=5] }", want: "dot a b: a~b=5", note: "none"},
	{file: "strict digraph { a -> b [weight=2]; b -> a [weight=5] }", want: "!--duplicates"},
	{file: "graph { a -- }", want: "!expected a name"},
	{file: "graph { a -- b", want: "!cut short"},
	{file: "graph { a } graph { b }", want: "!one graph"},
	{file: "graph theory\ntheory practice\n", want: "edgelist graph theory practice: graph~theory theory~practice"},
}

var nodeLinkCases = []reading{
	{file: `{"directed": false, "graph": {"a": [{}]},
		"nodes": [{"id": "Zo\u00eb", "size": NaN}, {"id": 7}, {"id": [0, 1]}],
		"edges": [{"weight": 2.5, "source": 7, "target": "Zoë", "note": "NaN"}, {"source": [0, 1], "target": 7}]}`,
		want: "json Zoë 7 (0, 1): 7~Zoë=2.5 (0, 1)~7"},
	{file: `{"links": [{"source": 1, "target": 0, "value": 3}], "nodes": [{"name": "a"}, {"name": "b"}]}`, want: "json a b: b~a=3", note: "none"},
	{file: `{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": "b", "target": "a"}]}`, want: "json a b: b~a"},
	{file: `{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0}]}`, want: "json a b: b~a", note: "places"},
	{file: `{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1, "target": 0}]}`, want: "!\"0\", which is not declared"},
	{file: `{"nodes": [1, 2], "edges": [{"source": 1, "target": 2, "weight": NaN}]}`, want: "!\"NaN\" is not a finite"},
	{file: `{"nodes": [1, 2], "edges": [{"source": 1, "target": 2, "weight": null}]}`, want: "!not a finite"},
	{file: `{"nodes": [{"key": "1"}, {"key": "0"}, {"key": "2"}], "edges": [{"key": "e", "source": "0", "target": "2", "attributes": {"weight": 3}}]}`, want: "json 1 0 2: 0~2=3"},
	{file: `{"nodes": [{"name": 1}, {"name": 2}], "edges": [{"source": 2, "target": 1}]}`, want: "json 1 2: 2~1"},
	{file: `{"nodes": [{"name": 2}, {"name": 0}, {"name": 1}], "edges": [{"source": 0, "target": 1}]}`, want: "!names of nodes, or their places"},
	{file: `{"nodes": [1, 2], "edges": [[1, 2]]}`, want: "!an edge is an object"},
	{file: "{\"nodes\": [1, 2],\n\"edges\": [", want: "!line 2…cut short"},
	{file: `{"nodes": [1], "edges": []} {}`, want: "!one graph"},
	{file: `{"nodes": [1], "adjacency": [[]]}`, want: "!adjacency JSON"},
}

const gexfHead = `<?xml version='1.0' encoding='utf-8'?>
<gexf xmlns="http://www.gexf.net/1.2draft"><graph>
<attributes class="node"><attribute id="0" title="weight"><default>9</default></attribute></attributes>
<attributes class="edge"><attribute id="0" title="cost"><default>4</default></attribute></attributes>
<nodes><node id="1" label="Zoë"><attvalues><attvalue for="0" value="8"/></attvalues><nodes><node id="2" label="b"/></nodes></node><node id="3" label="c"/></nodes>
`

const gexfEdges = `<edges><edge source="1" target="2" weight="2.5"/>
<edge source="2" target="3"><attvalues><attvalue for="0" value="6"/></attvalues></edge></edges></graph></gexf>`

var gexfCases = []reading{
	{file: gexfHead + gexfEdges, want: "gexf Zoë b c: Zoë~b=2.5 b~c"},
	{file: gexfHead + gexfEdges, want: "gexf Zoë b c: Zoë~b=4 b~c=6", opts: Options{Weight: "cost"}},
	{file: gexfHead + `<edges><edge source="1" target="4"/></edges></graph></gexf>`, want: "!line 6…\"4\""},
	{file: gexfHead + `<edge source="1" target="2"/></graph></gexf>`, want: "!line 6…<edges>"},
	{file: gexfHead, want: "!cut short"},
}

func TestGraphML(t *testing.T)      { checkGraphs(t, graphmlCases) }
func TestGML(t *testing.T)          { checkGraphs(t, gmlCases) }
func TestDOT(t *testing.T)          { checkGraphs(t, dotCases) }
func TestNodeLinkJSON(t *testing.T) { checkGraphs(t, nodeLinkCases) }
func TestGEXF(t *testing.T)         { checkGraphs(t, gexfCases) }
