package versions

import (
	"math"
	"slices"
	"sync"

	"github.com/folkdb/folkdb/sound"
)

// ProbeSeconds is how much of a performance is sought in others. It is a verse
// or two, and keeps what a path earns within 16 bits.
const ProbeSeconds = 90

const (
	stepWorth = 16 // of two steps in tune with each other
	// Semitones between two steps: up to inTune costs nothing, and past wrongNote
	// more it is no worse.
	inTune, wrongNote = 0.15, 3.0
	// Most takes begin where their song does, so a path that starts within the first
	// openingSteps of both is given a start worth openingBonus steps.
	openingSteps, openingBonus = 4, 15
)

// A scoring is what a path earns and pays. Both were chosen on half of the singers
// of the sung takes.
type scoring struct {
	gains     *gains
	slantCost int16 // for two steps against one
	driftCost int16 // for moving the key by 3/8 of a semitone
	// An unrelated line earns up to about chanceSteps × the root of the steps.
	chanceSteps float64
}

var (
	betweenTakes = sync.OnceValue(func() scoring {
		return scoring{gains: gainsFor(1.4), slantCost: 5, driftCost: 24, chanceSteps: 5.5}
	})
	// A score is in tune and in time, and is tried at every tempo.
	withScore = sync.OnceValue(func() scoring {
		return scoring{gains: gainsFor(1.0), slantCost: 14, driftCost: 48, chanceSteps: 4.3}
	})
)

func scoringFor(a, b Line) scoring {
	if a.written || b.written {
		return withScore()
	}
	return betweenTakes()
}

// gainsFor gives nothing to two steps that are so many semitones out of tune.
func gainsFor(breakEven float64) *gains {
	var g gains
	for interval := range g {
		for lane := range keys {
			octaves := float64(interval)/pitchesPerOctave - float64(keyOf(lane))/keys
			off := max(0, 12*math.Abs(math.Remainder(octaves, 1))-inTune)
			g[interval][lane] = int16(math.Round(stepWorth * (1 - min(off, wrongNote)/breakEven)))
		}
	}
	return &g
}

// spareRows saves clearing fresh memory, which costs as much as a short alignment.
var spareRows = sync.Pool{New: func() any { return new([]cell) }}

// warp gives the steps that the best path is worth, and the step of the reference
// at which it ends.
func (sc scoring) warp(probe, reference []uint8, bonus int16) (worth float64, last int) {
	width := margin + len(probe)
	spare := spareRows.Get().(*[]cell)
	defer spareRows.Put(spare)
	*spare = slices.Grow((*spare)[:0], 3*width)[:3*width]
	clear(*spare)
	two, one, row := (*spare)[:width], (*spare)[width:2*width], (*spare)[2*width:]
	var opening cell
	for key := range opening {
		opening[key] = bonus * stepWorth
	}
	for i := range min(openingSteps, len(probe)) {
		one[margin-1+i] = opening
	}
	var best int16
	for step, pitch := range reference {
		most := warpRow(row, one, two, probe, pitch, sc.gains, sc.slantCost, sc.driftCost)
		if most > best {
			best = most
			last = step
		}
		row[margin-1] = cell{}
		if step+1 < openingSteps {
			row[margin-1] = opening
		}
		two, one, row = one, row, two
	}
	return float64(best) / stepWorth, last
}

// Likeness scores the best stretch that a line shares with another, in any key,
// which may drift, and at half to twice the tempo. It gives the second of the
// other at which that ends. Only the first ProbeSeconds of l count.
func (l Line) Likeness(other Line) (score, end float64) {
	l = l.Opening(ProbeSeconds)
	if l.Len() == 0 || other.Len() == 0 {
		return 0, 0
	}
	sc := scoringFor(l, other)
	worth, last := sc.warp(l.pitch, other.pitch, openingBonus)
	return sc.scoreOf(worth, l.Len(), other.Len()), float64(other.seconds[last]) + LineStep
}

// chance is the score that the best of some unrelated performances gets.
const chance = 0.3

const (
	// chanceGrowth is how much more an unrelated line earns for each doubling of the
	// line that it is sought in.
	chanceGrowth = 0.05
	// mostSlower is how much longer than a line its version is expected to be.
	mostSlower = 1.3
)

// scoreOf makes a path's worth comparable among lines of any length. Chance
// explains over half of 8 seconds, but only a quarter of 45.
func (sc scoring) scoreOf(worth float64, a, b int) float64 {
	shorter, longer := float64(min(a, b)), float64(max(a, b))
	whole := math.Sqrt(shorter*min(longer, mostSlower*shorter)) + openingBonus
	byChance := sc.chanceSteps * math.Sqrt(whole) * (1 + chanceGrowth*math.Log2(longer/shorter))
	if worth < byChance {
		return chance * worth / byChance
	}
	const leastEvidence = 30 // steps beyond chance, for a score of 1
	return min(1, chance+(1-chance)*(worth-byChance)/max(whole-byChance, leastEvidence))
}

// Score gives a likeness as people are shown it, on the scale of written variants:
// 1 for the same performance, and seldom over 0.6 for another song.
func Score(likeness float64) float64 {
	const seldomPassed, shownAs = 0.35, 0.6
	if likeness < seldomPassed {
		return likeness * shownAs / seldomPassed
	}
	return 1 - (1-likeness)*(1-shownAs)/(1-seldomPassed)
}

// Evidence gives a likeness in nats. The best of some hundreds of unrelated
// performances has the likeness chance, and one in several hundred is 6 nats.
func Evidence(likeness float64) float64 { return 6 * likeness / chance }

// Locate gives the stretch of another line that Likeness scores.
func (l Line) Locate(other Line) sound.Alignment {
	score, end := l.Likeness(other)
	if score == 0 {
		return sound.Alignment{}
	}
	// Its start is where the best path ends when both run backwards.
	l = l.Opening(ProbeSeconds)
	after, _ := slices.BinarySearch(other.seconds, float32(end-LineStep/2))
	probe := slices.Clone(l.pitch)
	reference := slices.Clone(other.pitch[max(0, after-2*l.Len()):after])
	slices.Reverse(probe)
	slices.Reverse(reference)
	_, steps := scoringFor(l, other).warp(probe, reference, 0)
	return sound.Alignment{Score: score, Start: float64(other.seconds[after-1-steps]), End: end}
}
