package curves

import (
	"math"

	"github.com/folkdb/folkdb/internal/neural"
)

// An alignment sees a note only against those before it. Once it is done, a small net
// looks at each matched note against those on both sides and against the singer's usual
// errors, and adds to the cost. Its clues are all of about the size of 1.

// Clues is how many a note has.
const Clues = 30

type noteClues = [Clues]float32

// An offset is sung less written, in semitones or doublings, and how far it can be trusted.
type offset struct{ value, weight float32 }

// A slip is how far an offset lies from those near it, and from all.
type slip struct{ near, overall float32 }

// slipsOf also gives the mean offset, and the mean size of a near slip. Each note further
// away counts for a share of the one before, and a slip for no more than most.
func slipsOf(offsets []offset, share, most float32) (slips []slip, mean, usual float32) {
	const faint = 1e-3 // keeps a lone note from dividing by 0
	before := make([]offset, len(offsets))
	var running offset
	var total float32 = faint
	for i, o := range offsets {
		before[i] = running
		running = offset{share * (running.value + o.weight*o.value), share * (running.weight + o.weight)}
		mean += o.weight * o.value
		total += o.weight
	}
	mean /= total
	slips = make([]slip, len(offsets))
	after := offset{faint * mean, faint}
	for i := len(offsets) - 1; i >= 0; i-- {
		o := offsets[i]
		around := (before[i].value + after.value) / (before[i].weight + after.weight)
		slips[i] = slip{clip(o.value-around, most), clip(o.value-mean, most)}
		usual += o.weight * abs(slips[i].near) / total
		after = offset{share * (after.value + o.weight*o.value), share * (after.weight + o.weight)}
	}
	return slips, mean, usual
}

// appendClues adds those of each matched note of a passage.
func appendClues(clues []noteClues, pairs []pair) []noteClues {
	const keyMemory, tempoMemory = 0.6, 0.75 // a key drifts sooner than a tempo
	pitches, lengths := make([]offset, len(pairs)), make([]offset, len(pairs))
	var middle float32 // of the written pitches
	for i, p := range pairs {
		pitches[i] = offset{p.note.level - p.group.pitch, p.note.trust}
		lengths[i] = offset{p.note.length - p.group.length, min(1, float32(p.note.seconds)/usualSeconds)}
		if p.note.lengthCurve == lastLengthOff {
			lengths[i].weight = 0
		}
		middle += p.group.pitch / float32(len(pairs))
	}
	pitchSlips, _, usualPitch := slipsOf(pitches, keyMemory, 4)
	lengthSlips, tempo, usualLength := slipsOf(lengths, tempoMemory, 2)
	for i, p := range pairs {
		n, g, pitch, length := p.note, p.group, pitchSlips[i], lengthSlips[i]
		var interval, leap, both, cutShort float32
		if i > 0 {
			interval = clip(pitches[i].value-pitches[i-1].value, 5)
			leap = min(9, abs(g.leap))
			both = bothLengthsOff(pairs[i-1], p) - tempo
		}
		isLast := n.lengthCurve == lastLengthOff
		if isLast { // the take may stop in the middle of it
			cutShort, length, both = length.overall, slip{}, 0
		}
		clues = append(clues, noteClues{
			// Its pitch.
			pitch.near, abs(pitch.near), pitch.near * g.direction(), abs(pitch.overall), min(5, abs(pitch.near)/(usualPitch+0.15)),
			pitch.overall * clip(g.pitch-middle, 8) / 4, interval * g.direction(), abs(interval),
			// Its length.
			2 * length.near, 3 * abs(length.near), 3 * abs(length.overall), min(5, abs(length.near)/(usualLength+0.1)),
			3 * min(2, abs(both)), 2 * cutShort,
			// How it was sung.
			2 * (n.trust - 1), 4 * root(n.stray), 2 * float32(gapStrength(n.gap)), 2 * float32(breathStrength(n.rest)), float32(min(3, n.gaps)),
			// What it stands for.
			leap / 2, neural.Flag(i > 0 && leap == 0), clip(g.length+tempo, 3), float32(g.repeats), g.dropped, 4 * g.droppedShare,
			// Its place, and the singer.
			2 * neural.Flag(i == 0), 3 * neural.Flag(p.isFirst && g.first > mostUpbeat), 2 * neural.Flag(isLast),
			3 * (usualPitch - 0.6), 5 * (usualLength - 0.35),
		})
	}
	return clues
}

// bothLengthsOff is the doublings by which two notes together are sung longer than
// written. It forgives a short one that makes up for a long one.
func bothLengthsOff(a, b pair) float32 {
	sung := (a.note.seconds + b.note.seconds) / usualSeconds
	return float32(math.Log2(sung / float64(a.group.duration+b.group.duration)))
}

func root(x float64) float32 { return float32(math.Sqrt(x)) }

// verdict is what the net adds to the cost of the notes that have been judged.
func (a *aligner) verdict() (cost float64) {
	if a.net.Hidden == 0 {
		return 0
	}
	a.batch.Reset()
	for i := range a.clues {
		a.batch.Add(a.clues[i][:])
	}
	a.scores = a.net.AppendScores(a.scores[:0], &a.batch)
	for _, score := range a.scores {
		cost += float64(score)
	}
	return cost
}
