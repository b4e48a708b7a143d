package main

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/bramble-sdp/bramble/internal/memory"
)

// family is a problem on generated inputs of any size.
type family struct {
	name, command, extension string
	generator                string // with %[1]d for the size
}

var (
	cutFamily        = family{"MaxCut, partial 5-tree", "maxcut", ".txt", "ktree -n %[1]d --width 5 --keep 0.6"}
	thetaFamily      = family{"Theta, partial 34-tree", "theta", ".txt", "ktree -n %[1]d --width 34 --keep 0.04412"}
	completionFamily = family{"Completion, banded", "complete", ".mtx", "low-rank --rows %[1]d --cols %[1]d --rank 2 --share 0.6 --band 3"}
)

func (b *bench) input(f family, size int) (string, error) {
	return b.generate(f.command+strconv.Itoa(size)+f.extension, fmt.Sprintf(f.generator, size))
}

// scale runs at default settings, on two sizes a factor of ten apart.
func (b *bench) scale() error {
	printHeader("Problem", "Size", "Width", "Iterations", "Time and memory", "Growth in time", "In memory")
	for _, c := range []struct {
		family
		size int
	}{{cutFamily, 100_000}, {thetaFamily, 100_000}, {completionFamily, 10_000}} {
		var smaller answer
		for _, size := range []int{c.size, 10 * c.size} {
			input, err := b.input(c.family, size)
			if err != nil {
				return err
			}
			a, err := b.certified(c.command, input)
			if err != nil {
				return err
			}
			growth := []string{"", ""}
			if size > c.size {
				growth = a.growth(smaller.sample)
			}
			printRow(append([]string{c.name, strconv.Itoa(size), strconv.Itoa(a.Width), strconv.Itoa(a.Iterations), a.String()}, growth...)...)
			smaller = a
		}
	}
	if b.data == "" {
		return nil
	}
	for _, c := range [][2]string{
		{"maxcut", "powergrids/case13659pegase.txt"}, {"maxkcut -k 3", "powergrids/case13659pegase.txt"},
		{"theta", "powergrids/case13659pegase.txt"}, {"maxcut", "pace/road/BAY.gr"},
	} {
		files, err := b.public(c[1])
		if err != nil {
			return err
		}
		a, err := b.certified(append(strings.Fields(c[0]), files[0])...)
		if err != nil {
			return err
		}
		printRow(c[0]+", "+shortName(files[0]), strconv.Itoa(a.Input.Vertices), strconv.Itoa(a.Width), strconv.Itoa(a.Iterations), a.String(), "", "")
	}
	return nil
}

// threads alternates its settings, so that a drift in the machine's speed falls
// on all. Two processes of one thread at once show the most that it can give.
func (b *bench) threads() error {
	const size, rounds = 100_000, 11
	input, err := b.input(cutFamily, size)
	if err != nil {
		return err
	}
	var samples [4][]sample // one thread, two, and each of a pair
	run := func(setting int, threads string) error {
		s, err := b.once(nil, []string{b.binary, cutFamily.command, input, "--tol", "1e-7", "--improve", "none", "--threads", threads})
		samples[setting] = append(samples[setting], s)
		return err
	}
	for range rounds {
		err := errors.Join(run(0, "1"), run(1, "2"))
		var pair errgroup.Group
		pair.Go(func() error { return run(2, "1") })
		pair.Go(func() error { return run(3, "1") })
		if err := errors.Join(err, pair.Wait()); err != nil {
			return err
		}
	}
	one, two, crowded := middle(samples[0]), middle(samples[1]), middle(samples[2])
	printHeader("Problem", "Size", "One thread", "Two threads", "Times faster", "Two processes would be")
	printRow(cutFamily.name, strconv.Itoa(size), one.time(), two.time(), fmt.Sprintf("%.2f", one.over(two)), fmt.Sprintf("%.2f", 2*one.over(crowded)))
	return nil
}

// forecast compares the memory that a refusal names with the peak of the run.
func (b *bench) forecast() error {
	printHeader("Problem", "Input", "Forecast", "Peak", "Forecast over peak")
	for i, c := range [][2]string{
		{"maxcut --method ipm", "ktree -n 100000 --width 5 --keep 0.6"},
		{"maxcut --method ipm", "grid --rows 20 --cols 500 --weights signs"},
		{"maxcut --method ipm", "gnp -n 1500 --probability 0.02"},
		{"maxkcut -k 3", "band -n 50000 --width 6"},
		{"theta", "torus --rows 7 --cols 3001"},
		{"theta", "gnp -n 250 --probability 0.15"},
		{"complete", "low-rank --rows 30000 --cols 30000 --rank 2 --band 3"},
	} {
		extension := ".txt"
		if c[0] == "complete" {
			extension = ".mtx"
		}
		input, err := b.generate("forecast"+strconv.Itoa(i)+extension, c[1])
		if err != nil {
			return err
		}
		arguments := append(strings.Fields(c[0]), input)
		a, err := b.certified(arguments...)
		if err != nil {
			return err
		}
		need, err := b.refusal(arguments, a.peak/2)
		if err != nil {
			return err
		}
		printRow(c[0], c[1], memory.Format(int64(need)), memory.Format(a.peak), fmt.Sprintf("%.2f", need/float64(a.peak)))
	}
	return nil
}

var needPattern = regexp.MustCompile(`needs about ([0-9.]+) ([MG])B`)

// refusal returns the bytes that bramble says it needs when it has too few.
func (b *bench) refusal(arguments []string, limit int64) (float64, error) {
	_, refused := b.once(nil, slices.Concat([]string{b.binary}, arguments, []string{"--max-memory", fmt.Sprint(limit/1e6, "MB")}))
	found := needPattern.FindStringSubmatch(fmt.Sprint(refused))
	if found == nil {
		return 0, errors.Join(fmt.Errorf("bramble %s named no forecast at half its peak memory", strings.Join(arguments, " ")), refused)
	}
	size, err := strconv.ParseFloat(found[1], 64)
	return size * map[string]float64{"M": 1e6, "G": 1e9}[found[2]], err
}
