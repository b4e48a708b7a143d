package main

import (
	"bytes"
	"encoding/json"
	"path/filepath"
	"testing"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/graph/graphio"
)

func TestLibraryGivesTheCommandsJSONAndCertificate(t *testing.T) {
	input := released("petersen.txt")
	g, err := graphio.ReadFile(input)
	must(t, err)
	for _, c := range []struct {
		args []string
		call func() (*bramble.Result, error)
	}{
		{[]string{"maxcut"}, func() (*bramble.Result, error) { return bramble.MaxCut(t.Context(), g, nil) }},
		{[]string{"maxkcut", "-k", "3", "--seed", "4", "--trials", "9"}, func() (*bramble.Result, error) {
			return bramble.MaxKCut(t.Context(), g, 3, &bramble.Options{Seed: 4, Trials: 9})
		}},
		{[]string{"theta", "--complement", "--tol", "1e-4"}, func() (*bramble.Result, error) {
			return bramble.Theta(t.Context(), g, &bramble.Options{Complement: true, Tolerance: 1e-4})
		}},
	} {
		proof := filepath.Join(t.TempDir(), "proof.json")
		printed, err := process(t, append(c.args, input, "--json", "--certificate", proof)...).Output()
		must(t, err)
		res, err := c.call()
		must(t, err)

		own := decoded[bramble.Result](t, printed) // only the command knows of the file, and of reading it
		res.Input.Name, res.Input.Format, res.Input.Description, res.Seconds = input, own.Input.Format, own.Input.Description, own.Seconds
		marshalled, err := json.MarshalIndent(res, "", "  ")
		must(t, err)
		if !bytes.Equal(marshalled, bytes.TrimSpace(printed)) {
			t.Errorf("%v prints\n%s\nand the library gives\n%s", c.args, printed, marshalled)
		}
		var written bytes.Buffer
		must(t, res.Certificate().Write(&written))
		if !bytes.Equal(written.Bytes(), contentOf(t, proof)) {
			t.Errorf("%v: the library's certificate differs:\n%s", c.args, &written)
		}
	}
}
