package stopwatch

import (
	"maps"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

func TestAPhaseThatComesAgainAddsUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := Start[string]()
		time.Sleep(time.Second)
		for i, phase := range []string{"read", "check", "read"} {
			w.Enter(phase)
			time.Sleep(2 * time.Second << i)
		}
		want := map[string]float64{"read": 10, "check": 4, Total: 15}
		if got := w.Seconds(); !maps.Equal(got, want) || !slices.Equal(w.Phases(), []string{"read", "check"}) {
			t.Errorf("got %v in the order %v, want %v", got, w.Phases(), want)
		}
	})
}
