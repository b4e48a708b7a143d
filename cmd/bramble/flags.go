package main

import (
	"encoding"
	"encoding/csv"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/machine"
)

// checked is a flag whose parser refuses bad values, so that they are usage
// errors that name the flag.
type checked[T comparable] struct {
	value *T
	parse func(string) (T, error)
}

func (c checked[T]) Type() string { return "value" }

func (c checked[T]) String() string {
	if *c.value == *new(T) {
		return "" // which keeps it out of the help
	}
	return fmt.Sprint(*c.value)
}

func (c checked[T]) Set(s string) (err error) {
	*c.value, err = c.parse(s)
	return err
}

// within is a whole number from least to most.
func within(value *int, least, most int) pflag.Value {
	return checked[int]{value, func(s string) (int, error) {
		n, err := strconv.Atoi(s)
		switch {
		case n > most || n > 0 && err != nil:
			return 0, fmt.Errorf("give at most %d", most)
		case n < least || err != nil:
			return 0, fmt.Errorf("give a whole number of at least %d", least)
		}
		return n, nil
	}}
}

// mostTrials limits --trials, as the weight of each trial is kept.
const mostTrials = 10_000_000

func duration(value *time.Duration) pflag.Value {
	return checked[time.Duration]{value, func(s string) (time.Duration, error) {
		d, err := time.ParseDuration(s)
		if err != nil || d < 0 {
			return 0, errors.New("give a duration with its unit, such as 500ms, 30s or 1h15m")
		}
		return d, nil
	}}
}

func size(value *int64) pflag.Value { return checked[int64]{value, machine.ParseSize} }

// fileName refuses an empty name, which is what an unset shell variable gives.
func fileName(value *string) pflag.Value {
	return checked[string]{value, func(s string) (string, error) {
		if s == "" {
			return "", errors.New("the name is empty")
		}
		return s, nil
	}}
}

func tolerance(value *float64) pflag.Value {
	const least = 1e-15 // a few units in the last place
	return checked[float64]{value, func(s string) (float64, error) {
		tol, err := strconv.ParseFloat(s, 64)
		if err != nil || !(least <= tol && tol <= 1) {
			return 0, fmt.Errorf("give a number from %g, the limit of double precision, to 1", least)
		}
		return tol, nil
	}}
}

// enumeration is a type with named values.
type enumeration interface {
	fmt.Stringer
	encoding.TextUnmarshaler
}

type choice struct{ enumeration }

func (c choice) Type() string       { return "name" }
func (c choice) Set(s string) error { return c.UnmarshalText([]byte(s)) }

// addChoice adds a flag with named values, which the help lists and the shell
// completes. Names separates them with spaces.
func addChoice(cmd *cobra.Command, value enumeration, name, usage, names string) {
	list := strings.Fields(names)
	cmd.Flags().Var(choice{value}, name, usage+": "+strings.Join(list, ", "))
	// Registering fails only for a flag that is missing or has been registered.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(list, cobra.ShellCompDirectiveNoFileComp))
}

// nameList is a row of CSV. Unlike pflag's own list, it reads back what it shows.
type nameList struct{ names *[]string }

func (l nameList) Type() string { return "list" }

func (l nameList) String() string {
	if len(*l.names) == 0 {
		return ""
	}
	var row strings.Builder
	_ = csv.NewWriter(&row).WriteAll([][]string{*l.names}) // a Builder never fails
	return strings.TrimSuffix(row.String(), "\n")
}

func (l nameList) Set(s string) (err error) {
	if *l.names, err = csv.NewReader(strings.NewReader(s)).Read(); err != nil || len(*l.names) < 2 || len(*l.names) > 3 {
		return errors.New("give two or three names or positions, such as source,target,weight")
	}
	return nil
}
