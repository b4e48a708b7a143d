package outfile

import (
	"io"
	"strings"
	"unicode/utf8"

	"github.com/bramble-sdp/bramble/internal/text"
)

// screen keeps the labels in an output from commanding a terminal.
type screen struct {
	w       io.Writer
	pending string // the start of a character that a write cut in two
}

func (s *screen) Write(p []byte) (int, error) {
	content := s.pending + string(p)
	whole := len(content)
	for i := max(whole-utf8.UTFMax+1, 0); i < whole; i++ {
		if !utf8.FullRuneInString(content[i:]) {
			whole = i
		}
	}
	s.pending = content[whole:]
	lines := strings.Split(content[:whole], "\n")
	for i, line := range lines {
		lines[i] = text.TerminalSafe(line)
	}
	if _, err := io.WriteString(s.w, strings.Join(lines, "\n")); err != nil {
		return 0, err
	}
	return len(p), nil
}
