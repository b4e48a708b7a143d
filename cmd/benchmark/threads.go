package main

import (
	"errors"
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"
)

// threads alternates its settings, so that a drift in the machine's speed falls
// on all. Two processes of one thread at once show the most that it can give.
func (b *bench) threads() error {
	const size, rounds = 100_000, 11
	input, err := b.input(cutFamily.of(size))
	if err != nil {
		return err
	}
	printHeader("Problem", "Size", "One thread", "Two threads", "Times faster", "Two processes gain", "Share of that")
	var alone, shared, left, right []sample
	run := func(samples *[]sample, threads string) error {
		a, err := certified(b.ask(b.binary, 0, []string{cutFamily.command, input, "--threads", threads}))
		*samples = append(*samples, a.sample)
		return err
	}
	for range rounds {
		err := errors.Join(run(&alone, "1"), run(&shared, "2"))
		var pair errgroup.Group
		pair.Go(func() error { return run(&left, "1") })
		pair.Go(func() error { return run(&right, "1") })
		if err := errors.Join(err, pair.Wait()); err != nil {
			return err
		}
	}
	one, two, crowded := middle(alone), middle(shared), middle(slices.Concat(left, right))
	gain, most := one.over(two), 2*one.over(crowded)
	printRow(cutFamily.name, count(size), one.time(), two.time(), fmt.Sprintf("%.2f", gain), fmt.Sprintf("%.2f", most), fmt.Sprintf("%.2f", gain/most))
	return nil
}
