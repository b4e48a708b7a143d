package main

import (
	"encoding/binary"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

func TestCommittedFilesAreCurrent(t *testing.T) {
	for name, want := range generate() {
		got, err := os.ReadFile(filepath.Join("..", "..", name))
		if err != nil {
			t.Fatal(err)
		}
		if strings.ReplaceAll(string(got), "\r\n", "\n") != want {
			t.Errorf("%s is stale: run go generate ./internal/dense", name)
		}
	}
}

func TestReservedRegistersAreLeftAlone(t *testing.T) {
	reserved := regexp.MustCompile(`\b(R1[678]|R18_PLATFORM|R2[789]|R30|g|LR)\b`)
	for name, text := range generate() {
		if found := reserved.FindString(text); found != "" {
			t.Errorf("%s uses %s", name, found)
		}
	}
}

func TestEncodingsDisassembleToTheirComments(t *testing.T) {
	const objdump = "aarch64-linux-gnu-objdump"
	if _, err := exec.LookPath(objdump); err != nil {
		t.Skipf("%s is not on the path; Debian has it in binutils-aarch64-linux-gnu", objdump)
	}
	var code []byte
	var comments []string
	for _, text := range generate() {
		for _, found := range regexp.MustCompile(`WORD \$(\w+) // (.*)`).FindAllStringSubmatch(text, -1) {
			instruction, err := strconv.ParseUint(found[1], 0, 32)
			if err != nil {
				t.Fatal(err)
			}
			code, comments = binary.LittleEndian.AppendUint32(code, uint32(instruction)), append(comments, found[2])
		}
	}
	path := filepath.Join(t.TempDir(), "code")
	if err := os.WriteFile(path, code, 0o600); err != nil {
		t.Fatal(err)
	}
	listing, err := exec.CommandContext(t.Context(), objdump, "-D", "-b", "binary", "-m", "aarch64", "--no-show-raw-insn", path).Output()
	if err != nil {
		t.Fatal(err)
	}
	lines := regexp.MustCompile(`(?m)^ *[0-9a-f]+:\t(.*)`).FindAllStringSubmatch(string(listing), -1)
	if len(lines) != len(comments) || len(lines) == 0 {
		t.Fatalf("%d instructions were disassembled, of %d", len(lines), len(comments))
	}
	for i, line := range lines {
		if got := strings.Join(strings.Fields(line[1]), " "); got != comments[i] {
			t.Fatalf("%q was encoded as %q", comments[i], got)
		}
	}
}
