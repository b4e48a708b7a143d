package literal

import (
	"github.com/bramble-sdp/bramble/internal/text"
)

// Decimal is the mark before the fraction of a number. The other mark may
// then group thousands.
type Decimal int

// The decimal marks.
const (
	DecimalAuto Decimal = iota
	DecimalPoint
	DecimalComma
)

var decimalNames = [...]string{"auto", "point", "comma"}

func (d Decimal) String() string { return text.NameOf(d, decimalNames[:]) }

// Set sets d from its name or from the mark itself.
func (d *Decimal) Set(name []byte) error {
	switch string(name) {
	case ".":
		*d = DecimalPoint
	case ",":
		*d = DecimalComma
	default:
		return text.SetByName(d, "decimal mark", name, decimalNames[:])
	}
	return nil
}
