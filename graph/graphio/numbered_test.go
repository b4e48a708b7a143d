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
	{file: coordinates + "real general\n% 3 3 2\n2 2 1\n3 1 4\n", want: "matrixmarket 1 2 3: 3~1=4", note: "from a comment"},
	{file: coordinates + "real general\n% 3 3 2\n2 2 1\n2 1 4\n", want: "matrixmarket 1 2: 2~1=4", note: "none"},
	{file: coordinates + "real symmetric\n% 2024 12 2\n2 2 1\n2 1 4\n", want: "matrixmarket 1 2: 2~1=4", note: "none"},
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

var pajekCases = []reading{
	{file: "% c\n*Network n\n*Vertices 3\n1 \"Bo Ray\" 0.1 0.2 box\n2 Zoë\n3 \"7\"\n*Arcs\n1 2 1.5 c Blue\n*Edges :2 \"x\"\n2 3 l \"y\"\n",
		want: "pajek Bo Ray Zoë 7: Bo Ray~Zoë=1.5 Zoë~7", note: "weight 1 to 1 edge"},
	{file: "*vertices 4\n*edgeslist\n1 2 3\n2 3\n", want: "pajek 1 2 3 4: 1~2 1~3 2~3", note: "none"},
	{file: "*Vertices 3\n*Matrix\n0 2 0\n2 0 1\n0 1 0\n", want: "pajek 1 2 3: 1~2=2 2~3"},
	{file: "*Vertices 3 1\n*Matrix\n4 5\n", want: "pajek 1 2 3: 1~2=4 1~3=5"},
	{file: "*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n2\n", want: "pajek 1 2: 1~2", note: "*Partition"},
	{file: "*Vertices\t3\n1\tBo Ray\n2\tBus 7\t0.1\t0.2\n3\tCy 0.1 0.2\n", want: "pajek Bo Ray Bus 7 Cy:"},
	{file: "*Vertices 2\n1 a\n2 a\n", want: "pajek 1 2:", note: "by their ids"},
	{file: "*Vertices 2\n*Matrix\n0 1\n", want: "!cut short"},
	{file: "*Vertices 2\n*Edges\n1 3\n", want: "!line 3…1 to 2"},
	{file: "*Vertices 2\n*Edges\n1 2 heavy\n", want: "!line 3…not a finite"},
	{file: "*Vertices 2\n*Vertices 2\n", want: "!line 2…one graph"},
}

func cities(metric, rows string) string {
	return "NAME : t\nTYPE: TSP (x)\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : " + metric + "\nNODE_COORD_SECTION\n" + rows + "EOF\n"
}

func distances(layout, numbers string) string {
	return "TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: " + layout + "\nEDGE_WEIGHT_SECTION\n" + numbers + "\n"
}

const (
	threeCities = "1 0 0\n3 0 0\n2 10 10.5\n"
	upper       = "tsplib 1 2 3 4: 1~2=12 1~3=13 1~4=14 2~3=23 2~4=24 3~4=34"
	lower       = "tsplib 1 2 3 4: 2~1=12 3~1=13 3~2=23 4~1=14 4~2=24 4~3=34"
)

var tsplibCases = []reading{
	{file: cities("EUC_2D", "1 0 0\n3 0 0\n2 10 10\n"), want: "tsplib 1 2 3: 1~2=14 1~3=0 2~3=14", note: "none"},
	{file: cities("EUC_2D", threeCities), want: "tsplib 1 2 3: 1~2=15 1~3=0 2~3=15"},
	{file: cities("CEIL_2D", "1 0 0\n2 3 4\n3 3 4.1\n"), want: "tsplib 1 2 3: 1~2=5 1~3=6 2~3"},
	{file: cities("ATT", threeCities), want: "tsplib 1 2 3: 1~2=5 1~3=0 2~3=5"},
	{file: cities("GEO", "1 0 0\n2 0 1.30\n3 0 -1.30\n"), want: "tsplib 1 2 3: 1~2=167 1~3=167 2~3=334"},
	{file: distances("FULL_MATRIX", "0 12 13 14\n12 0 23 24\n13 23 0 34\n14 24 34 0"), want: upper},
	{file: distances("UPPER_ROW", "12 13 14 23\n24 34\nDISPLAY_DATA_SECTION\n1 0 0"), want: upper},
	{file: distances("LOWER_COL", "12 13 14 23 24 34"), want: upper},
	{file: distances("UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0"), want: upper},
	{file: distances("LOWER_DIAG_COL", "0 12 13 14 0 23 24 0 34 0"), want: upper},
	{file: distances("LOWER_ROW", "12 13 23 14 24 34"), want: lower},
	{file: distances("UPPER_COL", "12 13 23 14 24 34"), want: lower},
	{file: distances("LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0"), want: lower},
	{file: distances("UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0"), want: lower},
	{file: distances("UPPER_ROW", "12 13 14 23 24"), want: "!cut short"},
	{file: distances("UPPER_ROW", "12 13 14 23 24 34\n35"), want: "!line 7…more than"},
	{file: cities("EUC_2D", "1 0 0\n2 0 0\n"), want: "!line 8…cut short"},
	{file: cities("EUC_2D", "1 0 0\n1 0 0\n"), want: "!line 7…once"},
	{file: cities("EUC_2D", "1 0 0\n2 0 1e200\n3 0 0\n"), want: "!not a finite"},
	{file: cities("XRAY1", threeCities), want: "!\"XRAY1\""},
	{file: "TYPE: TOUR\nDIMENSION: 3\nTOUR_SECTION\n1\n", want: "!\"TOUR\""},
}

var csdpCases = []reading{
	{file: "4\n2\n1 2\n2 3\n", want: "csdp 1 2 3 4: 1~2 2~3", note: "none"},
	{file: "2\n0\n", want: "csdp 1 2:"},
	{file: "4\n3\n1 2\n2 3\n", want: "!cut short"},
	{file: "2\n1\n0 1\n", want: "!line 3…1 to 2"},
}

func TestDIMACSAndPACE(t *testing.T)      { checkGraphs(t, dimacsCases) }
func TestBinaryDIMACS(t *testing.T)       { checkGraphs(t, binaryDIMACSCases) }
func TestMETIS(t *testing.T)              { checkGraphs(t, metisCases) }
func TestMatrixMarketGraphs(t *testing.T) { checkGraphs(t, marketCases) }
func TestPajek(t *testing.T)              { checkGraphs(t, pajekCases) }
func TestTSPLIB(t *testing.T)             { checkGraphs(t, tsplibCases) }
func TestCSDP(t *testing.T)               { checkGraphs(t, csdpCases) }
