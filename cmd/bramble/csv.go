package main

import (
	"cmp"
	"encoding/csv"
	"io"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/internal/text"
	"github.com/bramble-sdp/bramble/observed"
)

// writeTable writes CSV, under a header unless that is nil. Fill appends the cells of row i.
func writeTable(w io.Writer, header []string, rows int, fill func(cells []string, i int) []string) error {
	table := csv.NewWriter(w)
	var cells []string
	var err error
	if header != nil {
		err = table.Write(header)
	}
	for i := 0; i < rows && err == nil; i++ {
		cells = fill(cells[:0], i)
		err = table.Write(cells)
	}
	table.Flush()
	return table.Error()
}

// writeNumbers writes each label with its number, in the two named columns.
func writeNumbers(w io.Writer, labels string, label func(int) string, column string, numbers []int) error {
	return writeTable(w, []string{labels, column}, len(numbers), func(cells []string, v int) []string {
		return append(cells, text.CSVSafe(label(v)), strconv.Itoa(numbers[v]))
	})
}

// mostCells limits the entries of a dense matrix in an output, to some gigabytes.
const mostCells = 250_000_000

// cell writes the shortest digits that read back as x.
func cell(x float64) string {
	if x == 0 {
		return "0" // of either sign
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// writeMatrix writes every entry, a row at a time. It has a header, and a first
// column, only for the labels that the input had. If their order is an accident
// of the input, labels that are numbers are sorted.
func writeMatrix(w io.Writer, m *observed.Matrix, at func(row, col int) float64, accidental bool) error {
	rows, cols := arrange(m.Rows, m.RowLabel, accidental), arrange(m.Cols, m.ColLabel, accidental)
	var header []string
	if m.ColLabels != nil {
		if m.RowLabels != nil {
			header = append(header, "")
		}
		for _, j := range cols {
			header = append(header, text.CSVSafe(m.ColLabels[j]))
		}
	}
	return writeTable(w, header, m.Rows, func(cells []string, i int) []string {
		if m.RowLabels != nil {
			cells = append(cells, text.CSVSafe(m.RowLabels[rows[i]]))
		}
		for _, j := range cols {
			cells = append(cells, cell(at(rows[i], j)))
		}
		return cells
	})
}

// arrange returns 0 to n-1, in the order of their labels if that is wanted and
// all of them are numbers.
func arrange(n int, label func(int) string, byNumber bool) []int {
	order, numbers := make([]int, n), make([]float64, n)
	for i := range order {
		if order[i] = i; byNumber {
			numbers[i], byNumber = text.Number(label(i))
		}
	}
	if byNumber {
		slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(numbers[i], numbers[j]) })
	}
	return order
}

func writePredictions(w io.Writer, predictions []bramble.Prediction) error {
	return writeTable(w, []string{"row", "column", "value"}, len(predictions), func(cells []string, i int) []string {
		p := predictions[i]
		return append(cells, text.CSVSafe(p.Row), text.CSVSafe(p.Column), cell(float64(p.Value)))
	})
}

// writeFactor writes each row after its label, in the named column.
func writeFactor(w io.Writer, column string, label func(int) string, factor *mat.Dense) error {
	rows, rank := factor.Dims()
	header := []string{column}
	for j := range rank {
		header = append(header, "f"+strconv.Itoa(j+1))
	}
	return writeTable(w, header, rows, func(cells []string, i int) []string {
		cells = append(cells, text.CSVSafe(label(i)))
		for _, x := range factor.RawRowView(i) {
			cells = append(cells, cell(x))
		}
		return cells
	})
}
