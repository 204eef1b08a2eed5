package melody

import (
	"regexp"
	"strings"
	"sync"
)

// A ChordSymbol is a chord as a lead sheet names it. It holds until the next.
type ChordSymbol struct {
	At   Ticks
	Root Tonic  // empty for "N.C.", no chord
	Kind string `json:",omitempty"` // "" for major; "m", "7", "m7", "maj7", "dim", "aug", "sus4", "6" and so on
	Bass Tonic  `json:",omitempty"` // if one is named
}

// Name gives "G", "F#m7", "D7/A" or "N.C.".
func (c ChordSymbol) Name() string {
	switch {
	case c.Root == "":
		return "N.C."
	case c.Bass == "":
		return string(c.Root) + c.Kind
	}
	return string(c.Root) + c.Kind + "/" + string(c.Bass)
}

// chordName matches a root, a kind and a bass.
var chordName = sync.OnceValue(func() *regexp.Regexp {
	const kind = `(?:maj|min|dim|aug|sus|add|alt|no|[mM+ø°oΔ#b(),-]|6/9|\d)*`
	return regexp.MustCompile(`^([A-H][#b]?)(` + kind + `)(?:/([A-Ha-h][#b]?))?$`)
})

var (
	plainSigns = strings.NewReplacer("♯", "#", "♭", "b", " ", "", "Maj", "maj", "Min", "min")
	// plainKinds gives the usual spelling of the start of a kind. The first that fits counts.
	plainKinds = [][2]string{
		{"min", "m"}, {"-", "m"}, {"M", "maj"}, {"Δ7", "maj7"}, {"Δ", "maj7"}, {"+", "aug"},
		{"°", "dim"}, {"o", "dim"}, {"ø7", "m7b5"}, {"ø", "m7b5"},
	}
)

// ParseChordSymbol reads a name such as "Gm7", "Bbmaj7/D" or "N.C.", and gives
// its kind the usual spelling: "m" for "min", "aug" for "+". It reports false
// for other text, such as "Fine".
func ParseChordSymbol(name string) (c ChordSymbol, ok bool) {
	const longest = 32
	if len(name) > longest {
		return c, false
	}
	name = plainSigns.Replace(name)
	if strings.ReplaceAll(name, ".", "") == "NC" {
		return c, true
	}
	parts := chordName().FindStringSubmatch(name)
	if parts == nil {
		return c, false
	}
	c.Root, _ = ParseTonic(parts[1])
	c.Kind = parts[2]
	c.Bass, _ = ParseTonic(parts[3])
	for _, spelling := range plainKinds {
		if rest, found := strings.CutPrefix(c.Kind, spelling[0]); found {
			c.Kind = spelling[1] + rest
			break
		}
	}
	if c.Kind == "maj" {
		c.Kind = ""
	}
	return c, true
}

// Transposed gives the chord so many fifths higher or, below 0, lower: as far as a
// key signature moves that gains so many sharps.
func (c ChordSymbol) Transposed(fifths int) ChordSymbol {
	c.Root = c.Root.movedBy(fifths)
	c.Bass = c.Bass.movedBy(fifths)
	return c
}

// movedBy gives a note's name so many fifths higher, or the plainer name of the
// same note in place of one such as E sharp or C flat.
func (t Tonic) movedBy(fifths int) Tonic {
	const gFlat, aSharp = -6, 10
	if t == "" || fifths == 0 {
		return t
	}
	sharps := t.Sharps() + fifths
	for sharps < gFlat {
		sharps += 12
	}
	for sharps > aSharp {
		sharps -= 12
	}
	return MajorTonic(sharps)
}
