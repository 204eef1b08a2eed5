package variant

import "slices"

// A Matcher compares one tune with others. Making one costs about as much as a few
// comparisons. It is not safe for concurrent use.
type Matcher struct {
	tune  Tune
	width int // the tune's notes, rounded up to whole blocks
	// profile is what each note of the tune earns beside any other, a byte a note.
	// It has a row for each value of each trait, and two for each pitch: beside an
	// unstressed note and a stressed one.
	profile    []uint8
	gaps       []int32 // the cost of leaving out every note up to each, and that one
	above, row []int32 // scratch for align
}

const (
	blockNotes = 8 // that the kernel takes at once
	pitches    = 128
	traitRows  = len(traits) * mostValues
)

// sources says where in a profile the rows start that add up to what one note
// earns: one for each trait, and one for the pitch.
type sources [len(traits) + 1]int

// NewMatcher prepares to compare a tune with others.
func NewMatcher(t Tune) *Matcher {
	m := new(Matcher)
	m.Reset(t)
	return m
}

// Reset turns the matcher to another tune, in the same memory.
func (m *Matcher) Reset(t Tune) {
	m.tune = t
	m.width = (len(t.notes) + blockNotes - 1) / blockNotes * blockNotes
	m.profile = zeros(m.profile, (traitRows+2*pitches)*m.width)
	m.gaps, m.above, m.row = zeros(m.gaps, m.width), zeros(m.above, 1+m.width), zeros(m.row, 1+m.width)
	var gaps int32
	for i, n := range t.notes {
		for k, trait := range traits {
			for value, earns := range t.model.byTrait[k][n.traits[k]][:trait.values] {
				m.profile[m.traitRow(k, uint8(value))+i] = earns
			}
		}
		for _, reward := range t.model.byInterval {
			pitch := n.pitch + uint8(reward.semitones)
			m.profile[m.pitchRow(pitch, 0)+i] = uint8(reward.earns)
			m.profile[m.pitchRow(pitch, 1)+i] = uint8(reward.earns + reward.ifStressed*int(n.stressed))
		}
		gaps += int32(t.model.Gap[n.stress])
		m.gaps[i] = gaps
	}
	for i := len(t.notes); i < m.width; i++ {
		m.gaps[i] = gaps
	}
}

// zeros gives n of them, in the memory of an old slice.
func zeros[T uint8 | int32](old []T, n int) []T {
	s := slices.Grow(old[:0], n)[:n]
	clear(s)
	return s
}

func (m *Matcher) traitRow(trait int, value uint8) int {
	return (trait*mostValues + int(value)) * m.width
}

func (m *Matcher) pitchRow(pitch, stressed uint8) int {
	return (traitRows + 2*int(pitch%pitches) + int(stressed)) * m.width
}

// findSources sets those of a note of a tune that lies shift semitones higher.
func (m *Matcher) findSources(s *sources, other *note, shift int) {
	for k, value := range &other.traits {
		s[k] = m.traitRow(k, value)
	}
	s[len(traits)] = m.pitchRow(other.pitch-uint8(shift), other.stressed)
}

// earned is what a note of the matcher's tune earns beside another, before costPair.
func (m *Matcher) earned(other *sources, note int) (sum int) {
	for _, row := range other {
		sum += int(m.profile[row+note])
	}
	return sum
}

// align gives what the best local alignment earns, in which the notes before and
// after cost nothing. It is Smith and Waterman's.
func (m *Matcher) align(other Tune, shift int) (best int32) {
	above, row := m.above, m.row
	clear(above)
	var s sources
	for i := range other.notes {
		n := &other.notes[i]
		m.findSources(&s, n, shift)
		best = max(best, alignNote(row, above, m.gaps, m.profile, &s, int32(other.model.Gap[n.stress])))
		above, row = row, above
	}
	return best
}
