package variant

import (
	"math"
	"slices"
)

// A Pairing sets every note of two tunes against a note of the other, or none.
type Pairing struct {
	Score float64 // as Likeness, but in the best of all twelve keys
	Shift int     // the semitones by which b lies above a
	// Pairs holds the indexes of a note of a and a note of b, either of which may
	// be Unpaired. Each note of both tunes comes once, in order.
	Pairs [][2]int
}

// Unpaired stands in a pair for the partner that a note lacks.
const Unpaired = -1

// longTune is a number of notes at which the overlap of pitches is a sure guide to
// the key, and trying all twelve would be slow.
const longTune = 1000

// Pair aligns two tunes from end to end. It takes a byte of memory for each note
// of a times each note of b.
func Pair(a, b Tune) Pairing {
	m := NewMatcher(a)
	best := int32(-1)
	var p Pairing
	keys := likelyKeys(a, b)
	tried := keys[:]
	if min(len(a.notes), len(b.notes)) > longTune {
		tried = keys[:mostKeys]
	}
	for _, k := range tried {
		if earned := m.align(b, k.shift); earned > best {
			best = earned
			p.Shift = k.shift
		}
	}
	p.Pairs = m.pairNotes(b, p.Shift)
	// The mean pitch of a fragment can suggest the wrong octave.
	if octaves := usualOctaves(a, b, p); octaves != 0 {
		p.Shift += 12 * octaves
		p.Pairs = m.pairNotes(b, p.Shift)
		best = max(best, m.align(b, p.Shift))
	}
	p.Score = share(best, a, b)
	return p
}

// usualOctaves is the median of the octaves that still lie between paired notes.
func usualOctaves(a, b Tune, p Pairing) int {
	var octaves []int
	for _, pair := range p.Pairs {
		if pair[0] != Unpaired && pair[1] != Unpaired {
			apart := int(b.notes[pair[1]].pitch) - int(a.notes[pair[0]].pitch) - p.Shift
			octaves = append(octaves, int(math.Round(float64(apart)/12)))
		}
	}
	if len(octaves) == 0 {
		return 0
	}
	slices.Sort(octaves)
	return octaves[len(octaves)/2]
}

// A reader wants other things of an alignment than a ranking does: equal pitches
// under each other even where the bars or phrases are drawn otherwise, and a
// missing phrase as one gap and not as many.
const (
	earnShownPitch  = 6
	costGapStart    = 15 // about what a good pair earns, or stray notes would be picked out of a gap
	costGapAtPhrase = 9  // in place of that: repeats and refrains come between phrases
	costGapNote     = 1
)

// A move is how an alignment goes on, and so also what its last column holds.
type move uint8

const (
	bothNotes move = iota
	onlyA
	onlyB
)

// An ending holds the most that an alignment up to some place earns, by its last move.
type ending [3]int32

const impossible = math.MinInt32 / 2

// then gives the most earned when the next move is made, and the move before it.
// costStart is due if the move starts a gap.
func (e ending) then(next move, costStart int32) (int32, move) {
	best, before := int32(impossible), bothNotes
	for last, earned := range e {
		if move(last) != next {
			earned -= costStart
		}
		if earned > best {
			best, before = earned, move(last)
		}
	}
	return best, before
}

// costGapBefore is what it costs to start a gap in a tune before one of its notes.
func (t Tune) costGapBefore(note int) int32 {
	switch {
	case note == 0 || note == len(t.notes): // the tune may be a fragment
		return 0
	case t.notes[note-1].endsPhrase():
		return costGapAtPhrase
	}
	return costGapStart
}

// pairNotes is Gotoh's global alignment.
func (m *Matcher) pairNotes(b Tune, shift int) [][2]int {
	a := m.tune
	width := len(a.notes) + 1
	trail := make([]uint8, (len(b.notes)+1)*width) // two bits for the move before each of the three
	above, row := make([]ending, width), make([]ending, width)
	var sources sources
	for j := range len(b.notes) + 1 {
		if j > 0 {
			m.findSources(&sources, &b.notes[j-1], shift)
		}
		for i := range width {
			row[i] = ending{impossible, impossible, impossible}
			extend := func(from ending, next move, earns int, costStart int32) {
				sofar, before := from.then(next, costStart)
				row[i][next] = sofar + int32(earns)
				trail[j*width+i] |= uint8(before) << (2 * next)
			}
			if i == 0 && j == 0 {
				row[i][bothNotes] = 0
			}
			if i > 0 && j > 0 {
				samePitch := int(a.notes[i-1].pitch)+shift == int(b.notes[j-1].pitch)
				extend(above[i-1], bothNotes, m.earned(&sources, i-1)-costPair+earnShownPitch*count(samePitch), 0)
			}
			if i > 0 {
				extend(row[i-1], onlyA, -costGapNote, b.costGapBefore(j))
			}
			if j > 0 {
				extend(above[i], onlyB, -costGapNote, a.costGapBefore(i))
			}
		}
		above, row = row, above
	}
	_, last := above[width-1].then(bothNotes, 0)
	return followTrail(trail, len(a.notes), len(b.notes), last)
}

// followTrail walks back from the ends of tunes of i and j notes.
func followTrail(trail []uint8, i, j int, last move) [][2]int {
	width := i + 1
	var pairs [][2]int
	for i > 0 || j > 0 {
		before := move(trail[j*width+i] >> (2 * last) & 3)
		pair := [2]int{Unpaired, Unpaired}
		if last != onlyB {
			i--
			pair[0] = i
		}
		if last != onlyA {
			j--
			pair[1] = j
		}
		pairs = append(pairs, pair)
		last = before
	}
	slices.Reverse(pairs)
	return pairs
}
