// Command count prints the table in docs/kernels.md: the instructions for each
// multiply-add in the inner loops of the NEON kernels and of their compiled Go
// twins. It reads an arm64 build of bramble with GNU objdump, and runs nothing.
package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// kernels names the functions that hold each inner loop, once the compiler has inlined.
var kernels = []struct{ title, neon, twin string }{
	{"GEMM", "dense.multiplyAsm", "dense.addRows"},
	{"SYRK", "dense.syrkAsm", "dense.addRows"},
	{"TRSM", "dense.solveAsm", "dense.addRows"},
	{"Cholesky", "dense.factorAsm", "dense.addRows"},
	{"Product of order 6", "dense.mul6", "dense.addRows"},
	{"Product of order 16", "dense.mul16", "dense.addRows"},
	{"Normal matrix", "dense.addNormalAsm", "dense.(*Front).addColumns"},
	{"Forward substitution", "dense.forwardAsm", "dense.(*Front).Forward"},
	{"Backward substitution", "dense.backwardAsm", "dense.Dot"},
	{"Inner product", "dense.dotAsm", "dense.Dot"},
	{"y += αx", "dense.axpyAsm", "dense.Axpy"},
	{"Sweep of the vertices", "sweeps.sweepAsm", "dense.Axpy"},
	{"The same in float32", "sweeps.sweepSingle", "dense.Axpy"},
	{"Inner products of rows", "kernel.dotsAsm", "dense.Dot"},
	{"Weighted sums of rows", "kernel.sumsAsm", "dense.Axpy"},
	{"L-BFGS projection, float32", "kernel.projectAsm", "kernel.projectGo"},
	{"L-BFGS combination, float32", "kernel.combineAsm", "kernel.Vectors.Combine"},
	{"Tridiagonal reduction", "eigen.sweepAsm", "eigen.sweepTile"},
	{"Double-double inner product", "precise.dotQuads", "precise.addProducts"},
}

type instruction struct {
	address, target uint64 // the target is 0 but for a branch
	products        int
	returns         bool
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: count BINARY")
	}
	listing, err := exec.Command("aarch64-linux-gnu-objdump", "-d", "--no-show-raw-insn", os.Args[1]).Output()
	if err != nil {
		log.Fatalf("disassembling %s: %v", os.Args[1], err)
	}
	fmt.Println("| Kernel | NEON | Go twin |\n|---|---|---|")
	for _, k := range kernels {
		fmt.Printf("| %s |", k.title)
		for _, name := range []string{k.neon, k.twin} {
			size, products := innerLoop(function(string(listing), name))
			if products == 0 {
				log.Fatalf("%s is missing, or multiplies nothing", name)
			}
			fmt.Printf(" %d / %d = %.2f |", size, products, float64(size)/float64(products))
		}
		fmt.Println()
	}
}

var (
	line     = regexp.MustCompile(`(?m)^ *([0-9a-f]+):\t(\S+)\t?(.*)`)
	branch   = regexp.MustCompile(`^(b|b\.\w+|[ct]bn?z)$`)
	target   = regexp.MustCompile(`([0-9a-f]+) <`)
	multiply = regexp.MustCompile(`^fn?(mul|mla|mls|madd|msub)$`)
)

// function returns the instructions of a function, or none if it is not there.
func function(listing, name string) (code []instruction) {
	_, text, found := strings.Cut(listing, "/"+name+".abi0>:\n") // assembly, and not its wrapper
	if !found {
		_, text, _ = strings.Cut(listing, "/"+name+">:\n")
	}
	text, _, _ = strings.Cut(text, "\n\n")
	hex := func(digits string) uint64 {
		value, _ := strconv.ParseUint(digits, 16, 64) // the patterns admit only digits
		return value
	}
	for _, fields := range line.FindAllStringSubmatch(text, -1) {
		mnemonic, operands := fields[2], fields[3]
		i := instruction{address: hex(fields[1]), returns: mnemonic == "ret"}
		switch {
		case branch.MatchString(mnemonic):
			i.target = hex(target.FindStringSubmatch(operands)[1])
		case !multiply.MatchString(mnemonic):
		case strings.Contains(operands, ".4s"):
			i.products = 4
		case strings.Contains(operands, ".2d"):
			i.products = 2
		default:
			i.products = 1
		}
		code = append(code, i)
	}
	return code
}

// innerLoop measures the loop with the fewest instructions for each product, among
// those that hold no other. Without any, it measures the code up to the first return.
func innerLoop(code []instruction) (size, products int) {
	returns := func(i instruction) bool { return i.returns }
	measure := func(body []instruction) {
		count := 0
		for _, i := range body {
			count += i.products
		}
		if count > 0 && (products == 0 || len(body)*products < size*count) {
			size, products = len(body), count
		}
	}
	for end, last := range code {
		start := slices.IndexFunc(code[:end], func(i instruction) bool { return i.address == last.target })
		// Another loop lies in this one, or overlaps it, if it jumps back into it.
		other := func(i instruction) bool {
			return i.target <= min(i.address, last.address) && (i.target > last.target || i.target == last.target && i.address < last.address)
		}
		if start >= 0 && !slices.ContainsFunc(code, other) && !slices.ContainsFunc(code[start:end], returns) {
			measure(code[start : end+1])
		}
	}
	if products == 0 {
		measure(code[:1+slices.IndexFunc(code, returns)])
	}
	return size, products
}
