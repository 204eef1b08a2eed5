package answer

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/internal/tunejson"
	"github.com/folkdb/folkdb/melody"
)

// A Tune is the JSON form of a tune with what the chord detectors make of it.
type Tune struct {
	tunejson.Tune
	DetectedKey  string                `json:"detected_key"`
	Chords       map[string][]string   `json:"chords"` // by detector, a name for each bar
	ChordStrings map[string]string     `json:"chord_strings"`
	Sound        *melody.SoundFile     `json:"sound,omitempty"` // of a recording
	Harmony      melody.Harmony        `json:"harmony"`         // the source's chords, or else suggested ones
	Syllables    []melody.SungSyllable `json:"syllables"`
	Tempo        float64               `json:"tempo,omitempty"` // in quarter notes a minute, where the source has one
	// Start and End are the seconds of its tape between which a piece lies.
	Start *float64 `json:"start,omitempty"`
	End   *float64 `json:"end,omitempty"`
}

// DetectorNames lists the detectors in the order in which they are shown.
var DetectorNames = []string{"original", "strongest", "template"}

// DescribeTune describes a tune, with the given settings of the template detector.
// It fails only if the context ends.
func DescribeTune(ctx context.Context, t melody.Tune, template chords.Template) (Tune, error) {
	harmony, err := analysis.HarmonyOfContext(ctx, t)
	if err != nil {
		return Tune{}, err
	}
	j := Tune{
		Tune: tunejson.FromTune(t), DetectedKey: chords.DetectKey(t.Notes).String(),
		Chords: map[string][]string{}, ChordStrings: map[string]string{}, Sound: t.Sound,
		Harmony: harmony, Syllables: append([]melody.SungSyllable{}, t.PlayedSyllables()...), Tempo: t.Tempo(),
	}
	if t.Sound != nil && t.Sound.IsPiece() {
		j.Start = &t.Sound.Start
		j.End = &t.Sound.End
	}
	for i, d := range []chords.Detector{chords.Original{}, chords.Strongest{}, template} {
		j.Chords[DetectorNames[i]] = chords.Names(d, t)
		j.ChordStrings[DetectorNames[i]] = chords.OfTune(d, t)
	}
	return j, nil
}

// A Fact is a line of a tune's description.
type Fact struct {
	Label, Text string
}

// Facts describes a tune: its fields, its place in the catalogue, and its tonic
// and metre, saying which of those are estimates.
func Facts(t melody.Tune) []Fact {
	var facts []Fact
	for _, f := range t.Fields {
		facts = append(facts, Fact{f.Label(), f.Text})
	}
	guess := map[bool]string{true: " (estimated)"}
	facts = append(facts,
		Fact{"Signature", t.Signature}, Fact{"Id", strconv.FormatInt(t.ID, 10)}, Fact{"Collection", t.Collection}, Fact{"File", t.File},
		Fact{"Tonic", string(t.Tonic) + guess[t.Estimated.Tonic]})
	if t.Sound != nil && t.Sound.IsPiece() {
		facts = append(facts, Fact{"On the tape", "from " + Clock(t.Sound.Start) + " to " + Clock(t.Sound.End)})
	}
	if t.Tempo() > 0 {
		facts = append(facts, Fact{"Tempo", strconv.FormatFloat(t.Tempo(), 'f', 0, 64) + " quarter notes a minute"})
	}
	if t.Sound != nil {
		facts = append(facts,
			Fact{"Recording", Clock(t.Sound.Seconds) + " of " + t.Sound.Format},
			Fact{"Notes", strconv.Itoa(len(t.Notes)) + " (estimated from the sound)"})
	} else {
		facts = append(facts,
			Fact{"Metre", strings.TrimSpace(strings.Replace(t.Metres.String(), "FREI", "free", 1) + " " + strings.Trim(t.Grouping, "%"))},
			Fact{"Bars", strconv.Itoa(fullBars(t)) + guess[t.Estimated.Bars]},
			Fact{"Phrases", strconv.Itoa(len(t.Phrases)) + guess[t.Estimated.Phrases]})
	}
	return slices.DeleteFunc(facts, func(f Fact) bool { return f.Text == "" })
}

// fullBars counts a tune's bars, less any upbeat.
func fullBars(t melody.Tune) int {
	if t.HasUpbeat() {
		return len(t.Bars)
	}
	return len(t.Bars) + 1
}
