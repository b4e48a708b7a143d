// Package result prints what a command found, as JSON for scripts or as a summary
// for people. docs/commands.md describes every key.
package result

import (
	"encoding/json"
	"io"
)

// Result is the outcome of any command that reads an input.
type Result interface {
	summarise(*sheet)
}

// WriteJSON writes a result as one object.
func WriteJSON(w io.Writer, r Result) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(r)
}
