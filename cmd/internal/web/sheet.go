package web

import (
	"html/template"
	"slices"
	"strconv"

	"github.com/folkdb/folkdb/analysis"
	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/internal/engrave"
	"github.com/folkdb/folkdb/melody"
)

// mostOnPage is how many notes, and bars, of a tune its page engraves.
const mostOnPage = 3000

// A sheet is the music at the top of a tune's page, with its controls.
type sheet struct {
	Music     picture
	Printed   template.HTML // for paper, if Music would not fit one sheet
	Shortened bool
	Key       keyControl

	// For playing:
	Notes, Bars, Chords     string
	Tempo, Slowest, Fastest int

	ChordChoices []choice
	Detectors    []choice
	HasDetectors bool // one is shown
}

// The tempo slider's usual range, in quarter notes a minute.
const slowestTempo, fastestTempo = 30, 480

// newSheet engraves a tune, which is source in the key that was asked for.
func newSheet(r *request, engraver *engrave.Engraver, source, t melody.Tune) sheet {
	shown := beginning(t, mostOnPage)
	harmony := r.harmony(shown)
	options := engrave.Options{
		Jianpu:  r.InJianpu(),
		Passage: r.passage(),
		Chords:  chordRows(shown, r.Get("chords")),
		Label:   "The melody of " + t.Title(),
	}
	if len(options.Chords) == 0 {
		options.Harmony = harmony
	}
	tempo := t.UsualTempo()
	s := sheet{
		Music:        engraved(engraver, shown, options),
		Shortened:    shown.Length < t.Length,
		Key:          newKeyControl(r, source, t),
		Notes:        playable(shown.Notes, 0, len(shown.Notes)-1),
		Bars:         playableBars(shown.Melody),
		Chords:       playableChords(harmony.Chords, shown.Melody),
		Tempo:        tempo,
		Slowest:      min(slowestTempo, tempo),
		Fastest:      max(fastestTempo, tempo),
		ChordChoices: chordChoices(r, t, len(options.Chords) > 0),
		Detectors:    detectorChoices(r),
		HasDetectors: len(options.Chords) > 0,
	}
	if fitsOneSheet(shown) {
		options.Width = wideScreen
		options.OneSheet = true
		if printed, _ := engraver.SVG(shown, options); template.HTML(printed) != s.Music.Wide {
			s.Printed = template.HTML(printed)
		}
	}
	return s
}

// writtenNotes counts a tune's notes once through.
func writtenNotes(t melody.Tune) int {
	if t.Written == nil {
		return len(t.Notes)
	}
	return len(t.Written.Notes)
}

// fitsOneSheet reports whether a tune could still be read if it were shrunk to one.
func fitsOneSheet(t melody.Tune) bool {
	const mostNotes = 1200 // twenty lines of sixty, at half the usual size
	return writtenNotes(t) <= mostNotes
}

// harmony gives the chords that the parameter "chords" leaves a tune.
func (r *request) harmony(t melody.Tune) melody.Harmony {
	switch {
	case r.Is("chords", "none"):
		return melody.Harmony{}
	case r.Is("chords", "source"):
		return melody.Harmony{Chords: t.PlayedChords()}
	}
	return analysis.HarmonyOf(t)
}

// chordChoices is empty for a recording, whose bars are too uncertain for chords.
func chordChoices(r *request, t melody.Tune, showsDetectors bool) []choice {
	if t.Recording && !showsDetectors {
		return nil
	}
	usual := "suggested"
	if len(t.PlayedChords()) > 0 {
		usual = "the source's"
	}
	hasNone := r.Is("chords", "none")
	return []choice{
		{Name: usual, Link: r.With("chords", ""), Current: !hasNone && !showsDetectors},
		{Name: "none", Link: r.With("chords", "none"), Current: hasNone},
	}
}

func detectorChoices(r *request) []choice {
	var choices []choice
	for _, name := range slices.Concat(answer.DetectorNames, []string{"all"}) {
		choices = append(choices, choice{Name: name, Link: r.With("chords", name), Current: r.Get("chords") == name})
	}
	return choices
}

// chordRows gives the chords of the named detector, or of "all".
func chordRows(t melody.Tune, wanted string) []engrave.ChordRow {
	var rows []engrave.ChordRow
	for i, detector := range chords.Standard() {
		if name := answer.DetectorNames[i]; wanted == "all" || wanted == name {
			rows = append(rows, engrave.ChordRow{Label: name, Names: chords.Names(detector, t)})
		}
	}
	return rows
}

// beginning cuts a tune to at most so many notes and bars. Its bars are those that its chords have.
func beginning(t melody.Tune, most int) melody.Tune {
	t.Melody = chords.Barred(t)
	_, end := t.Bar(min(len(t.Bars), most))
	if len(t.Notes) > most {
		end = min(end, t.Notes[most].Onset)
	}
	end = max(end, t.Notes[0].End())
	if end < t.Length {
		t.Melody = t.Slice(0, end)
		t.Written = nil
	}
	return t
}

// passage reads the notes that a result's link marks, if any.
func (r *request) passage() *engrave.Passage {
	first, err := strconv.Atoi(r.Get("from"))
	if err != nil || first < 0 {
		return nil
	}
	last, err := strconv.Atoi(r.Get("to"))
	if err != nil {
		return nil
	}
	p := &engrave.Passage{First: first, Last: last}
	for _, text := range r.values["differs"] {
		if note, err := strconv.Atoi(text); err == nil && len(p.Differing) < melody.MaxQueryNotes {
			p.Differing = append(p.Differing, note)
		}
	}
	slices.Sort(p.Differing)
	return p
}
