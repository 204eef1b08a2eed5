package web

import (
	"fmt"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/melody"
)

// A clip is a stretch of a recording, for the page to play.
type clip struct {
	Link     string  // to the sound
	From, To float64 // in seconds
}

func soundLink(id int64) string { return fmt.Sprintf("/api/tunes/%d/sound", id) }

// newClip gives the time of some of a recording's notes, or nil for a score.
func newClip(t melody.Tune, first, last int) *clip {
	if t.Sound == nil {
		return nil
	}
	return &clip{
		Link: soundLink(t.ID),
		From: hundredth(t.Notes[first].Onset.RecordedSeconds()),
		To:   hundredth(t.Notes[last].End().RecordedSeconds()),
	}
}

// Start gives the time at which the clip starts, as "1:05".
func (c clip) Start() string { return answer.Clock(c.From) }
