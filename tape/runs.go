package tape

import (
	"math"
	"slices"

	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

// A run is a span of one kind of sound.
type run struct {
	span
	kind melody.SoundKind
	// slight is set for talk or other sound that may well lie within a piece.
	slight bool
}

// chanceOf gives the mean chance of a kind.
func chanceOf(kind melody.SoundKind, impressions []sound.Impression) (mean float64) {
	place := slices.Index(sound.Kinds(), kind)
	for i := range impressions {
		mean += float64(impressions[i].Chances[place]) / float64(len(impressions))
	}
	return mean
}

// levelOf gives the decibels that a share of the impressions stay below.
func levelOf(impressions []sound.Impression, share float64) float32 {
	levels := make([]float32, len(impressions))
	for i := range impressions {
		levels[i] = impressions[i].Decibels
	}
	slices.Sort(levels)
	return levels[int(share*float64(len(levels)))]
}

// All in seconds.
const (
	// longestPause may lie between two verses, or two sentences.
	longestPause = 10
	// longestRemark is a cough or a call, which does not end a piece.
	longestRemark = 3
	// longestDoubt is how long the judgement may waver between talk and song.
	longestDoubt = 12
	// shortestPiece is the least music that is listed among other sound.
	shortestPiece = 6
)

// runs parts the tape by kind of sound.
func (h *hearing) runs() []run {
	var runs []run
	for step, kind := range h.likeliestKinds() {
		runs = appendRun(runs, run{span: span{step, step + 1}, kind: kind})
	}
	var settled []run
	for i, r := range runs {
		if h.isLiltingTalk(runs, i) {
			r.kind = melody.Speech
		}
		settled = appendRun(settled, r)
	}
	for i := range settled {
		r := &settled[i]
		const sureOfTalk = 0.7
		doubtful := r.steps() <= stepsIn(longestDoubt/2) && chanceOf(melody.Speech, h.during(r.span)) < sureOfTalk
		r.slight = r.kind == melody.OtherSound && r.steps() <= stepsIn(longestPause) ||
			r.kind == melody.Speech && (r.steps() <= stepsIn(longestRemark) || doubtful)
	}
	return settled
}

// appendRun lengthens the last run if it is of the same kind.
func appendRun(runs []run, r run) []run {
	if last := len(runs) - 1; last >= 0 && runs[last].kind == r.kind {
		runs[last].to = r.to
		return runs
	}
	return append(runs, r)
}

// likeliestKinds gives a kind for each step, by Viterbi's method.
func (h *hearing) likeliestKinds() []melody.SoundKind {
	const (
		// changeCost is what a second and a half of sure judgements outweighs.
		changeCost  = 15
		leastChance = 0.01
		// Sound this far below the tape's loud parts, or below what 16 bits hold well, is silence.
		silenceBelow, faintest = 45, -80
	)
	kinds := sound.Kinds()
	silence := max(levelOf(h.impressions, 0.95)-silenceBelow, faintest)
	costs := make([]float64, len(kinds))
	cameFrom := make([]uint8, len(kinds)*len(h.impressions))
	for step, impression := range h.impressions {
		if impression.Decibels < silence {
			clear(impression.Chances[:])
			impression.Chances[slices.Index(kinds, melody.OtherSound)] = 1
		}
		least := slices.Min(costs)
		best := slices.Index(costs, least)
		for kind, chance := range impression.Chances {
			from := kind
			if least+changeCost < costs[kind] {
				from, costs[kind] = best, least+changeCost
			}
			cameFrom[step*len(kinds)+kind] = uint8(from)
			costs[kind] -= math.Log(float64(chance) + leastChance)
		}
	}
	path := make([]melody.SoundKind, len(h.impressions))
	kind := slices.Index(costs, slices.Min(costs))
	for step := len(path) - 1; step >= 0; step-- {
		path[step] = kinds[kind]
		kind = int(cameFrom[step*len(kinds)+kind])
	}
	return path
}

// isLiltingTalk reports whether a run that sounds like one singer is more likely
// part of the talk beside it, as drawn-out or rhythmic speech is.
func (h *hearing) isLiltingTalk(runs []run, i int) bool {
	const someTalk = 0.15
	r := runs[i]
	isTalk := func(i int) bool { return i >= 0 && i < len(runs) && runs[i].kind == melody.Speech }
	if r.kind != melody.Solo || !isTalk(i-1) && !isTalk(i+1) || len(h.impressions) < stepsIn(longestDoubt) {
		return false
	}
	return r.steps() < stepsIn(shortestPiece) ||
		r.steps() <= stepsIn(longestDoubt) && chanceOf(melody.Speech, h.during(r.span)) > someTalk
}

// passagesOf gives the spans of music that nothing but slight runs interrupt.
func passagesOf(runs []run) []span {
	var passages []span
	open := false
	for _, r := range runs {
		switch {
		case !r.kind.IsMusic():
			open = open && r.slight && r.to-passages[len(passages)-1].to <= stepsIn(longestPause)
		case open:
			passages[len(passages)-1].to = r.to
		default:
			passages = append(passages, r.span)
			open = true
		}
	}
	return passages
}

// musicKind gives the likeliest kind of music.
func musicKind(impressions []sound.Impression) melody.SoundKind {
	best := melody.Instruments
	for _, kind := range []melody.SoundKind{melody.Solo, melody.Choir} {
		if chanceOf(kind, impressions) > chanceOf(best, impressions) {
			best = kind
		}
	}
	return best
}

// withPieces gives a run for each piece, and between them those of talk and other sound.
func withPieces(runs []run, pieces []span, h *hearing) []run {
	var listed []run
	at := 0
	fillTo := func(end int) {
		for _, r := range runs {
			if r.kind.IsMusic() { // a scrap that is no piece
				r.kind = melody.OtherSound
			}
			if r.from, r.to = max(r.from, at), min(r.to, end); r.steps() > 0 {
				listed = appendRun(listed, r)
			}
		}
		at = end
	}
	for _, piece := range pieces {
		// A short take is a piece, but on a tape a few notes are tuning, or a knock.
		if piece.steps() >= min(stepsIn(shortestPiece), len(h.impressions)/3) {
			fillTo(piece.from)
			listed = append(listed, run{span: piece, kind: musicKind(h.during(piece))})
			at = piece.to
		}
	}
	fillTo(len(h.impressions))
	return withoutPauses(listed)
}

// withoutPauses gives the short runs of other sound to their neighbours.
func withoutPauses(runs []run) []run {
	var kept []run
	for i, r := range runs {
		first, last := i == 0, i == len(runs)-1
		inTalk := !first && !last && runs[i-1].kind == melody.Speech && runs[i+1].kind == melody.Speech
		isPause := r.kind == melody.OtherSound && (r.steps() <= stepsIn(longestRemark) || inTalk && r.steps() <= stepsIn(longestPause))
		switch {
		case r.kind == melody.Speech:
			kept = appendRun(kept, r)
		case !isPause || first && last:
			kept = append(kept, r)
		case first:
			runs[i+1].from = r.from
		case last:
			kept[len(kept)-1].to = r.to
		default:
			middle := (r.from + r.to) / 2
			kept[len(kept)-1].to, runs[i+1].from = middle, middle
		}
	}
	return kept
}
