package curves

import (
	"sync"

	"github.com/folkdb/folkdb/internal/index"
)

var aligners = sync.Pool{New: func() any { return new(aligner) }}

// best cuts sorted fits down to a limit, and sees to it that no score rises.
func best(fits []Fit, limit int) []Fit {
	if limit > 0 {
		fits = fits[:min(limit, len(fits))]
	}
	for i := 1; i < len(fits); i++ {
		fits[i].Score = min(fits[i].Score, fits[i-1].Score)
	}
	return fits
}

// fit aligns each passage with a tune, and counts the features. The score is
// that of all the take, and the place that of its first passage. A fit has no
// Times if nothing matches.
func (t *Take) fit(a *aligner, sum *tally, lead Lead, tune index.Sketch) Fit {
	fit := Fit{ID: lead.ID}
	if tune.Len() == 0 {
		return fit
	}
	a.setTune(t.model, tune)
	var right, sung float64
	for i, p := range t.fine {
		pairs := t.alignNear(a, i, lead)
		a.judge(sum, pairs)
		for _, part := range p.parts {
			sung += part.notes[0].steady
		}
		for _, pair := range pairs {
			right += pair.note.steady * pair.rightness()
		}
		if i == 0 && len(pairs) > 0 {
			fit.setPassage(p, t.shownRun(pairs), tune)
		}
	}
	sum.add(scanCost, lead.Cost())
	fit.Score = min(1, right/sung)
	fit.cost = sum.cost + a.verdict()
	return fit
}

// alignNear aligns one passage with the notes around where the scan found it.
func (t *Take) alignNear(a *aligner, passage int, lead Lead) []pair {
	const margin = 10 // notes, beyond one for each cut
	p := t.fine[passage]
	if t.openingOnly && passage == 0 {
		return a.align(p, 0, min(a.tune.Len(), len(p.cuts)+2*margin), true)
	}
	end := endOfStep(a.tune, lead.ends[passage])
	return a.align(p, max(0, end-len(p.cuts)-margin), min(a.tune.Len(), end+margin), false)
}

// endOfStep gives the note after a step of a tune's outline.
func endOfStep(tune index.Sketch, step int32) int {
	for note := 1; note < tune.Len(); note++ {
		if tune.Pitch[note] == tune.Pitch[note-1] {
			continue
		}
		if step == 0 {
			return note
		}
		step--
	}
	return tune.Len()
}
