package codec

import (
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

// Weight parses a weight or a value, unless weights are ignored.
func (d *Draft) Weight(word string, line int) (float64, error) {
	if d.Opts.Unweighted {
		return 1, nil
	}
	if value, ok := d.Numbers.Parse(word, line); ok {
		return value, nil
	}
	if d.Purpose != ForGraph {
		return 0, d.Errorf(line, "the value %s is not a finite number; correct it, or leave the entry out", text.Quote(word))
	}
	return 0, d.Errorf(line, "the weight %s is not a finite number; correct it, or give --unweighted to ignore weights", text.Quote(word))
}

// SettleDecimalMark refuses a file whose numbers have two readings.
func (d *Draft) SettleDecimalMark() error {
	p := &d.Numbers
	point, comma := p.Point, p.Comma
	switch {
	case p.Mark != literal.DecimalAuto:
	case point.Line > 0 && comma.Line > 0:
		return d.Errorf(comma.Line, "%s has a decimal comma, but %s on line %d has a point; if one of them groups thousands, name the other with --decimal point|comma",
			text.Quote(comma.Word), text.Quote(point.Word), point.Line)
	case comma.Line > 0 && !comma.Sure && !p.Semicolons:
		return d.Errorf(comma.Line, "the comma in %s may mark decimals or group thousands; give --decimal comma or --decimal point", text.Quote(comma.Word))
	case comma.Line > 0 && !comma.Sure:
		d.Notef("the comma in %s on line %d was read as the decimal mark; if it groups thousands, give --decimal point", text.Quote(comma.Word), comma.Line)
	case point.Line > 0 && !point.Sure && p.Semicolons:
		d.Notef("the point in %s on line %d was read as the decimal mark; if it groups thousands, give --decimal comma", text.Quote(point.Word), point.Line)
	}
	return nil
}
