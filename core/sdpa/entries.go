package sdpa

import (
	"cmp"
	"slices"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/internal/frontal"
	"github.com/bramble-sdp/bramble/internal/text"
)

// entry is one line of the body, with i ≤ j. All but matrix count from 0.
type entry struct {
	matrix, block, i, j, line int32
	value                     float64
}

// entriesPerCheck is how many entries pass between looks at the memory limit.
const entriesPerCheck = 1 << 14

func (p *parser) readEntries() error {
	for p.nextLine() {
		e, err := p.parseEntry()
		if err == nil {
			err = p.add(e)
		}
		if err != nil {
			return err
		}
	}
	if err := p.lines.Err(); err != nil || len(p.entries) > 0 {
		return err
	}
	return p.lines.Errorf("the file has no entries after its header; it may be cut short")
}

func (p *parser) add(e entry) error {
	if p.entries = append(p.entries, e); len(p.entries)%entriesPerCheck == 1 {
		return p.admit()
	}
	return nil
}

func (p *parser) parseEntry() (entry, error) {
	if len(p.words) != 5 {
		return entry{}, p.lines.Errorf("an entry has five fields (matrix, block, row, column, value), and this line has %d", len(p.words))
	}
	var index [4]int
	for k, what := range [...]string{"matrix", "block", "row", "column"} {
		first, last := 1, len(p.sizes)
		if k == 0 {
			first, last = 0, len(p.sides)
		} else if k > 1 {
			last = max(p.sizes[index[1]-1], -p.sizes[index[1]-1])
		}
		value, ok := text.Number(p.words[k])
		if !ok || value < float64(first) || value > float64(last) || value != float64(int(value)) {
			return entry{}, p.lines.Errorf("the %s is %s, and should be a whole number from %d to %d", what, text.Quote(p.words[k]), first, last)
		}
		index[k] = int(value)
	}
	value, ok := text.Number(p.words[4])
	if !ok {
		return entry{}, p.lines.Errorf("the value %s is not a finite number", text.Quote(p.words[4]))
	}
	block, i, j := index[1]-1, min(index[2], index[3])-1, max(index[2], index[3])-1
	if p.sizes[block] < 0 && i != j {
		return entry{}, p.lines.Errorf("block %d is diagonal, as its size is negative, but this entry is off the diagonal", block+1)
	}
	return entry{int32(index[0]), int32(block), int32(i), int32(j), int32(p.lines.Line()), value}, nil
}

// starts returns, for each block of a file, the number of its block or of its
// first scalar in the problem.
func starts(sizes []int) []int {
	first, blocks, scalars := make([]int, len(sizes)), 0, 0
	for b, size := range sizes {
		if size > 0 {
			first[b], blocks = blocks, blocks+1
		} else {
			first[b], scalars = scalars, scalars-size
		}
	}
	return first
}

func (p *parser) problem() (*core.Problem, error) {
	problem := &core.Problem{Maximize: true, Constraints: make([]core.Constraint, len(p.sides))}
	for _, size := range p.sizes {
		if size > 0 {
			problem.Blocks = append(problem.Blocks, core.Block{Order: size})
		}
		for range -size {
			problem.Scalars = append(problem.Scalars, core.AtLeast(0))
		}
	}
	first := starts(p.sizes)
	start, order := frontal.Group(len(p.sides)+1, len(p.entries), func(e int) int32 { return p.entries[e].matrix })
	for matrix := range len(p.sides) + 1 {
		form, err := p.form(order[start[matrix]:start[matrix+1]], first)
		switch {
		case err != nil:
			return nil, err
		case matrix == 0:
			problem.Objective = form
		default:
			problem.Constraints[matrix-1] = core.Constraint{Form: form, Range: core.Equal(p.sides[matrix-1])}
		}
	}
	return problem, nil
}

// form gathers the entries of one matrix.
func (p *parser) form(members []int32, first []int) (core.Form, error) {
	byPlace := func(a, b int32) int {
		x, y := &p.entries[a], &p.entries[b]
		return cmp.Or(int(x.block-y.block), int(x.i-y.i), int(x.j-y.j))
	}
	slices.SortFunc(members, byPlace)
	var form core.Form
	for k, member := range members {
		e := p.entries[member]
		switch {
		case k > 0 && byPlace(members[k-1], member) == 0:
			other := p.entries[members[k-1]].line
			return form, p.source.Errorf(int(max(e.line, other)),
				"entry (%d, %d) of block %d of matrix %d was given on line %d already; give each entry once, on one side of the diagonal",
				e.i+1, e.j+1, e.block+1, e.matrix, min(e.line, other))
		case p.sizes[e.block] < 0:
			form.Terms = append(form.Terms, core.Term{Scalar: first[e.block] + int(e.i), Value: e.value})
		default:
			form.Entries = append(slices.Grow(form.Entries, len(members)-k), core.Entry{Block: first[e.block], Row: int(e.i), Col: int(e.j), Value: e.value})
		}
	}
	return form, nil
}
