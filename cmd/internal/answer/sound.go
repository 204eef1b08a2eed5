package answer

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/folkdb/folkdb/chords"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
	"github.com/folkdb/folkdb/sound"
)

// Heard is what was heard in a query that was sung or played.
type Heard struct {
	Take  *sound.Take
	Curve sound.Curve
	Cut   bool // the sound goes on after the part that was listened to
}

// ReadBytes reads an uploaded file of any kind as a query. It starts no other program.
func (s Settings) ReadBytes(ctx context.Context, name string, in io.Reader) (Query, error) {
	reader := formats.Reader{AsPlayed: s.Method != Chords}
	file, err := reader.QueryFrom(ctx, name, in)
	if err != nil {
		return Query{Text: name}, err
	}
	return s.FromFile(file)
}

// FromFile makes a query of what a file gave.
func (s Settings) FromFile(file formats.Query) (Query, error) {
	switch {
	case file.Text != "":
		return s.Read(file.Text)
	case file.Curve == nil:
		return s.FromRecord(file.Record), nil
	}
	q := Query{Text: file.Record.File, Notation: file.Record.Format, Filtered: s.Filter != db.Filter{}}
	if s.Method == Chords {
		return q, fmt.Errorf("%s: sound is searched for by the method ranked, not by chords", q.Text)
	}
	q.Heard = &Heard{Take: file.Take, Curve: *file.Curve, Cut: file.More && q.Notation != "midi"}
	q.label = map[string]string{"sound": "heard in the sound", "pitch": "heard in the pitch track", "timed": "heard in the timed notes", "midi": "MIDI, as played"}[q.Notation]
	if q.Heard.Cut {
		q.label += "; only its first minute"
	}
	return q.hearing(*file.Curve), nil
}

// hearing shows the notes of a curve as what was heard.
func (q Query) hearing(c sound.Curve) Query {
	q.Excerpt.Melody = melody.Melody{}
	if c.HasMelody() {
		q.Excerpt.Melody = inPlainLengths(sound.Transcribe(c))
	}
	q.notes = q.Excerpt.Notes
	if len(q.notes) == 0 {
		return q
	}
	return q.heardFrom(chords.DetectKey(q.notes).Tonic(), 0)
}

// heardFrom shows the heard notes from a tonic, moved by some semitones and by
// as many octaves as leave them the fewest octave marks.
func (q Query) heardFrom(tonic melody.Tonic, semitones int) Query {
	notes := slices.Clone(q.Excerpt.Notes)
	sum := 0
	for _, n := range notes {
		sum += n.Pitch + semitones - tonic.Pitch()
	}
	const middle = 5 // semitones above the tonic, of the octave that has no marks
	semitones -= 12 * int(math.Round((float64(sum)/float64(len(notes))-middle)/12))
	for i := range notes {
		notes[i].Pitch = max(0, min(127, notes[i].Pitch+semitones))
	}
	q.Excerpt.Notes = notes
	q.tonic = tonic
	return q
}

// inKeyOf shows the heard notes with the same 1 as a tune that they match.
func (q Query) inKeyOf(m search.Match) Query {
	if m.ByStrengths {
		q = q.hearing(q.Heard.Take.Strengths().Line())
	}
	if m.Weak || len(q.Excerpt.Notes) == 0 {
		return q
	}
	// The notes were rounded to the singer's own tuning, so the curve only tells the semitone nearly.
	tonic, nearly := m.Tune.Tonic, int(math.Round(m.Transposition))
	var inPassage [12]bool
	for _, n := range m.Tune.Notes[m.First : m.Last+1] {
		inPassage[melody.Class(n.Pitch)] = true
	}
	best, most := nearly, -1
	for _, semitones := range []int{nearly, nearly - 1, nearly + 1} {
		shared := 0
		for _, n := range q.notes {
			if inPassage[melody.Class(n.Pitch+semitones)] {
				shared++
			}
		}
		if shared > most {
			best, most = semitones, shared
		}
	}
	q.Excerpt.Notes = q.notes
	return q.heardFrom(tonic, best)
}

// inPlainLengths rounds heard notes to lengths that read easily, with the usual
// one as a quarter note, and leaves out the rests. It is only for show: the search
// is by the curve or the strengths.
func inPlainLengths(heard melody.Melody) (plain melody.Melody) {
	if len(heard.Notes) == 0 {
		return plain
	}
	usual := heard.UsualSpan()
	for i, n := range heard.Notes {
		ratio := float64(heard.Span(i)) / float64(usual)
		nearest := 1.0
		for _, choice := range []float64{0.5, 2, 3, 4} {
			if math.Abs(math.Log(ratio/choice)) < math.Abs(math.Log(ratio/nearest)) {
				nearest = choice
			}
		}
		n.Onset, n.Duration = plain.Length, melody.FromQuarters(nearest)
		plain.Notes = append(plain.Notes, n)
		plain.Length = n.End()
	}
	return plain
}

// Clock gives seconds as "1:05", or as "1:02:05" from an hour on.
func Clock(seconds float64) string {
	whole := int(seconds)
	if whole >= 3600 {
		return fmt.Sprintf("%d:%02d:%02d", whole/3600, whole/60%60, whole%60)
	}
	return fmt.Sprintf("%d:%02d", whole/60, whole%60)
}
