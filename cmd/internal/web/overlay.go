package web

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
	"github.com/folkdb/folkdb/sound"
)

// An overlay is the geometry of a take, moved to a tune's key, with the notes that
// it was matched with, moved to the take's pace. One voice is drawn as its curve,
// and other music as the strengths of its pitches. Places are percentages
// of the picture, which can then have any width.
type overlay struct {
	From, To      float64 // the seconds of the take at its left and right edges
	Transposition float64 // semitones from the singer up to the tune
	Curve         string  // a path
	Strengths     []shade // in place of the curve
	Notes         []noteBar
	Pitches       []tick
}

// A noteBar is a note of the tune, where it was sung.
type noteBar struct {
	Index, Pitch        int
	Start, End          float64 // in seconds of the take
	X, Y, Width, Height float64
}

const (
	overlayMargin    = 2.5 // semitones above and below the notes, for singers who overshoot
	leastOverlaySpan = 12  // semitones; over fewer, a steady voice would look wild
	mostCurvePoints  = 500 // about one for every second pixel
	// A wider leap from one point to the next is a new note, and is not joined by a line.
	widestGlide = 3.0
	// leastLabelGap is the height of a pitch's name, in percent of the picture.
	leastLabelGap = 9.0
)

// newOverlay gives nil for a match that has no times, as those of typed queries have not.
func newOverlay(heard *answer.Heard, match search.Match) *overlay {
	notes := match.Tune.Notes[match.First : match.Last+1]
	if len(match.Times) != len(notes)+1 {
		return nil
	}
	o := &overlay{From: match.Times[0], To: match.Times[len(notes)], Transposition: match.Transposition}
	if o.To <= o.From {
		return nil
	}
	axis := newPitchAxis(notes)
	for i, note := range notes {
		start, end := match.Times[i], match.Times[i+1]
		o.Notes = append(o.Notes, noteBar{
			Index:  match.First + i,
			Pitch:  note.Pitch,
			Start:  hundredth(start),
			End:    hundredth(end),
			X:      o.x(start),
			Y:      axis.y(float64(note.Pitch) + 0.5),
			Width:  hundredth(max(0, o.x(end)-o.x(start))),
			Height: hundredth(100 / axis.span),
		})
	}
	if match.ByStrengths {
		o.Strengths = o.strengthShades(heard.Take.Strengths(), axis)
	} else {
		o.Curve = o.curvePath(heard.Curve, axis)
	}
	o.Pitches = axis.labels(notes, match.Tune.Tonic)
	return o
}

func hundredth(x float64) float64 { return math.Round(100*x) / 100 }

func (o *overlay) x(seconds float64) float64 {
	return hundredth(100 * (seconds - o.From) / (o.To - o.From))
}

func (o *overlay) curvePath(curve sound.Curve, axis pitchAxis) string {
	first := max(0, int(o.From/curve.Step))
	end := min(len(curve.Pitch), int(o.To/curve.Step)+1)
	stride := (end-first)/mostCurvePoints + 1
	var path strings.Builder
	previous := 0.0
	for i := first; i < end; i += stride {
		pitch := float64(curve.Pitch[i])
		if pitch > 0 {
			command := 'L'
			if previous == 0 || math.Abs(pitch-previous) > widestGlide {
				command = 'M'
			}
			fmt.Fprintf(&path, "%c%g %g", command, o.x(float64(i)*curve.Step), tenth(axis.y(pitch+o.Transposition)))
		}
		previous = pitch
	}
	return path.String()
}

// A pitchAxis puts high notes at the top of a picture.
type pitchAxis struct {
	top, span float64 // in semitones
}

func newPitchAxis(notes []melody.Note) pitchAxis {
	lowest, highest := notes[0].Pitch, notes[0].Pitch
	for _, note := range notes {
		lowest = min(lowest, note.Pitch)
		highest = max(highest, note.Pitch)
	}
	span := max(float64(highest-lowest)+2*overlayMargin, leastOverlaySpan)
	middle := float64(lowest+highest) / 2
	return pitchAxis{top: middle + span/2, span: span}
}

func (a pitchAxis) y(pitch float64) float64 { return hundredth(100 * (a.top - pitch) / a.span) }

// labels names the pitches of the notes, from the top, as far as there is room.
func (a pitchAxis) labels(notes []melody.Note, tonic melody.Tonic) []tick {
	var pitches []int
	for _, note := range notes {
		pitches = append(pitches, note.Pitch)
	}
	slices.Sort(pitches)
	var labels []tick
	for _, pitch := range slices.Backward(pitches) {
		y := a.y(float64(pitch))
		if len(labels) == 0 || y-labels[len(labels)-1].At >= leastLabelGap {
			labels = append(labels, tick{y, answer.PitchName(pitch, tonic)})
		}
	}
	return labels
}
