package analysis

import (
	"context"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/analysis/internal/form"
	"github.com/folkdb/folkdb/analysis/internal/keys"
	"github.com/folkdb/folkdb/analysis/internal/metres"
	"github.com/folkdb/folkdb/analysis/internal/phrases"
	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/internal/encoded"
	"github.com/folkdb/folkdb/internal/tunejson"
	"github.com/folkdb/folkdb/melody"
)

// A Report is all that is worked out about one melody. Times are in quarter notes.
type Report struct {
	Signature string `json:"signature,omitempty"`
	Title     string `json:"title,omitempty"`
	Notes     int    `json:"notes"`

	Key        string      `json:"key"`   // by the fitted model
	Tonic      string      `json:"tonic"` // likewise
	Keys       []KeyResult `json:"keys"`
	KeyChanges []KeyChange `json:"key_changes"` // the first is the opening key

	Phrases        []float64      `json:"phrases"` // starts, by the fitted model
	PhrasesBy      []PhraseResult `json:"phrases_by"`
	Metre          string         `json:"metre"` // estimated
	Upbeat         float64        `json:"upbeat"`
	Encoded        Given          `json:"encoded"`
	Parsons        string         `json:"parsons"`
	Contour        string         `json:"contour"`
	Range          Range          `json:"range"`
	PitchClasses   [12]float64    `json:"pitch_classes"` // shares of the sounding time, from C
	Intervals      []Bin          `json:"intervals"`     // in semitones
	Lengths        []Bin          `json:"lengths"`
	Form           string         `json:"form"`
	SectionBars    int            `json:"section_bars"`    // to a letter of Form
	SelfSimilarity [][]float64    `json:"self_similarity"` // of the bars after any upbeat

	Narmour       []NarmourStructure `json:"narmour"` // from note to note
	GTTM          GTTM               `json:"gttm"`
	NarmourLevels []NarmourLevel     `json:"narmour_levels"` // above Narmour, the lowest first
}

// Given is what the tune's source says itself.
type Given struct {
	Tonic   string    `json:"tonic,omitempty"`
	Metre   string    `json:"metre,omitempty"`
	Phrases []float64 `json:"phrases,omitempty"`
}

// A KeyResult is one method's key.
type KeyResult struct {
	Method string `json:"method"`
	Key    string `json:"key"`
}

// A KeyChange is where a key takes over.
type KeyChange struct {
	Time float64 `json:"time"`
	Bar  int     `json:"bar"`
	Key  string  `json:"key"`
}

// A PhraseResult is where one method starts phrases.
type PhraseResult struct {
	Method string    `json:"method"`
	Starts []float64 `json:"starts"`
	Notes  []int     `json:"notes"` // in each phrase
}

// A Range is a melody's compass.
type Range struct {
	Lowest    int `json:"lowest"`
	Highest   int `json:"highest"`
	Semitones int `json:"semitones"`
}

// A Bin counts one value.
type Bin struct {
	Value float64 `json:"value"`
	Count int     `json:"count"`
}

// Analyze reports on a tune. The estimates of key, metre and phrases do not
// look at what the tune says of those, though two of them use its bars. Narmour
// and GTTM build on all that it says, and on [Complete] and [SuggestChords] for the rest.
func Analyze(t melody.Tune) Report {
	r, _ := AnalyzeContext(context.Background(), t) // fails only if its context ends
	return r
}

// AnalyzeContext is [Analyze], but gives up with ctx's error soon after that
// ends. The longest tunes take several seconds.
func AnalyzeContext(ctx context.Context, t melody.Tune) (Report, error) {
	r := Report{Signature: t.Signature, Title: t.Title(), Notes: len(t.Notes)}
	if len(t.Metres) > 0 && !t.Estimated.Bars {
		r.Encoded.Metre = t.Metres.String()
	}
	Complete(&t)
	metre, upbeat := metres.Shipped().Estimate(t.Melody, melody.Metre{})
	r.Metre = metre.String()
	r.Upbeat = upbeat.Quarters()
	r.addKeys(t)
	if err := ctx.Err(); err != nil {
		return Report{}, err
	}
	r.addPhrases(t)
	if err := ctx.Err(); err != nil {
		return Report{}, err
	}
	r.addSteps(t.Melody)
	r.addNotes(t.Melody)
	r.SelfSimilarity = form.SelfSimilarity(t)
	r.Form, r.SectionBars = form.Of(r.SelfSimilarity)
	if err := r.addStructure(ctx, t); err != nil {
		return Report{}, err
	}
	return r, nil
}

func (r *Report) addKeys(t melody.Tune) {
	tonicOf := func(k melody.Key) string {
		if k.Class == melody.Class(t.Tonic.Pitch()) {
			return string(t.Tonic) // as the source spells it
		}
		return string(k.Tonic())
	}
	name := func(k melody.Key) string { return tonicOf(k) + " " + k.Mode.String() }
	home := keys.Shipped().Key(t.Melody)
	r.Key = name(home)
	r.Tonic = tonicOf(home)
	r.Keys = []KeyResult{{Fitted, r.Key}}
	for _, method := range KeyMethods() {
		r.Keys = append(r.Keys, KeyResult{method.Name, name(method.Key(t.Melody))})
	}
	for _, change := range keys.Changes(t.Melody, home) {
		r.KeyChanges = append(r.KeyChanges, KeyChange{change.At.Quarters(), t.BarNumber(change.At), name(change.Key)})
	}
	if !t.Estimated.Tonic {
		r.Encoded.Tonic = string(t.Tonic)
	}
}

func (r *Report) addPhrases(t melody.Tune) {
	methods := append([]PhraseMethod{{Fitted, phrases.Shipped().Boundaries}}, PhraseMethods()...)
	if !t.Estimated.Phrases {
		r.Encoded.Phrases = tunejson.Quarters(t.Phrases)
		methods = append(methods, PhraseMethod{"encoded", encoded.Boundaries})
	}
	for _, method := range methods {
		boundaries := method.Boundaries(t.Melody)
		r.PhrasesBy = append(r.PhrasesBy, PhraseResult{
			Method: method.Name,
			Starts: tunejson.Quarters(phraseStarts(t.Melody, boundaries)),
			Notes:  phrases.Sizes(boundaries, len(t.Notes)),
		})
	}
	r.Phrases = r.PhrasesBy[0].Starts
}

// addSteps describes the steps from note to note.
func (r *Report) addSteps(m melody.Melody) {
	parsons := []byte{'*'}
	var contour []string
	intervals := map[float64]int{}
	for i := 1; i < len(m.Notes); i++ {
		step := m.Notes[i].Pitch - m.Notes[i-1].Pitch
		letter, sign := stepSigns(step)
		parsons = append(parsons, letter)
		contour = append(contour, sign)
		intervals[float64(step)]++
	}
	r.Parsons = string(parsons)
	r.Contour = strings.Join(contour, " ")
	r.Intervals = bins(intervals)
}

// stepSigns writes a step of so many semitones in the Parsons code and as contour.
func stepSigns(step int) (parsons byte, contour string) {
	const wholeTone = 2
	switch {
	case step > wholeTone:
		return 'U', "++"
	case step > 0:
		return 'U', "+"
	case step == 0:
		return 'R', "0"
	case step >= -wholeTone:
		return 'D', "-"
	}
	return 'D', "--"
}

// addNotes describes the pitches and lengths of the notes.
func (r *Report) addNotes(m melody.Melody) {
	lowest := m.Notes[0].Pitch
	highest := lowest
	lengths := map[float64]int{}
	for _, n := range m.Notes {
		lowest = min(lowest, n.Pitch)
		highest = max(highest, n.Pitch)
		lengths[n.Duration.Quarters()]++
	}
	r.Range = Range{lowest, highest, highest - lowest}
	r.Lengths = bins(lengths)
	profile := chords.ProfileOf(m.Notes)
	for class, time := range profile {
		r.PitchClasses[class] = math.Round(1e4*float64(time)/float64(profile.Total())) / 1e4
	}
}

func bins(counts map[float64]int) []Bin {
	all := []Bin{}
	for _, value := range slices.Sorted(maps.Keys(counts)) {
		all = append(all, Bin{value, counts[value]})
	}
	return all
}
