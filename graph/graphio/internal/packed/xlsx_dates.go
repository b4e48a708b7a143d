package packed

import (
	"math"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/xmlwalk"
	"github.com/bramble-sdp/bramble/internal/text"
)

// dateStyles knows the styles that show a number as a date. A date is stored as
// a count of days, which would otherwise pass for a weight.
type dateStyles struct {
	d        *codec.Draft
	part     string
	from1904 bool
	custom   map[string]bool // whether the number format with an id is a date's
	isDate   []bool          // by style
}

// literalParts matches what a number format shows or uses as it stands: quoted
// text, escaped and padding characters, and colours or locales in brackets.
var literalParts = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]`) })

func (s *dateStyles) Start(e *xmlwalk.Element) (wantsText bool, err error) {
	id := e.Get("numFmtId")
	switch e.Path() {
	case "numFmts/numFmt":
		code := literalParts().ReplaceAllString(e.Get("formatCode"), "")
		s.custom[id] = strings.ContainsAny(code, "dyDY") && !strings.ContainsAny(code, "#?") && !strings.HasPrefix(code, "0")
		s.d.Held += int64(bytesPerCell + len(id))
	case "cellXfs/xf":
		isDate, custom := s.custom[id]
		s.isDate = append(s.isDate, isDate || (!custom && isBuiltInDate(id)))
	}
	return false, nil
}

func (s *dateStyles) End(*xmlwalk.Element, string) error { return nil }

// isBuiltInDate knows the ids of ECMA-376, the East Asian ones included. Those
// of a time of day or a duration stay numbers.
func isBuiltInDate(id string) bool {
	k, _ := text.Count(id)
	return (14 <= k && k <= 17) || k == 22 || (27 <= k && k <= 31) || k == 36 || (50 <= k && k <= 58)
}

// shown returns a number in a style as text, which for a date is 2024-12-31.
func (s *dateStyles) shown(value, style string) string {
	const lastDay, leapDay = 2_958_465, 60 // of 9999; Excel counts a 29 February 1900
	k, styled := text.Count(style)
	if !styled || k >= len(s.isDate) || !s.isDate[k] {
		return value
	}
	days, ok := text.Number(value)
	if !ok || days < 0 || days > lastDay {
		return value
	}
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if s.from1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	} else if days < leapDay {
		days++
	}
	whole, fraction := math.Modf(days)
	moment := epoch.AddDate(0, 0, int(whole)).Add(time.Duration(fraction * float64(24*time.Hour)).Round(time.Millisecond))
	return strings.TrimSuffix(moment.Format("2006-01-02 15:04:05.999"), " 00:00:00")
}
