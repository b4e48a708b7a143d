package main

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

// speller returns a file with about so many edges: a band, in which each vertex
// is joined to the next four, or in a dense format a complete graph.
type speller func(edges int) string

const networkXStamp = "#\n# GMT \n#\n"

var readFormats = []struct {
	name  string
	spell speller
	read  func(file string) (edges int, err error)
}{
	{"edgelist", byEdges("$E", "", "%d %d\n"), countEdges},
	{"edgelist, `::`", byEdges("$E", "", "%d::%d::1.5\n"), countEdges},
	{"csv, text labels", byEdges("from,to,weight\n$E", "", "v%d,v%d,1.5\n"), countEdges},
	{"gset", byEdges("$N $M\n$E", "", "%d %d 1\n"), countEdges},
	{"dimacs", byEdges("p edge $N $M\n$E", "", "e %d %d\n"), countEdges},
	{"dimacs, binary", complete(binaryDIMACS), countEdges},
	{"matrixmarket", byEdges("%%MatrixMarket matrix coordinate real general\n$N $N $M\n$E", "", "%d %d 1.5\n"), countEdges},
	{"csdp", byEdges("$N\n$M\n$E", "", "%d %d\n"), countEdges},
	{"pajek", byEdges("*Vertices $N\n$V*Edges\n$E", "%d \"v%[1]d\"\n", "%d %d 1.5\n"), countEdges},
	{"json", byEdges(`{"nodes": [$V 0], "edges": [$E {"source": 0, "target": 1}]}`, `{"id": %d},`, `{"source": %d, "target": %d, "weight": 1.5},`), countEdges},
	{"gexf", byEdges("<gexf><graph><nodes>$V</nodes><edges>$E</edges></graph></gexf>", `<node id="%d"/>`, `<edge source="%d" target="%d"/>`), countEdges},
	{"graphml", byEdges("<graphml><graph>$V$E</graph></graphml>", `<node id="%d"/>`, `<edge source="%d" target="%d"/>`), countEdges},
	{"gml", byEdges("graph [$V$E]", " node [id %d]", " edge [source %d target %d]"), countEdges},
	{"dot, strict and reopened", byEdges("strict graph {$E}", "", "subgraph cluster {%d -- %d}\n"), countEdges},
	{"adjlist", byVertices(networkXStamp, "%d %d %d %d %d\n", "%d\n"), countEdges},
	{"adjlist, multiline", byVertices(networkXStamp, "%d 4\n%d {}\n%d {}\n%d {}\n%d {'weight': 2}\n", "%d 0\n"), countEdges},
	{"sif", byVertices("", "%d pp %d %d %d %d\n", "%d\n"), countEdges},
	{"lgl", byVertices("", "# %d\n%d\n%d\n%d\n%d\n", "# %d\n"), countEdges},
	{"tsplib", complete(cities), countEdges},
	{"sparse6", sparse6Star, countEdges},
	{"digraph6", complete(func(n int) string { return "&" + nautyOrder(n) + strings.Repeat("~", n*n/6) }), countEdges},
	{"xlsx", workbook, countEdges},
	{"npy", complete(func(n int) string { return numPyArray(fmt.Sprint(n, ", ", n), slices.Repeat([]int32{1}, n*n)) }), countEdges},
	{"npz", sciPyBand, countEdges},
	{"SDPA, dense", complete(denseSDPA), countPairs},
}

// repeated spells the numbers from 1 to n.
func repeated(pattern string, n int) string {
	var out strings.Builder
	for v := 1; v <= n && pattern != ""; v++ {
		fmt.Fprintf(&out, pattern, v)
	}
	return out.String()
}

// byEdges fills a template: $N and $M with the counts, $V and $E with the
// vertices and the edges, each spelled by its pattern.
func byEdges(template, vertex, edge string) speller {
	return func(edges int) string {
		var list strings.Builder
		for i := range edges {
			fmt.Fprintf(&list, edge, i/4+1, i/4+2+i%4)
		}
		n := edges/4 + 4
		return strings.NewReplacer("$N", strconv.Itoa(n), "$M", strconv.Itoa(edges), "$V", repeated(vertex, n), "$E", list.String()).Replace(template)
	}
}

// byVertices spells each vertex with its next four, and then the last four alone.
func byVertices(head, row, last string) speller {
	return func(edges int) string {
		var out strings.Builder
		out.WriteString(head)
		for v := 1; v <= edges/4; v++ {
			fmt.Fprintf(&out, row, v, v+1, v+2, v+3, v+4)
		}
		for k := range 4 {
			fmt.Fprintf(&out, last, edges/4+k+1)
		}
		return out.String()
	}
}

// complete spells a complete graph from its order, which is a multiple of 12.
func complete(spell func(n int) string) speller {
	return func(edges int) string { return spell(12 * int(math.Round(math.Sqrt(2*float64(edges))/12))) }
}

func cities(n int) string {
	return fmt.Sprintf("DIMENSION: %d\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n%s", n, repeated("%d %[1]d 7\n", n))
}

func denseSDPA(n int) string {
	return fmt.Sprintf("1\n1\n%d\n1\n{\n%s", n, strings.Repeat(strings.Repeat("1.5 ", n)+"\n", 2*n))
}

func binaryDIMACS(n int) string {
	head := fmt.Sprintf("p edge %d %d\n", n, n*(n-1)/2)
	var rows strings.Builder
	for i := range n {
		rows.WriteString(strings.Repeat("\xff", i/8))
		rows.WriteByte(^byte(0xff >> (i % 8)))
	}
	return fmt.Sprintf("%d\n%s%s", len(head), head, &rows)
}

func nautyOrder(n int) string {
	return string([]byte{'~', '~', '?', '?', byte(n>>18&63 + 63), byte(n>>12&63 + 63), byte(n>>6&63 + 63), byte(n&63 + 63)})
}

// sparse6Star has an edge from each vertex to the first, as a one and the number 0.
func sparse6Star(edges int) string {
	k := bits.Len(uint(edges))
	body := make([]byte, (edges*(k+1)+5)/6)
	for at := range 6 * len(body) {
		if at%(k+1) == 0 || at >= edges*(k+1) {
			body[at/6] |= 32 >> (at % 6)
		}
	}
	for i := range body {
		body[i] += 63
	}
	return ":" + nautyOrder(edges+1) + string(body)
}

func workbook(edges int) string {
	return zipped(map[string]string{
		"xl/workbook.xml":            `<workbook><sheets><sheet name="edges" r:id="r"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="r" Target="edges.xml"/></Relationships>`,
		"xl/edges.xml":               byEdges("<worksheet><sheetData>$E</sheetData></worksheet>", "", "<row><c><v>%d</v></c><c><v>%d</v></c></row>")(edges),
	})
}

func sciPyBand(edges int) string {
	rows, cols := make([]int32, edges), make([]int32, edges)
	for i := range int32(edges) {
		rows[i], cols[i] = i/4+1+i%4, i/4
	}
	n, shape := int32(edges/4+4), fmt.Sprint(edges, ",")
	return zipped(map[string]string{
		"format.npy": numPyHeader("|S3", "") + "coo",
		"shape.npy":  numPyArray("2,", []int32{n, n}),
		"row.npy":    numPyArray(shape, rows), "col.npy": numPyArray(shape, cols), "data.npy": numPyArray(shape, rows),
	})
}

func numPyHeader(kind, shape string) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }\n", kind, shape)
	return string(binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(header)))) + header
}

func numPyArray(shape string, values []int32) string {
	file := []byte(numPyHeader("<i4", shape))
	for _, value := range values {
		file = binary.LittleEndian.AppendUint32(file, uint32(value))
	}
	return string(file)
}

func zipped(members map[string]string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for name, content := range members {
		member, _ := w.Create(name) // writing to a Buffer never fails
		_, _ = member.Write([]byte(content))
	}
	_ = w.Close()
	return out.String()
}
