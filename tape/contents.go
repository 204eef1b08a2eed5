// Package tape lists what is on a long recording: talk, songs and tunes, each with
// its times, and with its name where a collection has it.
//
// The tape is heard once (listen.go) and parted into talk, music and other sound
// (runs.go). Each passage of music is searched for, 12 s at a time (names.go), and
// is cut into pieces by what repeats in it, by its pauses and by those names
// (pieces.go). The list can be written for an editor of sound, and read back once
// a person has corrected it (label.go, cue.go, corrected.go).
package tape

import (
	"cmp"
	"context"

	"github.com/folkdb/folkdb/internal/cores"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
	"github.com/folkdb/folkdb/sound"
	"github.com/folkdb/folkdb/tape/internal/cuts"
)

// An Entry is a line of a track list.
type Entry struct {
	melody.Stretch
	// Match is the score that is performed, or nil where none is sure.
	Match *search.Match
}

// Options may be left at their zero values.
type Options struct {
	// Progress is told how much of a stage is done, from any goroutine.
	Progress func(stage string, done, total int)
	// HeldOut is for experiments; see sound.Impressions.
	HeldOut int
}

func (o Options) report(stage string, done, total int) {
	if o.Progress != nil {
		o.Progress(stage, done, max(total, done, 1))
	}
}

// Contents reads a sound to its end and gives its track list, which covers all of
// it. Pieces are named after the scores that the searcher has, which may be nil.
// It works on every core, and keeps some 4 KB for each second of sound.
func Contents(ctx context.Context, s *sound.Stream, searcher *search.Searcher, o Options) ([]Entry, error) {
	h, err := listen(ctx, s, searcher != nil, o)
	if err != nil {
		return nil, err
	}
	runs := h.runs()
	passages := passagesOf(runs)
	guesses, err := h.guess(ctx, searcher, passages, o)
	if err != nil {
		return nil, err
	}
	var pieces []span
	for _, passage := range passages {
		found, err := h.cut(ctx, passage, runs, guesses)
		if err != nil {
			return nil, err
		}
		pieces = append(pieces, found...)
	}
	entries := h.entries(withPieces(runs, pieces, h))
	err = cores.All(ctx, len(entries), func(i int) error {
		e := &entries[i]
		if !e.Kind.IsMusic() {
			return nil
		}
		match, err := h.sureMatch(ctx, searcher, h.spanOf(e.Stretch), guesses)
		e.name(match)
		return err
	})
	if err != nil {
		return nil, err
	}
	return entries, h.markRepeats(ctx, entries)
}

// entries gives runs their times.
func (h *hearing) entries(runs []run) []Entry {
	entries := make([]Entry, len(runs))
	for i, r := range runs {
		entries[i].Stretch = melody.Stretch{Start: secondsAt(r.from), End: secondsAt(r.to), Kind: r.kind}
	}
	entries[len(entries)-1].End = h.seconds
	return entries
}

// name takes a match, or nil.
func (e *Entry) name(m *search.Match) {
	if e.Match = m; m != nil {
		e.Title = m.Tune.Title()
		e.Score = m.Tune.ID
		e.Confidence = m.Confidence
	}
}

// markRepeats finds the pieces that have come before, by their score or their sound.
func (h *hearing) markRepeats(ctx context.Context, entries []Entry) error {
	var openings []cuts.Opening
	var places []int // of those, among the entries
	firstOf := map[int64]int{}
	for i := range entries {
		e := &entries[i]
		if !e.Kind.IsMusic() || ctx.Err() != nil {
			continue
		}
		opening := cuts.NewOpening(h.during(h.spanOf(e.Stretch)))
		if e.Repeats = firstOf[e.Score]; e.Repeats == 0 {
			if same := opening.Among(openings); same >= 0 {
				e.Repeats = places[same] + 1
			}
		}
		if e.Repeats == 0 {
			openings = append(openings, opening)
			places = append(places, i)
		}
		if e.Score != 0 {
			firstOf[e.Score] = cmp.Or(e.Repeats, i+1)
		}
	}
	return ctx.Err()
}
