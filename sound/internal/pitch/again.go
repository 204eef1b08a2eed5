package pitch

import "slices"

// Clarity is the strength of a finished tracker's pitches, weighted by the loudness of
// their frames. It is near 1 for one clean tone, and falls with every other sound at
// the same time. A knock or a breath between notes does not lower it.
func (t *Tracker) Clarity(pitches []float32) float64 {
	const leastPitched = 0.3 // of all the sound; with less, the pitches are not what there is to hear
	var strength, pitched, total float64
	for i, f := range t.frames {
		loudness := float64(root(f.energy))
		total += loudness
		if at := slices.IndexFunc(f.candidates[:], func(c candidate) bool { return c.pitch == pitches[i] }); at >= 0 && pitches[i] > 0 {
			strength += loudness * float64(f.candidates[at].strength)
			pitched += loudness
		}
	}
	if total == 0 {
		return 1
	}
	return strength / max(pitched, leastPitched*total)
}

// Guided follows the pitch of a finished tracker again, with a second opinion on the
// chance of each candidate.
func (t *Tracker) Guided(chance func(seconds float64, pitch float32) float32) []float32 {
	// The two opinions count about alike, and together are as strong as the tracker's alone.
	const ownShare, guideShare = 0.5, 0.6
	frames := slices.Clone(t.frames)
	for i := range frames {
		for j, c := range frames[i].candidates {
			if c.strength > 0 {
				frames[i].candidates[j].strength = ownShare*c.strength + guideShare*root(chance(float64(i)*Step, c.pitch))
			}
		}
	}
	pitches := follow(frames)
	silenceDips(pitches, frames)
	return pitches
}
