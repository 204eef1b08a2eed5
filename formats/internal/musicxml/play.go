package musicxml

import (
	"slices"
	"strconv"

	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/melody"
)

// tune plays the melody of the part with a number or, for 0, of the likeliest.
func (s *score) tune(number int) (melody.Tune, error) {
	v, err := s.melodyVoice(number, s.lengths(nil))
	if err != nil {
		return melody.Tune{}, err
	}
	lines := make([][]note, len(v.part.measures))
	for i, m := range v.part.measures {
		lines[i] = v.line(m)
	}
	roadmap := s.roadmap[:len(lines)]
	s.completeSigns(roadmap)
	order, err := s.order(roadmap, lines)
	if err != nil {
		return melody.Tune{}, err
	}
	straight := player{part: v.part, roadmap: roadmap, lines: lines, lengths: s.lengths(v.part)}
	straight.starts = startsOf(straight.lengths)
	p := straight
	if err := p.play(order); err != nil {
		return melody.Tune{}, err
	}
	t := &p.tune
	if err := t.Validate(); err != nil {
		return *t, err
	}
	t.Fields = s.describe()
	if text := words(lines); text != "" {
		t.Fields = append(t.Fields, melody.Field{Tag: melody.TagWords, Text: text})
	}
	v.part.firstKey().settle(t)
	if !v.part.hasMetre {
		t.Metres = nil
	}
	if first, err := strconv.Atoi(roadmap[0].number); err == nil {
		t.SetFirstBar(first)
	}
	t.SetMetreChanges(p.changes)
	s.restore(t)
	t.Notes = p.spelled(t.Tonic)
	t.Tidy()
	if straight.play(onceThrough(len(lines))) == nil {
		w := s.asWritten(v, &straight, t.Tonic)
		w.Order = p.order
		repeats.Keep(t, w)
	}
	return *t, t.Validate()
}

func startsOf(lengths []melody.Ticks) []melody.Ticks {
	starts := make([]melody.Ticks, len(lengths))
	for i := 1; i < len(starts); i++ {
		starts[i] = starts[i-1] + lengths[i-1]
	}
	return starts
}

func onceThrough(measures int) []int {
	order := make([]int, measures)
	for i := range order {
		order[i] = i
	}
	return order
}

func plainSigns(roadmap []signs) []repeats.Signs {
	plain := make([]repeats.Signs, len(roadmap))
	for i, m := range roadmap {
		plain[i] = m.Signs
	}
	return plain
}

// lengths gives the length of each measure: the longest that any part fills or,
// if all are empty, that of its metre. Where the leading part, which may be nil,
// is just full, the slips of the others do not count.
func (s *score) lengths(leader *part) []melody.Ticks {
	filled := make([]melody.Ticks, len(s.roadmap))
	full := make([]melody.Ticks, len(s.roadmap))
	for _, p := range s.parts {
		for i, m := range p.measures {
			filled[i] = max(filled[i], m.length)
			full[i] = max(full[i], m.metre.Bar())
		}
	}
	for i := range filled {
		if filled[i] == 0 {
			filled[i] = full[i]
		}
		if leader == nil || i >= len(leader.measures) {
			continue
		}
		if m := leader.measures[i]; m.length > 0 && m.length == m.metre.Bar() {
			filled[i] = m.length
		}
	}
	return filled
}

// order lists the measures as they are played. Signs that would leave some notes
// unplayed are faulty: then it does without the jumps, or else without any sign.
func (s *score) order(roadmap []signs, lines [][]note) ([]int, error) {
	if s.playing() == repeats.Straight {
		return onceThrough(len(lines)), nil
	}
	unplayed := -1
	for _, jumps := range []bool{s.playing() == repeats.WithJumps, false} {
		order, err := repeats.Order(plainSigns(roadmap), jumps)
		if err != nil {
			return nil, err
		}
		missed := firstUnplayed(order, lines)
		if missed < 0 && unplayed >= 0 {
			s.warn(roadmap[unplayed].line, "da capo, dal segno and coda would never reach this bar, and are passed over")
		}
		if missed < 0 {
			return order, nil
		}
		unplayed = missed
	}
	s.warn(roadmap[unplayed].line, "the repeats and endings never reach this bar; the tune is read as written")
	return onceThrough(len(lines)), nil
}

// firstUnplayed finds a measure with notes that an order leaves out, or gives -1.
func firstUnplayed(order []int, lines [][]note) int {
	unplayed := make([]bool, len(lines))
	for i, line := range lines {
		unplayed[i] = len(line) > 0
	}
	for _, i := range order {
		unplayed[i] = false
	}
	return slices.Index(unplayed, true)
}

// A player writes measures out one after another.
type player struct {
	part    *part
	roadmap []signs
	lines   [][]note
	lengths []melody.Ticks
	starts  []melody.Ticks // in written time

	order   []melody.Passage
	tune    melody.Tune
	letters []int // of the tune's notes
	changes []melody.MetreChange
	tiedOn  bool // the last note is
	played  int  // notes, tied ones too
}

func (p *player) play(order []int) error {
	t := &p.tune
	before := -1
	for _, i := range order {
		if p.lengths[i] == 0 {
			continue
		}
		if before >= 0 && !p.completesBar(before, i) {
			t.Bars = append(t.Bars, t.Length)
		}
		p.setMetre(p.part.measures[i].metre)
		if i != before+1 && len(p.lines[i]) > 0 {
			p.tiedOn = p.tiesAcrossLeap(p.lines[i][0], p.roadmap[i])
		}
		for _, n := range p.lines[i] {
			p.sound(n)
		}
		p.order = repeats.Extend(p.order, melody.Passage{From: p.starts[i], To: p.starts[i] + p.lengths[i], Played: t.Length})
		t.Length += p.lengths[i]
		if len(t.Notes) > melody.MaxNotes || t.Length > melody.MaxLength || p.played > mostSigns {
			return repeats.ErrTooLong
		}
		before = i
	}
	return nil
}

// spelled gives the notes that have been played, with their spelling against a tonic.
func (p *player) spelled(tonic melody.Tonic) []melody.Note {
	notes := p.tune.Notes
	for i, n := range notes {
		notes[i].Alter = tonic.Alter(p.letters[i], n.Pitch)
	}
	return notes
}

// completesBar reports whether measure i is the rest of a bar that a repeat
// sign, a double bar or a line break has cut in two.
func (p *player) completesBar(before, i int) bool {
	t := &p.tune
	if len(t.Bars) == 0 || t.Length-t.Bars[len(t.Bars)-1]+p.lengths[i] != p.part.measures[before].metre.Bar() {
		return false
	}
	left := p.roadmap[before]
	right := p.roadmap[i]
	return i != before+1 || left.Times > 0 || left.doubleBar || left.ClosesEnding || right.OpensRepeat || right.OpensEnding != 0 || right.implicit
}

func (p *player) setMetre(m melody.Metre) {
	if len(p.changes) == 0 || p.changes[len(p.changes)-1].Metre != m {
		p.changes = append(p.changes, melody.MetreChange{At: p.tune.Length, Metre: m})
		p.tune.Metres = p.tune.Metres.With(m)
	}
}

// tiesAcrossLeap reports whether the first note after a repeat or jump goes on
// with the last. A tie into a later ending is often written at one end alone.
func (p *player) tiesAcrossLeap(first note, at signs) bool {
	if at.OpensEnding != 0 {
		return p.tiedOn || first.tiedBack
	}
	return p.tiedOn && first.tiedBack
}

// sound adds a note of the measure that starts at the tune's present end.
func (p *player) sound(n note) {
	t := &p.tune
	onset := t.Length + n.onset
	last := len(t.Notes) - 1
	if p.tiedOn && last >= 0 && t.Notes[last].Pitch == n.pitch && t.Notes[last].End() == onset {
		t.Notes[last].Duration += n.length
	} else {
		t.Notes = append(t.Notes, melody.Note{Onset: onset, Pitch: n.pitch, Duration: n.length})
		p.letters = append(p.letters, n.letter)
	}
	p.tiedOn = n.tiedOn
	p.played++
}
