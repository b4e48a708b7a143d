package packed

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

const npzName codec.Name = "npz"

// NPZ is an archive of arrays: a sparse matrix of SciPy, or dense ones, of
// which one is read as [NPY] is.
var NPZ = codec.Format{
	Name: npzName, Extensions: []string{"npz"}, Holds: codec.Graphs | codec.Matrices,
	Takes:  codec.BySheet,
	Binary: func(data []byte) bool { return isZipWith(data, ".npy") },
	AsText: unpackDense, Read: readNPZ,
}

// unpackDense puts the chosen array in place of its archive, unless that is a
// sparse matrix.
func unpackDense(s *codec.Source) error {
	a, err := openArchive(s.NewDraft(npzName, ""))
	if err != nil || (a.members["format.npy"] != nil && a.members["shape.npy"] != nil && s.Opts.Sheet == "") {
		return err
	}
	var names []string
	for _, member := range a.names {
		if name, found := strings.CutSuffix(member, ".npy"); found {
			names = append(names, name)
		}
	}
	i := 0
	switch {
	case len(names) == 0:
		err = s.Errorf(0, "this is a zip archive; extract the file that you want and read that")
	case s.Opts.Sheet != "":
		i, err = pick(a.d, names, "array")
	case len(names) > 1:
		err = s.Errorf(0, "the archive has the arrays %s; pick one with --sheet", listed(names))
	}
	if err != nil {
		return err
	}
	if s.Binary, err = a.read(names[i] + ".npy"); err != nil {
		return err
	}
	if !isArray(s.Binary) {
		return a.damaged(errors.New("a member is no array"))
	}
	s.Origin = "array " + text.Quote(names[i]) + " of a NumPy archive"
	return narrowAsText(s)
}

// sparseFile is the arrays of a sparse matrix. After a fault they are all empty.
type sparseFile struct {
	*archive
	rows, cols int
	data       []float64
	dataShape  []int
	entries    []graph.Edge
	err        error
}

func readNPZ(s *codec.Source) (*codec.Draft, error) {
	if s.Binary == nil || isArray(s.Binary) {
		return readDense(s)
	}
	d := s.NewDraft(npzName, "SciPy sparse matrix")
	a, err := openArchive(d)
	if err != nil {
		return nil, err
	}
	f := &sparseFile{archive: a}
	layout, size := f.layout(), f.indices("shape", math.MaxInt32)
	if f.data, f.dataShape = f.array("data"); f.expect(len(size) == 2 && size[0] > 0 && size[1] > 0, "rows and columns") {
		f.rows, f.cols = size[0], size[1]
		f.err = cmp.Or(declare(d, f.rows, f.cols, len(f.data)), d.Hold(bytesPerStored*len(f.data)))
	}
	if f.err == nil {
		f.decode(layout)
	}
	if f.err != nil {
		return nil, f.err
	}
	d.Describef("%s", layout)
	return d, f.addSums()
}

// bytesPerStored covers an entry in a growing slice.
const bytesPerStored = 48

// expect reports whether all is well so far, and holds.
func (f *sparseFile) expect(holds bool, what string) bool {
	if !holds && f.err == nil {
		f.err = f.d.Errorf(0, "the sparse matrix is damaged or of a kind that is not read: expected %s", what)
	}
	return f.err == nil
}

func (f *sparseFile) open(name string) (a *array) {
	var data []byte
	if f.err == nil {
		data, f.err = f.read(name + ".npy")
	}
	if f.err == nil {
		a, f.err = openArray(f.d, data)
	}
	return a
}

// layout returns the name of the storage, which is in bytes or in UTF-32.
func (f *sparseFile) layout() string {
	if a := f.open("format"); a != nil {
		return strings.ReplaceAll(string(a.body), "\x00", "")
	}
	return ""
}

func (f *sparseFile) array(name string) (values []float64, shape []int) {
	if a := f.open(name); a != nil {
		values, f.err = a.values(f.d)
		if f.expect(!a.Header.Descr.Fortran, "arrays in the order of C") {
			return values, a.shape
		}
	}
	return nil, nil
}

// indices returns an array of whole numbers below end.
func (f *sparseFile) indices(name string, end int) []int {
	values, _ := f.array(name)
	f.err = cmp.Or(f.err, f.d.Hold(8*len(values)))
	if !f.expect(literal.All(values, func(v float64) bool { return 0 <= v && v < float64(end) && v == math.Trunc(v) }), "indices within the shape") {
		return nil
	}
	indices := make([]int, len(values))
	for i, v := range values {
		indices[i] = int(v)
	}
	return indices
}

func (f *sparseFile) put(i, j int, value float64) {
	if f.expect(i < f.rows && j < f.cols, "indices within the shape") {
		f.entries = append(f.entries, graph.Edge{U: i, V: j, Weight: value})
	}
}

func (f *sparseFile) decode(layout string) {
	switch layout {
	case "csr":
		f.compressed(f.rows, len(f.data), func(i, j, k int) { f.put(i, j, f.data[k]) })
	case "csc":
		f.compressed(f.cols, len(f.data), func(j, i, k int) { f.put(i, j, f.data[k]) })
	case "coo":
		f.coordinates()
	case "bsr":
		f.blocks()
	case "dia":
		f.diagonals()
	default:
		f.expect(false, "csr, csc, coo, bsr or dia, not "+text.Quote(layout))
	}
}

// compressed visits the stored item k of each of the lines.
func (f *sparseFile) compressed(lines, stored int, visit func(line, index, k int)) {
	starts, indices := f.indices("indptr", stored+1), f.indices("indices", math.MaxInt32)
	if !f.expect(len(starts) == lines+1 && starts[0] == 0 && slices.IsSorted(starts) && len(indices) == stored, "an index for each entry") {
		return
	}
	for line := range lines {
		for k := starts[line]; k < starts[line+1]; k++ {
			visit(line, indices[k], k)
		}
	}
}

func (f *sparseFile) coordinates() {
	var at []int // the rows, and then the columns
	if f.members["coords.npy"] != nil {
		at = f.indices("coords", math.MaxInt32)
	} else if rows := f.indices("row", f.rows); f.expect(len(rows) == len(f.data), "a row for each entry") {
		at = append(rows, f.indices("col", f.cols)...)
	}
	if f.expect(len(at) == 2*len(f.data), "a row and a column for each entry") {
		for k, value := range f.data {
			f.put(at[k], at[len(f.data)+k], value)
		}
	}
}

// blocks leaves out zeros, which only pad a block.
func (f *sparseFile) blocks() {
	shape := f.dataShape
	if !f.expect(len(shape) == 3 && shape[1] > 0 && shape[2] > 0 && shape[1] <= f.rows && shape[2] <= f.cols, "blocks of entries") {
		return
	}
	high, wide := shape[1], shape[2]
	f.compressed(f.rows/high, shape[0], func(i, j, k int) {
		for at, value := range f.data[k*high*wide:][:high*wide] {
			if value != 0 {
				f.put(i*high+at/wide, j*wide+at%wide, value)
			}
		}
	})
}

// diagonals leaves out zeros, which only pad a diagonal.
func (f *sparseFile) diagonals() {
	offsets, _ := f.array("offsets")
	if !f.expect(len(f.dataShape) == 2 && f.dataShape[0] == len(offsets), "an offset for each diagonal") {
		return
	}
	for at, value := range f.data {
		j := at % f.dataShape[1]
		if i := float64(j) - offsets[at/f.dataShape[1]]; value != 0 && 0 <= i && i < float64(f.rows) && j < f.cols {
			f.put(int(i), j, value)
		}
	}
}

// addSums adds the entries by rows. Those at one place add up, as in SciPy.
func (f *sparseFile) addSums() error {
	byPlace := func(a, b graph.Edge) int { return cmp.Or(a.U-b.U, a.V-b.V) }
	if !slices.IsSortedFunc(f.entries, byPlace) {
		f.entries = groupedBy(groupedBy(f.entries, f.cols, func(e graph.Edge) int { return e.V }), f.rows, func(e graph.Edge) int { return e.U })
	}
	d, zeros, gaps := f.d, false, 0
	d.MakeRoom(len(f.entries))
	for rest := f.entries; len(rest) > 0; {
		e := rest[0]
		for rest = rest[1:]; len(rest) > 0 && byPlace(rest[0], e) == 0; rest = rest[1:] {
			e.Weight += rest[0].Weight
		}
		zeros = zeros || (e.Weight == 0 && (e.U != e.V || d.TwoSided))
		if math.IsNaN(e.Weight) && d.Purpose != codec.ForGraph && !d.Form {
			gaps++
		} else if err := add(d, e.U, e.V, e.Weight); err != nil {
			return err
		}
	}
	if zeros && d.Purpose == codec.ForGraph {
		d.Notef("stored zeros were kept as edges of weight 0")
	}
	if gaps > 0 {
		d.Notef("read %s as not observed", codec.Counted(gaps, "NaN", "NaN values"))
	}
	return nil
}

// groupedBy sorts by a key below size, in linear time and keeping the order.
func groupedBy(entries []graph.Edge, size int, key func(graph.Edge) int) []graph.Edge {
	next := make([]int32, size+1)
	for _, e := range entries {
		next[key(e)+1]++
	}
	for k := range size {
		next[k+1] += next[k]
	}
	sorted := make([]graph.Edge, len(entries))
	for _, e := range entries {
		sorted[next[key(e)]] = e
		next[key(e)]++
	}
	return sorted
}
