package graphio

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/internal/text"
)

// fuzzedOptions spends the digits of a number on the options. Zero is the defaults.
func fuzzedOptions(format Format, digits uint32) *Options {
	pick := func(n uint32) int {
		digit := digits % n
		digits /= n
		return int(digit)
	}
	return &Options{
		Format: format, MaxMemory: 1 << 24,
		Name:   []string{"", "a.graph", "a.mtx", "a.g6", "a.sif", "a.lgl", "a.adjlist"}[pick(7)],
		Header: Choice(pick(3)), RowLabels: Choice(pick(3)), Duplicates: Duplicates(pick(4)),
		Unweighted: pick(2) == 1, Bipartite: pick(2) == 1, NoComments: pick(2) == 1,
		Delimiter: Delimiter(pick(7)), Decimal: Decimal(pick(3)), Skip: pick(2), Graph: pick(3),
		Columns: [][]string{nil, {"2", "1"}, {"1", "to", "4"}, {"3", "1", "2"}}[pick(4)],
		Weight:  []string{"", "weight", "1"}[pick(3)],
	}
}

// checkError wants a fault in the file to be placed and fit for a terminal.
// An error from package graph would mean that a parser let a fault through.
func checkError(t *testing.T, err error) {
	var placed *Error
	if message := err.Error(); message != text.TerminalSafe(message) || (!errors.As(err, &placed) && !strings.HasPrefix(message, "--")) {
		t.Errorf("bad error %q", message)
	}
}

func addSeeds(f *testing.F, cases ...[]reading) {
	for _, c := range slices.Concat(cases...) {
		f.Add(c.file, uint32(0))
	}
}

func fuzzGraphs(f *testing.F, formats []Format, cases ...[]reading) {
	addSeeds(f, cases...)
	f.Fuzz(func(t *testing.T, file string, digits uint32) {
		for _, format := range formats {
			checkFuzzedGraph(t, file, fuzzedOptions(format, digits))
		}
	})
}

func checkFuzzedGraph(t *testing.T, file string, opts *Options) {
	g, _, err := Read(t.Context(), strings.NewReader(file), opts)
	if err != nil {
		checkError(t, err)
		return
	}
	seen := map[string]bool{"": true}
	for v := range min(g.NumVertices(), 100) {
		if seen[g.Label(v)] {
			t.Fatalf("%v: the label %q is empty or repeated", opts.Format, g.Label(v))
		}
		seen[g.Label(v)] = true
	}
}

func FuzzDetection(f *testing.F) {
	fuzzGraphs(f, []Format{Auto}, labelCases, countCases, faultCases, columnCases, dimacsCases, metisCases, marketCases, konectCases, adjacencyCases,
		graphmlCases, gmlCases, dotCases, graph6Cases, adjacencyListCases, sifCases, lglCases, nodeLinkCases, gexfCases, pajekCases, tsplibCases, csdpCases)
}

func FuzzEdgeList(f *testing.F) {
	fuzzGraphs(f, []Format{EdgeList, Gset}, labelCases, countCases, repeatCases, columnCases, numberCases)
}
func FuzzDIMACS(f *testing.F)        { fuzzGraphs(f, []Format{DIMACS}, dimacsCases) }
func FuzzBinaryDIMACS(f *testing.F)  { fuzzGraphs(f, []Format{Auto}, binaryDIMACSCases) }
func FuzzMETIS(f *testing.F)         { fuzzGraphs(f, []Format{METIS}, metisCases) }
func FuzzMatrixMarket(f *testing.F)  { fuzzGraphs(f, []Format{MatrixMarket}, marketCases) }
func FuzzKONECT(f *testing.F)        { fuzzGraphs(f, []Format{KONECT}, konectCases) }
func FuzzAdjacency(f *testing.F)     { fuzzGraphs(f, []Format{Table, Adjacency}, adjacencyCases) }
func FuzzGraphML(f *testing.F)       { fuzzGraphs(f, []Format{GraphML}, graphmlCases) }
func FuzzGML(f *testing.F)           { fuzzGraphs(f, []Format{GML}, gmlCases) }
func FuzzDOT(f *testing.F)           { fuzzGraphs(f, []Format{DOT}, dotCases) }
func FuzzGraph6(f *testing.F)        { fuzzGraphs(f, []Format{Graph6}, graph6Cases) }
func FuzzAdjacencyList(f *testing.F) { fuzzGraphs(f, []Format{AdjacencyList}, adjacencyListCases) }
func FuzzSIF(f *testing.F)           { fuzzGraphs(f, []Format{SIF}, sifCases) }
func FuzzLGL(f *testing.F)           { fuzzGraphs(f, []Format{LGL}, lglCases) }
func FuzzNodeLink(f *testing.F)      { fuzzGraphs(f, []Format{NodeLink}, nodeLinkCases) }
func FuzzGEXF(f *testing.F)          { fuzzGraphs(f, []Format{GEXF}, gexfCases) }
func FuzzPajek(f *testing.F)         { fuzzGraphs(f, []Format{Pajek}, pajekCases) }
func FuzzTSPLIB(f *testing.F)        { fuzzGraphs(f, []Format{TSPLIB}, tsplibCases) }
func FuzzCSDP(f *testing.F)          { fuzzGraphs(f, []Format{CSDP}, csdpCases) }
func FuzzPacked(f *testing.F)        { fuzzGraphs(f, []Format{Auto}, workbookCases, arrayCases) }

// A changed archive fails its checksum, so these change a member and pack it.
func FuzzSheet(f *testing.F) {
	f.Add(edgeRows + `<row><c r="C4"><v>8</v></c></row>|<mergeCell ref="B3:B4"/>`)
	f.Fuzz(func(t *testing.T, rows string) { checkFuzzedGraph(t, workbookOf(rows), fuzzedOptions(Auto, 0)) })
}

func FuzzSparseMatrix(f *testing.F) {
	f.Add(uint8(0), indicesOf(0, 2, 3, 3), indicesOf(2, 1, 2), indicesOf(2, 3, 4), indicesOf(3, 3))
	f.Add(uint8(3), indicesOf(0, 1, 1, 1), indicesOf(0), arrayOf("<i4", "(1, 1, 3)", []int32{0, 2, 3}), indicesOf(3, 3))
	f.Add(uint8(4), indicesOf(1), "", arrayOf("<i4", "(1, 3)", []int32{9, 2, 3}), indicesOf(3, 3))
	f.Fuzz(func(t *testing.T, layout uint8, first, second, data, shape string) {
		checkFuzzedGraph(t, sparseOf([]string{"csr", "csc", "coo", "bsr", "dia"}[layout%5],
			"indptr", first, "row", first, "offsets", first, "indices", second, "col", second, "data", data, "shape", shape), fuzzedOptions(Auto, 0))
	})
}

func FuzzMatrix(f *testing.F) {
	addSeeds(f, matrixCases, arrayCases)
	f.Fuzz(func(t *testing.T, file string, digits uint32) {
		for _, format := range []Format{Auto, Table, Triplets} {
			m, _, err := ReadMatrix(t.Context(), strings.NewReader(file), fuzzedOptions(format, digits))
			if err != nil {
				checkError(t, err)
				continue
			}
			seen := map[[2]int]bool{}
			for _, e := range m.Entries {
				at := [2]int{e.Row, e.Col}
				if seen[at] || min(e.Row, e.Col) < 0 || e.Row >= m.Rows || e.Col >= m.Cols || math.IsNaN(e.Value) || math.IsInf(e.Value, 0) {
					t.Fatalf("%v: bad entry %v in a %d×%d matrix", format, e, m.Rows, m.Cols)
				}
				seen[at] = true
			}
		}
	})
}

func FuzzPairs(f *testing.F) {
	addSeeds(f, pairCases)
	f.Fuzz(func(t *testing.T, file string, digits uint32) {
		pairs, err := ReadPairs(t.Context(), strings.NewReader(file), pairsMatrix, fuzzedOptions(Auto, digits))
		if err != nil {
			checkError(t, err)
		}
		for _, e := range pairs {
			if min(e.Row, e.Col) < 0 || e.Row >= pairsMatrix.Rows || e.Col >= pairsMatrix.Cols {
				t.Fatalf("bad position %v", e)
			}
		}
	})
}
