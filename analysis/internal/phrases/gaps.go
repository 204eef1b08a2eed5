package phrases

import (
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/neural"
	"github.com/folkdb/folkdb/melody"
)

// GapFeatures is how many features describe a gap. Each is scaled and capped
// to lie within about -2 and 3, where a net learns best.
const GapFeatures = 53

// Gaps describes the gap after each note but the last.
func Gaps(m melody.Melody) [][]float32 {
	v := newGapView(m)
	gaps := make([][]float32, len(m.Notes)-1)
	room := make([]float32, len(gaps)*GapFeatures)
	for i := range gaps {
		f := room[i*GapFeatures:][:0:GapFeatures]
		f = v.appendSurroundings(f, i+1)
		f = v.appendPlace(f, i+1)
		gaps[i] = v.appendRepeats(f, i+1)
	}
	return gaps
}

// A motif is the stepCodes of up to motifSteps steps in a row, 16 bits to each.
type motif uint64

const (
	motifSteps        = 3
	motifRhythm motif = 0x00ff00ff00ff // masks out the intervals
)

// A slot is a place in a melody, counted from its first note.
type slot int64

const slotsPerBar = 96

func slotAt(bars float64) slot { return slot(math.Round(slotsPerBar * bars)) }

// cycles are the numbers of bars after which phrases tend to end alike.
var cycles = [...]slot{1, 2, 4}

// A gapView holds what the features of all of a melody's gaps share.
type gapView struct {
	melody.Melody
	length   []float64 // of each note's span, in doublings of the usual one
	strength []float64 // of the gap after each note, by LBDM
	place    []float64 // of each note, in bars from the first note
	motifs   []motif   // that start at each note
	onBar    []bool    // whether each note is on a bar line

	count     map[motif]float64    // how often each motif occurs
	pairCount map[[2]motif]float64 // likewise, of two that start a note apart
	cueSum    map[motif]float64    // over the places where each motif starts
	noteAt    map[slot]int
	cycleCues [len(cycles)][]float64 // the mean cue at each slot of each cycle
}

func newGapView(m melody.Melody) *gapView {
	n := len(m.Notes)
	v := &gapView{
		Melody:    m,
		length:    make([]float64, n),
		strength:  lbdmStrengths(m),
		place:     barPlaces(m),
		motifs:    make([]motif, n),
		onBar:     make([]bool, n),
		count:     make(map[motif]float64, n),
		pairCount: make(map[[2]motif]float64, n),
		cueSum:    make(map[motif]float64, n),
		noteAt:    make(map[slot]int, n),
	}
	usual := float64(m.UsualSpan())
	steps := stepCodes(m)
	for i, note := range m.Notes {
		v.length[i] = max(-2, min(3, math.Log2(float64(m.Span(i))/usual)))
		v.noteAt[slotAt(v.place[i])] = i
		_, v.onBar[i] = slices.BinarySearch(m.Bars, note.Onset)
		for _, step := range steps[i:min(i+motifSteps, n-1)] {
			v.motifs[i] = v.motifs[i]<<16 | motif(step)
		}
	}
	for i, own := range v.motifs {
		v.count[own]++
		v.cueSum[own] += v.cue(i)
		if i > 0 {
			v.pairCount[[2]motif{v.motifs[i-1], own}]++
		}
	}
	for c, bars := range cycles {
		v.cycleCues[c] = make([]float64, bars*slotsPerBar)
		rounds := 1 + v.place[n-1]/float64(bars)
		for i, place := range v.place {
			v.cycleCues[c][slotAt(place)%(bars*slotsPerBar)] += v.cue(i) / rounds
		}
	}
	return v
}

// notesPerBar is how many usual notes stand for a bar where there are no bar lines.
const notesPerBar = 4

// barPlaces gives each note's place in bars from the first note.
func barPlaces(m melody.Melody) []float64 {
	places := make([]float64, len(m.Notes))
	assumedBar := notesPerBar * float64(m.UsualSpan())
	for i, n := range m.Notes {
		if len(m.Bars) < 2 {
			places[i] = float64(n.Onset) / assumedBar
			continue
		}
		bar := m.BarAt(n.Onset)
		start, end := m.Bar(bar)
		from, to := m.Bar(max(1, min(bar, len(m.Bars)-1))) // the end bars may be short
		if bar == 0 {
			start = end - max(to-from, end)
		}
		places[i] = float64(bar) + float64(n.Onset-start)/float64(max(to-from, end-start))
	}
	first := places[0]
	for i := range places {
		places[i] -= first
	}
	return places
}

// cue is the plainest sign of a boundary before note i: a long note or a rest.
func (v *gapView) cue(i int) float64 {
	if i == 0 {
		return 2 // as strong as a very long note with a rest
	}
	return max(0, v.length[i-1]-v.length[i])/2 + float64(neural.Flag(v.restAfter(i-1)))
}

func (v *gapView) restAfter(i int) bool {
	return i >= 0 && i < len(v.Notes) && v.Span(i) > v.Notes[i].Duration
}

// nearest is the note i, or the first or last note if there is no such one.
func (v *gapView) nearest(i int) int { return max(0, min(i, len(v.Notes)-1)) }

// appendSurroundings describes the three notes before note i and the two from it on.
func (v *gapView) appendSurroundings(f []float32, i int) []float32 {
	for near := i - 3; near <= i+1; near++ {
		note := v.nearest(near)
		step := float64(v.Notes[v.nearest(near+1)].Pitch - v.Notes[note].Pitch)
		f = append(f,
			float32(v.length[note]),
			float32(max(-1.5, min(1.5, step/5))),
			neural.Flag(v.restAfter(near)),
			neural.Flag(v.onBar[note]),
		)
	}
	across := leap(v.Melody, i-1)
	degree := melody.Class(v.Notes[i-1].Pitch - v.Notes[len(v.Notes)-1].Pitch) // above the final
	return append(f,
		float32(min(across, 12)/6),
		float32(2*v.strength[i-1]),
		neural.Flag(across == 0),
		neural.Flag(degree == 0),
		neural.Flag(degree == 7),
		neural.Flag(degree == 2),
		neural.Flag(degree == 3 || degree == 4),
	)
}

// appendPlace describes where note i stands among the bars and in the whole melody.
func (v *gapView) appendPlace(f []float32, i int) []float32 {
	at := slotAt(v.place[i])
	for c, bars := range cycles {
		cycle := bars * slotsPerBar
		off := min(at%cycle, cycle-at%cycle)
		nearness := max(0, 1-float64(off)/(slotsPerBar/2))
		f = append(f, neural.Flag(off == 0), float32(nearness), float32(v.cycleCues[c][at%cycle]))
	}
	last := len(v.Notes) - 1
	bars := v.place[last] + 0.5 // the last note is taken to fill half a bar
	wholeBars := int(bars + 0.5)
	f = append(f,
		neural.Flag(at%(3*slotsPerBar) == 0),
		neural.Flag(wholeBars%4 == 0),
		neural.Flag(wholeBars%3 == 0),
		neural.Flag(v.onBar[1]), // an upbeat of one note
	)
	for _, distance := range []slot{2 * slotsPerBar, 4 * slotsPerBar} {
		cue := 0.0
		for _, other := range []slot{at - distance, at + distance} {
			if note, ok := v.noteAt[other]; ok {
				cue += v.cue(note) / 2
			}
		}
		f = append(f, float32(cue))
	}
	const farFromEnd = 8 // notes
	return append(f,
		float32(min(i, farFromEnd))/farFromEnd,
		float32(min(last-i, farFromEnd))/farFromEnd,
		float32(max(0, 1-math.Abs(v.place[i]-bars/2))), // nearness to the middle
		float32(math.Log2(float64(last+1)/bars)/2),     // notes to a bar
	)
}

// appendRepeats describes whether the motifs that start at note i and end
// before it also occur elsewhere.
func (v *gapView) appendRepeats(f []float32, i int) []float32 {
	starting := v.motifs[i]
	ended := v.motifs[v.nearest(i-1-motifSteps)]
	others := v.count[starting] - 1
	otherwiseReached := v.count[starting] - v.pairCount[[2]motif{v.motifs[i-1], starting}]
	otherwiseLeft := v.count[ended] - v.pairCount[[2]motif{ended, v.motifs[v.nearest(i-motifSteps)]}]
	opening := v.motifs[0]
	closing := v.motifs[v.nearest(len(v.Notes)-1-motifSteps)]
	return append(f,
		float32(min(others, 2)/2),
		float32((v.cueSum[starting]-v.cue(i))/max(others, 1)),
		float32(min(otherwiseReached, 2)/2),
		float32(min(otherwiseLeft, 2)/2),
		neural.Flag(starting == opening),
		neural.Flag(starting&motifRhythm == opening&motifRhythm),
		neural.Flag(i > motifSteps && ended == closing),
	)
}
