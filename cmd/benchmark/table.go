package main

import (
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"
)

func printHeader(columns ...string) {
	printRow(columns...)
	fmt.Println(strings.Repeat("|---", len(columns)) + "|")
}

func printRow(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func shortName(path string) string {
	return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
}

// count writes a whole number with commas.
func count(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", count(n/1000), n%1000)
}

// times writes a ratio, rounded down, as some are only lower bounds.
func times(ratio float64) string {
	if ratio < 10 {
		return fmt.Sprintf("%.1f", math.Floor(10*ratio)/10)
	}
	return count(int(ratio))
}

func code(text string) string { return "`" + text + "`" }
