// Bramble solves semidefinite programs on graphs, and proves its bounds.
//
// Run "bramble help" for the commands, or see docs/commands.md.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/machine"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/outfile"
)

func main() {
	machine.PaceCollector()
	os.Exit(execute(interruptible(), os.Args[1:]))
}

// interruptible returns a context that Ctrl-C ends, so that the command can
// write what it has. A later Ctrl-C ends the process.
func interruptible() context.Context {
	// Tools such as timeout signal both the process and its group.
	const sameSignal = 500 * time.Millisecond
	signal.Ignore(syscall.SIGPIPE) // a closed pipe becomes an error from Write
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		<-signals
		cancel()
		for first := time.Now(); time.Since(first) < sameSignal; {
			<-signals
		}
		outfile.Abandon()
		os.Exit(int(exitStopped))
	}()
	return ctx
}
