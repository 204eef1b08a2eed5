// Package notation lays a tune out as the bars, values, tuplets, ties and beams of
// staff notation, for the formats that write those. No time is rounded.
package notation

import (
	"math/big"
	"slices"

	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

// A Sign is one written note or rest.
type Sign struct {
	Rest          bool
	Letter        int          // from 0 for C
	Octave        int          // 4 from middle C up
	Sharps        int          // on the letter; flats are negative
	Onset, Length melody.Ticks // in written time; a grace note has no length
	Value         melody.Ticks // as it is written: a whole note times a power of two
	Dotted        bool
	Tuplet        Tuplet // the zero Tuplet for none
	OpensTuplet   bool
	ClosesTuplet  bool
	TiedBack      bool
	TiedOn        bool
	OpensPhrase   bool
	ClosesPhrase  bool
	Beams         []Beam // from the eighths' inwards; none if it stands alone
	Slashed       bool   // of a grace note

	Chord                   *melody.ChordSymbol
	Graces                  []Sign
	Ornaments               []melody.OrnamentKind
	Syllables               []melody.Syllable
	OpensSlurs, ClosesSlurs []int // their numbers, from 1
}

// A Tuplet puts Actual notes into the time of Normal ones.
type Tuplet struct{ Actual, Normal int64 }

const (
	shortestValue = melody.Quarter / 64
	longestValue  = 4 * melody.Whole
)

func signFor(symbol jianpu.Symbol, tonic melody.Tonic) Sign {
	sign := Sign{Rest: symbol.Note < 0, Onset: symbol.Onset, Length: symbol.Length, Value: symbol.Value, Dotted: symbol.Dotted, TiedBack: symbol.Tied}
	if symbol.Triplet {
		sign.Tuplet = Tuplet{3, 2}
	}
	if symbol.Value == 0 {
		sign.Value, sign.Dotted, sign.Tuplet = valueOf(symbol.Length)
	}
	if !sign.Rest {
		sign.setPitch(symbol.Degree, tonic)
	}
	return sign
}

func (s *Sign) setPitch(degree melody.Degree, tonic melody.Tonic) {
	place, sharps := tonic.Staff(degree)
	s.Letter = (place%7 + 7) % 7
	s.Octave = 4 + (place-s.Letter)/7
	s.Sharps = sharps
}

// valueOf writes any length as one value: in a usual tuplet if it can, and
// otherwise in one that is made to measure.
func valueOf(length melody.Ticks) (value melody.Ticks, dotted bool, tuplet Tuplet) {
	for _, tuplet := range []Tuplet{{}, {3, 2}, {5, 4}, {7, 4}, {9, 8}} {
		actual := melody.Ticks(max(tuplet.Actual, 1))
		normal := melody.Ticks(max(tuplet.Normal, 1))
		for value := longestValue; value >= shortestValue; value /= 2 {
			if plain := value*normal == length*actual; plain || 3*value*normal == 2*length*actual {
				return value, !plain, tuplet
			}
		}
	}
	value = shortestValue
	for value < length && value < longestValue {
		value *= 2
	}
	ratio := big.NewRat(int64(value), int64(length))
	return value, false, Tuplet{ratio.Num().Int64(), ratio.Denom().Int64()}
}

// bracket groups a bar's tuplets. A group ends once it fills a plain length.
func bracket(signs []Sign) {
	var filled melody.Ticks
	for i := range signs {
		sign := &signs[i]
		if sign.Tuplet == (Tuplet{}) {
			continue
		}
		sign.OpensTuplet = filled == 0
		filled += sign.Length
		if filled%shortestValue == 0 || i+1 == len(signs) || signs[i+1].Tuplet != sign.Tuplet {
			sign.ClosesTuplet = true
			filled = 0
		}
	}
}

// symbolsOf is jianpu.Score where that is exact. For a tune with tuplets that it
// would round, the symbols have lengths but no values.
func symbolsOf(t melody.Tune) []jianpu.Symbol {
	if jianpu.Exact(t.Melody) {
		return jianpu.Score(t)
	}
	var symbols []jianpu.Symbol
	var now melody.Ticks
	fill := func(symbol jianpu.Symbol, end melody.Ticks) {
		for now < end {
			startsBar, barEnd := cutAt(t.Bars, now, end)
			startsPhrase, phraseEnd := cutAt(t.Phrases, now, end)
			symbol.Onset = now
			symbol.Length = firstPiece(min(barEnd, phraseEnd) - now)
			symbol.StartsBar = startsBar
			symbol.StartsPhrase = startsPhrase
			symbols = append(symbols, symbol)
			now += symbol.Length
			symbol.Tied = symbol.Note >= 0
		}
	}
	for i, n := range t.Notes {
		fill(jianpu.Symbol{Note: -1}, n.Onset)
		fill(jianpu.Symbol{Note: i, Degree: t.Tonic.Degree(n)}, n.End())
	}
	fill(jianpu.Symbol{Note: -1}, t.Length)
	return symbols
}

// firstPiece is how much of a length its first symbol takes, so that a length
// which plain values can make gets no tuplet.
func firstPiece(length melody.Ticks) melody.Ticks {
	if length%shortestValue != 0 {
		return min(length, longestValue)
	}
	value := longestValue
	for value > length {
		value /= 2
	}
	if 2*length == 3*value {
		return length
	}
	return value
}

// cutAt reports whether one of the rising times cuts a melody at now, and gives
// the next that does, or end if that comes first.
func cutAt(times []melody.Ticks, now, end melody.Ticks) (cut bool, next melody.Ticks) {
	i, found := slices.BinarySearch(times, now)
	if found {
		i++
	}
	if i < len(times) {
		end = min(end, times[i])
	}
	return found && now > 0, end
}

// Key gives the key to write a tune in: its tonic, how many sharps its mode has
// more than the major, and its signature. A key that would need more than seven
// sharps or flats gets its other name.
func Key(t melody.Tune) (tonic melody.Tonic, mode, sharps int) {
	onC := t
	onC.Tonic = "C"
	if t.Field(melody.TagMode) == "" {
		mode = -3 * int(t.Mode())
	} else {
		mode = onC.Sharps()
	}
	sharps = t.Tonic.Sharps() + mode
	if sharps > 7 {
		sharps -= 12
	} else if sharps < -7 {
		sharps += 12
	}
	return melody.MajorTonic(sharps - mode), mode, sharps
}

// Low reports whether a tune lies better in the bass clef.
func Low(t melody.Tune) bool {
	const belowMiddleC = 57 // nearer to the bass staff's middle than to the treble's
	sum := 0
	for _, n := range t.Notes {
		sum += n.Pitch
	}
	return sum < belowMiddleC*len(t.Notes)
}

// Accidentals tells which notes of a bar need a sign.
type Accidentals struct {
	Signature int
	inForce   map[[2]int]int // by letter and octave
}

// Needed reports whether the next note of the bar needs an accidental.
func (a *Accidentals) Needed(s Sign) bool {
	if s.Rest || s.TiedBack {
		return false
	}
	place := [2]int{s.Letter, s.Octave}
	before, marked := a.inForce[place]
	if !marked {
		before = melody.Signature(a.Signature, s.Letter)
	}
	if a.inForce == nil {
		a.inForce = map[[2]int]int{}
	}
	a.inForce[place] = s.Sharps
	return s.Sharps != before
}
