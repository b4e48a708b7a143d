package convert

import (
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/frontal"
)

// incidence says which rows of the bag form each factor touches. The factors
// are the bags, and then the scalars. Rows that the same factors touch form a
// group, as do the rows that tie a bag to its parent.
//
// A scalar in one row, like a slack, goes wherever its row does, and is listed
// with no group.
type incidence struct {
	bags   int
	orders []float64 // of the bags
	start  []int32   // by factor
	groups []int32

	rowGroup []int32   // by row of the model
	weight   []float64 // the number of rows in each group
	lone     []int32   // by scalar: its only row, or -1
}

func (in *incidence) factors() int          { return len(in.start) - 1 }
func (in *incidence) of(factor int) []int32 { return in.groups[in.start[factor]:in.start[factor+1]] }

func newIncidence(f *bagForm) *incidence {
	first := f.firstBags()
	in := &incidence{bags: first[len(f.trees)], lone: make([]int32, len(f.m.Scalars))}
	touches := in.touchesOfRows(f, first)
	factors := in.bags + len(f.m.Scalars)
	in.groupRows(len(f.m.Rows), factors, touches)
	for i, t := range touches {
		touches[i].Row = in.rowGroup[t.Row]
	}
	for b, t := range f.trees {
		for k, up := range t.Parent {
			in.orders = append(in.orders, float64(t.Order(k)))
			if shared := len(t.Separator(k)); shared > 0 {
				group := int32(len(in.weight))
				in.weight = append(in.weight, triangle(float64(shared)))
				touches = append(touches, frontal.Touch{Row: group, Node: int32(first[b] + k)}, frontal.Touch{Row: group, Node: int32(first[b]) + up})
			}
		}
	}
	start, order := frontal.Group(factors, len(touches), func(i int) int32 { return touches[i].Node })
	in.start, in.groups = make([]int32, factors+1), order[:0]
	listed := make([]int32, len(in.weight))
	for factor := range int32(factors) {
		for _, i := range order[start[factor]:start[factor+1]] {
			if group := touches[i].Row; listed[group] != factor+1 {
				listed[group], in.groups = factor+1, append(in.groups, group)
			}
		}
		in.start[factor+1] = int32(len(in.groups))
	}
	return in
}

// touchesOfRows lists each row of the model once for each of its factors, which
// takes the place of the node.
func (in *incidence) touchesOfRows(f *bagForm, first []int) []frontal.Touch {
	count := make([]int32, len(f.m.Scalars))
	for _, c := range f.m.Coefs {
		if c.Block == model.Scalar {
			count[c.I]++
		}
	}
	for j := range in.lone {
		in.lone[j] = -1
	}
	touches := make([]frontal.Touch, 0, len(f.m.Coefs))
	latest := make([]int32, in.bags)
	for r := range int32(len(f.m.Rows)) {
		row := f.m.Row(int(r))
		for ; len(row) > 0 && row[0].Block == model.Scalar; row = row[1:] {
			if j := row[0].I; count[j] == 1 {
				in.lone[j] = r
			} else {
				touches = append(touches, frontal.Touch{Row: r, Node: int32(in.bags) + j})
			}
		}
		model.EachPiece(row, func(b int32, piece []model.Coef) {
			place(f.trees[b], piece, func(node, _, _ int, _ float64) {
				if bag := first[b] + node; latest[bag] != r+1 {
					latest[bag], touches = r+1, append(touches, frontal.Touch{Row: r, Node: int32(bag)})
				}
			})
		})
	}
	return touches
}

// groupRows refines one class of all the rows by each factor in turn. A row
// that no factor touches has nothing in common with the others, and stays alone.
func (in *incidence) groupRows(rows, factors int, touches []frontal.Touch) {
	type class struct{ splitBy, part int32 }
	in.rowGroup = make([]int32, rows)
	classes := make([]class, 1, len(touches)+1)
	_, order := frontal.Group(factors, len(touches), func(i int) int32 { return touches[i].Node })
	for _, i := range order {
		t := touches[i]
		old := in.rowGroup[t.Row]
		if classes[old].splitBy != t.Node+1 {
			classes[old] = class{splitBy: t.Node + 1, part: int32(len(classes))}
			classes = append(classes, class{})
		}
		in.rowGroup[t.Row] = classes[old].part
	}
	number := make([]int32, len(classes))
	for r, c := range in.rowGroup {
		if c == 0 || number[c] == 0 {
			in.weight = append(in.weight, 0)
			number[c] = int32(len(in.weight))
		}
		in.rowGroup[r] = number[c] - 1
		in.weight[number[c]-1]++
	}
}
