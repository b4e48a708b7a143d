package sdpa

import (
	"errors"
	"strings"

	"github.com/bramble-sdp/bramble/internal/text"
)

// readBody reads sparse entries or, if the body is none, dense matrices. A dense
// body has an exact count of numbers and is symmetric, so that a faulty sparse
// one does not pass for it.
func (p *parser) readBody() error {
	start := *p.lines
	notSparse := p.readEntries()
	if notSparse == nil || errors.Is(notSparse, text.ErrTooLarge) {
		return notSparse
	}
	noEntry := len(p.entries) == 0
	*p.lines, p.words, p.entries = start, nil, nil
	notDense := p.readDense()
	braced := strings.HasPrefix(strings.TrimSpace(start.Rest()), "{")
	if p.dense = notDense == nil; p.dense && !braced {
		p.source.Notes = append(p.source.Notes, "the numbers after the header are no sparse entries, and were read as dense matrices")
	}
	if p.dense || (noEntry && braced) {
		return notDense
	}
	return notSparse
}

// readDense reads each matrix block by block: a full one by rows, and of a
// diagonal one only the diagonal.
func (p *parser) readDense() error {
	for matrix := range len(p.sides) + 1 {
		for block, size := range p.sizes {
			if err := p.readDenseBlock(entry{matrix: int32(matrix), block: int32(block)}, size); err != nil {
				return err
			}
		}
	}
	if p.numberFollows() || p.nextLine() {
		return p.lines.Errorf("more follows the last of the %d dense matrices; check the header", len(p.sides)+1)
	}
	return p.lines.Err()
}

func (p *parser) readDenseBlock(e entry, size int) error {
	// below[j] is the next entry of row j whose mirror image is still to come.
	var below []int
	for i := range int32(max(size, -size)) {
		from, to := int32(0), int32(size)
		if size < 0 {
			from, to = i, i+1
		}
		first := len(p.entries)
		for j := from; j < to; j++ {
			value, err := p.number("an entry of a dense matrix")
			if err != nil {
				return err
			}
			if j < i {
				if mirror := p.takeMirror(&below[j], j, i); mirror != value {
					return p.lines.Errorf("entry (%d, %d) of block %d of matrix %d is %v, but entry (%[2]d, %[1]d) is %[6]v; the matrices must be symmetric",
						i+1, j+1, e.block+1, e.matrix, value, mirror)
				}
			} else if value != 0 {
				e.i, e.j, e.line, e.value = i, j, int32(p.lines.Line()), value
				if err := p.add(e); err != nil {
					return err
				}
			}
		}
		if first < len(p.entries) && p.entries[first].j == i {
			first++
		}
		below = append(below, first)
	}
	return nil
}

// takeMirror returns the value at (i, j) if that is the entry at next, which it
// then moves past, and otherwise 0.
func (p *parser) takeMirror(next *int, i, j int32) float64 {
	if *next == len(p.entries) || p.entries[*next].i != i || p.entries[*next].j != j {
		return 0
	}
	*next++
	return p.entries[*next-1].value
}
