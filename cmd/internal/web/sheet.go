package web

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/internal/engrave"
	"github.com/folkdb/folkdb/melody"
)

// mostOnPage is how many notes, and bars, of a tune its page engraves.
const mostOnPage = 3000

// A sheet is the music at the top of a tune's page, with its controls.
type sheet struct {
	Music        picture
	Notes        string // for playing
	Tempo        int
	Shortened    bool
	Key          keyControl
	ChordChoices []choice
	HasChords    bool
}

// newSheet engraves a tune, which is source in the key that was asked for.
func newSheet(r *request, engraver *engrave.Engraver, source, t melody.Tune) sheet {
	wanted := cmp.Or(r.Get("chords"), usualChords(t))
	options := engrave.Options{
		Jianpu:  r.InJianpu(),
		Passage: r.passage(),
		Chords:  chordRows(t, wanted),
		Label:   "The melody of " + t.Title(),
	}
	shown := beginning(t, mostOnPage)
	return sheet{
		Music:        engraved(engraver, shown, options),
		Notes:        playable(shown.Notes, 0, len(shown.Notes)-1),
		Tempo:        t.UsualTempo(),
		Shortened:    shown.Length < t.Length,
		Key:          newKeyControl(r, source, t),
		ChordChoices: chordChoices(r, wanted),
		HasChords:    len(options.Chords) > 0,
	}
}

// usualChords names a detector, or is "none" where the bars are too uncertain for chords.
func usualChords(t melody.Tune) string {
	if t.Recording {
		return "none"
	}
	return answer.DetectorNames[0]
}

func chordChoices(r *request, wanted string) []choice {
	var choices []choice
	for _, name := range slices.Concat(answer.DetectorNames, []string{"all", "none"}) {
		choices = append(choices, choice{Name: name, Link: r.With("chords", name), Current: name == wanted})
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
