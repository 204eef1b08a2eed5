package metres

import (
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/neural"
	"github.com/folkdb/folkdb/melody"
)

// commonTime is always a candidate, so that there is one.
var commonTime = melody.Metre{Beats: 4, Unit: 4}

var usualMetres = melody.Metres{
	{Beats: 2, Unit: 4}, {Beats: 3, Unit: 4}, {Beats: 4, Unit: 4},
	{Beats: 3, Unit: 8}, {Beats: 6, Unit: 8}, {Beats: 9, Unit: 8}, {Beats: 6, Unit: 4},
	{Beats: 3, Unit: 2}, {Beats: 4, Unit: 2}, {Beats: 6, Unit: 2}, {Beats: 4, Unit: 1},
}

// Onsets are rounded to pulses, which are fine enough for sixteenths and triplets.
const (
	pulsesPerQuarter = 12
	pulse            = melody.Quarter / pulsesPerQuarter
	mostPulses       = 400 * pulsesPerQuarter // the opening tells the metre as well as the whole
	longestNote      = 4                      // in usual notes; a longer one weighs no more
)

// An onsetTrain has a weight for each pulse: 0 where no note starts, and more
// the longer the note.
type onsetTrain struct {
	weights []float32
	onsets  []int   // the pulses that have weight
	usual   float64 // the usual note, in pulses
	final   int     // the pulse of the melody's last note, even if past the weights
}

func newOnsetTrain(m melody.Melody) onsetTrain {
	t := onsetTrain{
		weights: make([]float32, min(m.Length/pulse+1, mostPulses)),
		usual:   float64(m.UsualSpan()) / float64(pulse),
		final:   int(m.Notes[len(m.Notes)-1].Onset / pulse),
	}
	for i, n := range m.Notes {
		at := int((n.Onset + pulse/2) / pulse)
		if at < len(t.weights) && t.weights[at] == 0 {
			length := float64(m.Span(i)) / float64(pulse) / t.usual
			t.weights[at] = float32(math.Sqrt(min(length, longestNote)))
			t.onsets = append(t.onsets, at)
		}
	}
	return t
}

// autocorrelation compares the train with itself so many pulses later.
func (t onsetTrain) autocorrelation(lag int) float32 {
	var sum, energy float32
	for _, at := range t.onsets {
		if at+lag < len(t.weights) {
			sum += t.weights[at] * t.weights[at+lag]
			energy += t.weights[at] * t.weights[at]
		}
	}
	return sum / (energy + 1)
}

// A barring is a metre with the time of its first bar line.
type barring struct {
	metre  melody.Metre
	upbeat melody.Ticks
}

const (
	// A metre is no candidate if its bar would hold fewer or more usual notes.
	fewestInBar = 1.4
	mostInBar   = 17
	// The first bar line is at the start or on one of so many opening notes.
	openingNotes = 7

	featureCount = 38
)

// barrings lists the candidates and their features.
func barrings(m melody.Melody, metres melody.Metres) (all []barring, candidates [][]float32) {
	t := newOnsetTrain(m)
	for _, metre := range metres {
		bar := max(int(metre.Bar()/pulse), 1)
		notes := float64(bar) / t.usual
		if len(metres) > 1 && metre != commonTime && (notes < fewestInBar || notes > mostInBar) {
			continue
		}
		shared := t.metreFeatures(metre, bar)
		folded := t.fold(bar)
		for _, upbeat := range t.upbeats(bar) {
			features := append(make([]float32, 0, featureCount), shared...)
			all = append(all, barring{metre, melody.Ticks(upbeat) * pulse})
			candidates = append(candidates, t.appendUpbeatFeatures(features, folded, upbeat))
		}
	}
	return all, candidates
}

// upbeats lists the pulses of a bar at which the first bar line may stand.
func (t onsetTrain) upbeats(bar int) []int {
	upbeats := []int{0}
	for _, at := range t.onsets[:min(len(t.onsets), openingNotes)] {
		if !slices.Contains(upbeats, at%bar) {
			upbeats = append(upbeats, at%bar)
		}
	}
	return upbeats
}

// metreFeatures describes a metre, whose bar has so many pulses, whatever the upbeat.
func (t onsetTrain) metreFeatures(metre melody.Metre, bar int) []float32 {
	features := []float32{
		float32(math.Log2(float64(bar)/t.usual)) - 2, // 0 for four notes to a bar
		float32(math.Log2(t.usual / pulsesPerQuarter)),
		neural.Flag(len(t.weights)%bar <= 1), // the melody fills whole bars
	}
	// The autocorrelation at the bar counts as it is, the others by how they differ from it.
	const gain = 4 // brings them to the size of the other features
	atBar := t.autocorrelation(bar)
	for _, twelfths := range []int{2, 3, 4, 6, 8, 12, 18, 24, 48} {
		value := atBar
		if twelfths != 12 {
			value = t.autocorrelation(bar*twelfths/12) - atBar
		}
		features = append(features, gain*value)
	}
	for _, usual := range usualMetres {
		features = append(features, neural.Flag(usual == metre))
	}
	return features
}

// A foldedBar is the mean of all bars, pulse by pulse.
type foldedBar struct {
	weight []float32
	struck []float32 // the share of the bars in which a note starts there
}

func (t onsetTrain) fold(bar int) foldedBar {
	folded := foldedBar{make([]float32, bar), make([]float32, bar)}
	bars := float32(len(t.weights)/bar + 1)
	for _, at := range t.onsets {
		folded.weight[at%bar] += t.weights[at] / bars
		folded.struck[at%bar] += 1 / bars
	}
	return folded
}

// appendUpbeatFeatures describes how the notes fall in bars that start after an upbeat.
func (t onsetTrain) appendUpbeatFeatures(features []float32, folded foldedBar, upbeat int) []float32 {
	bar := len(folded.weight)
	for _, twelfths := range []int{0, 2, 3, 4, 6, 8, 9, 10} {
		features = append(features, folded.weight[(upbeat+bar*twelfths/12)%bar])
	}
	finalInBar := (t.final + bar - upbeat) % bar
	return append(features,
		folded.struck[upbeat],
		folded.struck[(upbeat+bar/2)%bar],
		neural.Flag(upbeat == 0),
		float32(upbeat)/float32(bar),
		neural.Flag(finalInBar == 0),
		neural.Flag(2*finalInBar == bar),
		neural.Flag(len(t.onsets) > 1 && t.onsets[1] == upbeat), // an upbeat of one note
	)
}
