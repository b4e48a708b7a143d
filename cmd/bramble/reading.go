package main

import (
	"context"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/result"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio"
	"github.com/bramble-sdp/bramble/internal/text"
	"github.com/bramble-sdp/bramble/observed"
)

// reading is how to read a graph, a matrix or a form.
type reading struct {
	options graphio.Options
	flags   *pflag.FlagSet // of the command; readingMark is on those that set the options
}

// The names for --format and --encoding.
const (
	writtenFormats = "edgelist csv gset pace dimacs metis matrixmarket konect graphml gml dot graph6"
	graphFormats   = writtenFormats + " sparse6 digraph6 json gexf pajek adjlist sif lgl tsplib csdp adjacency table xlsx npy npz"
	matrixFormats  = "triplets table matrixmarket xlsx npy npz"
	formFormats    = "biqmac qbsolv " + matrixFormats
	inputFormats   = graphFormats + " triplets biqmac qbsolv"
	encodings      = "auto utf-8 utf-16le utf-16be utf-32le utf-32be windows-1250 windows-1251 windows-1252 macintosh cp850"
)

func (r *reading) addFlags(cmd *cobra.Command, formats string) {
	o, flags := &r.options, cmd.Flags()
	others := 0
	flags.VisitAll(func(*pflag.Flag) { others++ })
	addChoice(cmd, &o.Format, "format", "the input's `FORMAT`", "auto "+formats)
	if formats == formFormats || formats == inputFormats {
		r.addFormFlags(cmd)
	}
	if formats != formFormats {
		addChoice(cmd, &o.Duplicates, "duplicates", "the `RULE` for a repeated pair", "equal sum max first")
	}
	addChoice(cmd, &o.Header, "header", "`WHETHER` the first row names the columns", "auto yes no")
	addChoice(cmd, &o.RowLabels, "row-labels", "`WHETHER` a table's first column names its rows", "auto yes no")
	addChoice(cmd, &o.Delimiter, "delimiter", "the `MARK` between columns", "auto space tab comma semicolon pipe colons")
	addChoice(cmd, &o.Decimal, "decimal", "the decimal `MARK`", "auto point comma")
	addChoice(cmd, &o.Encoding, "encoding", "the text's `ENCODING`", encodings)
	flags.Var(nameList{&o.Columns}, "columns", "read the columns `A,B[,W]`, by name or position from 1")
	flags.StringVar(&o.Weight, "weight", "", "take weights or values from the column or attribute `NAME`")
	flags.Var(within(&o.Skip, 0, text.MaxSize), "skip", "pass over the first `N` lines")
	flags.BoolVar(&o.NoComments, "no-comments", false, "read lines that start with #, % or // as data")
	flags.StringVar(&o.Sheet, "sheet", "", "read the sheet of a workbook, or the array of an archive, with this `NAME` or number")
	if formats == formFormats {
		flags.Var(within(&o.Graph, 1, math.MaxInt), "graph", "read problem number `N` of a file that holds several")
	} else if cmd.Name() != result.Complete {
		flags.Var(within(&o.Graph, 1, math.MaxInt), "graph", "read graph number `N` of a file that holds several")
		flags.BoolVar(&o.Unweighted, "unweighted", false, "give every edge the weight 1")
		flags.BoolVar(&o.Bipartite, "bipartite", false, "keep the two columns apart, as the two sides of a graph")
	}
	r.flags = flags
	flags.VisitAll(func(flag *pflag.Flag) { // in the order of their making
		if others--; others < 0 {
			flag.Annotations = readingMark
		}
	})
}

var readingMark = map[string][]string{"reading": {}}

func readsInput(flag *pflag.Flag) bool { return flag != nil && flag.Annotations["reading"] != nil }

// given returns the flags that the user set, for a certificate to record.
func (r *reading) given() map[string]string {
	given := map[string]string{}
	r.flags.Visit(func(flag *pflag.Flag) {
		if readsInput(flag) && flag.Value.String() != flag.DefValue {
			given[flag.Name] = flag.Value.String()
		}
	})
	return given
}

// adopt sets the recorded flags that the user did not, and lists them.
func (r *reading) adopt(recorded map[string]string) (list string, err error) {
	for _, name := range slices.Sorted(maps.Keys(recorded)) {
		flag, value := r.flags.Lookup(name), recorded[name]
		if !readsInput(flag) {
			return "", fmt.Errorf("%s is not a flag for reading", text.Quote(name))
		}
		if flag.Changed {
			continue
		}
		if err := flag.Value.Set(value); err != nil {
			return "", fmt.Errorf("it records --%s=%s: %w", name, text.Quote(value), err)
		}
		list += " --" + name + "=" + value
	}
	return list, nil
}

// reader is a function such as graphio.Read.
type reader[T any] func(context.Context, io.Reader, *graphio.Options) (T, *graphio.Info, error)

func readFile[T any](ctx context.Context, path string, options graphio.Options, maxMemory int64, read reader[T]) (T, *graphio.Info, error) {
	type file struct {
		content T
		info    *graphio.Info
	}
	options.Name, options.MaxMemory = displayName(path), maxMemory
	f, err := load(ctx, path, func(r io.Reader) (f file, err error) {
		f.content, f.info, err = read(ctx, r, &options)
		return f, err
	})
	return f.content, f.info, err
}

// readWith reads the main input, and records how.
func readWith[T any](ctx context.Context, s *invocation, r *reading, path string, read reader[T]) (T, error) {
	s.enter("read")
	content, info, err := readFile(ctx, path, r.options, s.maxMemory, read)
	if err != nil {
		return content, s.suspect(ctx, err, path, aProgram)
	}
	s.header.Input.Format, s.header.Input.Description = info.Format.String(), info.Description
	s.note(info.Notes...)
	return content, nil
}

func (r *reading) graph(ctx context.Context, s *invocation, path string) (g *graph.Graph, err error) {
	if path == builtIn {
		g, s.header.Input.Format = datasets.Example(), "example"
		s.note("no GRAPH was named, so this is the built-in example; name a file, or - for standard input")
	} else if g, err = readWith(ctx, s, r, path, graphio.Read); err != nil {
		return nil, err
	}
	s.header.Input.GraphSize = &bramble.GraphSize{Vertices: g.NumVertices(), Edges: g.NumEdges()}
	return g, nil
}

func (r *reading) matrix(ctx context.Context, s *invocation, path string) (*observed.Matrix, error) {
	m, err := readWith(ctx, s, r, path, graphio.ReadMatrix)
	if err == nil {
		s.header.Input.MatrixSize = &bramble.MatrixSize{Rows: m.Rows, Columns: m.Cols, Observations: len(m.Entries)}
	}
	return m, err
}
