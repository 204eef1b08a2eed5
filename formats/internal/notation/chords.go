package notation

import "strings"

// A chordKind is the name that MusicXML and Humdrum give a kind of chord, and how a lead sheet spells it.
type chordKind struct{ name, spelling string }

var chordKinds = []chordKind{
	{"major", ""}, {"minor", "m"}, {"augmented", "aug"}, {"diminished", "dim"}, {"power", "5"},
	{"dominant", "7"}, {"major-seventh", "maj7"}, {"minor-seventh", "m7"}, {"diminished-seventh", "dim7"},
	{"augmented-seventh", "aug7"}, {"half-diminished", "m7b5"}, {"major-minor", "m(maj7)"},
	{"major-sixth", "6"}, {"minor-sixth", "m6"},
	{"dominant-ninth", "9"}, {"major-ninth", "maj9"}, {"minor-ninth", "m9"},
	{"dominant-11th", "11"}, {"major-11th", "maj11"}, {"minor-11th", "m11"},
	{"dominant-13th", "13"}, {"major-13th", "maj13"}, {"minor-13th", "m13"},
	{"suspended-second", "sus2"}, {"suspended-fourth", "sus4"},
}

// ChordKindName gives the name that is nearest to a chord's Kind.
func ChordKindName(spelling string) string {
	best := chordKinds[0]
	for _, k := range chordKinds {
		if strings.HasPrefix(spelling, k.spelling) && len(k.spelling) > len(best.spelling) {
			best = k
		}
	}
	if strings.Contains(spelling, "sus") && best.spelling != "sus2" {
		return "suspended-fourth"
	}
	return best.name
}

// ChordSpelling gives the Kind for a name such as "minor-seventh".
func ChordSpelling(name string) (spelling string, ok bool) {
	for _, k := range chordKinds {
		if k.name == name {
			return k.spelling, true
		}
	}
	return "", false
}
