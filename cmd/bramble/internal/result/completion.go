package result

import (
	"strconv"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/internal/typeset"
)

// errorDigits is as many as a held-out error deserves.
const errorDigits = 4

// addCompletionBound says what a lower bound rules out.
func addCompletionBound(s *sheet, bound bramble.Number, digits int, standing string, noisy, centred bool) {
	claim := "no completion has a smaller nuclear norm"
	if noisy {
		claim = "no matrix has a smaller objective"
	}
	if centred {
		claim += ", after the offsets"
	}
	s.add("Lower bound", format(bound, digits, typeset.Down), "%s: %s", standing, claim)
}

func addLambda(s *sheet, lambda float64, digits int) {
	s.add("Lambda", format(bramble.Number(lambda), digits, typeset.Nearest), "the objective is half the squared errors, plus this times the nuclear norm")
}

func (r *Solved) addCompletion(s *sheet, value, reached string, digits int) {
	c, name := r.Completion, "Nuclear norm"
	if c.Lambda != 0 {
		name = "Objective"
		addLambda(s, c.Lambda, digits)
	}
	if len(c.Path) > 0 {
		baseline := "a matrix of zeros gives"
		if c.Mean != nil {
			baseline = "the offsets alone give"
		}
		s.add("Held-out RMSE", format(*c.HoldoutRMSE, errorDigits, typeset.Nearest), "the least of %s; %s %s",
			count(len(c.Path), "lambda", "lambdas"), baseline, format(bramble.Number(c.Path[0].HoldoutRMSE), errorDigits, typeset.Nearest))
	}
	if c.Mean != nil {
		s.add("Mean", format(*c.Mean, digits, typeset.Nearest), "taken off with an offset for each row and column, and added back")
	}
	s.add(name, value, "%s", reached)
	r.addBounds(s, digits)
	s.add("Rank", strconv.Itoa(c.Rank), "singular values that stand clear of the tolerance")
	s.add("Residual", format(c.Residual, 2, typeset.Up), "the largest error on an observed entry")
	if r.suggestsNoise() {
		s.add("Noise", "possible", "this rank can fit any observations; if they are noisy, try --center --lambda auto")
	}
}

// suggestsNoise reports an exact completion whose rank leaves it as many degrees of
// freedom as there are observations. A tiny one always has them.
func (r *Solved) suggestsNoise() bool {
	const leastRank = 3
	rank, size := r.Completion.Rank, r.Input.MatrixSize
	return r.Completion.Lambda == 0 && rank >= leastRank && size != nil && rank*(size.Rows+size.Columns-rank) >= size.Observations
}
