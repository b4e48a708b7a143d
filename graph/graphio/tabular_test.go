package graphio

import "testing"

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
	{file: "0.0 1.0 1.0\n1.0 0.0 1.0\n1.0 1.0 0.0\n", want: "!--format table"},
	{file: "0 1.5 2\n1.5 0 1\n2 1 0\n", want: "table 1 2 3: 1~2=1.5 1~3=2 2~3"},
	{file: "0 2 0 0\n0 0 1 0\n0 0 0 3\n0 0 0 0\n", want: "table 1 2 3 4: 1~2=2 2~3 3~4=3"},
	{file: ",10,30,20\n10,0,1,0\n30,1,0,2\n20,0,2,0\n", want: "table 10 30 20: 10~30 30~20=2"},
	{file: "\"1\" \"2\" \"3\"\n\"1\" 0 1 0\n\"2\" 1 0 2\n\"3\" 0 2 0\n", want: "table 1 2 3: 1~2 2~3=2"},
	{file: ",V1,V2,V3\n1,0,1,0\n2,1,0,2\n3,0,2,0\n", want: "table 1 2 3: 1~2 2~3=2"},
	{file: ",a,b,c\n0,0,1,0\n1,1,0,2\n2,0,2,0\n", want: "table a b c: a~b b~c=2"},
	{file: ",X7,Bo.Ray\n7,0,1\nBo Ray,1,0\n", want: "table 7 Bo Ray: 7~Bo Ray", opts: Options{Format: Table}},
	{file: "0,1,2,3\n0,1,0,0\n1,0,0,0\n0,0,0,1\n0,0,1,0\n", want: "table 0 1 2 3: 0~1 2~3"},
	{file: "source,b,c\na,1,\nb,,2\n", want: "table a b c: a~b b~c=2", opts: Options{Format: Adjacency}},
	{file: ",a,b,c\na,False,True,False\nb,True,False,True\nc,False,True,False\n", want: "table a b c: a~b b~c"},
	{file: ",0,1,2\n0,FALSE,TRUE,FALSE\n1,TRUE,FALSE,TRUE\n2,FALSE,TRUE,FALSE\n", want: "table 0 1 2: 0~1 1~2"},
	{file: ",a,b,c\na,no,x,no\nb,x,no,yes\nc,no,yes,no\n", want: "table a b c: a~b b~c", opts: Options{Format: Table, Unweighted: true}},
	{file: ",x,y,z\na,0,1,0\nb,1,0,0\n", want: "!--format table"},
	{file: ",x,y\na,0,1\nb,1,0\n", want: "table ra rb cx cy: ra~cy rb~cx", opts: Options{Format: Table}},
	{file: ",b,a\na,3,0\nb,0,3\n", want: "table a b: a~b=3", opts: Options{Format: Table}},
}

const (
	stamp     = "#make.py\n# GMT Thu Dec 24 05:00:00 2026\n# \n"
	multiline = "a 2\nb {'weight': 1.5}\nc {}\nb 0\nc 0\nd 0\n"
)

var adjacencyListCases = []reading{
	{file: stamp + "1 2 3\n2 3 4\n3 4\n4\n5\n", want: "adjlist 1 2 3 4 5: 1~2 1~3 2~3 2~4 3~4", note: "none"},
	{file: stamp + "0 1 2\n1 2 0\n2 0 1\n", want: "adjlist 0 1 2: 0~1 0~2 1~2"},
	{file: stamp + "a,b,c,d\nb\nc\nd\n", want: "adjlist a b c d: a~b a~c a~d"},
	{file: stamp + "(0, 0) (0, 1)\n(0, 1)\n", want: "adjlist (0, 0) (0, 1): (0, 0)~(0, 1)"},
	{file: "a b c\nb c\nc\n", want: "adjlist a b c: a~b a~c b~c", note: "neighbours"},
	{file: "a b c\n", want: "adjlist a b c: a~b a~c", opts: Options{Name: "g.adjlist"}},
	{file: "1: 2, 3\n2: 3\n", want: "adjlist 1 2 3: 1~2 1~3 2~3", opts: Options{Format: AdjacencyList}},
	{file: "1 2\n2 3\n3\n", want: "!incomplete row…--format adjlist"},
	{file: stamp + "1 2 3\n2 3\n", want: "!line 4…\"3\" has no row…cut short"},
	{file: stamp + "Bus 1 Bus 2\nBus 2\n", want: "!line 5…quotes"},
	{file: stamp + multiline, want: "adjlist a b c d: a~b=1.5 a~c"},
	{file: multiline, want: "adjlist a b c d: a~b=1.5 a~c"},
	{file: stamp + "1 0\n2 0\n", want: "adjlist 1 2:"},
	{file: "a 2\nb {}\n", want: "!line 1…cut short"},
	{file: "a 2\nb {}\nb 0\n", want: "!line 3…attributes"},
}

var sifCases = []reading{
	{file: "a\tpp\tb\tc\nd\nb\tpd\tBo Ray\n", want: "sif a b c d Bo Ray: a~b a~c b~Bo Ray", note: "none"},
	{file: "1 pp 2\n2 pp 3\n", want: "sif 1 2 3: 1~2 2~3"},
	{file: "a binds b\nb inhibits c\n", want: "sif a b c: a~b b~c"},
	{file: "a binds b\n", want: "sif a b: a~b", opts: Options{Name: "g.sif"}},
	{file: "1 hub 2\n2 hub 1\n", want: "!--format sif"},
	{file: "a b friend\nb c friend\n", want: "edgelist a b c: a~b b~c", opts: Options{Unweighted: true}},
	{file: "source,interaction,target\na,pp,b\nb,pp,c\n", want: "edgelist a b c: a~b b~c"},
	{file: "subject,predicate,object\na,binds,b\nb,binds,c\n", want: "sif a b c: a~b b~c"},
	{file: "Al club 3 good\nBo club 4 bad\nCy club 5 fair\n", want: "edgelist Al club Bo Cy: Al~club=3 Bo~club=4 Cy~club=5"},
	{file: "who where sum\nAl club 3\nBo club 4\nCy club 5\nDi club 6\nEd club 7\n", want: "edgelist Al club Bo Cy Di Ed: Al~club=3 Bo~club=4 Cy~club=5 Di~club=6 Ed~club=7"},
	{file: "us pr 3\nca pr 4\n", want: "edgelist us pr ca: us~pr=3 ca~pr=4"},
	{file: "Al club 2020-01-01\nBo club 2020-01-02\nCy club 2020-01-03\n", want: "!--unweighted…--format sif"},
	{file: "a x b red\nb y c blue\n", want: "!--unweighted…--format sif"},
	{file: "a pp b\nb pp\n", want: "!line 2", opts: Options{Format: SIF}},
	{file: "\"a\" pp b\nb pp c\nc\tpp\td\n", want: "sif a b c d: a~b b~c c~d"},
}

var lglCases = []reading{
	{file: "# a\nb 1.5\nc 2\n# b\nc 3\n# d\n", want: "lgl a b c d: a~b=1.5 a~c=2 b~c=3", note: "none"},
	{file: "# 0\n1\n2\n# 1\n2\n", want: "lgl 0 1 2: 0~1 0~2 1~2"},
	{file: "# 0\n1 5\n# 1\n2 7\n", want: "!--format lgl"},
	{file: "# left\n1 2\n# right\n2 3\n", want: "edgelist 1 2 3: 1~2 2~3"},
	{file: "# 1\n1 2\n# 2\n2 3\n", want: "edgelist 1 2 3: 1~2 2~3"},
	{file: "# a\nb 1 2\n", want: "!line 2", opts: Options{Format: LGL}},
}

func TestKONECT(t *testing.T)          { checkGraphs(t, konectCases) }
func TestAdjacencyTables(t *testing.T) { checkGraphs(t, adjacencyCases) }
func TestAdjacencyLists(t *testing.T)  { checkGraphs(t, adjacencyListCases) }
func TestSIF(t *testing.T)             { checkGraphs(t, sifCases) }
func TestLGL(t *testing.T)             { checkGraphs(t, lglCases) }
