package pitch

import "slices"

// Clarity is the strength of a finished tracker's pitches, weighted by the energy of
// their frames. It is near 1 for one clean tone, and falls with every other sound.
func (t *Tracker) Clarity(pitches []float32) float64 {
	var clear, total float64
	for i, f := range t.frames {
		weight := float64(root(f.energy))
		total += weight
		for _, c := range f.candidates {
			if c.pitch == pitches[i] {
				clear += weight * float64(c.strength)
				break
			}
		}
	}
	if total == 0 {
		return 1
	}
	return clear / total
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
