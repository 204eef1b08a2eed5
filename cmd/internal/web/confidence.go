package web

import (
	"fmt"

	"github.com/folkdb/folkdb/search"
)

// A verdict is a match's confidence as the page says it.
type verdict struct {
	Words  string
	Chance string // in percent
	Weak   bool
}

// The words are those in which people usually mean these chances.
const (
	almostCertain = 0.95
	possible      = 0.2
)

// newVerdict calls no weak match likely, so that the words agree with the message above the results.
func newVerdict(match search.Match) verdict {
	v := verdict{Weak: match.Weak, Chance: fmt.Sprintf("%.0f%%", min(100*match.Confidence, 99))}
	switch {
	case !match.Weak && match.Confidence >= almostCertain:
		v.Words = "almost certain"
	case !match.Weak:
		v.Words = "likely"
	case match.Confidence >= possible:
		v.Words = "possible"
	default:
		v.Words = "unlikely"
	}
	return v
}
