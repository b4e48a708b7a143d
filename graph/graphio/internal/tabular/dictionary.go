package tabular

import (
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/internal/text"
)

func isDictionary(cell string) bool {
	return strings.HasPrefix(cell, "{") && strings.HasSuffix(cell, "}")
}

// dictionaryWeight reads a cell such as {'weight': 2, 'colour': 'red'}.
func dictionaryWeight(d *codec.Draft, weights *codec.AttributeWeights, cell string, line int) (float64, error) {
	var given codec.Attributes
	for rest, count := cell[1:len(cell)-1], 1; strings.TrimSpace(rest) != ""; count++ {
		var item string
		item, rest, _ = cutPython(rest, ',')
		name, value, found := cutPython(item, ':')
		if !found {
			return 0, d.Errorf(line, "%s is not a dictionary of attributes", text.Quote(cell))
		}
		if count > codec.MaxAttributes {
			return 0, d.TooManyAttributes(line)
		}
		// NumPy 2 prints its scalars as np.float64(2.5).
		if _, inner, wrapped := strings.Cut(value, "("); wrapped && strings.HasPrefix(strings.TrimSpace(value), "np.") {
			value = strings.TrimSuffix(strings.TrimSpace(inner), ")")
		}
		weights.Set(&given, strings.Trim(name, ` '"`), strings.Trim(value, ` '"`))
	}
	weight, _, err := weights.Of(given, line)
	return weight, err
}

// cutPython cuts s at the first separator outside quotes and brackets.
func cutPython(s string, separator byte) (before, after string, found bool) {
	var quote byte
	for i, depth := 0, 0; i < len(s); i++ {
		switch c := s[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '\'' || c == '"':
			quote = c
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case c == separator && depth == 0:
			return s[:i], s[i+1:], true
		}
	}
	return s, "", false
}
