package variant

import (
	"math"

	"github.com/folkdb/folkdb/melody"
)

// Likeness scores the best alignment of two tunes, from 0 up to 1 for the same
// melody in any key and time unit. It is the same either way round, and costs
// under a nanosecond for each note of the one times each note of the other.
func (m *Matcher) Likeness(other Tune) float64 {
	keys := likelyKeys(m.tune, other)
	earned := m.align(other, keys[0].shift)
	for _, k := range keys[1:mostKeys] {
		if k.fit > keys[0].fit-closeFit {
			earned = max(earned, m.align(other, k.shift))
		}
	}
	return share(earned, m.tune, other)
}

// Likeness aligns in the likeliest key, and in the next ones only if they fit
// nearly as well. Trying every key finds hardly more variants.
const (
	mostKeys = 3
	closeFit = 80
)

// shorterWeight is how far an alignment is measured against the shorter tune and
// not the longer. Above a half, it forgives a refrain that only one tune has.
const shorterWeight = 0.7

// share gives what an alignment earned as a share of the best possible.
func share(earned int32, a, b Tune) float64 {
	shorter := float64(min(a.perfect, b.perfect))
	longer := float64(max(a.perfect, b.perfect))
	return float64(earned) / longer * math.Pow(longer/shorter, shorterWeight)
}

// costOffCentre is what a shift loses, in thousandths of overlap, for each
// semitone that it leaves between the tunes' mean pitches. It tells a key from
// its dominant, which has much the same notes.
const costOffCentre = 40

// A key is a guess at how one tune is transposed against another.
type key struct {
	shift int     // the semitones by which the second lies above the first
	fit   float64 // how far their pitches then overlap, in thousandths
}

// likelyKeys gives all twelve keys, the best fit first.
func likelyKeys(a, b Tune) (keys [12]key) {
	apart := b.centre - a.centre
	lowest := int(math.Ceil(apart - 6))
	var twoOctaves [24]int32
	copy(twoOctaves[:], b.profile[:])
	copy(twoOctaves[12:], b.profile[:])
	for i := range keys {
		shift := lowest + i
		shifted := (*[12]int32)(twoOctaves[melody.Class(shift):])
		var overlap int32
		for class, own := range &a.profile {
			overlap += min(own, shifted[class])
		}
		keys[i] = key{shift, float64(overlap) - costOffCentre*math.Abs(apart-float64(shift))}
		for at := i; at > 0 && keys[at].fit > keys[at-1].fit; at-- { // a library's sort would take longer than the alignment
			keys[at], keys[at-1] = keys[at-1], keys[at]
		}
	}
	return keys
}
