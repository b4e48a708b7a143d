package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/outfile"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph/graphio"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/text"
	"github.com/bramble-sdp/bramble/observed"
)

func generateCommand() *cobra.Command {
	c := &generator{sizes: defaultSizes()}
	cmd := &cobra.Command{
		Use:   "generate FAMILY",
		Short: "Write a seeded graph or matrix",
		Long:  "Write a graph, or a partly observed matrix, that follows from its seed.\n\n" + familyHelp(),
		Example: `  bramble generate torus --rows 8 --cols 100 --weights signs --out torus.txt
  bramble generate ktree -n 100000 --width 5 --keep 0.6 | bramble maxcut -
  bramble generate low-rank --rows 40 --cols 40 --rank 2 --out ratings.mtx`,
		ValidArgs: familyNames(),
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("name one FAMILY: " + strings.Join(familyNames(), ", "))
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	c.out.addFlag(cmd, "out", "write to `FILE` (default: standard output)")
	addChoice(cmd, &c.format, "format", "the output's `FORMAT`, by default from its name", "auto "+writtenFormats)
	flags.Uint64Var(&c.options.Seed, "seed", 0, "start the random choices from `N`")
	addChoice(cmd, &c.options.Weights, "weights", "the `KIND` of edge weight", "unit signs gaussian")
	flags.VarP(within(&c.vertices, 1, math.MaxInt), "vertices", "n", "`N` vertices")
	flags.Var(within(&c.rows, 1, math.MaxInt), "rows", "`N` rows")
	flags.Var(within(&c.cols, 1, math.MaxInt), "cols", "`N` columns")
	flags.VarP(within(&c.width, 1, math.MaxInt), "width", "k", "the treewidth `K`")
	flags.Var(within(&c.degree, 0, math.MaxInt), "degree", "the degree `D` of every vertex")
	flags.Float64Var(&c.keep, "keep", c.keep, "keep this `SHARE` of the edges")
	flags.Float64VarP(&c.probability, "probability", "p", c.probability, "the `CHANCE` of each edge")
	flags.Float64Var(&c.across, "across", c.across, "the `CHANCE` of each edge across the planted cut")
	flags.Float64Var(&c.within, "within", c.within, "the `CHANCE` of each edge within a side")
	flags.Var(within(&c.elements, 2, math.MaxInt), "elements", "take as vertices the halves of a set of `M` elements")
	flags.Var(within(&c.shared, 0, math.MaxInt), "shared", "join the halves that share `B` elements")
	flags.Var(within(&c.dimension, 2, math.MaxInt), "dimension", "give each point `D` coordinates")
	flags.Float64Var(&c.angle, "angle", c.angle, "join the points that are at least `DEGREES` apart")
	flags.Var(within(&c.rank, 1, math.MaxInt), "rank", "the rank `R` of the matrix")
	flags.Float64Var(&c.share, "share", c.share, "observe this `SHARE` of the entries")
	flags.Var(within(&c.band, 1, math.MaxInt), "band", "observe only within `N` columns of the diagonal")
	c.td.addFlag(cmd, "td", "write the decomposition to `FILE.td`")
	c.planted.addFlag(cmd, "planted", "write the planted cut to `FILE`, as CSV vertex,part")
	flags.BoolP("quiet", "q", false, "accepted as elsewhere; there is no progress to show")
	return cmd
}

type generator struct {
	sizes
	options          datasets.Options
	format           graphio.Format
	out, td, planted output
}

func (c *generator) run(cmd *cobra.Command, name string) error {
	f, err := findFamily(name)
	if err != nil {
		return usageError{err}
	}
	if stray := strayFlag(cmd, append(f.flags(), "out", "format", "seed", "quiet")...); stray != "" {
		return usagef("--%s does not apply to %s, which takes --%s", stray, name, strings.Join(f.flags(), ", --"))
	}
	c.out.path = cmp.Or(c.out.path, outfile.Standard)
	if err := new(invocation).reserve(&c.out, &c.td, &c.planted); err != nil {
		return err
	}
	made, err := text.Await(cmd.Context(), func() (generated, error) { return f.generate(c) })
	if isStop(err) {
		return err
	} else if err != nil {
		plain := errors.New(strings.TrimPrefix(err.Error(), "datasets: "))
		if errors.Is(err, text.ErrTooLarge) {
			return plain
		}
		return usageError{plain}
	}
	format := cmp.Or(c.format, graphio.FormatOf(c.out.path))
	if made.matrix != nil {
		return c.writeMatrix(made.matrix, format)
	}
	if err := c.out.Write(func(w io.Writer) error { return graphio.Write(w, made.graph, format) }); err != nil {
		return err
	}
	return errors.Join(
		c.td.Write(func(w io.Writer) error { return treedec.WritePACE(w, made.decomposition, made.graph) }),
		c.planted.Write(func(w io.Writer) error { return writeNumbers(w, "vertex", made.graph.Label, "part", made.sides) }))
}

// strayFlag returns the name of one of the command's own flags that was given
// and is not among those allowed, or nothing.
func strayFlag(cmd *cobra.Command, allowed ...string) (stray string) {
	cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
		if f.Changed && !slices.Contains(allowed, f.Name) {
			stray = f.Name
		}
	})
	return stray
}

// writeMatrix prefers Matrix Market, which keeps a row that has no observation.
func (c *generator) writeMatrix(m *observed.Matrix, format graphio.Format) error {
	head, mark := fmt.Sprintf("%%%%MatrixMarket matrix coordinate real general\n%d %d %d\n", m.Rows, m.Cols, len(m.Entries)), " "
	if format == graphio.CSV {
		head, mark = "row,column,value\n", ","
	} else if c.format != graphio.Auto && c.format != graphio.MatrixMarket {
		return usagef("a matrix is written as matrixmarket or csv, and not as %v", format)
	}
	return c.out.Write(func(w io.Writer) error {
		_, err := io.WriteString(w, head)
		for i := 0; i < len(m.Entries) && err == nil; i++ {
			e := m.Entries[i]
			_, err = io.WriteString(w, m.RowLabel(e.Row)+mark+m.ColLabel(e.Col)+mark+strconv.FormatFloat(e.Value, 'g', -1, 64)+"\n")
		}
		return err
	})
}
