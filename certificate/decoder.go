package certificate

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"

	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/text"
)

// decoder walks JSON one value at a time, so that it holds only what it keeps.
// Unlike json.Unmarshal it refuses a null or a repeated key, either of which
// could show a reader one claim and the checker another.
type decoder struct {
	json  *json.Decoder
	input io.Reader
	path  []string // the keys that lead to the value under way

	// The bytes read, those kept beside them, and the most allowed or 0.
	read, kept, maxMemory int64
}

func newDecoder(r io.Reader, maxMemory int64) *decoder {
	d := &decoder{input: r, maxMemory: maxMemory}
	d.json = json.NewDecoder(d)
	return d
}

// Read feeds the JSON decoder, until memory would run out. That decoder holds
// the whole of the value under way, in a buffer that it doubles.
func (d *decoder) Read(p []byte) (int, error) {
	const growth, chunk = 4, 64 << 10
	if need := d.kept + growth*(d.read-d.json.InputOffset()); d.maxMemory > 0 && need > d.maxMemory {
		return 0, fmt.Errorf("%w: it needs over %s of memory: raise --max-memory", ErrTooLarge, memory.Format(d.maxMemory))
	}
	n, err := d.input.Read(p[:min(len(p), chunk)])
	d.read += int64(n)
	return n, err
}

func (d *decoder) expect(delimiter json.Delim) error {
	token, err := d.json.Token()
	if err == nil && token != delimiter {
		return fmt.Errorf("expected %v", delimiter)
	}
	return err
}

// object calls member for each key, which must read the value.
func (d *decoder) object(member func(key string) error, required ...string) error {
	if err := d.expect('{'); err != nil {
		return err
	}
	seen := map[string]bool{}
	for d.json.More() {
		token, err := d.json.Token()
		if err != nil {
			return err
		}
		key, _ := token.(string) // the decoder allows nothing else here
		if d.path = append(d.path, key); seen[key] {
			return errors.New("the key is given twice")
		}
		const bytesPerKey = 128
		seen[key], d.kept = true, d.kept+bytesPerKey+int64(len(key))
		if err := member(key); err != nil {
			return err
		}
		d.path = d.path[:len(d.path)-1]
	}
	if err := d.expect('}'); err != nil {
		return err
	}
	for _, key := range required {
		if !seen[key] {
			return fmt.Errorf("the key %q is missing", key)
		}
	}
	return nil
}

// fields reads an object whose keys each have a reader, and passes over others.
func (d *decoder) fields(readers map[string]func() error, required ...string) error {
	return d.object(func(key string) error {
		if read := readers[key]; read != nil {
			return read()
		}
		return d.json.Decode(new(json.RawMessage))
	}, required...)
}

func (d *decoder) array(item func() error) error {
	if err := d.expect('['); err != nil {
		return err
	}
	for d.json.More() {
		if err := item(); err != nil {
			return err
		}
	}
	return d.expect(']')
}

var errNull = errors.New("null is no value")

// into returns a reader of one value.
func into[T any](d *decoder, value *T) func() error {
	target := value
	return func() error {
		if err := d.json.Decode(&target); err != nil || target != nil {
			return err
		}
		return errNull
	}
}

// onto returns a reader of an array, which appends to a slice.
func onto[T any](d *decoder, values *[]T) func() error {
	var value T
	next, size := into(d, &value), int64(reflect.TypeFor[T]().Size())
	return func() error {
		return d.array(func() error {
			before := d.json.InputOffset()
			if err := next(); err != nil {
				return err
			}
			// A slice takes twice its size while it grows, and a string its text.
			*values, d.kept = append(*values, value), d.kept+max(2*size, size+d.json.InputOffset()-before)
			return nil
		})
	}
}

// explain says where an error arose, in the words of the format.
func (d *decoder) explain(err error) error {
	var mistyped *json.UnmarshalTypeError
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		err = errors.New("the file is cut short")
	case errors.As(err, &mistyped):
		err = fmt.Errorf("expected %s, and found %s", wanted(mistyped.Type.Kind()), text.Quote(mistyped.Value))
	}
	if len(d.path) == 0 {
		return err
	}
	return fmt.Errorf("at %s: %w", text.Quote(strings.Join(d.path, ".")), err)
}

func wanted(kind reflect.Kind) string {
	switch kind {
	case reflect.Float64:
		return "a finite number"
	case reflect.Int, reflect.Int32:
		return "a whole number"
	case reflect.Bool:
		return "true or false"
	}
	return "a string"
}
