// Package browsertest opens report pages in headless Chromium, for tests. It
// speaks the DevTools protocol over a pipe, and so opens no port.
package browsertest

import (
	"bufio"
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"runtime"
	"testing"
	"time"

	"github.com/bramble-sdp/bramble/internal/publicdata"
)

// patience ends a browser that hangs. It is no measure of speed.
const patience = 100 * time.Second

// Browser is a running Chromium with one tab.
type Browser struct {
	tb       testing.TB
	commands *os.File
	replies  *bufio.Reader
	lastID   int
	session  string
	events   []message
}

// message is a command, a reply or an event.
type message struct {
	ID      int             `json:"id,omitempty"`
	Session string          `json:"sessionId,omitempty"`
	Method  string          `json:"method,omitempty"`
	Params  json.RawMessage `json:"params,omitempty"`
	Result  json.RawMessage `json:"result,omitempty"`
	Error   json.RawMessage `json:"error,omitempty"`
}

// Start runs the chromium on PATH until the test ends. It skips the test
// outside the slow suite, and fails it there if Chromium is missing.
func Start(tb testing.TB) *Browser {
	tb.Helper()
	publicdata.SkipUnlessSlow(tb)
	if runtime.GOOS == "windows" {
		tb.Skip("a child process cannot inherit the pipe on Windows")
	}
	flags := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--remote-debugging-pipe", "--user-data-dir=" + tb.TempDir(),
	}
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox") // Chromium refuses to start as root otherwise
	}
	b := &Browser{tb: tb}
	theirCommands, commands, err := os.Pipe()
	b.check(err)
	replies, theirReplies, err := os.Pipe()
	b.check(err)
	b.commands, b.replies = commands, bufio.NewReader(replies)

	ctx, cancel := context.WithTimeout(context.Background(), patience)
	process := exec.CommandContext(ctx, "chromium", flags...)
	process.ExtraFiles = []*os.File{theirCommands, theirReplies}
	tb.Cleanup(func() {
		_ = commands.Close() // Chromium exits when its pipe closes
		_ = process.Wait()
		_ = replies.Close()
		cancel()
	})
	b.check(process.Start())
	b.check(theirCommands.Close())
	b.check(theirReplies.Close())

	var tab struct{ TargetID, SessionID string }
	b.check(json.Unmarshal(b.call("Target.createTarget", `{"url": "about:blank"}`), &tab))
	b.check(json.Unmarshal(b.call("Target.attachToTarget", `{"flatten": true, "targetId": "`+tab.TargetID+`"}`), &tab))
	b.session = tab.SessionID
	for _, domain := range []string{"Page", "Network", "Log", "Runtime"} {
		b.call(domain+".enable", "{}")
	}
	return b
}

func (b *Browser) check(err error) {
	b.tb.Helper()
	if err != nil {
		b.tb.Fatalf("chromium: %v", err)
	}
}

// call sends a command whose parameters are JSON, and returns its result.
func (b *Browser) call(method, params string) json.RawMessage {
	b.tb.Helper()
	b.lastID++
	command, err := json.Marshal(message{ID: b.lastID, Session: b.session, Method: method, Params: json.RawMessage(params)})
	b.check(err)
	_, err = b.commands.Write(append(command, 0))
	b.check(err)
	for {
		if reply := b.receive(); reply.Error != nil {
			b.tb.Fatalf("chromium: %s: %s", method, reply.Error)
		} else if reply.ID == b.lastID {
			return reply.Result
		}
	}
}

// receive returns the next message, and keeps it if it is an event.
func (b *Browser) receive() message {
	b.tb.Helper()
	text, err := b.replies.ReadBytes(0)
	b.check(err)
	var m message
	b.check(json.Unmarshal(text[:len(text)-1], &m))
	if m.Method != "" {
		b.events = append(b.events, m)
	}
	return m
}
