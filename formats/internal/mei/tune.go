package mei

import (
	"errors"
	"fmt"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/parts"
	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/melody"
)

// play gives a tune the melody of the staff at a place from 1 or, for 0, of the likeliest.
func (s *score) play(t *melody.Tune, position int) error {
	st, err := s.melodyStaff(position)
	if err != nil {
		return err
	}
	w := melody.Written{Bars: s.bars, Tempo: s.tempo}
	for i := range w.Bars {
		w.Bars[i].KeyShift = st.keyShifts[i]
	}
	phrases := s.applyControls(&w, st)
	if !settleKey(t, s.stated, st.opening, st.line()) {
		s.warn(0, "the stated key has another signature, and its tonic never sounds; the key is estimated")
	}
	st.write(&w, t.Tonic)
	if text := words(w.Syllables); text != "" {
		t.Fields = append(t.Fields, melody.Field{Tag: melody.TagWords, Text: text})
	}
	for _, remark := range s.remarks {
		t.Fields = append(t.Fields, melody.Field{Tag: melody.TagComment, Text: remark})
	}
	if err := s.followSigns(t, w); err != nil {
		return err
	}
	if !slices.ContainsFunc(w.Bars, func(bar melody.WrittenBar) bool { return bar.Metre.Bar() > 0 }) {
		t.Metres = nil
	}
	if number, err := strconv.Atoi(s.firstNumber); err == nil {
		t.SetFirstBar(number)
	}
	t.Phrases = played(phrases, *t)
	t.Tidy()
	return t.Validate()
}

func (s *score) melodyStaff(position int) (*staff, error) {
	if position > len(s.staves) {
		return nil, fmt.Errorf("there is no staff %d; the score has %d", position, len(s.staves))
	}
	var staves []*staff
	var candidates []parts.Part
	for i, st := range s.staves {
		if line := st.line(); len(line) > 0 && (position == 0 || position == i+1) {
			isSung := slices.ContainsFunc(st.events, func(v event) bool { return len(v.syllables) > 0 })
			staves = append(staves, st)
			candidates = append(candidates, parts.Part{Name: st.label, Line: line, Notes: st.notes, Sung: isSung})
		}
	}
	if len(staves) == 0 {
		return nil, errors.New("the melody has no notes")
	}
	return staves[parts.Choose(candidates)], nil
}

// line gives a staff's notes as they stand, with no tie joined.
func (st *staff) line() []melody.Note {
	var notes []melody.Note
	for _, v := range st.events {
		if !v.isGrace {
			notes = append(notes, melody.Note{Onset: v.onset, Pitch: v.pitch, Duration: v.length})
		}
	}
	return notes
}

// applyControls ties a staff's notes, writes its other signs, and gives the starts of its phrases.
func (s *score) applyControls(w *melody.Written, st *staff) (phrases []melody.Ticks) {
	for _, c := range s.controls {
		from, found := s.placeOf(c.from, st)
		switch {
		case !found && c.name == "phrase":
			s.warn(c.line, "a phrase starts at no note of the score, and is passed over")
		case !found:
		case c.name == "harm": // over whichever staff
			c.chord.At = from.at
			w.Chords = append(w.Chords, c.chord.Transposed(st.opening.fifths()))
		case from.staff != st || !c.isFor(st):
		case c.name == "phrase":
			phrases = append(phrases, from.at)
		case !from.isTop:
		case c.name == "tie":
			// Grace notes stand before the note at the same time.
			if i := st.eventAt(from.at+1) - 1; i >= 0 && st.events[i].onset == from.at {
				st.events[i].tiedOn = true
			}
		case c.name == "slur":
			if to, found := s.placeOf(c.to, st); found {
				w.Slurs = append(w.Slurs, melody.Slur{From: from.at, To: to.at})
			}
		default:
			w.Ornaments = append(w.Ornaments, melody.Ornament{At: from.at, Kind: c.ornament})
		}
	}
	slices.Sort(phrases)
	return slices.Compact(phrases)
}

// write joins tied notes, and hangs each event's signs on its time.
func (st *staff) write(w *melody.Written, tonic melody.Tonic) {
	var before event
	slurs := map[string]melody.Ticks{} // the starts of those that are open
	for _, v := range st.events {
		n := melody.Note{Onset: v.onset, Pitch: v.pitch, Duration: v.length, Alter: tonic.Alter(v.letter, v.pitch)}
		for _, syllable := range v.syllables {
			syllable.At = v.onset
			w.Syllables = append(w.Syllables, syllable)
		}
		if v.isGrace {
			w.Graces = append(w.Graces, melody.Grace{Note: n, Slashed: v.slashed})
			continue
		}
		// An accidental lasts over a tie into the next bar.
		last := len(w.Notes) - 1
		if before.tiedOn && w.Notes[last].End() == v.onset && (v.pitch == w.Notes[last].Pitch || v.isPlain && v.natural == before.natural) {
			w.Notes[last].Duration += v.length
		} else {
			w.Notes = append(w.Notes, n)
		}
		before = v
		for _, kind := range v.ornaments {
			w.Ornaments = append(w.Ornaments, melody.Ornament{At: v.onset, Kind: kind})
		}
		for mark := range strings.FieldsSeq(v.slur) {
			if from, open := slurs[mark[1:]]; open && mark[0] == 't' {
				w.Slurs = append(w.Slurs, melody.Slur{From: from, To: v.onset})
			} else if mark[0] == 'i' {
				slurs[mark[1:]] = v.onset
			}
		}
	}
}

// words gives the verses, one to a line.
func words(syllables []melody.Syllable) string {
	verses := make([][]string, melody.MaxVerses+1)
	for _, s := range syllables {
		word, goesOn := strings.CutSuffix(s.Text, "-")
		if !goesOn {
			word += " "
		}
		verses[s.Verse] = append(verses[s.Verse], word)
	}
	var lines []string
	for _, verse := range verses {
		if len(verse) > 0 {
			lines = append(lines, strings.TrimSpace(strings.Join(verse, "")))
		}
	}
	return strings.Join(lines, "\n")
}

// followSigns plays the written tune. Signs that would leave some notes unplayed
// are faulty: then it does without the jumps, or else without any sign.
func (s *score) followSigns(t *melody.Tune, w melody.Written) error {
	missed := -1
	for _, how := range []repeats.Playing{repeats.WithJumps, repeats.WithRepeats, repeats.Straight} {
		w.Bars = slices.Clone(s.bars)
		if err := repeats.Play(t, w, how); err != nil {
			return err
		}
		if bar := firstUnplayed(t.Written); bar >= 0 {
			missed = bar
			continue
		}
		switch {
		case how == repeats.WithRepeats:
			s.warn(s.lines[missed], "da capo, dal segno and coda would never reach this bar, and are passed over")
		case how == repeats.Straight:
			s.warn(s.lines[missed], "the repeats and endings never reach this bar; the tune is read as written")
		case s.expansionLine > 0 && t.Length == w.Length():
			s.warn(s.expansionLine, "<expansion> repeats music that has no repeat sign; the tune is read as written")
		}
		break
	}
	return nil
}

// firstUnplayed finds a bar with a note that the order of playing leaves out, or gives -1.
func firstUnplayed(w *melody.Written) int {
	if w == nil {
		return -1
	}
	passages := slices.Clone(w.Order)
	sort.Slice(passages, func(i, j int) bool { return passages[i].From < passages[j].From })
	var reached melody.Ticks
	for _, n := range w.Notes {
		for len(passages) > 0 && passages[0].From <= n.Onset {
			reached = max(reached, passages[0].To)
			passages = passages[1:]
		}
		if n.Onset >= reached {
			return repeats.BarAt(w.Bars, n.Onset)
		}
	}
	return -1
}

// played gives the times at which phrases start as a tune is played. The first
// starts with the tune.
func played(phrases []melody.Ticks, t melody.Tune) []melody.Ticks {
	if len(phrases) == 0 {
		return nil
	}
	order := []melody.Passage{{To: t.Length}}
	if t.Written != nil {
		order = t.Written.Order
	}
	starts := []melody.Ticks{0}
	for _, p := range order {
		from, _ := slices.BinarySearch(phrases, p.From)
		to, _ := slices.BinarySearch(phrases, p.To)
		for _, at := range phrases[from:min(to, from+melody.MaxNotes-len(starts))] {
			if start := p.Played + at - p.From; start > t.Notes[0].Onset {
				starts = append(starts, start)
			}
		}
	}
	return starts
}
