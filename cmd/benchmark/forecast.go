package main

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/bramble-sdp/bramble/internal/memory"
)

// forecast compares the memory that a refusal of ipm names with the peak of its run.
func (b *bench) forecast() error {
	printHeader("Problem", "Input", "Forecast", "Peak", "Forecast over peak")
	for i, c := range [][2]string{
		{"maxcut", "ktree -n 100000 --width 5 --keep 0.6"},
		{"maxcut", "grid --rows 20 --cols 500 --weights signs"},
		{"maxcut", "gnp -n 1500 --probability 0.02"},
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
		arguments := append(strings.Fields(c[0]), input, "--method", "ipm")
		a, err := certified(b.bramble(arguments...))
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
	_, refused := b.once(slices.Concat([]string{b.binary}, arguments, []string{"--max-memory", fmt.Sprint(limit/1e6, "MB")}))
	found := needPattern.FindStringSubmatch(fmt.Sprint(refused))
	if found == nil {
		return 0, errors.Join(fmt.Errorf("bramble %s named no forecast at half its peak memory", strings.Join(arguments, " ")), refused)
	}
	size, err := strconv.ParseFloat(found[1], 64)
	return size * map[string]float64{"M": 1e6, "G": 1e9}[found[2]], err
}
