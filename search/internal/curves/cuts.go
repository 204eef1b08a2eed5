package curves

import (
	"cmp"
	"math"
	"slices"
)

// A curve is never cut into notes for good. It is cut wherever a note could
// start, and every stretch between two cuts that could be one note is a span.
// Each tune then chooses the spans that suit it.

// A span is a stretch of a passage, taken as one note.
type span struct {
	from, to int     // cuts
	pitch    float64 // the median
	seconds  float64 // to the start of the next, silence included
	steady   float64 // seconds of sound, by the frames' weights
	stray    float64 // how far its frames are from the pitch, in semitone-seconds
	scoop    float64 // the like for a slide up to the pitch at its start
	fall     float64 // and for one down from it at its end
	gap      float64 // seconds of silence before it
	rest     float64 // seconds of silence at its end
	gaps     float64 // how surely it is broken by silences; see gapStrength
}

// A cutting says how finely a passage is cut.
type cutting struct {
	// penalty is the squared error, in semitones² × seconds, that a cut must save.
	penalty float64
	// gapPenalty is the like for a cut at a silence; below 0, every silence is one.
	gapPenalty float64
	mostParts  int     // stretches from cut to cut in one span
	mostStray  float64 // of a span, beyond that of its parts
}

// longestPart bounds the work of cutting: a longer note gets a cut, which a span bridges.
const longestPart = 160 // frames

// cut gives the first frame after each cut, and at last the number of frames.
// It is the best fit of the pitches by level stretches, for the penalties.
func (c cutting) cut(frames []frame) []int {
	type sums struct{ weight, pitch, square float64 }
	upTo := make([]sums, len(frames)+1)
	penalties := make([]float64, len(frames))
	for i, f := range frames {
		weight := f.weight * frameSeconds
		upTo[i+1] = sums{upTo[i].weight + weight, upTo[i].pitch + weight*f.pitch, upTo[i].square + weight*f.pitch*f.pitch}
		penalties[i] = c.penalty
		if f.gap > 0 {
			penalties[i] = c.gapPenalty
		}
	}
	best, lastCut := make([]float64, len(frames)+1), make([]int, len(frames)+1)
	for to := 1; to <= len(frames); to++ {
		best[to] = math.Inf(1)
		for from := to - 1; from >= max(0, to-longestPart); from-- {
			weight, pitch := upTo[to].weight-upTo[from].weight, upTo[to].pitch-upTo[from].pitch
			misfit := upTo[to].square - upTo[from].square - pitch*pitch/weight
			if cost := best[from] + misfit + penalties[from]; cost < best[to] {
				best[to], lastCut[to] = cost, from
			}
			if best[from]+misfit > best[to]+c.penalty { // no earlier cut can do better
				break
			}
		}
	}
	var cuts []int
	for at := len(frames); at > 0; at = lastCut[at] {
		cuts = append(cuts, at)
	}
	cuts = append(cuts, 0)
	slices.Reverse(cuts)
	return cuts
}

// spans lists the stretches between cuts that could be a note, by their ends.
func (c cutting) spans(frames []frame, cuts []int) []span {
	spans := make([]span, 0, 3*len(cuts))
	var sorted, spare []sample
	byPitch := make([]sample, 0, cuts[len(cuts)-1]-cuts[0]) // within each part
	partStray := make([]float64, len(cuts))
	for to := 1; to < len(cuts); to++ {
		for _, f := range frames[cuts[to-1]:cuts[to]] {
			byPitch = append(byPitch, sample{f.pitch, f.weight * frameSeconds})
		}
		slices.SortFunc(byPitch[cuts[to-1]-cuts[0]:], func(a, b sample) int { return cmp.Compare(a.pitch, b.pitch) })
		sorted = sorted[:0]
		strayOfParts := 0.0
		for from := to - 1; from >= max(0, to-c.mostParts); from-- {
			spare, sorted = sorted, merge(spare[:0], sorted, byPitch[cuts[from]-cuts[0]:cuts[from+1]-cuts[0]])
			s := newSpan(frames, cuts[from], cuts[to], sorted)
			s.from, s.to = from, to
			if from == to-1 {
				partStray[from] = s.stray
			}
			strayOfParts += partStray[from]
			if s.stray-strayOfParts > c.mostStray {
				break
			}
			spans = append(spans, s)
		}
	}
	return spans
}

// A sample is a frame's pitch, and the steady seconds that it counts for.
type sample struct {
	pitch, seconds float64
}

// merge appends two lists that are sorted by pitch, as one.
func merge(merged, a, b []sample) []sample {
	for len(a) > 0 && len(b) > 0 {
		if b[0].pitch < a[0].pitch {
			a, b = b, a
		}
		merged = append(merged, a[0])
		a = a[1:]
	}
	return append(append(merged, a...), b...)
}

// mostStrayPitch is the semitones past which a frame counts as simply wrong.
const mostStrayPitch = 2.5

// Untrained singers slide up into a note, and let it drop at its end, for about so long.
const (
	scoopSeconds = 0.2
	fallSeconds  = 0.12
)

// newSpan describes the frames from one index up to another, which are also given sorted by pitch.
func newSpan(frames []frame, first, end int, sorted []sample) span {
	s := span{gap: frames[first].gap, seconds: frames[end-1].at + frameSeconds - frames[first].at}
	if end < len(frames) {
		s.seconds = frames[end].at - frames[first].at
		s.rest = frames[end].gap
	}
	for _, f := range frames[first+1 : end] {
		s.gaps += gapStrength(f.gap)
	}
	for _, f := range sorted {
		s.steady += f.seconds
	}
	below := 0.0
	for _, f := range sorted {
		s.pitch = f.pitch
		below += f.seconds
		if below >= s.steady/2 {
			break
		}
	}
	for i, f := range frames[first:end] {
		off := f.weight * frameSeconds * min(math.Abs(f.pitch-s.pitch), mostStrayPitch)
		switch below := f.pitch < s.pitch; {
		case below && float64(i)*frameSeconds < scoopSeconds:
			s.scoop += off
		case below && float64(end-first-i)*frameSeconds < fallSeconds:
			s.fall += off
		default:
			s.stray += off
		}
	}
	return s
}

// gapStrength rises from 0 for no silence towards 1, and is a half for a consonant.
func gapStrength(seconds float64) float64 {
	const consonant = 0.04
	return seconds / (seconds + consonant)
}

// breathStrength rises from 0 for a silence that may be a consonant to 1 for a breath.
func breathStrength(seconds float64) float64 {
	const longConsonant, breath = 0.1, 0.3
	return max(0, min(1, (seconds-longConsonant)/(breath-longConsonant)))
}
