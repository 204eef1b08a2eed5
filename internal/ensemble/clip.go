// Package ensemble finds the tunes that are played in any kind of music, by the
// strengths of all its pitches. No pitch is chosen beforehand: each note of a score
// earns whatever strength its own pitch class has while it would sound (gains.go).
//
// A vector kernel warps the stored outline of every tune against a few seconds,
// roughly, in the likeliest keys and tempi (outline.go, scan.go). The best are then
// aligned finely with all of the take, and may jump as a player does at a repeat
// (align.go). search.go joins the steps.
//
// A gain is the log of how much likelier the strengths are under a note than by
// chance, in nats. Times are in frames of sound.StrengthStep. The constants were
// chosen on real recordings, all of which were in view.
package ensemble

import "github.com/folkdb/folkdb/sound"

// rest stands for no melody among the twelve pitch classes.
const (
	rest    = 12
	classes = 13
)

// onsetWeight is that of a note's start, beside 1 for its pitch.
const onsetWeight = 0.9

// A clip is some seconds of strengths, made ready for matching. It is not safe for
// concurrent use.
type clip struct {
	frames  int
	profile [12]float64 // the sum of each class's chances
	pace    float64     // the frames of melody for each onset
	onsets  []float32   // the gain of starting a note at each frame

	chances [][12]float32 // of each class in each frame

	// These sum up to each frame: the chance of a melody, and the most that any notes could gain.
	melody, ceilings []float32

	gains [fidelities]*gains // see clip.gainsAt
	rows  alignmentRows
}

// newClip takes time in proportion to the strengths, which may be at most mostFrames.
func newClip(s sound.Strengths) *clip {
	c := &clip{frames: len(s), chances: make([][12]float32, len(s)), melody: make([]float32, len(s)+1)}
	onsets := make([]float32, len(s))
	var expectedOnsets float32
	for t := range s {
		c.chances[t] = s[t].Classes()
		var melody float32
		for class, chance := range c.chances[t] {
			c.profile[class] += float64(chance)
			melody += chance
		}
		c.melody[t+1] = c.melody[t] + min(1, melody)
		onsets[t] = s[t].OnsetChance()
		expectedOnsets += melody * onsets[t]
	}
	c.pace = (c.melodyIn(0, c.frames) + 1) / (float64(expectedOnsets) + 0.1)
	c.onsets = onsetGains(onsets)
	c.setCeilings()
	return c
}

// melodyIn counts frames, each by the chance that it has a melody.
func (c *clip) melodyIn(from, to int) float64 { return float64(c.melody[to] - c.melody[from]) }

// ceiling is the gain of a score that would follow the strongest class.
func (c *clip) ceiling() float64 { return float64(c.ceilings[c.frames]) }

// onsetGains compares the chance of an onset around each frame with its mean.
func onsetGains(chances []float32) []float32 {
	const unheard = 0.3 // the share of notes that start with no sign of it
	mean := float32(0.001)
	for _, chance := range chances {
		mean += chance / float32(len(chances))
	}
	gains := make([]float32, len(chances))
	for t, chance := range chances {
		near := (chances[max(t-1, 0)] + 2*chance + chances[min(t+1, len(chances)-1)]) / 4
		gains[t] = onsetWeight * log(unheard+(1-unheard)*near/mean)
	}
	return gains
}

// setCeilings cuts the clip into the short notes that gain most.
func (c *clip) setCeilings() {
	best, gains := make([]float32, c.frames+1), c.gainsAt(asWritten)
	for to := 1; to <= c.frames; to++ {
		best[to] = best[to-1]
		for _, length := range [...]int{4, 6, 9} {
			for class := 0; class < rest && length <= to; class++ {
				best[to] = max(best[to], best[to-length]+gains.of(class, to-length, to))
			}
		}
	}
	c.ceilings = best
}
