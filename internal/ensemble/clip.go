// Package ensemble finds the tunes that are played in any kind of music, by the
// strengths of all its pitches. No pitch is chosen beforehand: each note of a score
// earns whatever strength its own pitch class has while it would sound (clip.go).
//
// A vector kernel warps the stored outline of every tune against a few seconds,
// roughly, in the likeliest keys and tempi (outline.go, scan.go). The best are then
// aligned finely with all of the take, and may jump as a player does at a repeat
// (align.go). take.go joins the steps.
//
// A gain is the log of how much likelier the strengths are under a note than by
// chance, in nats. Times are in frames of sound.StrengthStep. The constants were
// chosen on real recordings, all of which were in view.
package ensemble

import (
	"math"

	"github.com/folkdb/folkdb/sound"
)

// rest stands for no melody among the twelve pitch classes.
const (
	rest    = 12
	classes = 13
)

const (
	// trust is how often the strengths are right. It bounds what a wrong note loses.
	trust = 0.93
	// restTrust is less, since an accompaniment often fills a rest with a tune of its own.
	restTrust = 0.3
	// Chance gives a class ownShare of its mean in the clip, which takes out drones and
	// the key's own notes. All of it would take out a tune that dwells on one note.
	ownShare = 0.65
	// bentShare is what a note earns of a neighbour's odds; see intoScale.
	bentShare = 0.7
	// The frames of one note tell partly the same, so its gain grows as a power of
	// its length. A note of usualFrames, a reel's quaver, counts once.
	lengthPower, usualFrames = 0.7, 5
	// noteCost keeps a tune of many short notes from fitting anything.
	noteCost = 0.1
	// onsetWeight is that of a note's start, beside 1 for its pitch.
	onsetWeight = 0.9
)

// A clip is some seconds of strengths, made ready for matching. It is not safe for
// concurrent use.
type clip struct {
	frames  int
	profile [12]float64 // the sum of each class's chances
	pace    float64     // the frames of melody for each onset
	onsets  []float32   // the gain of starting a note at each frame

	// These sum up to each frame: how much likelier each class is than by chance, the
	// log of that, the chance of a melody, and the most that any notes could gain.
	odds, logOdds    [classes][]float32
	melody, ceilings []float32

	gains [classes][2][longestStep + 1][]int16 // see clip.gainRow
	rows  alignmentRows
}

// newClip takes time in proportion to the strengths, which may be at most mostFrames.
func newClip(s sound.Strengths) *clip {
	c := &clip{frames: len(s), melody: make([]float32, len(s)+1)}
	chances := make([][12]float32, len(s))
	onsets := make([]float32, len(s))
	var expectedOnsets float32
	for t := range s {
		chances[t] = s[t].Classes()
		var melody float32
		for class, chance := range chances[t] {
			c.profile[class] += float64(chance)
			melody += chance
		}
		c.melody[t+1] = c.melody[t] + min(1, melody)
		onsets[t] = s[t].OnsetChance()
		expectedOnsets += melody * onsets[t]
	}
	c.pace = (c.melodyIn(0, c.frames) + 1) / (float64(expectedOnsets) + 0.1)
	c.onsets = onsetGains(onsets)
	c.setOdds(chances)
	c.setCeilings()
	return c
}

// melodyIn counts frames, each by the chance that it has a melody.
func (c *clip) melodyIn(from, to int) float64 { return float64(c.melody[to] - c.melody[from]) }

// ceiling is the gain of a score that would follow the strongest class.
func (c *clip) ceiling() float64 { return float64(c.ceilings[c.frames]) }

// intoScale is how a player bends each semitone of a book into the major scale that is
// being played. Books and players often disagree by a sharp or two about a tune's mode.
var intoScale = [12]int{1: -1, 3: +1, 6: -1, 10: +1}

func (c *clip) setOdds(chances [][12]float32) {
	const leastRests = 0.15 // so that a moment's doubt in an unbroken tune is not a sure rest
	melody := c.melodyIn(0, c.frames)
	var byChance [classes]float32
	for class, sum := range c.profile {
		byChance[class] = float32(ownShare*sum/(melody+1e-9) + (1-ownShare)/12)
	}
	byChance[rest] = float32(max(leastRests, 1-melody/float64(c.frames)))
	scale := c.likelyScales()[0]
	for class := range classes {
		sums, logSums := make([]float32, c.frames+1), make([]float32, c.frames+1)
		bent := (class + 12 + intoScale[(class+12-scale)%12]) % 12
		for t := range chances {
			silent := max(0, 1-float32(c.melodyIn(t, t+1)))
			odds := 1 - restTrust + restTrust*silent/byChance[rest]
			if class != rest {
				heard := max(chances[t][class]/byChance[class], bentShare*chances[t][bent]/byChance[bent])
				odds = 1 - trust + trust*(heard+silent) // where no melody is heard, any note may be
			}
			sums[t+1] = sums[t] + odds
			logSums[t+1] = logSums[t] + log(odds)
		}
		c.odds[class], c.logOdds[class] = sums, logSums
	}
}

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

// gain is that of a note of a class from one frame up to another. It lies midway
// between that of its mean odds, which forgives an ornament, and the mean of its
// frames' gains, which does not forgive a wrong length.
func (c *clip) gain(class, from, to int) float32 {
	from, to = max(from, 0), min(to, c.frames)
	if to <= from {
		return 0
	}
	length := float32(to - from)
	ofMean := log((c.odds[class][to] - c.odds[class][from]) / length)
	meanOf := (c.logOdds[class][to] - c.logOdds[class][from]) / length
	return lengthWeights[to-from]*(ofMean+meanOf)/2 - noteCost
}

var lengthWeights = func() (weights [mostFrames + 1]float32) {
	for frames := range weights {
		weights[frames] = float32(math.Pow(float64(frames)/usualFrames, lengthPower))
	}
	return weights
}()

// setCeilings cuts the clip into the short notes that gain most.
func (c *clip) setCeilings() {
	best := make([]float32, c.frames+1)
	for to := 1; to <= c.frames; to++ {
		best[to] = best[to-1]
		for _, length := range [...]int{4, 6, 9} {
			for class := 0; class < rest && length <= to; class++ {
				best[to] = max(best[to], best[to-length]+c.gain(class, to-length, to))
			}
		}
	}
	c.ceilings = best
}

// log is the natural logarithm to within 0.006, from a float's bits and a parabola.
func log(x float32) float32 {
	bits := math.Float32bits(x)
	exponent := float32(int32(bits>>23) - 127)
	fraction := float32(bits&(1<<23-1)) / (1 << 23)
	return math.Ln2 * (exponent + fraction + 0.3466*fraction*(1-fraction))
}

// round is quicker than math.Round, for the small numbers that fill a table of gains.
func round(x float32) int { return int(x+4096.5) - 4096 }
