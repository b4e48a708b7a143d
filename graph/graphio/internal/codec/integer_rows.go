package codec

import (
	"math/bits"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/text"
)

// IntegerRows describes the commonest rows by far: two or three small whole
// numbers with one delimiter between them. Reading those eight bytes at a time
// is several times quicker than splitting lines, which takes all other rows.
type IntegerRows struct {
	Prefix    string // such as the "e " of DIMACS
	Delimiter byte
	Width     int  // 2 or 3, or 0 if no row is quick
	Weighted  bool // else a third number is passed over
	Labelled  bool // else the ends count from 1
}

// quickWindow is more bytes than are looked at for one quick row.
const quickWindow = 64

// quickBatch is how many rows are parsed before their labels are looked up.
const quickBatch = 128

// labelPlaces says where a row starts in its batch, and where its labels end.
type labelPlaces struct {
	row        int32
	uEnd, vEnd uint8
}

// AddIntegerRows adds the quick rows that come next, and moves past them.
func (d *Draft) AddIntegerRows(lines *text.Scanner, q IntegerRows) error {
	if q.Width == 0 {
		return nil
	}
	for {
		taken := d.addQuickBatch(lines, q)
		if taken < quickBatch {
			return nil
		}
		if len(d.Entries) < d.nextPoll {
			continue
		}
		if err := d.Poll(lines.Line()); err != nil {
			return err
		}
	}
}

func (d *Draft) addQuickBatch(lines *text.Scanner, q IntegerRows) (taken int) {
	rest, at, line := lines.Rest(), 0, int32(lines.Line())
	entries, numbers, others := d.Entries, d.EntryLines, d.Second()
	var places [quickBatch]labelPlaces
	for ; taken < quickBatch && at+quickWindow <= len(rest); taken++ {
		row := rest[at : at+quickWindow]
		if q.Prefix != "" && row[:len(q.Prefix)] != q.Prefix {
			break
		}
		u, uEnd := quickNumber(row, len(q.Prefix))
		v, vEnd := quickNumber(row, uEnd+1)
		if u < 0 || v < 0 || row[uEnd] != q.Delimiter {
			break
		}
		weight, end := q.ending(row, vEnd)
		if end == 0 {
			break
		}
		if q.Labelled {
			places[taken] = labelPlaces{int32(at), uint8(uEnd), uint8(vEnd)}
		} else if u, v = u-1, v-1; min(u, v) < 0 || u >= d.Rows.Size || v >= others.Size {
			break
		}
		line++
		entries, numbers = append(entries, graph.Edge{U: u, V: v, Weight: float64(weight)}), append(numbers, line)
		at += end
	}
	if q.Labelled {
		d.internBatch(entries[len(d.Entries):], &places, rest)
	}
	d.Entries, d.EntryLines = entries, numbers
	lines.Skip(at, taken)
	return taken
}

// internBatch turns the numbers in some entries into the indices of those labels.
func (d *Draft) internBatch(added []graph.Edge, places *[quickBatch]labelPlaces, rest string) {
	// In a loop that does nothing else, the cache misses of many look-ups overlap.
	var known [quickBatch][2]int32
	others := d.Second()
	for i, e := range added {
		known[i] = [2]int32{d.Rows.lookUp(e.U), others.lookUp(e.V)}
	}
	for i := range added {
		e, p := &added[i], places[i]
		if u, v := known[i][0], known[i][1]; u > 0 && v > 0 {
			e.U, e.V = int(u)-1, int(v)-1
			continue
		}
		row := rest[p.row:]
		e.U = d.Rows.internNumber(e.U, row[:p.uEnd])
		e.V = others.internNumber(e.V, row[p.uEnd+1:p.vEnd])
	}
}

// ending parses what follows the second end. It returns the offset of the next
// line, or 0 if the row is not quick.
func (q *IntegerRows) ending(row string, at int) (weight, end int) {
	weight = 1
	if q.Width == 3 {
		// Signs are often as good as random, so they take no branch.
		minus := 0
		if row[at+1] == '-' {
			minus = 1
		}
		size, after := quickNumber(row, at+1+minus)
		if size < 0 || row[at] != q.Delimiter {
			return 0, 0
		}
		if at = after; q.Weighted {
			weight = size * (1 - 2*minus)
		}
	}
	if row[at] == ' ' {
		at++
	}
	if row[at] != '\n' {
		return 0, 0
	}
	return weight, at + 1
}

// quickNumber parses up to eight digits at s[at:], where eight bytes must
// remain. The number is -1 if there is no digit or a leading zero.
func quickNumber(s string, at int) (number, end int) {
	const ones = 0x0101010101010101
	s = s[at : at+8]
	word := uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
	// A digit becomes its value. Any other byte has, or with 6 added gets, a
	// high half. A carry spoils only the bytes after the first of those.
	word ^= '0' * ones
	length := bits.TrailingZeros64((word|(word+6*ones))&(0xf0*ones)) / 8
	if length == 0 || (word&0xff == 0 && length > 1) {
		return -1, at
	}
	// Align the digits, then join them in pairs, fours and eights.
	word <<= (64 - 8*length) & 63
	word = (word*10 + word>>8) & 0x00ff00ff00ff00ff
	word = (word*100 + word>>16) & 0x0000ffff0000ffff
	word = (word*10000 + word>>32) & 0xffffffff
	return int(word), at + length
}
