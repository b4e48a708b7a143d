package certificate

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/text"
	"github.com/bramble-sdp/bramble/rounding"
)

// Read reads a certificate, which may be gzipped or have a byte-order mark. It
// checks the form alone. Of the options it reads only MaxMemory.
func Read(r io.Reader, opts *Options) (*Certificate, error) {
	buffered := bufio.NewReaderSize(r, 64<<10)
	r = buffered
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		unpacked, err := gzip.NewReader(buffered)
		if err != nil {
			return nil, err
		}
		r = unpacked
	}
	d := newDecoder(transform.NewReader(r, unicode.BOMOverride(transform.Nop)), opts.orZero().MaxMemory)
	c := &Certificate{Reading: map[string]string{}}
	if err := c.read(d); err != nil {
		return nil, d.explain(err)
	}
	if _, err := d.json.Token(); !errors.Is(err, io.EOF) {
		return nil, errors.Join(errors.New("something follows the end of the certificate"), err)
	}
	if err := c.checkForm(); err != nil {
		return nil, err
	}
	return c, nil
}

func (c *Certificate) read(d *decoder) error {
	return d.fields(map[string]func() error{
		"schema": func() error {
			var version int
			if err := into(d, &version)(); err != nil || version >= firstSchema && version <= schema {
				return err
			}
			return fmt.Errorf("it is of version %d, and this release reads up to version %d", version, schema)
		},
		"problem":    into(d, &c.Problem),
		"k":          into(d, &c.K),
		"complement": into(d, &c.Complement),
		"ising":      into(d, &c.Ising),
		"maximize":   into(d, &c.Maximize),
		"bound":      into(d, &c.Bound),
		"reading": func() error {
			return d.object(func(flag string) error {
				var value string
				err := into(d, &value)()
				c.Reading[flag], d.kept = value, d.kept+int64(len(value))
				return err
			})
		},
		"lambda":          into(d, &c.Lambda),
		"offsets":         func() error { return c.readOffsets(d) },
		"fingerprint":     into(d, &c.fingerprint),
		"vertices":        onto(d, &c.Vertices),
		"rows":            onto(d, &c.Rows),
		"columns":         onto(d, &c.Columns),
		"cut":             func() error { c.Cut = new(Cut); return c.Cut.read(d) },
		"independent_set": func() error { c.Set = new(Set); return c.Set.read(d) },
		"vertex_weights":  func() error { c.VertexWeights = []float64{}; return onto(d, &c.VertexWeights)() },
		"variables":       onto(d, &c.Variables),
		"assignment":      func() error { c.Assignment = new(Assignment); return c.Assignment.read(d) },
		"proof":           func() error { return c.proof.read(d) },
		"tree":            func() error { return c.readTree(d) },
	}, "schema", "problem", "bound", "proof", "fingerprint")
}

func (c *Cut) read(d *decoder) error {
	return readAnswer(d, &c.OptimalBy, map[string]func() error{"value": into(d, &c.Value), "parts": onto(d, &c.Parts)}, "value")
}

func (s *Set) read(d *decoder) error {
	return readAnswer(d, &s.OptimalBy, map[string]func() error{"size": into(d, &s.Size), "weight": into(d, &s.Weight), "members": onto(d, &s.Members)}, "size")
}

// readAnswer reads the keys of a cut or a set, and its claim of optimality.
func readAnswer(d *decoder, by *rounding.Proof, readers map[string]func() error, required string) error {
	var optimal bool
	readers["optimal"], readers["optimal_by"] = into(d, &optimal), into(d, by)
	err := d.fields(readers, required)
	if err == nil && optimal != (*by != rounding.NoProof) {
		return fmt.Errorf(`"optimal" is %t, but "optimal_by" is %q`, optimal, *by)
	}
	return err
}

func (p *evidence) read(d *decoder) error {
	var triple []float64
	readTriple, readRow := onto(d, &triple), onto(d, &p.factor.Data)
	isPosition := func(x float64) bool { return x >= 0 && x <= math.MaxInt32 && x == math.Trunc(x) }
	return d.fields(map[string]func() error{
		"kind":   into(d, &p.kind),
		"order":  onto(d, &p.order),
		"vertex": onto(d, &p.vertex),
		"edge": func() error {
			return d.array(func() error {
				triple = triple[:0]
				if err := readTriple(); err != nil {
					return err
				}
				if len(triple) != 3 || !isPosition(triple[0]) || !isPosition(triple[1]) {
					return errors.New("expected two positions and a multiplier")
				}
				p.edge = append(p.edge, graph.Edge{U: int(triple[0]), V: int(triple[1]), Weight: triple[2]})
				return nil
			})
		},
		"factor": func() error {
			u := &p.factor
			return d.array(func() error {
				if err := readRow(); err != nil {
					return err
				}
				if u.Rows++; u.Rows == 1 {
					u.Cols, u.Stride = len(u.Data), len(u.Data)
				}
				if u.Cols == 0 || len(u.Data) != u.Rows*u.Cols {
					return errors.New("the rows must have one length, of at least 1")
				}
				return nil
			})
		},
	}, "kind")
}

// checkForm refuses parts that do not belong to the problem, which a reader
// might take for checked.
func (c *Certificate) checkForm() error {
	isCut := c.Problem == MaxCut || c.Problem == MaxKCut
	switch kind := c.proof.kind; {
	case !isCut && c.Problem != Theta && c.Problem != Complete && c.Problem != QUBO:
		return fmt.Errorf("unknown problem %s", text.Quote(string(c.Problem)))
	case kind != Trivial && kind != Multipliers && (kind != Factor || c.Problem != Theta):
		return fmt.Errorf("%s has no proof of the kind %s", c.Problem, text.Quote(string(kind)))
	case c.Problem == MaxKCut && c.K < 2:
		return errors.New(`maxkcut needs a "k" of at least 2`)
	case c.Problem != MaxKCut && c.K != 0, c.Problem != Theta && c.Complement:
		return fmt.Errorf(`"k" is for maxkcut and "complement" for theta, but the problem is %s`, c.Problem)
	case c.VertexWeights != nil && c.Problem != Theta, c.VertexWeights == nil && c.Set != nil && c.Set.Weight != 0:
		return errors.New(`"vertex_weights" are for theta, and a set has a "weight" only with them`)
	case (c.Problem == QUBO) != (c.Assignment != nil), c.Problem != QUBO && (c.Ising || c.Maximize):
		return fmt.Errorf(`qubo needs an "assignment", and no other has that, "ising" or "maximize", but the problem is %s`, c.Problem)
	case c.tree() != nil && c.Problem != MaxCut && c.Problem != QUBO:
		return fmt.Errorf(`a "tree" is for maxcut and qubo, but the problem is %s`, c.Problem)
	case isCut != (c.Cut != nil), (c.Problem == Theta) != (c.Set != nil):
		return fmt.Errorf(`a cut problem needs a "cut" and theta an "independent_set", and no other has one, but the problem is %s`, c.Problem)
	}
	return c.checkAmendments()
}
