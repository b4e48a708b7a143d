package certificate

import (
	"bufio"
	"encoding/json"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/bramble-sdp/bramble/rounding"
)

// Write writes the certificate as JSON, a piece at a time.
func (c *Certificate) Write(w io.Writer) error {
	e := &encoder{out: bufio.NewWriter(w)}
	e.object(func() {
		e.key("schema").integer(c.version())
		e.key("problem").text(string(c.Problem))
		switch c.Problem {
		case MaxKCut:
			e.key("k").integer(c.K)
		case Theta:
			e.key("complement").boolean(c.Complement)
		case QUBO:
			e.key("ising").boolean(c.Ising)
			e.key("maximize").boolean(c.Maximize)
		}
		e.key("bound").number(c.Bound)
		e.key("reading").object(func() {
			for _, flag := range slices.Sorted(maps.Keys(c.Reading)) {
				e.key(flag).text(c.Reading[flag])
			}
		})
		e.key("fingerprint").text(c.fingerprint)
		switch c.Problem {
		case Complete:
			e.key("rows").texts(c.Rows)
			e.key("columns").texts(c.Columns)
			c.writeAmendments(e)
		case QUBO:
			e.key("variables").texts(c.Variables)
			e.key("assignment").object(func() { c.Assignment.write(e) })
		default:
			e.key("vertices").texts(c.Vertices)
		}
		if c.VertexWeights != nil {
			e.key("vertex_weights").numbers(c.VertexWeights)
		}
		if c.Cut != nil {
			e.key("cut").object(func() { c.Cut.write(e) })
		}
		if c.Set != nil {
			e.key("independent_set").object(func() { c.Set.write(e, c.VertexWeights != nil) })
		}
		e.key("proof").object(func() { c.proof.write(e) })
		if tree := c.tree(); tree != nil {
			e.key("tree").object(func() { writeTree(e, tree) })
		}
	})
	e.raw("\n")
	return e.out.Flush()
}

// version returns the oldest schema that has all that c holds.
func (c *Certificate) version() int {
	if c.tree() != nil || c.Problem == QUBO || c.VertexWeights != nil || c.amended() {
		return schema
	}
	return firstSchema
}

func (c *Cut) write(e *encoder) {
	e.key("value").number(c.Value)
	e.optimality(c.OptimalBy)
	e.key("parts").list(len(c.Parts), func(i int) { e.integer(c.Parts[i]) })
}

func (s *Set) write(e *encoder, weighted bool) {
	if e.key("size").integer(s.Size); weighted {
		e.key("weight").number(s.Weight)
	}
	e.optimality(s.OptimalBy)
	e.key("members").texts(s.Members)
}

func (p *evidence) write(e *encoder) {
	e.key("kind").text(string(p.kind))
	switch p.kind {
	case Multipliers:
		e.key("order").list(len(p.order), func(i int) { e.integer(int(p.order[i])) })
		e.key("vertex").numbers(p.vertex)
		e.key("edge").list(len(p.edge), func(i int) {
			edge := p.edge[i]
			e.raw("[").integer(edge.U).raw(", ").integer(edge.V).raw(", ").number(edge.Weight).raw("]")
		})
	case Factor:
		u := p.factor
		e.key("factor").list(u.Rows, func(v int) { e.numbers(u.Data[v*u.Stride:][:u.Cols]) })
	}
}

// encoder writes JSON without holding it. Its writer keeps the first error.
type encoder struct {
	out     *bufio.Writer
	depth   int
	started bool // the object under way has a key
}

func (e *encoder) raw(s string) *encoder {
	_, _ = e.out.WriteString(s)
	return e
}

func (e *encoder) bytes(b []byte) *encoder {
	_, _ = e.out.Write(b)
	return e
}

func (e *encoder) integer(n int) *encoder {
	return e.bytes(strconv.AppendInt(e.out.AvailableBuffer(), int64(n), 10))
}

// number writes the shortest digits that read back as x.
func (e *encoder) number(x float64) *encoder {
	return e.bytes(strconv.AppendFloat(e.out.AvailableBuffer(), x, 'g', -1, 64))
}

func (e *encoder) boolean(b bool) { e.raw(strconv.FormatBool(b)) }

func (e *encoder) text(s string) *encoder {
	if !strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) {
		return e.raw(`"`).raw(s).raw(`"`)
	}
	quoted, _ := json.Marshal(s) // any string has an encoding
	return e.bytes(quoted)
}

func (e *encoder) newline() *encoder { return e.raw("\n").raw(strings.Repeat("  ", e.depth)) }

func (e *encoder) object(members func()) {
	e.raw("{")
	e.depth, e.started = e.depth+1, false
	members()
	if e.depth--; e.started {
		e.newline()
	}
	e.raw("}").started = true
}

func (e *encoder) key(name string) *encoder {
	if e.started {
		e.raw(",")
	}
	e.started = true
	return e.newline().text(name).raw(": ")
}

func (e *encoder) list(n int, item func(int)) {
	const itemsPerLine = 16
	e.raw("[")
	for i := range n {
		switch {
		case i%itemsPerLine > 0:
			e.raw(", ")
		case i > 0:
			e.raw(",").newline().raw("  ")
		}
		item(i)
	}
	e.raw("]")
}

func (e *encoder) texts(all []string)    { e.list(len(all), func(i int) { e.text(all[i]) }) }
func (e *encoder) numbers(all []float64) { e.list(len(all), func(i int) { e.number(all[i]) }) }

func (e *encoder) optimality(by rounding.Proof) {
	e.key("optimal").boolean(by != rounding.NoProof)
	e.key("optimal_by").text(by.String())
}
