package graphio

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/markup"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/nauty"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/numbered"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/packed"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/tabular"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/terms"
	"github.com/bramble-sdp/bramble/internal/text"
)

// Format is a way of writing a graph or a matrix.
type Format int

// The formats. docs/formats.md describes each.
const (
	// Auto detects the format from the content.
	Auto Format = iota
	// EdgeList has an edge on each line, whatever separates its columns.
	EdgeList
	// CSV is written with commas and a header. It is read as [EdgeList],
	// or for a matrix as [Auto].
	CSV
	// Gset is an edge list under a line with the numbers of vertices and edges.
	Gset
	// PACE is the .gr format of the PACE challenge.
	PACE
	// DIMACS is the format of .col and .clq files.
	DIMACS
	// METIS lists the neighbours of each vertex.
	METIS
	// MatrixMarket is the .mtx format, in coordinates or as an array.
	MatrixMarket
	// KONECT is an edge list under the comments of the KONECT collection.
	KONECT
	// GraphML is the XML format of that name.
	GraphML
	// GML is the Graph Modelling Language.
	GML
	// DOT is the language of Graphviz.
	DOT
	// Graph6 is the one-line format of nauty.
	Graph6
	// Triplets has a row, a column and a value on each line. It is for matrices.
	Triplets
	// Table is a matrix written out cell by cell; for a graph, its adjacency matrix.
	Table
	// Adjacency is a table whose row and column labels name the same vertices,
	// though not all on both sides, as in a pivot table of an edge list.
	Adjacency
	// AdjacencyList lists the neighbours of each vertex, in either of networkx's ways.
	AdjacencyList
	// SIF is Cytoscape's list of interactions.
	SIF
	// LGL is the format of the Large Graph Layout.
	LGL
	// NodeLink is the JSON of networkx and D3.
	NodeLink
	// GEXF is the XML format of Gephi.
	GEXF
	// Pajek is the .net format.
	Pajek
	// TSPLIB holds distances between cities, and is read as a complete graph.
	TSPLIB
	// CSDP is the graph file of csdp-theta.
	CSDP
	// Sparse6 is nauty's format for sparse graphs.
	Sparse6
	// Digraph6 is nauty's format for directed graphs.
	Digraph6
	// XLSX is a workbook of Excel. [Info] gives the format of the sheet that was read.
	XLSX
	// NPY is an array of NumPy.
	NPY
	// NPZ is a sparse matrix of SciPy, or an archive of NumPy's arrays.
	NPZ
	// BiqMac is one triangle of a quadratic form, under a line with its numbers of
	// variables and entries.
	BiqMac
	// QBSolv lists the terms of a quadratic form under a line "p qubo".
	QBSolv
)

type listing struct {
	id Format
	*codec.Format
}

// formats lists every format, in the order in which their marks are sought.
var formats = []listing{
	{EdgeList, &tabular.EdgeList},
	{MatrixMarket, &numbered.MatrixMarket},
	{KONECT, &tabular.KONECT},
	{NodeLink, &markup.NodeLink},
	{GEXF, &markup.GEXF},
	{GraphML, &markup.GraphML},
	{DOT, &markup.DOT},
	{GML, &markup.GML},
	{Pajek, &numbered.Pajek},
	{TSPLIB, &numbered.TSPLIB},
	{Graph6, &nauty.Graph6},
	{Sparse6, &nauty.Sparse6},
	{Digraph6, &nauty.Digraph6},
	{QBSolv, &terms.QBSolv},
	{BiqMac, &terms.BiqMac},
	{DIMACS, &numbered.DIMACS},
	{LGL, &tabular.LGL},
	{CSDP, &numbered.CSDP},
	{XLSX, &packed.XLSX},
	{NPY, &packed.NPY},
	{NPZ, &packed.NPZ},
	{PACE, &numbered.PACE},
	{METIS, &numbered.METIS},
	{CSV, &tabular.CSV},
	{Gset, &tabular.Gset},
	{Triplets, &tabular.Triplets},
	{Table, &tabular.Table},
	{Adjacency, &tabular.Adjacency},
	{AdjacencyList, &tabular.AdjacencyList},
	{SIF, &tabular.SIF},
	{Auto, &tabular.Unmarked},
}

// lookUp returns the first format that matches, or else one that holds nothing.
func lookUp(matches func(listing) bool) listing {
	if i := slices.IndexFunc(formats, matches); i >= 0 {
		return formats[i]
	}
	return listing{Auto, &codec.Format{}}
}

func (f Format) listing() listing { return lookUp(func(l listing) bool { return l.id == f }) }

func (f Format) name() codec.Name { return f.listing().Name }

// formatNames holds the names in the order of the constants.
var formatNames = func() []string {
	names := make([]string, len(formats))
	for _, l := range formats {
		names[l.id] = cmp.Or(string(l.Name), "auto")
	}
	return names
}()

func (f Format) String() string { return text.NameOf(f, formatNames) }

// MarshalText returns the name of f.
func (f Format) MarshalText() ([]byte, error) { return []byte(f.String()), nil }

// UnmarshalText sets f from its name or its usual file extension.
func (f *Format) UnmarshalText(name []byte) error {
	if known := formatOfExtension(strings.ToLower(string(name))); known != Auto {
		*f = known
		return nil
	}
	return text.SetByName(f, "format", name, formatNames)
}

// FormatOf returns the format that a file name suggests, or [Auto] if it
// suggests none. It looks past a final .gz or .bz2.
func FormatOf(name string) Format {
	name = strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(name), ".gz"), ".bz2")
	return formatOfExtension(strings.TrimPrefix(filepath.Ext(name), "."))
}

func formatOfExtension(extension string) Format {
	return lookUp(func(l listing) bool { return slices.Contains(l.Extensions, extension) }).id
}
