package variant

import (
	"math"

	"github.com/folkdb/folkdb/internal/index"
)

// A noteContext is where a note stands in its bar, its phrase and its tune. Nothing
// in it changes with the key or the time unit.
type noteContext struct {
	stress      stress
	role        role
	inPhrase    int     // the way through the phrase, in sixteenths
	inTune      float64 // the way through the tune, from 0 up to 1
	phraseNotes int
	from, to    int // semitones from the note before, and to the next
	lengthening int // of the next note over this one, in index.Length's steps
}

// A stress is the strength of a note's place in its bar.
type stress uint8

const (
	offBeat   stress = iota
	onBeat           // a third or a quarter of the way through the bar, or a multiple of that
	onHalfBar        // half way through it
	onDownbeat
)

// A role is a note's part in its phrase.
type role int

const (
	insidePhrase role = iota
	startsPhrase
	leadsToEnd // the last note but one
	endsPhrase
)

func contextsOf(s index.Sketch) []noteContext {
	onsets := make([]float64, s.Len()+1)
	for i := range s.Len() {
		onsets[i+1] = onsets[i] + relativeSpan(s, i)
	}
	contexts := make([]noteContext, s.Len())
	for i := range contexts {
		at := &contexts[i]
		at.inPhrase = int(s.Place[i] &^ index.Downbeat)
		at.inTune = onsets[i] / onsets[s.Len()]
		if i > 0 {
			at.from = int(s.Pitch[i]) - int(s.Pitch[i-1])
		}
		if i+1 < s.Len() {
			at.to = int(s.Pitch[i+1]) - int(s.Pitch[i])
			at.lengthening = int(s.Span[i+1]) - int(s.Span[i])
		}
	}
	setStresses(contexts, s, onsets)
	setRoles(contexts)
	return contexts
}

// setStresses measures each note between the downbeats around it. Notes before
// the first downbeat or after the last are measured by the nearest whole bar.
func setStresses(contexts []noteContext, s index.Sketch, onsets []float64) {
	var downbeats []float64
	for i, place := range s.Place {
		if place&index.Downbeat != 0 {
			contexts[i].stress = onDownbeat
			downbeats = append(downbeats, onsets[i])
		}
	}
	if len(downbeats) < 2 {
		return
	}
	bar := 0
	for i := range contexts {
		if bar+2 < len(downbeats) && onsets[i] >= downbeats[bar+1] {
			bar++
		}
		inBar := (onsets[i] - downbeats[bar]) / (downbeats[bar+1] - downbeats[bar])
		contexts[i].stress = max(contexts[i].stress, stressAt(inBar))
	}
}

func stressAt(inBar float64) stress {
	const slack = 0.02 // of a bar; a sketch's lengths are rounded
	onPart := func(parts float64) bool { return math.Abs(inBar-math.Round(inBar*parts)/parts) < slack }
	switch {
	case onPart(2):
		return onHalfBar
	case onPart(3), onPart(4):
		return onBeat
	}
	return offBeat
}

// setRoles finds the phrases, each of which ends where inPhrase falls back.
func setRoles(contexts []noteContext) {
	start := 0
	for end := 1; end <= len(contexts); end++ {
		if end < len(contexts) && contexts[end].inPhrase >= contexts[end-1].inPhrase {
			continue
		}
		phrase := contexts[start:end]
		for i := range phrase {
			phrase[i].phraseNotes = len(phrase)
		}
		if len(phrase) > 2 {
			phrase[len(phrase)-2].role = leadsToEnd
		}
		phrase[0].role = startsPhrase
		phrase[len(phrase)-1].role = endsPhrase
		start = end
	}
}
