package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/bramble-sdp/bramble/internal/memory"
)

func printScaleHeader() {
	printHeader("Problem", "Size", "Width", "Iterations", "Time and memory", "Growth in time", "In memory")
}

func printScaleRow(name string, size int, a answer, smaller sample) {
	printRow(append([]string{name, count(size), strconv.Itoa(a.Width), strconv.Itoa(a.Iterations), a.String()}, a.growth(smaller)...)...)
}

// grow prints a row for each size, with the growth from the one before, and returns the last run.
func (b *bench) grow(f family, sizes []int, span time.Duration, flags ...string) (last sample, err error) {
	name := f.name
	for _, size := range sizes {
		input, err := b.input(f.of(size))
		if err != nil {
			return last, err
		}
		a, err := certified(b.ask(b.binary, span, append([]string{f.command, input}, flags...)))
		if err != nil {
			return last, err
		}
		printScaleRow(name, size, a, last)
		name, last = "", a.sample
	}
	return last, nil
}

// scale runs at default settings, on two sizes a factor of ten apart. A family that
// fails, as the largest may for want of memory, does not keep the others from their rows.
func (b *bench) scale() (failures error) {
	printScaleHeader()
	for _, c := range []struct {
		family
		size int
	}{{cutFamily, 100_000}, {thetaFamily, 100_000}, {torusFamily, 100_000}, {completionFamily, 10_000}} {
		_, err := b.grow(c.family, []int{c.size, 10 * c.size}, usualSpan)
		failures = errors.Join(failures, err)
	}
	for _, c := range b.available(slices.Concat(largeGridContests, []contest{roads})) {
		input, err := b.input(c.task)
		if err != nil {
			return errors.Join(failures, err)
		}
		a, err := certified(b.bramble(c.byDefault(input)...))
		if err != nil {
			return errors.Join(failures, err)
		}
		printScaleRow(c.name, a.Input.Vertices, a, sample{})
	}
	return failures
}

// huge goes on to 10⁷ vertices. It repeats the smaller sizes for longer than scale, to steady the growths.
func (b *bench) huge() error {
	const limit int64 = 20e9
	printScaleHeader()
	largest, err := b.grow(cutFamily, []int{100_000, 1_000_000, 10_000_000}, time.Minute, "--max-memory", fmt.Sprint(limit/1e9, "GB"))
	if err == nil && largest.peak > limit {
		return fmt.Errorf("the peak is over the limit of %s", memory.Format(limit))
	}
	return err
}

// likely runs MaxCut on random cubic graphs, which are too large for any factor.
func (b *bench) likely() error {
	const loose = "--bound likely --tol 1e-3"
	printHeader("Vertices", "Flags", "Status", "Sweeps", "Time and memory", "Growth in time", "In memory")
	before := map[string]sample{} // by flags
	for _, c := range []struct {
		size  int
		flags string
	}{{200_000, loose}, {2_000_000, loose}, {200_000, ""}} {
		input, err := b.input(cubicFamily.of(c.size))
		if err != nil {
			return err
		}
		a, err := b.bramble(append([]string{cubicFamily.command, input}, strings.Fields(c.flags)...)...)
		if err != nil {
			return err
		}
		flags := "None"
		if c.flags != "" {
			flags = code(c.flags)
		}
		printRow(append([]string{count(c.size), flags, code(a.Status), strconv.Itoa(a.Iterations), a.String()}, a.growth(before[c.flags])...)...)
		before[c.flags] = a.sample
	}
	return nil
}
