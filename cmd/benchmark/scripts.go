package main

import (
	"bytes"
	"cmp"
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

//go:embed *.py
var scripts embed.FS

// script returns the command that runs one of the scripts.
func (b *bench) script(name string, arguments ...string) ([]string, error) {
	path := filepath.Join(b.scratch, name)
	text, err := scripts.ReadFile(name)
	command := append([]string{cmp.Or(os.Getenv("BRAMBLE_PYTHON"), "python3"), path}, arguments...)
	return command, errors.Join(err, os.WriteFile(path, text, 0o600))
}

// python runs a script once.
func (b *bench) python(name string, arguments ...string) (sample, error) {
	command, err := b.script(name, arguments...)
	if err != nil {
		return sample{}, err
	}
	return b.once(command)
}

// scripted runs a solver through a script that takes the limit last, in seconds, and ends by an
// alarm at that limit. The time is the one that the script prints, without Python's own.
func (b *bench) scripted(span, limit time.Duration, name string, arguments ...string) (rival, error) {
	command, err := b.script(name, append(arguments, fmt.Sprint(limit.Seconds()))...)
	if err != nil {
		return rival{}, err
	}
	if _, err := exec.LookPath(command[0]); err != nil {
		return rival{}, err
	}
	var said struct {
		Seconds, Value float64
		Optimal        bool
	}
	s, err := median(span, func() (sample, error) {
		s, err := b.execute(context.Background(), peerEnvironment(), capped(command))
		if err == nil {
			err = json.Unmarshal(s.output, &said)
			s.wall, s.peak = time.Duration(said.Seconds*float64(time.Second)), 0
		}
		return s, err
	})
	switch {
	case err == nil && said.Optimal:
		return rival{s, solved, []float64{said.Value}}, nil
	case err == nil:
		return rival{ending: inaccurate}, nil
	case !exited(err) || bytes.Contains(s.complaints, []byte("ModuleNotFoundError")):
		return rival{}, fmt.Errorf("%w(BRAMBLE_PYTHON should name a Python that has .ci/requirements.txt)", err)
	}
	return aborted(s, err, limit), nil
}

func clarabel(b *bench, _ task, file string, limit time.Duration) (rival, error) {
	return b.scripted(usualSpan, limit, "conic.py", "Clarabel", "dual", file)
}

// scs needs half the iterations or fewer in the dual form for theta, and in the primal for the rest.
func scs(b *bench, t task, file string, limit time.Duration) (rival, error) {
	form := "primal"
	if strings.HasPrefix(t.command, "theta") {
		form = "dual"
	}
	return b.scripted(usualSpan, limit, "conic.py", "SCS", form, file)
}
