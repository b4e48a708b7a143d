// Package progress shows what a command is doing, on one line of a terminal.
package progress

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"
)

// interval is the time between redraws. A run shorter than that shows nothing.
const interval = 200 * time.Millisecond

// Line is a status line that redraws itself. A nil Line shows nothing.
type Line struct {
	mu      sync.Mutex
	w       io.Writer
	columns int
	started time.Time
	status  string
	shown   int         // characters on the screen
	timer   *time.Timer // nil once stopped
}

// OnTerminal starts a line on f. It returns nil unless f is a terminal.
func OnTerminal(f *os.File) *Line {
	columns, _, err := term.GetSize(int(f.Fd()))
	if err != nil {
		return nil
	}
	if columns == 0 {
		columns = 80
	}
	return start(f, columns)
}

func start(w io.Writer, columns int) *Line {
	l := &Line{w: w, columns: columns, started: time.Now()}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.timer = time.AfterFunc(interval, l.redraw)
	return l
}

// Set changes the status, which must be ASCII. It shows at the next redraw.
func (l *Line) Set(format string, args ...any) {
	if l == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.status = fmt.Sprintf(format, args...)
}

// Aside clears the line, and keeps it clear while write uses the terminal.
func (l *Line) Aside(write func()) {
	if l != nil {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.show("")
	}
	write()
}

// Stop clears the line for good.
func (l *Line) Stop() {
	l.Aside(func() {
		if l != nil && l.timer != nil {
			l.timer.Stop()
			l.timer = nil
		}
	})
}

func (l *Line) redraw() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.timer != nil {
		l.show(fmt.Sprintf("%5.1f s  %s", time.Since(l.started).Seconds(), l.status))
		l.timer.Reset(interval)
	}
}

// show overwrites the line with spaces rather than escape codes, which not
// every terminal obeys. It stops short of the last column, where they wrap.
func (l *Line) show(text string) {
	text = text[:min(len(text), l.columns-1)]
	if text != "" || l.shown > 0 {
		_, _ = fmt.Fprintf(l.w, "\r%-*s\r", l.shown, text) // progress is not worth failing for
	}
	l.shown = len(text)
}
