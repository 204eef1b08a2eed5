package answer

import (
	"fmt"
	"strings"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/internal/prose"
	"github.com/folkdb/folkdb/melody"
)

// Findings puts an analysis into words.
func Findings(r analysis.Report) []Fact {
	var others []string
	for _, k := range r.Keys[1:] {
		others = append(others, k.Method+": "+k.Key)
	}
	facts := []Fact{
		{"Key", r.Key + " (estimated)" + sourceGives("the tonic ", r.Encoded.Tonic)},
		{"Key by others", strings.Join(others, ", ")},
		{"Key changes", keyPath(r.KeyChanges) + " (estimated passage by passage)"},
		{"Metre", r.Metre + " with " + upbeatInWords(r.Upbeat) + " (estimated)" + sourceGives("", r.Encoded.Metre)},
	}
	for _, p := range r.PhrasesBy {
		facts = append(facts, Fact{"Phrases, " + p.Method, "notes: " + prose.Numbers(p.Notes, " + ")})
	}
	section := fmt.Sprintf("%d bars", r.SectionBars)
	if r.SectionBars == 1 {
		section = "a bar"
	}
	lowest := PitchName(r.Range.Lowest, melody.Tonic(r.Tonic))
	highest := PitchName(r.Range.Highest, melody.Tonic(r.Tonic))
	return append(facts,
		Fact{"Form", r.Form + ", " + section + " to a letter"},
		Fact{"Range", fmt.Sprintf("%s to %s, %d semitones", lowest, highest, r.Range.Semitones)},
		Fact{"Parsons code", r.Parsons},
		Fact{"Contour", r.Contour})
}

// sourceGives adds to an estimate what the source says, if it says anything.
func sourceGives(what, value string) string {
	if value == "" {
		return ""
	}
	return "; the source gives " + what + strings.Replace(value, melody.Metre{}.String(), "free time", 1)
}

func keyPath(changes []analysis.KeyChange) string {
	if len(changes) == 1 {
		return changes[0].Key + " throughout"
	}
	var later []string
	for _, change := range changes[1:] {
		later = append(later, fmt.Sprintf("%s from bar %d", change.Key, change.Bar))
	}
	return changes[0].Key + ", then " + strings.Join(later, ", ")
}

func upbeatInWords(quarters float64) string {
	switch quarters {
	case 0:
		return "no upbeat"
	case 1:
		return "an upbeat of a quarter note"
	}
	return fmt.Sprintf("an upbeat of %g quarter notes", quarters)
}

// PitchName gives a pitch as "F#4", spelled to suit a tonic.
func PitchName(pitch int, tonic melody.Tonic) string {
	name, octave := tonic.Name(melody.Note{Pitch: pitch})
	return fmt.Sprint(name, octave)
}
