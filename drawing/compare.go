package drawing

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/engrave"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
)

// MostCompared is how many tunes a comparison may have.
const MostCompared = 50

// A Comparison is tunes set note under note, each marked where it differs from the first.
type Comparison struct {
	Figure
	Alignments []search.Alignment // of each tune after the first
	Tunes      []melody.Tune      // as they are drawn: played out, in the key of the first
	Paces      []float64          // how many times as long each one's notes are written as the first's
}

// Compare aligns each tune with the first, by [search.Compare].
func Compare(tunes []melody.Tune) (Comparison, error) {
	if len(tunes) < 2 || len(tunes) > MostCompared {
		return Comparison{}, errors.New("a comparison takes from 2 to 50 tunes")
	}
	first := tunes[0]
	var c Comparison
	c.options.Label = "The tunes, note under note"
	c.staves = []engrave.Stave{{Tune: first, Marks: make([]engrave.Mark, len(first.Notes))}}
	c.Tunes, c.Paces = []melody.Tune{first}, []float64{1}
	var pairings [][][2]int
	for _, t := range tunes[1:] {
		aligned, err := search.Compare(first, t)
		if err != nil {
			return Comparison{}, fmt.Errorf("%s against %s: %w", engrave.Label(t), engrave.Label(first), err)
		}
		pace := paceOf(first, t, aligned.Pairs)
		stave := staveUnder(first, t, aligned, pace)
		c.staves = append(c.staves, stave)
		c.Alignments = append(c.Alignments, aligned)
		c.Tunes = append(c.Tunes, stave.Tune)
		c.Paces = append(c.Paces, pace)
		pairings = append(pairings, aligned.Pairs)
	}
	setColumns(c.staves, pairings)
	return c, nil
}

// staveUnder moves a tune into the key of the first, and marks where it differs.
func staveUnder(first, t melody.Tune, aligned search.Alignment, pace float64) engrave.Stave {
	s := engrave.Stave{Tune: transposed(t, -aligned.Transposition, first.Tonic), Marks: make([]engrave.Mark, len(t.Notes))}
	for _, pair := range aligned.Pairs {
		a, b := pair[0], pair[1]
		switch {
		case b < 0:
		case a < 0:
			s.Marks[b] = engrave.Added
		case s.Tune.Notes[b].Pitch != first.Notes[a].Pitch:
			s.Marks[b] = engrave.OtherPitch
		default:
			s.Tune.Notes[b].Alter = first.Notes[a].Alter
			// A rest after one note only, or in place of part of it, is no other length.
			sameSound := isAsLong(first.Notes[a].Duration, t.Notes[b].Duration, pace)
			if !sameSound && !isAsLong(withRest(first, a), withRest(t, b), pace) {
				s.Marks[b] = engrave.OtherLength
			}
		}
	}
	return s
}

// withRest is the length of a note and any rest after it.
func withRest(t melody.Tune, note int) melody.Ticks {
	if note+1 == len(t.Notes) {
		return t.Length - t.Notes[note].Onset
	}
	return t.Span(note)
}

func isAsLong(a, b melody.Ticks, pace float64) bool {
	const slack = 0.1 // of a doubling, for music that was played by hand
	return math.Abs(math.Log2(float64(b)/float64(a)/pace)) < slack
}

// paceOf is how many times as long the second tune's notes are written as the
// first's: the median over their pairs, to the nearest power of two.
func paceOf(a, b melody.Tune, pairs [][2]int) float64 {
	var ratios []float64
	for _, pair := range pairs {
		if pair[0] >= 0 && pair[1] >= 0 {
			ratios = append(ratios, float64(b.Span(pair[1]))/float64(a.Span(pair[0])))
		}
	}
	if len(ratios) == 0 {
		return 1
	}
	slices.Sort(ratios)
	return math.Exp2(math.Round(math.Log2(ratios[len(ratios)/2])))
}

// transposed moves a tune by some semitones and reads it from another tonic.
func transposed(t melody.Tune, semitones int, tonic melody.Tonic) melody.Tune {
	sameDegrees := melody.Class(t.Tonic.Pitch()+semitones) == melody.Class(tonic.Pitch())
	t.Tonic = tonic
	t.Written = nil
	t.Notes = slices.Clone(t.Notes)
	for i := range t.Notes {
		n := &t.Notes[i]
		n.Pitch = max(0, min(127, n.Pitch+semitones))
		if !sameDegrees {
			n.Alter = 0
		}
	}
	return t
}

// setColumns gives each note of the first tune a column, which its partners
// share, and before it as many as any tune needs for the notes that it adds there.
func setColumns(staves []engrave.Stave, pairings [][][2]int) {
	notes := len(staves[0].Tune.Notes)
	room := make([]int, notes+1) // before each note, and after the last
	for _, pairs := range pairings {
		next := 0 // the note of the first tune that is to come
		added := 0
		for _, pair := range pairs {
			if pair[0] >= 0 {
				next = pair[0] + 1
				added = 0
				continue
			}
			added++
			room[next] = max(room[next], added)
		}
	}
	own := make([]int, notes)
	column := -1
	for i := range own {
		column += room[i] + 1
		own[i] = column
	}
	staves[0].Columns = own
	for i, pairs := range pairings {
		staves[i+1].Columns = columnsUnder(own, pairs)
	}
}

func columnsUnder(first []int, pairs [][2]int) []int {
	var columns []int
	column := -1
	if lead := slices.IndexFunc(pairs, func(pair [2]int) bool { return pair[0] >= 0 }); lead > 0 {
		column = first[0] - lead - 1 // an added upbeat stands next to what it leads to
	}
	for _, pair := range pairs {
		column++
		if pair[0] >= 0 {
			column = first[pair[0]]
		}
		if pair[1] >= 0 {
			columns = append(columns, column)
		}
	}
	return columns
}
