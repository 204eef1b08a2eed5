package ensemble

import "math"

// A fidelity is how closely players keep to a written note.
type fidelity int

// Dance tunes go round in many settings, which share their downbeats and their shape
// more than their other notes. So a score is tried both as it is written and as varied.
const (
	asWritten fidelity = iota
	variedDownbeat
	variedElsewhere
	fidelities
)

var fidelityShares = [fidelities]struct {
	trust float32 // how often a note tells anything, which bounds what a wrong one loses
	step  float32 // of those, the share that are played a step away
}{asWritten: {0.93, 0}, variedDownbeat: {0.8, 0.1}, variedElsewhere: {0.6, 0.3}}

func (e event) fidelity(varied bool) fidelity {
	switch {
	case !varied:
		return asWritten
	case e.downbeat:
		return variedDownbeat
	}
	return variedElsewhere
}

const (
	// restTrust is low, since an accompaniment often fills a rest with a tune of its own.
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
)

// intoScale is how a player bends each semitone of a book into the major scale that is
// being played. Books and players often disagree by a sharp or two about a tune's mode.
var intoScale = [12]int{1: -1, 3: +1, 6: -1, 10: +1}

// gains tells what any note would gain in a clip, at one fidelity.
type gains struct {
	clip *clip
	// These sum up to each frame: how much likelier each class is than by chance, and the log of that.
	odds, logOdds [classes][]float32
	rows          [classes][2][longestStep + 1][]int16 // see gains.row
}

// gainsAt works them out when they are first asked for.
func (c *clip) gainsAt(f fidelity) *gains {
	if c.gains[f] == nil {
		c.gains[f] = newGains(c, fidelityShares[f].trust, fidelityShares[f].step)
	}
	return c.gains[f]
}

func newGains(c *clip, trust, stepShare float32) *gains {
	g := &gains{clip: c}
	byChance, scale := c.byChance(), c.likelyScales()[0]
	for class := range classes {
		sums, logSums := make([]float32, c.frames+1), make([]float32, c.frames+1)
		bent := (class + 12 + intoScale[(class+12-scale)%12]) % 12
		stepsByChance := aStepFrom(class, (*[12]float32)(byChance[:]))
		for t := range c.chances {
			chances := &c.chances[t]
			silent := max(0, 1-float32(c.melodyIn(t, t+1)))
			odds := 1 - restTrust + restTrust*silent/byChance[rest]
			if class != rest {
				own := max(chances[class]/byChance[class], bentShare*chances[bent]/byChance[bent])
				heard := (1-stepShare)*own + stepShare*aStepFrom(class, chances)/stepsByChance
				odds = 1 - trust + trust*(heard+silent) // where no melody is heard, any note may be
			}
			sums[t+1] = sums[t] + odds
			logSums[t+1] = logSums[t] + log(odds)
		}
		g.odds[class], g.logOdds[class] = sums, logSums
	}
	return g
}

// byChance gives how often each class, and a rest, would be heard in any tune.
func (c *clip) byChance() (chances [classes]float32) {
	const leastRests = 0.15 // so that a moment's doubt in an unbroken tune is not a sure rest
	melody := c.melodyIn(0, c.frames)
	for class, sum := range c.profile {
		chances[class] = float32(ownShare*sum/(melody+1e-9) + (1-ownShare)/12)
	}
	chances[rest] = float32(max(leastRests, 1-melody/float64(c.frames)))
	return chances
}

// aStepFrom adds up the classes that are a tone or a semitone from one.
func aStepFrom(class int, chances *[12]float32) float32 {
	return chances[(class+10)%12] + chances[(class+11)%12] + chances[(class+1)%12] + chances[(class+2)%12]
}

// of gives the gain of a note of a class from one frame up to another. It lies midway
// between that of its mean odds, which forgives an ornament, and the mean of its
// frames' gains, which does not forgive a wrong length.
func (g *gains) of(class, from, to int) float32 {
	from, to = max(from, 0), min(to, g.clip.frames)
	if to <= from {
		return 0
	}
	length := float32(to - from)
	ofMean := log((g.odds[class][to] - g.odds[class][from]) / length)
	meanOf := (g.logOdds[class][to] - g.logOdds[class][from]) / length
	return lengthWeights[to-from]*(ofMean+meanOf)/2 - noteCost
}

var lengthWeights = func() (weights [mostFrames + 1]float32) {
	for frames := range weights {
		weights[frames] = float32(math.Pow(float64(frames)/usualFrames, lengthPower))
	}
	return weights
}()

// row gives the gain of a step that ends with each frame, as the kernel takes it.
func (g *gains) row(class int, struck bool, length int) []int16 {
	slot := &g.rows[class][0][length]
	if struck {
		slot = &g.rows[class][1][length]
	}
	if *slot != nil {
		return *slot
	}
	c := g.clip
	row := make([]int16, c.cells())
	for last := range row {
		first := last + 1 - length
		gain := g.of(class, first, last+1)
		if struck && first >= 0 && first < c.frames {
			gain += c.onsets[first]
		}
		row[last] = int16(round(gain * perNat))
	}
	*slot = row
	return row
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
