package tape

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
	"github.com/folkdb/folkdb/sound"
)

// A Catalogue finds tunes by their names. *db.DB is one.
type Catalogue interface {
	// Find gives the tunes with a signature or an id.
	Find(ctx context.Context, name string) ([]melody.Tune, error)
	// FindByTitle gives the tunes with a title or, failing those, with its words.
	FindByTitle(ctx context.Context, title string) ([]melody.Tune, error)
}

// Corrected is Contents for a tape that a person has listed. It keeps the list's
// times and titles, and listens for what the list leaves out: the kind of music,
// the name of a piece whose label is empty, and which of several scores a title
// means. The searcher and the catalogue may both be nil.
func Corrected(ctx context.Context, s *sound.Stream, list List, searcher *search.Searcher, scores Catalogue, o Options) ([]Entry, error) {
	h, err := listen(ctx, s, searcher != nil, o)
	if err != nil {
		return nil, err
	}
	entries := make([]Entry, len(list.labels))
	for i, l := range list.labels {
		if l.start >= h.seconds {
			return nil, list.errorf(l.line, "this stretch starts at %.1f s, but the sound ends at %.1f s; is the list for another tape?", l.start, h.seconds)
		}
		e := &entries[i]
		e.Stretch = melody.Stretch{Start: l.start, End: min(l.end, h.seconds), Kind: l.kind, Title: l.title}
		if e.Kind == "" {
			e.Kind = musicKind(h.during(h.spanOf(e.Stretch)))
		}
		if e.Kind.IsMusic() && searcher != nil {
			if err := h.identify(ctx, e, l, searcher, scores); err != nil {
				return nil, err
			}
		}
		o.report("Naming", i+1, len(entries))
	}
	return entries, h.markRepeats(ctx, entries)
}

// identify finds the score that a label means, if there is one.
func (h *hearing) identify(ctx context.Context, e *Entry, l label, searcher *search.Searcher, scores Catalogue) error {
	piece := h.spanOf(e.Stretch)
	if l.kind == "" && l.title == "" && l.signature == "" {
		found, err := h.guess(ctx, searcher, []span{piece}, Options{})
		if err != nil {
			return err
		}
		match, err := h.sureMatch(ctx, searcher, piece, found)
		e.name(match)
		return err
	}
	tunes, certain, err := l.candidates(ctx, scores)
	if err != nil || len(tunes) == 0 {
		e.Title = l.fullTitle()
		return err
	}
	match := search.Match{Tune: tunes[0], Confidence: 1}
	if len(tunes) > 1 || !certain {
		ids := make([]int64, len(tunes))
		for i, t := range tunes {
			ids[i] = t.ID
		}
		matches, err := searcher.SoundAmong(ctx, h.take(piece.middle(2*windowSeconds)), ids)
		if err != nil {
			return err
		}
		if len(matches) > 0 {
			match.Tune = slices.MaxFunc(matches, func(a, b search.Match) int { return cmp.Compare(a.Confidence, b.Confidence) }).Tune
		}
		if !certain && !slices.ContainsFunc(matches, func(m search.Match) bool { return !m.Weak }) {
			return nil
		}
	}
	e.name(&match)
	if !certain {
		e.Title = l.title
	}
	return nil
}

// fullTitle takes what is in brackets for part of the title, unless it is a
// signature that stayed when the title was changed.
func (l label) fullTitle() string {
	if l.signature == "" || !strings.Contains(l.signature, " ") && strings.ContainsAny(l.signature, "0123456789") {
		return l.title
	}
	return strings.TrimSpace(l.title + " [" + l.signature + "]")
}

// candidates gives the scores that a label may mean. They are certain if they have
// its very title, and not only its words. A signature counts for nothing beside
// another title, since people change the one and leave the other.
func (l label) candidates(ctx context.Context, scores Catalogue) (tunes []melody.Tune, certain bool, err error) {
	const most = 50
	isRecording := func(t melody.Tune) bool { return t.Recording }
	differs := func(t melody.Tune) bool { return !strings.EqualFold(quoted(t.Title()), quoted(l.title)) }
	if l.signature != "" || l.title != "" {
		tunes, err = scores.Find(ctx, cmp.Or(l.signature, l.title))
	}
	tunes = slices.DeleteFunc(tunes, func(t melody.Tune) bool {
		if l.signature == "" { // a bare number is a title, and no id
			return t.Recording || t.Signature != l.title
		}
		return t.Recording || l.title != "" && differs(t)
	})
	if err != nil || len(tunes) > 0 || l.title == "" {
		return tunes, true, err
	}
	tunes, err = scores.FindByTitle(ctx, l.title)
	tunes = slices.DeleteFunc(tunes, isRecording)
	return tunes[:min(len(tunes), most)], !slices.ContainsFunc(tunes, differs), err
}
