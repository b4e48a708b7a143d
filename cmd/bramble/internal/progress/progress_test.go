package progress

import (
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestLineIsDrawnCutAndCleared(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen strings.Builder
		line := start(&screen, 16)
		line.Set("solve: iteration %d", 3)
		time.Sleep(interval * 3 / 2)
		line.Aside(func() { screen.WriteString("note\n") })
		line.Stop()
		time.Sleep(10 * interval)
		if want := "\r  0.2 s  solve:\r" + "\r               \r" + "note\n"; screen.String() != want {
			t.Errorf("got %q, want %q", screen.String(), want)
		}
	})
}

func TestNothingIsShownOffATerminal(t *testing.T) {
	file, err := os.Open(os.DevNull)
	if err != nil {
		t.Fatal(err)
	}
	if line := OnTerminal(file); line != nil || file.Close() != nil {
		t.Errorf("got %v", line)
	}
}
