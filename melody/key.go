package melody

import (
	"fmt"
	"strings"
)

const middleC = 60

// smallest is the interval of -6 to 5 semitones that has the same pitch class.
func smallest(interval int) int { return Class(interval+6) - 6 }

// fifthsFromF gives a letter's place in the order of sharps: F, C, G, D, A, E, B.
func fifthsFromF(letter int) int { return (letter*2 + 1) % 7 }

// sevens divides by 7, rounding down also below 0, and gives the remainder.
func sevens(n int) (quotient, remainder int) {
	remainder = (n%7 + 7) % 7
	return (n - remainder) / 7, remainder
}

// Class is the pitch class of a pitch or interval: 0 for C up to 11 for B.
func Class(pitch int) int { return (pitch%12 + 12) % 12 }

// A Mode is a kind of scale.
type Mode int

// The modes that keys are detected in. The melodic minor is the rising form.
const (
	Major Mode = iota
	Minor
	HarmonicMinor
	MelodicMinor
)

var scales = [...][7]int{
	Major:         {0, 2, 4, 5, 7, 9, 11},
	Minor:         {0, 2, 3, 5, 7, 8, 10},
	HarmonicMinor: {0, 2, 3, 5, 7, 8, 11},
	MelodicMinor:  {0, 2, 3, 5, 7, 9, 11},
}

// Scale gives the seven degrees in semitones above the tonic.
func (m Mode) Scale() [7]int { return scales[m] }

func (m Mode) String() string {
	return [...]string{"major", "minor", "harmonic minor", "melodic minor"}[m]
}

// A Key is a mode on a pitch class.
type Key struct {
	Class int
	Mode  Mode
}

// Tonic names the key's tonic with the fewest sharps or flats.
func (k Key) Tonic() Tonic {
	if k.Mode == Major {
		return [12]Tonic{"C", "Db", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B"}[Class(k.Class)]
	}
	return [12]Tonic{"C", "C#", "D", "Eb", "E", "F", "F#", "G", "G#", "A", "Bb", "B"}[Class(k.Class)]
}

func (k Key) String() string { return string(k.Tonic()) + " " + k.Mode.String() }

// A Tonic is a note name such as "F", "Bb" or "C#". The empty Tonic is unknown,
// and counts as C where a pitch is needed.
type Tonic string

// ParseTonic reads a note name in either case. H and B are both B natural.
func ParseTonic(s string) (Tonic, error) {
	name := strings.ReplaceAll(strings.ReplaceAll(strings.ToLower(s), "♯", "#"), "♭", "b")
	if name == "" || name[0] < 'a' || name[0] > 'h' || name[1:] != "" && name[1:] != "#" && name[1:] != "b" {
		return "", fmt.Errorf("%.20q is not a tonic such as G, Bb or F#", s)
	}
	return Tonic(strings.Replace(strings.ToUpper(name[:1]), "H", "B", 1) + name[1:]), nil
}

// MajorTonic is the tonic whose Sharps are those given. Outside F flat (-8) to
// B sharp (12), it is the other name of the same note.
func MajorTonic(sharps int) Tonic {
	const fFlat, bSharp = -8, 12
	if sharps < fFlat || sharps > bSharp {
		return Key{Class: 7 * (sharps % 12)}.Tonic()
	}
	fifths := sharps - fFlat
	return Tonic(string("FCGDAEB"[fifths%7]) + [...]string{"b", "", "#"}[fifths/7])
}

// Letter is the tonic's letter, from 0 for C to 6 for B.
func (t Tonic) Letter() int {
	if t == "" {
		return 0
	}
	return max(strings.IndexByte("CDEFGAB", t[0]), 0)
}

func (t Tonic) accidental() int {
	return strings.Count(string(t), "#") - strings.Count(string(t), "b")
}

// Pitch is the tonic in the octave from middle C up.
func (t Tonic) Pitch() int { return middleC + Class(scales[Major][t.Letter()]+t.accidental()) }

// Sharps is the key signature of the major key on t; flats count as negative.
func (t Tonic) Sharps() int { return fifthsFromF(t.Letter()) - 1 + 7*t.accidental() }

// Alter gives Note.Alter for a pitch that is written with a letter, from 0 for
// C to 6 for B.
func (t Tonic) Alter(letter, pitch int) int {
	step := (letter - t.Letter() + 7) % 7
	alter := smallest(pitch - t.Pitch() - scales[Major][step])
	if t == "" || alter < -1 || alter > 1 {
		return 0
	}
	return alter
}

// A Degree is a pitch as Jianpu writes it.
type Degree struct {
	Step   int // 1 to 7 in the major scale on the tonic
	Alter  int // semitones up or down
	Octave int // 0 for the octave that starts on the tonic
}

// Degree spells n against the tonic, as n.Alter asks where that is possible.
func (t Tonic) Degree(n Note) Degree {
	above := n.Pitch - t.Pitch()
	// Between degrees, the usual spellings are 1#, 3b, 4#, 6b and 7b.
	usual := [12]int{1: 1, 3: -1, 6: 1, 8: -1, 10: -1}[Class(above)]
	d := Degree{Step: degreeOf[Class(above-n.Alter)], Alter: n.Alter}
	if d.Step == 0 {
		d = Degree{Step: degreeOf[Class(above-usual)], Alter: usual}
	}
	d.Octave = (above - d.Alter - scales[Major][d.Step-1]) / 12
	return d
}

var degreeOf = [12]int{0: 1, 2: 2, 4: 3, 5: 4, 7: 5, 9: 6, 11: 7}

// Staff places a degree on the staff: its line or space, counted from 0 for
// middle C, and the sharps (or flats, negative) on that letter.
func (t Tonic) Staff(d Degree) (place, sharps int) {
	pitch := t.Pitch() + 12*d.Octave + scales[Major][d.Step-1] + d.Alter
	letter := (t.Letter() + d.Step - 1) % 7
	sharps = smallest(pitch - scales[Major][letter])
	octave := (pitch - sharps - scales[Major][letter] - middleC) / 12
	return letter + 7*octave, sharps
}

// Name spells a note against the tonic, as "F#" or "Bb", and gives its octave:
// 4 from middle C up.
func (t Tonic) Name(n Note) (name string, octave int) {
	place, sharps := t.Staff(t.Degree(n))
	fromMiddle, letter := sevens(place)
	accidental := strings.Repeat("#", max(sharps, 0)) + strings.Repeat("b", max(-sharps, 0))
	return string("CDEFGAB"[letter]) + accidental, 4 + fromMiddle
}

// Signature is the sharps (or flats, negative) that a key signature of the
// given number of sharps puts on a letter, from 0 for C to 6 for B.
func Signature(sharps, letter int) int {
	// The first sharp falls on F, and each letter gets another after seven more.
	rounds, _ := sevens(sharps - fifthsFromF(letter) - 1)
	return rounds + 1
}
