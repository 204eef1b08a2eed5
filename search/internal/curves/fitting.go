package curves

import (
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/curveindex"
	"github.com/folkdb/folkdb/internal/index"
)

// This file has what package training needs to know of the model.

// A Stage is a range of weights that are fitted together: single ones, and from
// FirstKnot on curves of Knots weights each.
type Stage struct{ From, FirstKnot, To int }

// Knots is the number of weights in a curve.
const Knots = knots

// The weights of the scan, and those of the fine alignment.
var (
	ScanStage = Stage{0, scanSingles, scanFeatures}
	FineStage = Stage{scanFeatures, singles, features}
)

// FaintFeature has such small amounts that its weight must be held less firmly.
const FaintFeature = spanStray

// Cost is what the scan made of the lead, in nats.
func (l Lead) Cost() float64 { return float64(l.cost) / perNat }

// ScanFeatures gives the amounts of the features behind a lead's cost.
func (t *Take) ScanFeatures(lead Lead, tune index.Sketch) (amounts Weights) {
	sum := tally{weights: &t.model.weights, amounts: &amounts}
	for i, passage := range t.rough {
		passage.countBestPath(&sum, curveindex.NewEntry(tune), int(lead.ends[i]))
	}
	return amounts
}

// FineFeatures gives the amounts of the features of a lead's fine alignment.
func (t *Take) FineFeatures(lead Lead, tune index.Sketch) (amounts Weights) {
	a := aligners.Get().(*aligner)
	defer aligners.Put(a)
	t.fit(a, &tally{weights: &t.model.weights, amounts: &amounts}, lead, tune)
	return amounts
}

// Clues gives the cost of a lead's fine alignment, and the clues of its notes.
func (t *Take) Clues(lead Lead, tune index.Sketch) (cost float64, clues [][Clues]float32) {
	a := aligners.Get().(*aligner)
	defer aligners.Put(a)
	sum := t.model.tally()
	t.fit(a, &sum, lead, tune)
	return sum.cost, slices.Clone(a.clues)
}

// Prior is where fitting starts from, and what it is pulled back towards:
// round figures for errors with long tails.
func Prior() Weights {
	w := Weights{
		scanStray: 3, scanScoop: 2, scanFall: 2, scanGaps: 0.3, scanUnmatchedSeconds: 2, scanSkip: 1.4, scanSkipLength: 1,
		scanStart: 0.8, scanTempo: 0.6, scanLength: 1.4, scanEarlyLength: -0.5, scanLastLength: -1,

		spanStray: 3.6, spanScoop: 1.8, spanFall: 1.8, spanGaps: 0.6, spanOnset: -0.3,
		hiddenRepeat: 0.4, heardRepeat: -0.3, droppedNote: 0.9, droppedShare: 1.2,
		repeatStart: 0.4, repeatOnset: -0.4, breathAtPhrase: -0.2, breathAtLong: -0.2,
		addedPart: 0.9, addedSeconds: 2.4, unmatchedPart: 0.2, unmatchedSeconds: 1.2, jump: 4.8, startCost: 0.6,
	}
	for k := range knots {
		longer := math.Cbrt(max(0.02, min(steadyScale[k], 0.8)) / 0.25)
		w[scanSpan+k], w[scanPitch+k] = -2.2*longer, 1.8*longer
		w[spanSteady+k] = 0.25 - 0.85*trust(steadyScale[k])
		pitch := 0.8 * math.Log1p(pitchScale[k]*pitchScale[k]/0.6)
		w[samePitchOff+k], w[stepPitchOff+k], w[leapPitchOff+k] = pitch, pitch, 0.8*pitch
		length := 0.55 * math.Log1p(lengthScale[k]*lengthScale[k]/0.2)
		w[lengthOff+k], w[longLengthOff+k], w[earlyLengthOff+k] = length, 0.7*length, 0.6*length
		if lengthScale[k] > 0 {
			w[lastLengthOff+k] = 0.5 * length
		}
	}
	return w
}
