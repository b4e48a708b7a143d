package packed

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/tabular"
)

const npyName codec.Name = "npy"

// NPY is one array of NumPy. It is a table, unless it is so narrow that it may
// be a list: then it becomes text, and is told apart as text is.
var NPY = codec.Format{
	Name: npyName, Extensions: []string{"npy"}, Holds: codec.Graphs | codec.Matrices,
	Binary: isArray, AsText: narrowAsText, Read: readDense,
}

func isArray(data []byte) bool { return bytes.HasPrefix(data, []byte(arrayMagic)) }

// dense is an array of two dimensions.
type dense struct {
	rows, cols int
	byColumns  bool
	values     []float64
}

func (m dense) at(i, j int) float64 {
	if m.byColumns {
		return m.values[j*m.rows+i]
	}
	return m.values[i*m.cols+j]
}

func openDense(d *codec.Draft) (*array, error) {
	if d.Binary == nil {
		return nil, d.Errorf(0, "this is not a file of NumPy; try without --format")
	}
	a, err := openArray(d, d.Binary)
	if err == nil && (len(a.shape) != 2 || slices.Contains(a.shape, 0)) {
		return nil, d.Errorf(0, "the NumPy array has the shape %v, and should have rows and columns", a.shape)
	}
	return a, err
}

func (a *array) dense(d *codec.Draft) (dense, error) {
	values, err := a.values(d)
	return dense{a.shape[0], a.shape[1], a.Header.Descr.Fortran, values}, err
}

func (m dense) isSymmetric() bool {
	for i := 0; i < m.rows && m.rows == m.cols; i++ {
		for j := range i {
			if m.at(i, j) != m.at(j, i) {
				return false
			}
		}
	}
	return m.rows == m.cols
}

func narrowAsText(s *codec.Source) error {
	const widest, bytesPerNumber = 4, 2 * 25 // in a growing text
	d := s.NewDraft(npyName, "")
	a, err := openDense(d)
	if err != nil {
		return err
	}
	asked := s.Opts.Columns != nil || !literal.IsAmong(string(s.Opts.Format), " npy npz table")
	if !asked && (a.shape[1] > widest || s.Form && a.shape[0] == a.shape[1] || s.Opts.Format == tabular.Table.Name) {
		return nil
	}
	m, err := a.dense(d)
	if err == nil && !asked && m.rows == 2 && m.isSymmetric() && s.Purpose == codec.ForGraph && m.at(0, 0) != m.at(1, 1) {
		return d.Errorf(0, "the array may be two edges, or an adjacency matrix; give --format edgelist, or --format table")
	}
	if err != nil || (!asked && m.isSymmetric()) {
		return err
	}
	if err := d.Hold(bytesPerNumber * len(m.values)); err != nil {
		return err
	}
	var out []byte
	for i := range m.rows {
		for j := range m.cols {
			out = append(codec.AppendNumber(out, m.at(i, j)), '\t')
		}
		if out[len(out)-1] = '\n'; i%codec.PollEvery == 0 && s.Ctx.Err() != nil {
			return s.Ctx.Err()
		}
	}
	s.Text, s.Binary, s.Bare = string(out), nil, true
	s.Origin = cmp.Or(s.Origin, "from a NumPy array")
	s.Opts.Header, s.Opts.Delimiter, s.Opts.Decimal = codec.No, codec.DelimiterTab, literal.DecimalPoint
	return nil
}

// readDense reads a table, in which NaN is not observed, or no edge.
func readDense(s *codec.Source) (*codec.Draft, error) {
	d := s.NewDraft(npyName, "NumPy array")
	a, err := openDense(d)
	if err != nil {
		return nil, err
	}
	m, err := a.dense(d)
	if err != nil {
		return nil, err
	}
	if s.Purpose == codec.ForGraph && m.rows != m.cols && !s.Opts.Bipartite && s.Opts.Format != tabular.Table.Name {
		return nil, d.Errorf(0, "the array is %d×%d, and no adjacency matrix; give --bipartite if its rows and columns are two sides, or save it with an edge in each row", m.rows, m.cols)
	}
	if err := declare(d, m.rows, m.cols, len(m.values)); err != nil {
		return nil, err
	}
	for i := range m.rows {
		for j := range m.cols {
			if value := m.at(i, j); (s.Form || !math.IsNaN(value)) && (value != 0 || s.Purpose != codec.ForGraph && !s.Form) {
				if err := add(d, i, j, value); err != nil {
					return nil, err
				}
			}
		}
	}
	return d, nil
}

// declare sets the size of a matrix. For a graph, the rows and columns of a
// square one are the same vertices.
func declare(d *codec.Draft, rows, cols, entries int) error {
	d.Rows.Size = rows
	if d.TwoSided = rows != cols || d.Purpose != codec.ForGraph || d.Opts.Bipartite; d.TwoSided {
		d.Cols.Size = cols
	}
	if d.Describef("%d×%d", rows, cols); d.Purpose == codec.ForGraph {
		d.DescribeWeighted(true)
	}
	return d.AdmitDeclared(0, rows, d.Cols.Size, entries)
}

// add adds an entry. Its row, from 1, stands for its line in messages.
func add(d *codec.Draft, i, j int, value float64) error {
	if d.Opts.Unweighted {
		value = 1
	}
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return d.Errorf(0, "the entry in row %d and column %d is %v, not a finite number", i+1, j+1, value)
	}
	return d.Add(i, j, value, i+1)
}
