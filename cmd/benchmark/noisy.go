package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"

	"github.com/bramble-sdp/bramble/internal/ratings"
	"github.com/bramble-sdp/bramble/observed"
)

// noisy times the choice of lambda on planted ratings, and then on ten times as many:
// in the same matrix, and in a larger one at the same density.
func (b *bench) noisy() error {
	printHeader("Matrix", "Observations", "Time and memory", "Growth in time", "λ", "Rank", "Test error", "Of the best λ", "Of the offsets alone")
	var first fit
	for i, size := range [][3]int{{1000, 1700, 80_000}, {1000, 1700, 800_000}, {3162, 5376, 800_000}} {
		m, test := ratings.Plant(size[0], size[1], size[2], 1)
		if err := errors.Join(b.writeTriplets("ratings.txt", m.Entries), b.writeTriplets("test.txt", test)); err != nil {
			return err
		}
		auto, err := b.fit(test, "auto")
		if err != nil {
			return err
		}
		offsets, err := b.fit(test, "1e9")
		if err != nil {
			return err
		}
		growth, best := "", ""
		if i > 0 {
			growth = fmt.Sprintf("%.1f", auto.over(first.sample))
		} else {
			first = auto
			least, err := b.leastError(test, auto)
			if err != nil {
				return err
			}
			best = fmt.Sprintf("%.4f", least)
		}
		printRow(fmt.Sprintf("%d×%d", m.Rows, m.Cols), count(size[2]), auto.String(), growth, fmt.Sprintf("%.3g", auto.Completion.Lambda),
			strconv.Itoa(auto.Completion.Rank), fmt.Sprintf("%.4f", auto.testError), best, fmt.Sprintf("%.4f", offsets.testError))
	}
	return nil
}

// fit is a centred completion of the ratings, judged on the test set.
type fit struct {
	sample     `json:"-"`
	Completion struct {
		Lambda      float64
		Rank        int
		Predictions []struct{ Value float64 }
	}
	testError float64
}

// fit fails unless the run ends optimal.
func (b *bench) fit(test []observed.Entry, lambda string) (f fit, err error) {
	f.sample, err = b.once([]string{b.binary, "complete", "ratings.txt", "--center", "--lambda", lambda, "--predict", "test.txt", "--json", "--quiet"})
	if err != nil {
		return f, err
	}
	if err := json.Unmarshal(f.output, &f); err != nil {
		return f, err
	}
	f.testError = ratings.RMSE(test, func(i int) float64 { return f.Completion.Predictions[i].Value })
	return f, nil
}

// leastError tries lambdas a tenth apart, on both sides of the one that was chosen.
func (b *bench) leastError(test []observed.Entry, chosen fit) (float64, error) {
	least := chosen.testError
	for _, power := range []float64{-4, -3, -2, -1, 1, 2, 3, 4} {
		other, err := b.fit(test, fmt.Sprint(chosen.Completion.Lambda*math.Pow(1.1, power)))
		if err != nil {
			return 0, err
		}
		least = min(least, other.testError)
	}
	return least, nil
}

func (b *bench) writeTriplets(name string, entries []observed.Entry) error {
	file, err := os.Create(filepath.Join(b.scratch, name))
	if err != nil {
		return err
	}
	out := bufio.NewWriter(file)
	for _, e := range entries {
		_, _ = fmt.Fprintf(out, "u%d f%d %.4f\n", e.Row, e.Col, e.Value) // Flush has the error
	}
	return errors.Join(out.Flush(), file.Close())
}
