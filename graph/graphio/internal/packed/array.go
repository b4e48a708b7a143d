package packed

import (
	"bytes"
	"encoding/binary"
	"math"
	"reflect"
	"regexp"
	"sync"

	"codeberg.org/sbinet/npyio/npy"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

const arrayMagic = "\x93NUMPY"

// array is the content of a .npy file, whose size has been checked.
type array struct {
	*npy.Reader
	kind  string // such as "f8"
	shape []int
	body  []byte
}

// arrayHeader is the header that NumPy writes. Package npy trusts a header, and
// panics on a faulty one, so it sees no other.
var arrayHeader = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\{'descr': '[<>|]([a-zA-Z]\d{0,4})', 'fortran_order': (?:True|False), 'shape': \((?:\d{1,10},? ?)*\), \} *\n$`)
})

func openArray(d *codec.Draft, data []byte) (*array, error) {
	const longest = 1 << 12
	start, length := len(data)+1, 0
	switch {
	case len(data) < 12 || !bytes.HasPrefix(data, []byte(arrayMagic)):
	case data[6] == 1:
		start, length = 10, int(binary.LittleEndian.Uint16(data[8:]))
	default:
		start, length = 12, int(min(binary.LittleEndian.Uint32(data[8:]), longest))
	}
	if start+length > len(data) {
		return nil, d.Errorf(0, "the NumPy array is damaged or cut short; save it again")
	}
	found := arrayHeader().FindSubmatch(data[start : start+length])
	if found == nil {
		return nil, d.Errorf(0, "the NumPy array has named fields, dates or a damaged header; save a plain array of numbers")
	}
	r, err := npy.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, d.Errorf(0, "the NumPy array is damaged (%w); save it again", err)
	}
	return &array{r, string(found[1]), r.Header.Descr.Shape, data[start+length:]}, nil
}

// values returns the numbers in the order of the file.
func (a *array) values(d *codec.Draft) ([]float64, error) {
	if !literal.IsAmong(a.kind, "b1 i1 i2 i4 i8 u1 u2 u4 u8 f4 f8") {
		return nil, d.Errorf(0, "a NumPy array of the type %s is not read; save it with astype(float)", text.Quote(a.kind))
	}
	size, count := int(a.kind[1]-'0'), 1.0
	for _, side := range a.shape {
		count *= float64(side)
	}
	if count*float64(size) != float64(len(a.body)) {
		return nil, d.Errorf(0, "the NumPy array declares %.0f numbers, but the file has room for %d; it is cut short, or holds several arrays", count, len(a.body)/size)
	}
	if count == 0 {
		return nil, nil
	}
	if err := d.Hold(8 * int(count)); err != nil {
		return nil, err
	}
	if a.kind == "f8" {
		var values []float64
		err := a.Read(&values)
		return values, err
	}
	if err := d.Hold(len(a.body)); err != nil {
		return nil, err
	}
	typed := reflect.New(reflect.SliceOf(npy.TypeFrom("<" + a.kind)))
	if err := a.Read(typed.Interface()); err != nil {
		return nil, d.Errorf(0, "%w", err)
	}
	return widened(d, typed.Elem())
}

func widened(d *codec.Draft, typed reflect.Value) ([]float64, error) {
	const exact = 1 << 53
	values := make([]float64, typed.Len())
	for i := range values {
		switch v := typed.Index(i); {
		case v.CanFloat():
			values[i] = v.Float()
			continue
		case v.CanInt():
			values[i] = float64(v.Int())
		case v.CanUint():
			values[i] = float64(v.Uint())
		case v.Bool():
			values[i] = 1
		}
		if math.Abs(values[i]) >= exact {
			return nil, d.Errorf(0, "the NumPy array holds integers of 2⁵³ or more, which would be rounded; save it as text")
		}
	}
	return values, nil
}
