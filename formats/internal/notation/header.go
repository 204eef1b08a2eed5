package notation

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/internal/prose"
	"github.com/folkdb/folkdb/melody"
)

// FormatTimes lists times in ticks, as folkdb's own files keep the starts of phrases.
func FormatTimes(times []melody.Ticks) string { return prose.Numbers(times, " ") }

// ParseTimes undoes FormatTimes, and passes over any other word.
func ParseTimes(text string) []melody.Ticks {
	var times []melody.Ticks
	for word := range strings.FieldsSeq(text) {
		if at, err := strconv.ParseInt(word, 10, 64); err == nil {
			times = append(times, melody.Ticks(at))
		}
	}
	return times
}

// HasTempo reports whether a tune's tempo is known, from its source or its sound.
func HasTempo(t melody.Tune) bool { return t.Tempo() > 0 || t.Recording || t.Estimated.Notes }

// Tempo is the one to write, in quarter notes a minute.
func Tempo(t melody.Tune) float64 { return cmp.Or(t.Tempo(), float64(t.UsualTempo())) }

// EstimatedTempo is the word by which folkdb's own files, among their estimated
// parts, say that their tempo is not the source's.
const EstimatedTempo = "tempo"

// Estimated lists the estimated parts of a file that has a tempo in any case.
func Estimated(t melody.Tune) string {
	names := t.Estimated.Names()
	if !HasTempo(t) {
		names = append(names, EstimatedTempo)
	}
	return strings.Join(names, " ")
}

// PhrasesShow reports whether the phrase marks of Bars tell all of a tune's phrases.
func PhrasesShow(t melody.Tune) bool {
	return t.Written == nil || len(t.Written.Order) == 1 && !t.Estimated.Phrases
}
