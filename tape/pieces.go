package tape

import (
	"context"
	"slices"

	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
	"github.com/folkdb/folkdb/tape/internal/cuts"
)

// cellSteps is how many steps make a cell, in which package cuts counts.
const cellSteps = int(cuts.CellSeconds / sound.ImpressionStep)

// cut gives the pieces of a passage, without the pauses between them.
func (h *hearing) cut(ctx context.Context, passage span, runs []run, all guesses) ([]span, error) {
	music, err := cuts.NewPassage(ctx, h.during(passage))
	if err != nil {
		return nil, err
	}
	pauses := h.pauses(passage, runs)
	model := cuts.Shipped()
	stepOf := func(cell int) int { return passage.from + cell*cellSteps }
	cells := model.Cut(music, func(from, at, to int) float64 {
		before, after := span{stepOf(from), stepOf(at)}, span{stepOf(at), stepOf(to)}
		differing, agreeing := all.compare(before, after)
		evidence := perWindow * (min(differing, mostWindows) - min(agreeing, mostWindows))
		// One window may find a tune that shares a strain, but two are another tune.
		parted := min(max(differing-1, 0), 1)
		evidence += parted * forOtherTune
		pause := secondsAt(pauses[at*cellSteps])
		if pause >= clearPause {
			parted = 1
		}
		evidence -= parted * model.Shortness(min(at-from, to-at)) // such a piece may well be short
		if pause > breath {
			return evidence + min(pause-breath, mostForPause)
		}
		return evidence - againstSingers*(1-chanceOf(melody.Instruments, h.during(span{before.from, after.to})))
	})
	var pieces []span
	from := passage.from
	for _, cell := range cells {
		pieces = append(pieces, span{from, stepOf(cell)})
		from = stepOf(cell)
	}
	pieces = append(pieces, span{from, passage.to})
	for i := range pieces {
		piece := &pieces[i]
		for piece.steps() > 0 && pauses[piece.from-passage.from] > 0 {
			piece.from++
		}
		for piece.steps() > 0 && pauses[piece.to-1-passage.from] > 0 {
			piece.to--
		}
	}
	return slices.DeleteFunc(pieces, func(piece span) bool { return piece.steps() == 0 }), nil
}

// What is added to the log of the odds of a cut.
const (
	perWindow, mostWindows = 1.5, 2
	forOtherTune           = 6
	// A pause of more seconds than a breath adds one for each further second.
	// Even at mostForPause, verses that repeat outweigh it.
	breath, clearPause = 0.8, 2
	mostForPause       = 5
	// againstSingers is taken off where voices go on with no pause. They run two
	// songs together far less often than the model's joined recordings do.
	againstSingers = 2
)

// pauses gives, for each step of a passage, the steps of the pause that it is in, or 0.
func (h *hearing) pauses(passage span, runs []run) []int {
	const hush = 20 // decibels below the passage's usual level
	impressions := h.during(passage)
	quiet := levelOf(impressions, 0.6) - hush
	lengths := make([]int, len(impressions))
	for _, r := range runs {
		for step := max(r.from, passage.from); step < min(r.to, passage.to); step++ {
			if !r.kind.IsMusic() || h.impressions[step].Decibels < quiet {
				lengths[step-passage.from] = 1
			}
		}
	}
	for from := 0; from < len(lengths); from++ {
		to := from
		for to < len(lengths) && lengths[to] > 0 {
			to++
		}
		for length := to - from; from < to; from++ {
			lengths[from] = length
		}
	}
	return lengths
}
