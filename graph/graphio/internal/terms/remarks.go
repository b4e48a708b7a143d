package terms

import (
	"regexp"
	"strings"
	"sync"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/internal/text"
)

// Remarks is what the comments of a file say about its form.
type Remarks struct {
	ising      bool
	line       int // that names the kind of the variables, or 0
	offset     float64
	offsetLine int
}

var setting = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^(?:[#%]+|//|c\s)\s*(vartype|offset)\s*([:=]\s*|\s)(\S+)$`)
})

// ReadRemarks finds comments such as "# vartype=SPIN", which dimod writes, and "# offset=3".
func ReadRemarks(s *codec.Source) (*Remarks, error) {
	r, lines := &Remarks{ising: s.Opts.Ising}, s.Lines(s.Ctx)
	for !s.Opts.NoComments && lines.Scan() {
		line := strings.Trim(lines.Text(), " \t,;")
		if line == "" || len(line) > codec.MaxShortLine || !strings.ContainsRune("#%/cC", rune(line[0])) {
			continue
		}
		if found := setting().FindStringSubmatch(line); found != nil {
			if err := r.set(s, lines, strings.ToLower(found[1]), found[3], strings.TrimSpace(found[2]) != ""); err != nil {
				return nil, err
			}
		}
	}
	return r, lines.Err()
}

// set takes one comment. With no sign of assignment it may be prose, or a term on
// the variables "c" and "offset".
func (r *Remarks) set(s *codec.Source, at *text.Scanner, key, value string, assigned bool) error {
	if key == "offset" {
		offset, ok := text.Number(value)
		switch {
		case !assigned && (!ok || at.Text()[0] == 'c' && !hasProgramLine(s)):
			return nil
		case !ok:
			return at.Errorf("the offset %s is not a finite number", text.Quote(value))
		case r.offsetLine > 0:
			return at.Errorf("line %d gives an offset too; keep one", r.offsetLine)
		}
		r.offset, r.offsetLine = offset, at.Line()
		return nil
	}
	kind := strings.ToUpper(value)
	switch spin := kind == "SPIN"; {
	case !spin && kind != "BINARY":
		if assigned {
			return at.Errorf("the vartype %s is neither BINARY nor SPIN", text.Quote(value))
		}
	case r.line > 0 && spin != r.ising:
		return at.Errorf("line %d gives another vartype; keep one", r.line)
	case !spin && s.Opts.Ising:
		return at.Errorf("the file says that its variables are 0 or 1; leave out --ising")
	default:
		r.ising, r.line = spin, at.Line()
	}
	return nil
}
