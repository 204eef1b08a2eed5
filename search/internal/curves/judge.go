package curves

import (
	"cmp"
	"math"
)

// judge counts every feature of the alignment that align has just given.
func (a *aligner) judge(t *tally, pairs []pair) {
	for cut, part := range a.passage.parts {
		if len(pairs) == 0 || cut < pairs[0].note.from || cut >= pairs[len(pairs)-1].note.to {
			part.notes[0].countUnmatched(t)
		}
	}
	matched := make([]pair, 0, len(pairs))
	for _, p := range pairs {
		a.countPair(t, p)
		if p.group != nil {
			matched = append(matched, p)
		}
	}
	if len(matched) >= 3 {
		countWhole(t, matched)
	}
	a.clues = appendClues(a.clues, matched)
}

func (a *aligner) countPair(t *tally, p pair) {
	n, g := p.note, p.group
	if p.jumped {
		t.add(jump, 1)
	}
	if g == nil {
		n.countAdded(t)
		return
	}
	n.count(t)
	g.count(t)
	if p.isFirst {
		t.add(startCost, a.starts.Cost(a.tune, int(g.first)))
		if g.first > mostUpbeat {
			t.add(lateStart, 1)
		}
		return
	}
	n.countBoundary(t, g.boundary)
	t.add(heardRepeat, min(float64(g.repeats), n.gaps))
	t.addAt(g.pitchCurve(), &pitchScale, p.pitchOff()*float64(g.direction()), float64(n.trust))
	t.addAt(cmp.Or(n.lengthCurve, g.lengthCurve()), &lengthScale, p.lengthOff(), 1)
}

// A wrong note counts as an error of these sizes in a mean.
const (
	wrongPitch  = 3
	wrongLength = 1.5
)

// countWhole judges what no single pair shows. A scatter is the log of a mean
// error against a usual one, for every ten notes: so a sure singer's small errors
// count for as much as an unsure one's large errors.
func countWhole(t *tally, pairs []pair) {
	scatter := func(feature int, mean, usual float64) {
		floor := usual / 4 // even a perfect take is not measured more finely
		t.add(feature, float64(len(pairs))/10*math.Log((mean+floor)/(usual+floor)))
	}
	var pitch, trust, length, tempo float64
	for _, p := range pairs[1:] {
		pitch += float64(p.note.trust) * min(wrongPitch, math.Abs(p.pitchOff()))
		trust += float64(p.note.trust)
	}
	ended := pairs[:len(pairs)-1] // the take may stop in the middle of its last note
	for _, p := range ended {
		tempo += float64(p.note.length-p.group.length) / float64(len(ended))
	}
	for _, p := range ended {
		length += min(wrongLength, math.Abs(float64(p.note.length-p.group.length)-tempo)) / float64(len(ended))
	}
	t.add(tempoOff, tempo*tempo)
	const usualSemitones, usualDoublings, usualNotes = 0.65, 0.4, 0.3
	scatter(pitchScatter, pitch/trust, usualSemitones)
	width, misfit := regression(pairs)
	scatter(regressionScatter, misfit, usualSemitones)
	const narrowest = 0.25 // a narrower width tells no more
	t.add(widthOff, math.Pow(math.Log2(max(width, narrowest)), 2))
	t.add(wrongWay, wrongWays(pairs))
	scatter(memoryScatter, memoryError(pairs, usualSemitones), usualSemitones)
	scatter(lengthScatter, length, usualDoublings)
	scatter(beatScatter, onsetError(pairs, 1), usualNotes)
	scatter(pulseScatter, onsetError(pairs, 4), usualNotes)
	scatter(tempoScatter, onsetError(pairs, len(pairs)), usualNotes)
}

// wrongWays counts the moves that are not sung in their direction. A poor singer
// keeps that when the intervals are lost.
func wrongWays(pairs []pair) (count float64) {
	for i, p := range pairs[1:] {
		written, sung := float64(p.group.pitch-pairs[i].group.pitch), p.note.pitch-pairs[i].note.pitch
		if written != 0 { // a half for no move, and all for a semitone the other way
			count += max(0, min(1, 0.5-sung*math.Copysign(0.5, written)))
		}
	}
	return count
}

// regression fits the singer's own width of intervals and a steady drift by least
// squares. It gives the width, and how far the sung pitches then lie from the written ones.
func regression(pairs []pair) (width, misfit float64) {
	// So much evidence that the width is right, and that there is no drift, is assumed.
	const widthPrior, driftPrior = 10, 300
	var total, meanWritten, meanSung, meanTime float64
	for _, p := range pairs {
		total += float64(p.note.trust)
	}
	for _, p := range pairs {
		share := float64(p.note.trust) / total
		meanWritten += share * float64(p.group.pitch)
		meanSung += share * p.note.pitch
		meanTime += share * float64(p.note.from)
	}
	centred := func(p pair) (written, sung, time float64) {
		return float64(p.group.pitch) - meanWritten, p.note.pitch - meanSung, float64(p.note.from) - meanTime
	}
	// Sums of the products of w(ritten), s(ung) and t(ime).
	var ww, ws, tt, wt, ts float64 = widthPrior, widthPrior, driftPrior, 0, 0
	for _, p := range pairs {
		written, sung, time := centred(p)
		weight := float64(p.note.trust)
		ww += weight * written * written
		ws += weight * written * sung
		wt += weight * written * time
		tt += weight * time * time
		ts += weight * time * sung
	}
	width = (ws*tt - ts*wt) / (ww*tt - wt*wt)
	drift := (ts*ww - ws*wt) / (ww*tt - wt*wt)
	sum := 0.0
	for _, p := range pairs {
		written, sung, time := centred(p)
		sum += float64(p.note.trust) * min(wrongPitch, math.Abs(sung-width*written-drift*time))
	}
	return width, sum / total
}

// memoryError is how far notes lie from where their written pitch was last sung.
// It starts from one usual error, since no pitch need come twice.
func memoryError(pairs []pair, usual float64) float64 {
	var last [256]*sungNote
	sum, total := usual, 1.0
	for _, p := range pairs {
		if before := last[uint8(p.group.pitch)]; before != nil {
			weight := float64(min(before.trust, p.note.trust))
			sum += weight * min(wrongPitch, math.Abs(p.note.pitch-before.pitch))
			total += weight
		}
		last[uint8(p.group.pitch)] = p.note
	}
	return sum / total
}

// onsetError is how far each onset lies from where those so many notes to either
// side put it, in mean notes. Unlike an error of length, it forgives a short
// note that makes up for a long one.
func onsetError(pairs []pair, reach int) float64 {
	last := len(pairs) - 1
	sung, written := make([]float64, len(pairs)), make([]float64, len(pairs))
	for i, p := range pairs[:last] {
		sung[i+1] = sung[i] + p.note.seconds
		written[i+1] = written[i] + float64(p.group.duration)
	}
	meanNote, sum := sung[last]/float64(last), 0.0
	for i := 1; i < last; i++ {
		from, to := max(0, i-reach), min(last, i+reach)
		due := sung[from] + (sung[to]-sung[from])*(written[i]-written[from])/(written[to]-written[from])
		sum += min(1, math.Abs(sung[i]-due)/meanNote)
	}
	return sum / float64(last-1)
}
