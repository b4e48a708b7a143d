package numbered

import (
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

const marketName codec.Name = "matrixmarket"

// MatrixMarket is the .mtx format, in coordinates or as an array.
var MatrixMarket = codec.Format{
	Name: marketName, Extensions: []string{"mtx", "mm"}, Holds: codec.Graphs | codec.Matrices,
	Marked: hasMarketBanner, Read: readMarket, Write: writeMarket, Loss: (*codec.Writer).NumberLoss,
}

// marketFile reads a Matrix Market file.
type marketFile struct {
	*codec.Draft
	*codec.WordLines
	marketBanner
}

func readMarket(s *codec.Source) (*codec.Draft, error) {
	f := &marketFile{s.NewDraft(marketName, "Matrix Market"), s.WordLines(), findMarketBanner(s)}
	if err := f.checkBanner(); err != nil {
		return nil, err
	}
	for f.Line() < f.line && f.Scan() {
	}
	size, head, err := f.sizeLine()
	if err != nil {
		return nil, err
	}
	if err := f.declare(size, head); err != nil {
		return nil, err
	}
	if len(size) == 2 {
		err = f.readArray(size[0], size[1], head)
	} else {
		err = f.readCoordinates(size[2], head)
	}
	if err != nil {
		return nil, err
	}
	f.Describef("%d×%d", size[0], size[1])
	if f.symmetry != "" {
		f.Describef("%s", f.symmetry)
	}
	if f.Purpose == codec.ForGraph {
		f.DescribeWeighted(f.field != "pattern")
	}
	return f.Draft, nil
}

func (f *marketFile) checkBanner() error {
	fail := func(format string, args ...any) error { return f.Draft.Errorf(f.line, format, args...) }
	switch {
	case f.unknown != "" && (f.layout == "" || f.field == "" || f.symmetry == ""):
		return fail("the Matrix Market banner has the unknown word %s; correct it", text.Quote(f.unknown))
	case f.field == "complex" && !f.Opts.Unweighted:
		return fail("the matrix is complex%s", f.Term("; give --unweighted to read its pattern", ", and only real ones are read"))
	case f.field == "pattern" && f.Purpose != codec.ForGraph:
		return fail("a pattern has no values to complete")
	case f.symmetry == "skew-symmetric" && f.Purpose == codec.ForGraph && !f.Opts.Unweighted:
		return fail("a skew-symmetric matrix gives each edge two weights; give --unweighted to read its pattern")
	case f.line == 0:
		f.Notef("the Matrix Market banner is missing, so the matrix was read as general")
	case f.symmetry == "":
		f.Notef("the Matrix Market banner on line %d is damaged, so the matrix was read as general", f.line)
	case !f.intact:
		f.Notef("the Matrix Market banner on line %d is damaged, but was understood", f.line)
	}
	return nil
}

// sizeLine returns the size, and leaves the scanner before the first entry.
// A size in a comment holds only if it counts the entries rightly, and the
// first line after the comments does not.
func (f *marketFile) sizeLine() (size []int, line int, err error) {
	before := f.Scanner
	found := f.NextRow()
	if err := f.Err(); err != nil {
		return nil, 0, err
	}
	if line = f.Line(); found {
		size = literal.Counts(f.Words)
	}
	commented := CommentedSize(f.Source, line)
	if commented != nil && f.layout != "array" {
		rows, fits := 0, len(size) == 3
		for ahead := (codec.WordLines{Scanner: before}); ahead.NextRow(); rows++ {
			if rows > 0 && fits {
				at := literal.Counts(ahead.Words[:min(len(ahead.Words), 2)])
				fits = len(at) == 2 && at[0] <= size[0] && at[1] <= size[1]
			}
		}
		if fits && size[2] == rows-1 {
			return size, line, nil
		}
		if commented[2] == rows {
			f.Notef("the size %d×%d was taken from a comment", commented[0], commented[1])
			f.Scanner = before
			return commented, line, nil
		}
		if len(size) != 3 {
			return nil, 0, f.WrongCount(line-1, commented[2], rows, "entries")
		}
	}
	if (len(size) == 2 && f.layout == "array") || (len(size) == 3 && f.layout != "array") {
		return size, line, nil
	}
	return nil, 0, f.Errorf("expected the Matrix Market size line: rows, columns and, unless it is an array, the number of entries")
}

func (f *marketFile) declare(size []int, head int) error {
	rows, cols := size[0], size[1]
	symmetric := f.symmetry != "" && f.symmetry != "general"
	if symmetric && rows != cols {
		return f.Draft.Errorf(head, "a %s matrix must be square, not %d×%d", f.symmetry, rows, cols)
	}
	if symmetric {
		if f.Mirror = 1; f.symmetry == "skew-symmetric" {
			f.Mirror = -1
		}
	}
	f.Rows.Size = rows
	if f.TwoSided = rows != cols || (!symmetric && (f.Purpose != codec.ForGraph || f.Opts.Bipartite)); f.TwoSided {
		f.Cols.Size = cols
	}
	return f.AdmitDeclared(head, f.Rows.Size, f.Cols.Size, append(size, len(f.Draft.Text)/len("1\n"))[2])
}

func (f *marketFile) readCoordinates(declared, head int) error {
	f.Reserve(f.Rest())
	for f.NextRow() {
		if f.field == "" {
			if f.field = "real"; len(f.Words) == 2 && f.Purpose == codec.ForGraph {
				f.field = "pattern"
			}
		}
		if n, want := len(f.Words), f.wordsPerValue()+2; n < 2 || (n != want && !f.Opts.Unweighted) {
			return f.Errorf("%s has %s, where an entry of this %s matrix has %d; correct the line or the banner",
				text.Quote(f.Text()), codec.Counted(n, "column", "columns"), f.field, want)
		}
		if err := f.AddWords(f.Words, f.Line()); err != nil {
			return err
		}
		quick := codec.IntegerRows{Delimiter: ' ', Width: min(len(f.Words), 3), Weighted: !f.Opts.Unweighted}
		if err := f.AddIntegerRows(&f.Scanner, quick); err != nil {
			return err
		}
	}
	if err := f.Err(); err != nil {
		return err
	}
	if len(f.Entries) != declared {
		return f.WrongCount(head, declared, len(f.Entries), "entries")
	}
	storedZero := func(e graph.Edge) bool { return e.Weight == 0 && (e.U != e.V || f.TwoSided) }
	if f.Purpose == codec.ForGraph && slices.ContainsFunc(f.Entries, storedZero) {
		f.Notef("stored zeros were kept as edges of weight 0")
	}
	return nil
}

func (f *marketFile) wordsPerValue() int {
	switch f.field {
	case "pattern":
		return 0
	case "complex":
		return 2
	}
	return 1
}

// readArray reads the values column by column: all of each, or what lies in
// the lower triangle.
func (f *marketFile) readArray(rows, cols, head int) error {
	top, declared := func(int) int { return 0 }, rows*cols
	switch f.Mirror {
	case 1:
		top, declared = func(j int) int { return j }, rows*(rows+1)/2
	case -1:
		top, declared = func(j int) int { return j + 1 }, rows*(rows-1)/2
	}
	found, gaps := 0, 0
	for i, j := top(0), 0; f.NextRow(); found++ {
		if len(f.Words) != 1 {
			return f.Errorf("%s is not one real number, which an array has on each line", text.Quote(f.Text()))
		}
		if found >= declared {
			continue
		}
		if f.Purpose != codec.ForGraph && !f.Form && literal.IsMissing(f.Words[0]) {
			gaps++
		} else if err := f.AddCell(i, j, f.Words[0], f.Line()); err != nil {
			return err
		}
		if i++; i == rows {
			j++
			i = top(j)
		}
	}
	if err := f.Err(); err != nil {
		return err
	}
	if found != declared {
		return f.WrongCount(head, declared, found, "values")
	}
	if gaps > 0 {
		f.Notef("read %s as not observed", codec.Counted(gaps, "NaN or NA", "NaN or NA values"))
	}
	return nil
}

func writeMarket(w *codec.Writer) {
	field := "pattern"
	if w.Weighted {
		field = "real"
	}
	w.Printf("%%%%MatrixMarket matrix coordinate %s symmetric\n%d %[2]d %d\n", field, w.G.NumVertices(), w.G.NumEdges())
	w.Pairs("", w.Weighted, true)
}
