package notation

import (
	"slices"
	"strings"
)

// modes lists the modes by falling key signature on one tonic, from one sharp
// more than the major.
var modes = []string{"lydian", "major", "mixolydian", "dorian", "minor", "phrygian", "locrian"}

// ModeName names the mode that has so many sharps more than the major: from 1 to -5.
func ModeName(sharps int) string { return modes[1-sharps] }

// ModeSharps undoes ModeName, and knows "ionian" and "aeolian" too.
func ModeSharps(name string) (sharps int, known bool) {
	i := slices.Index(modes, strings.NewReplacer("ionian", "major", "aeolian", "minor").Replace(name))
	return 1 - i, i >= 0
}
