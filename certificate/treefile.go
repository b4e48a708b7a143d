package certificate

import (
	"errors"
	"reflect"

	"github.com/bramble-sdp/bramble/internal/cuttree"
)

// The keys under which a node lists each family of inequalities.
var families = [...]struct {
	key    string
	clique bool
}{{"cycles", false}, {"cliques", true}}

func writeTree(e *encoder, tree *cuttree.Tree) {
	e.key("bound").number(tree.Bound)
	e.key("unit").number(tree.Unit)
	e.key("nodes").raw("[")
	for i := range tree.Nodes {
		if i > 0 {
			e.raw(", ")
		}
		e.object(func() { writeNode(e, &tree.Nodes[i]) })
	}
	e.raw("]")
}

func writeNode(e *encoder, n *cuttree.Node) {
	e.key("kind").text(string(n.Kind))
	if len(n.Remove) > 0 {
		e.key("remove").indices(n.Remove)
	}
	if len(n.Pairs) > 0 {
		e.key("pairs").list(len(n.Pairs), func(i int) { e.indices(n.Pairs[i][:]) })
	}
	if len(n.Pieces) > 0 {
		e.key("pieces").list(len(n.Pieces), func(i int) { e.indices(n.Pieces[i]) })
	}
	if n.Inequalities.Bytes() > 0 {
		e.key("scale").number(n.Scale)
		for _, family := range families {
			e.key(family.key).inequalities(&n.Inequalities, family.clique)
		}
	}
	if len(n.Vertex) > 0 {
		e.key("vertex").numbers(n.Vertex)
	}
	if len(n.Order) > 0 {
		e.key("order").indices(n.Order)
	}
}

func (e *encoder) indices(all []int32) { e.list(len(all), func(i int) { e.integer(int(all[i])) }) }

// inequalities writes those of one family with no spaces, as they are most of a file.
func (e *encoder) inequalities(all *cuttree.Inequalities, clique bool) {
	e.raw("[")
	opening := "["
	for q, multiple := range all.All {
		if q.Clique != clique {
			continue
		}
		e.raw(opening).integer(int(multiple))
		for _, l := range q.Literals {
			e.raw(",").integer(int(l))
		}
		e.raw("]")
		opening = ",["
	}
	e.raw("]")
}

func (c *Certificate) readTree(d *decoder) error {
	tree := new(cuttree.Tree)
	cuttree.Attach(c, tree)
	return d.fields(map[string]func() error{
		"bound": into(d, &tree.Bound),
		"unit":  into(d, &tree.Unit),
		"nodes": func() error {
			return d.array(func() error {
				var n cuttree.Node
				err := readNode(d, &n)
				tree.Nodes, d.kept = append(tree.Nodes, n), d.kept+2*int64(reflect.TypeFor[cuttree.Node]().Size())
				return err
			})
		},
	}, "bound", "unit", "nodes")
}

func readNode(d *decoder, n *cuttree.Node) error {
	// rows reads an array of arrays of whole numbers. Keep returns the bytes that it kept.
	rows := func(keep func([]int32) (int64, error)) func() error {
		var row []*int32 // in which a null shows
		var values []int32
		next := into(d, &row)
		return func() error {
			return d.array(func() error {
				if err := next(); err != nil {
					return err
				}
				values = values[:0]
				for _, value := range row {
					if value == nil {
						return errNull
					}
					values = append(values, *value)
				}
				bytes, err := keep(values)
				d.kept += bytes
				return err
			})
		}
	}
	readers := map[string]func() error{
		"kind":   into(d, &n.Kind),
		"remove": onto(d, &n.Remove),
		"scale":  into(d, &n.Scale),
		"vertex": onto(d, &n.Vertex),
		"order":  onto(d, &n.Order),
		"pairs": rows(func(pair []int32) (int64, error) {
			if len(pair) != 2 {
				return 0, errors.New("expected two vertices")
			}
			n.Pairs = append(n.Pairs, [2]int32(pair))
			return 16, nil
		}),
		"pieces": rows(func(piece []int32) (int64, error) {
			n.Pieces = append(n.Pieces, append([]int32(nil), piece...))
			return 48 + 4*int64(len(piece)), nil
		}),
	}
	var literals []cuttree.Literal
	for _, family := range families {
		readers[family.key] = rows(func(row []int32) (int64, error) {
			if len(row) < 2 {
				return 0, errors.New("expected a multiple and then vertices")
			}
			literals = literals[:0]
			for _, l := range row[1:] {
				literals = append(literals, cuttree.Literal(l))
			}
			before := n.Inequalities.Bytes()
			n.Add(cuttree.Inequality{Clique: family.clique, Literals: literals}, row[0])
			return n.Inequalities.Bytes() - before, nil
		})
	}
	return d.fields(readers, "kind")
}
