package main

import (
	"cmp"
	"encoding/binary"
	"encoding/csv"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/internal/text"
)

// writeVectors writes the solution of the relaxation. In CSV each row starts with
// its label, in the named column.
func (j *job) writeVectors(column string, label func(int) string) error {
	return j.vectors.Write(func(w io.Writer) error {
		vectors := cmp.Or(j.result.Vectors, &mat.Dense{})
		if strings.EqualFold(filepath.Ext(strings.TrimSuffix(j.vectors.path, ".gz")), ".npy") {
			return writeNPY(w, vectors)
		}
		return writeFactor(w, column, label, vectors)
	})
}

// writeNPY writes version 1.0 of NumPy's format.
func writeNPY(w io.Writer, m *mat.Dense) error {
	const magic, alignment = "\x93NUMPY\x01\x00", 64
	rows, cols := m.Dims()
	header := fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': (%d, %d), }", rows, cols)
	header += strings.Repeat(" ", alignment-1-(len(magic)+2+len(header))%alignment) + "\n"
	_, err := w.Write(append(binary.LittleEndian.AppendUint16([]byte(magic), uint16(len(header))), header...))
	for i := 0; i < rows && err == nil; i++ {
		err = binary.Write(w, binary.LittleEndian, m.RawRowView(i))
	}
	return err
}

// checkSamples refuses, before the solve, a table of trials that is too large.
func (j *job) checkSamples(columns int) error {
	const mostEntries = 8 * mostCells // of two or three bytes each
	if entries := int64(j.options.Trials) * int64(columns); j.samples.File != nil && entries > mostEntries {
		return fmt.Errorf("the trials have %d entries, and --samples writes at most %d: lower --trials", entries, int64(mostEntries))
	}
	return nil
}

// writeSamples writes a row for each trial: its value, and then each of the columns.
func (j *job) writeSamples(columns int, label func(int) string) error {
	return j.samples.Write(func(w io.Writer) error {
		table, cells := csv.NewWriter(w), []string{"value"}
		for v := range columns {
			cells = append(cells, text.CSVSafe(label(v)))
		}
		err := table.Write(cells)
		for value, answer := range j.result.Samples() {
			if err != nil {
				break
			}
			cells = append(cells[:0], cell(value))
			for _, entry := range answer {
				cells = append(cells, strconv.Itoa(entry))
			}
			err = table.Write(cells)
		}
		table.Flush()
		return table.Error()
	})
}
