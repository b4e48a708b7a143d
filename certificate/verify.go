package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/internal/text"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/rounding"
)

// ErrTooLarge is wrapped by the error of work that would pass
// [Options.MaxMemory]. It says nothing about whether the certificate holds.
var ErrTooLarge = text.ErrTooLarge

// Options limit reading and verifying. Nil means the zero value, which sets no limit.
type Options struct {
	// Threads limits the threads. Zero means one for each processor.
	Threads int
	// MaxMemory is the number of bytes over which the work is refused.
	MaxMemory int64
	// SkipExact leaves a proof by the exact programme unrepeated.
	SkipExact bool
	// Exact checks the bound in exact arithmetic, with no margin for rounding. The
	// slack matrix must then be positive semidefinite as it stands.
	Exact bool
}

func (o *Options) orZero() Options {
	if o == nil {
		return Options{}
	}
	return *o
}

// Verdict is what a check that passed found for itself.
type Verdict struct {
	// Bound is at least as tight as the certificate's.
	Bound float64
	// TreeBound is the bound on every cut that the certificate's tree proves, and
	// Nodes is the size of that tree. Both are zero unless one was checked.
	TreeBound float64
	Nodes     int
	// Value is the weight of the cut or the set, or the value of the assignment.
	Value float64
	// OptimalBy is how this check proved that optimal, if it did.
	OptimalBy rounding.Proof
	// Unrepeated is the reason why a claim of optimality was left unchecked, or nil.
	Unrepeated error
}

// checker is a certificate laid over its input.
type checker struct {
	*Certificate
	Options
	row     []int32       // the input's number for each position
	weights proof.Weights // in the input's order
}

// VerifyGraph checks a certificate of a cut or of theta against a graph, whose
// vertices and edges may come in any order. The error says why it does not hold,
// unless it is that of ctx or wraps [ErrTooLarge].
func (c *Certificate) VerifyGraph(ctx context.Context, g *graph.Graph, opts *Options) (*Verdict, error) {
	if err := c.checkForm(); err != nil {
		return nil, err
	}
	if c.Problem == Complete {
		return nil, errors.New("it is for a matrix, and the input is a graph")
	}
	if c.Problem == QUBO {
		return nil, errors.New("it is for a quadratic form, and the input is a graph")
	}
	vertices := newDirectory(g.NumVertices(), g.Label)
	row, err := vertices.arrange(c.Vertices, "vertices")
	if err != nil {
		return nil, err
	}
	if c.fingerprint != graphFingerprint(g, c.Problem != Theta) {
		return nil, errors.New("it is for another graph: the vertices match, but the edges or their weights differ")
	}
	k := &checker{Certificate: c, Options: opts.orZero(), row: row}
	prove, checkAnswer := k.cutBound, k.checkCut
	if c.Problem == Theta {
		if err := k.arrangeWeights(); err != nil {
			return nil, err
		}
		prove = k.thetaBound
		checkAnswer = func(ctx context.Context, g *graph.Graph, v *Verdict) error { return k.checkSet(ctx, g, vertices, v) }
	}
	bound, err := prove(ctx, g)
	if err != nil {
		return nil, err
	}
	if !c.follows(bound) {
		return nil, fmt.Errorf("it states the upper bound %v, but its proof gives only %v", c.Bound, bound)
	}
	verdict := &Verdict{Bound: bound}
	if err := checkAnswer(ctx, g, verdict); err != nil {
		return nil, err
	}
	return verdict, nil
}

// VerifyMatrix is [Certificate.VerifyGraph] for a certificate of a completion.
func (c *Certificate) VerifyMatrix(ctx context.Context, m *observed.Matrix, opts *Options) (*Verdict, error) {
	if err := c.checkForm(); err != nil {
		return nil, err
	}
	if c.Problem != Complete {
		return nil, errors.New("it is for a graph or a form, and the input is a matrix")
	}
	rows, err := newDirectory(m.Rows, m.RowLabel).arrange(c.Rows, "rows")
	if err != nil {
		return nil, err
	}
	columns, err := newDirectory(m.Cols, m.ColLabel).arrange(c.Columns, "columns")
	if err != nil {
		return nil, err
	}
	if c.fingerprint != matrixFingerprint(m) {
		return nil, errors.New("it is for another matrix: the rows and columns match, but the observations differ")
	}
	for j := range columns {
		columns[j] += int32(m.Rows)
	}
	k := &checker{Certificate: c, Options: opts.orZero(), row: slices.Concat(rows, columns)}
	bound, err := k.completionBound(ctx, m)
	if err != nil {
		return nil, err
	}
	if !c.follows(bound) {
		return nil, fmt.Errorf("it states the lower bound %v, but its proof gives only %v", c.Bound, bound)
	}
	return &Verdict{Bound: bound}, nil
}

// follows reports whether the stated bound is on the safe side of a proved one.
func (c *Certificate) follows(proved float64) bool {
	if c.Problem == Complete || c.Problem == QUBO && !c.Maximize {
		return c.Bound <= proved
	}
	return c.Bound >= proved
}

// directory finds the input's number for a label.
type directory struct {
	size   int
	number map[string]int32
}

func newDirectory(size int, label func(int) string) directory {
	d := directory{size: size, number: make(map[string]int32, size)}
	for i := range size {
		d.number[label(i)] = int32(i)
	}
	return d
}

// find returns the numbers of labels, which must be distinct.
func (d directory) find(labels []string, what string) ([]int32, error) {
	numbers, seen := make([]int32, len(labels)), make([]bool, d.size)
	for i, label := range labels {
		number, ok := d.number[label]
		if !ok {
			return nil, fmt.Errorf("it has %s among its %s, and the input does not", text.Quote(label), what)
		}
		if seen[number] {
			return nil, fmt.Errorf("it has %s twice among its %s", text.Quote(label), what)
		}
		numbers[i], seen[number] = number, true
	}
	return numbers, nil
}

// arrange is find for a list of all the labels.
func (d directory) arrange(labels []string, what string) ([]int32, error) {
	if len(labels) != d.size {
		return nil, fmt.Errorf("it is for another input: it has %d %s, and the input has %d", len(labels), what, d.size)
	}
	return d.find(labels, what)
}
