package main

import (
	"context"
	"fmt"
	"strconv"
	"time"
)

// sdplib leaves out the files on which start-up would decide the ratio.
func (b *bench) sdplib() error {
	return b.library("sdplib/*.dat-s", csdp, "1e-7", 100*time.Millisecond)
}

func (b *bench) netlib() error { return b.library("netlib/*.mps*", clp, "1e-8", 0) }

// library solves the files on which the peer takes at least the shortest time.
func (b *bench) library(pattern string, p program, tolerance string, shortest time.Duration) error {
	files, err := b.public(pattern)
	if err != nil {
		return err
	}
	if err := p.installed(); err != nil {
		return err
	}
	printHeader("File", "Bramble", "Status", p.name, "Times faster", "Optima agree")
	for _, file := range files {
		theirs, err := median(usualSpan, func() (sample, error) { return b.execute(context.Background(), peerEnvironment(), p.command(file)) })
		if err != nil && !exited(err) {
			return err
		}
		if theirs.wall < shortest {
			continue
		}
		ours, err := b.bramble("solve", file, "--tol", tolerance)
		if err != nil {
			return err
		}
		printRow(shortName(file), ours.time(), code(ours.Status), theirs.time(), fmt.Sprintf("%.2g", theirs.over(ours.sample)), strconv.FormatBool(agree(ours.Value, p.optima(theirs)[0])))
	}
	return nil
}
