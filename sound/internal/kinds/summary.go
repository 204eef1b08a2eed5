package kinds

import (
	"math"
	"slices"

	"github.com/folkdb/folkdb/sound/internal/vector"
)

// A window is some frames, with what several parts of their summary need.
type window struct {
	frames  []Frame
	levels  []float32 // in bels, from the level of the loud frames
	weights []float32 // by loudness, so that pauses say little of the sound
	voicing []float32 // the same, for frames that have a pitch
	summary []float32
}

// Summarise gives what the nets are told of one or more frames.
func Summarise(frames []Frame) []float32 {
	w := &window{frames: frames, levels: column(frames, level)}
	sorted := slices.Sorted(slices.Values(w.levels))
	quantile := func(share float64) float32 { return sorted[int(share*float64(len(sorted)))] }
	relative := func(bels float32) float32 { return min(max(bels-quantile(0.9), -4), 0.5) }
	for i, f := range frames {
		w.levels[i] = relative(w.levels[i])
		w.weights = append(w.weights, min(max(1+w.levels[i]/2, 0.02), 1))
		w.voicing = append(w.voicing, w.weights[i]*max(f[periodicity]-0.1, 0.001))
	}
	w.add(relative(quantile(0.05)), relative(quantile(0.2)), relative(quantile(0.5)))
	w.addMoments()
	w.addChanges()
	for _, series := range [][]float32{slices.Clone(w.levels), column(frames, rise), column(frames, cepstrum+1), column(frames, periodicity)} {
		w.addRhythm(series)
	}
	w.addPitchMotion()
	w.addHeldNotes()
	w.addScale()
	return w.summary
}

func column(frames []Frame, place int) []float32 {
	values := make([]float32, len(frames))
	for i := range frames {
		values[i] = frames[i][place]
	}
	return values
}

func (w *window) add(values ...float32) { w.summary = append(w.summary, values...) }

// addMoments gives the mean and the deviation of each value of the frames.
func (w *window) addMoments() {
	var weighted [frameValues]spread
	var plain Frame
	for i := range w.frames {
		for place, value := range w.frames[i][:frameValues] {
			weighted[place].add(value, w.weights[i])
			plain[place] += value / float32(len(w.frames))
		}
	}
	for place := level + 1; place < frameValues; place++ {
		if place < tuningCos || place >= peakiness {
			w.add(weighted[place].mean())
		}
		w.add(bels(weighted[place].deviation() + 0.01))
	}
	w.add(float32(math.Hypot(float64(weighted[tuningCos].mean()), float64(weighted[tuningSin].mean()))))
	w.add(plain[periodicity], plain[rise], plain[fall])
	w.add(plain[peakiness : peakiness+registerCount]...)
}

// addChanges tells how fast the level and the timbre change. Speech changes both
// at each syllable, and a room slows the fall of the level.
func (w *window) addChanges() {
	const coarseCepstra = 3
	for _, lag := range []int{2, 5, 10, 20} {
		var coarse, fine, louder, softer spread
		for i := lag; i < len(w.frames); i++ {
			var changes [2]float32
			for c := range cepstra {
				changes[min(c/coarseCepstra, 1)] += abs(w.frames[i][cepstrum+c] - w.frames[i-lag][cepstrum+c])
			}
			coarse.add(changes[0], w.weights[i]*w.weights[i-lag])
			fine.add(changes[1], w.weights[i]*w.weights[i-lag])
			louder.add(max(w.levels[i]-w.levels[i-lag], 0), w.weights[i])
			softer.add(max(w.levels[i-lag]-w.levels[i], 0), w.weights[i-lag])
		}
		for _, s := range []spread{coarse, fine, louder, softer} {
			w.add(bels(s.mean()+0.01), bels(s.deviation()+0.01))
		}
	}
}

// addRhythm gives the autocorrelation of a series, which it changes, at short lags
// and at the best of those that a beat may have.
func (w *window) addRhythm(series []float32) {
	const shortestBeat, longestBeat = 8, 54 // frames
	var all spread
	for _, value := range series {
		all.add(value, 1)
	}
	for i := range series {
		series[i] -= all.mean()
	}
	energy := vector.Dot(series, series) + 1e-6
	correlation := func(lag int) float32 { return vector.Dot(series[min(lag, len(series)):], series) / energy }
	for _, lag := range lags {
		w.add(correlation(lag))
	}
	beat := float32(-1)
	for lag := shortestBeat; lag <= longestBeat; lag++ {
		beat = max(beat, correlation(lag))
	}
	w.add(beat)
}

// cents gives the interval between two frames. It leaves out octaves, which the pitch often mistakes.
func (w *window) cents(from, to int) float32 {
	octaves := float64(w.frames[to][pitch] - w.frames[from][pitch])
	return float32(1200 * (octaves - math.RoundToEven(octaves)))
}

// nearness is 1 for no interval, and a half for one of the given width.
func nearness(cents, width float32) float32 { return 1 / (1 + cents*cents/(width*width)) }

// addPitchMotion tells how long a pitch stays, and whether it tends to sink, as in speech.
func (w *window) addPitchMotion() {
	for _, lag := range []int{1, 2, 4, 7, 11, 16, 24} {
		var same, near, rising spread
		for i := lag; i < len(w.frames); i++ {
			cents, weight := w.cents(i-lag, i), w.voicing[i]*w.voicing[i-lag]
			same.add(nearness(cents, 20), weight)
			near.add(nearness(cents, 80), weight)
			rising.add(cents/(50+abs(cents)), weight)
		}
		w.add(same.mean(), near.mean(), rising.mean(), same.weight/vector.Dot(w.voicing, w.voicing))
	}
}

// addHeldNotes tells how long the pitch goes on without a break or a leap.
func (w *window) addHeldNotes() {
	const leastVoicing = 0.05
	for _, leap := range []float32{25, 60} {
		var held spread
		var run, longest float32
		for i := 1; i < len(w.frames); i++ {
			run++
			if abs(w.cents(i-1, i)) > leap || w.voicing[i] < leastVoicing {
				run = 0
			}
			held.add(bels(1+run), w.voicing[i])
			longest = max(longest, run)
		}
		w.add(held.mean(), bels(1+longest))
	}
}

// addScale tells whether the pitches keep to a few degrees, and how those are spaced.
func (w *window) addScale() {
	const bins = 96 // to the octave
	var shares [bins]float32
	var total float32
	for i := range w.frames {
		shares[int((w.frames[i][pitch]+1)*bins)%bins] += w.voicing[i]
		total += w.voicing[i]
	}
	var squares, most float32
	for bin := range shares {
		var share float32 // within a third of a semitone
		for _, step := range [...]int{-2, -1, 0, 1, 2} {
			share += shares[(bin+step+bins)%bins] / total
		}
		squares += share * share
		most = max(most, share)
	}
	w.add(bels(squares), most)
	for _, divisions := range []int{1, 2, 3, 5, 7, 12, 17} {
		var x, y float64
		for bin, share := range shares {
			sine, cosine := math.Sincos(2 * math.Pi * float64(bin*divisions%bins) / bins)
			x += float64(share) * cosine
			y += float64(share) * sine
		}
		w.add(float32(math.Hypot(x, y)) / total)
	}
}
