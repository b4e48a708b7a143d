package markup

import (
	"encoding/json"
	"errors"
	"strings"
	"unsafe"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
)

// jsonTokens walks a text that encoding/json has found valid. Its Decoder would
// take five times as long, since it allocates for each token. After a fault
// nothing more is yielded, so a parser need only look at err when it stops.
type jsonTokens struct {
	draft *codec.Draft
	rest  string
	line  int
	depth int
	seen  int
	err   error
}

// jsonToken is a bracket, a string with its quotes, or a bare value. It is empty
// after a fault.
type jsonToken string

func (t jsonToken) opens() bool { return t == "{" || t == "[" }

func (t jsonToken) isNumber() bool { return t != "" && (t[0] == '-' || t[0]-'0' <= 9) }

func newJSONTokens(d *codec.Draft) *jsonTokens {
	j := &jsonTokens{draft: d, line: 1}
	content := j.survey(d.Text)
	if j.err != nil {
		return j
	}
	// Valid only reads the bytes.
	data := unsafe.Slice(unsafe.StringData(content), len(content))
	if j.rest = content; json.Valid(data) {
		return j
	}
	err := json.Unmarshal(data, new(struct{}))
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		j.line += strings.Count(strings.TrimRight(content[:syntax.Offset], "\n"), "\n")
	}
	j.failf("the JSON is damaged, cut short, or more than one graph: %w", err)
	return j
}

// survey checks the nesting, and turns the NaN and Infinity that Python writes
// into strings.
func (j *jsonTokens) survey(content string) string {
	var out strings.Builder
	copied, depth := 0, 0
	for i := 0; i < len(content) && j.err == nil; i++ {
		switch content[i] {
		case '{', '[':
			if depth++; depth > codec.MaxNesting {
				j.fail(j.draft.TooLarge(j.draft.LineAt(i), "brackets are nested more than %d deep", codec.MaxNesting))
			}
		case '}', ']':
			depth--
		case '"':
			i += stringLength(content[i:]) - 1
		case 'N', 'I', '-':
			for _, word := range [...]string{"NaN", "Infinity", "-Infinity"} {
				if !strings.HasPrefix(content[i:], word) {
					continue
				}
				if copied == 0 {
					j.fail(j.draft.Hold(3 * len(content)))
				}
				out.WriteString(content[copied:i] + `"` + word + `"`)
				copied, i = i+len(word), i+len(word)-1
				break
			}
		}
	}
	if copied == 0 {
		return content
	}
	out.WriteString(content[copied:])
	return out.String()
}

// stringLength measures the string that starts s, with its quotes.
func stringLength(s string) int {
	for i := 1; i < len(s); i++ {
		switch s[i] {
		case '"':
			return i + 1
		case '\\':
			i++
		}
	}
	return len(s)
}

func (j *jsonTokens) fail(err error) {
	if j.err == nil && err != nil {
		j.err, j.rest = err, ""
	}
}

func (j *jsonTokens) failf(format string, args ...any) {
	j.fail(j.draft.Errorf(j.line, format, args...))
}

// skipSpace also passes commas and colons, which in valid JSON say nothing.
func (j *jsonTokens) skipSpace() {
	for j.rest != "" && (j.rest[0] <= ' ' || j.rest[0] == ',' || j.rest[0] == ':') {
		if j.rest[0] == '\n' {
			j.line++
		}
		j.rest = j.rest[1:]
	}
}

func (j *jsonTokens) next() jsonToken {
	if j.seen++; j.seen%codec.PollEvery == 0 {
		j.fail(j.draft.Poll(j.line))
	}
	if j.skipSpace(); j.rest == "" {
		return ""
	}
	n := 1
	switch j.rest[0] {
	case '{', '[':
		j.depth++
	case '}', ']':
		j.depth--
	case '"':
		n = stringLength(j.rest)
	default:
		for n < len(j.rest) && j.rest[n] > ' ' && j.rest[n] != ',' && j.rest[n] != '}' && j.rest[n] != ']' {
			n++
		}
	}
	t := jsonToken(j.rest[:n])
	j.rest = j.rest[n:]
	return t
}

// more reports whether the open array or object goes on, and else closes it.
func (j *jsonTokens) more() bool {
	if j.skipSpace(); j.rest != "" && j.rest[0] != '}' && j.rest[0] != ']' {
		return true
	}
	j.next()
	return false
}

// key returns the name of the next member of an object.
func (j *jsonTokens) key() string { return j.spell(j.next()) }

// skip moves past the rest of the value that starts with t.
func (j *jsonTokens) skip(t jsonToken) {
	for outer := j.depth - 1; t.opens() && j.rest != "" && j.depth > outer; {
		j.next()
	}
}

// spell returns the value that starts with t as text, with an array as the tuple
// that it was in Python. Null and objects are empty.
func (j *jsonTokens) spell(t jsonToken) string {
	switch {
	case t == "[":
		return j.spellTuple()
	case t == "{" || t == "null" || t == "":
		j.skip(t)
		return ""
	case t[0] != '"':
		return string(t)
	case !strings.Contains(string(t), `\`):
		return string(t[1 : len(t)-1])
	}
	return j.unescape(t)
}

func (j *jsonTokens) unescape(t jsonToken) (value string) {
	j.fail(json.Unmarshal([]byte(t), &value))
	return value
}

func (j *jsonTokens) spellTuple() string {
	var items []string
	for j.more() {
		if items = append(items, j.spell(j.next())); len(items) > codec.MaxAttributes {
			j.fail(j.draft.TooLarge(j.line, "an id has more than %d parts", codec.MaxAttributes))
		}
	}
	return "(" + strings.Join(items, ", ") + ")"
}
