package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/folkdb/folkdb/cmd/internal/answer"
	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/search"
)

// relatives are the other versions of a tune. The kinds are listed apart, so that
// many variants on paper cannot hide a recording.
type relatives struct {
	Scores, Recordings []relative
	TimedOut           bool
}

type relative struct {
	answer.Entry
	Why        string // it is listed
	Link       string
	Clip       *clip  // where it is alike in a recording; nil for a score
	Comparison string // the address of the two side by side
}

const (
	relativesOnPage = 8
	// relativesTime leaves time for the rest of the page, which is still of use without them.
	relativesTime = requestTime / 2
)

func findRelatives(r *request, t melody.Tune) (relatives, error) {
	ctx, cancel := context.WithTimeout(r.ctx, relativesTime)
	defer cancel()
	var found relatives
	performed, err := performances(r, t)
	if err != nil {
		return found, err
	}
	found.Scores, err = relativesOfKind(ctx, r, t, melody.KindScore)
	if err == nil {
		found.Recordings, err = relativesOfKind(ctx, r, t, melody.KindRecording)
	}
	found.Recordings = withOthers(performed, found.Recordings)
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		found.TimedOut = true
		return found, r.ctx.Err()
	}
	return found, err
}

// mostPerformances keeps a much-played tune's page to a few screens.
const mostPerformances = 50

// performances lists the pieces of tapes that are named after a score.
func performances(r *request, score melody.Tune) ([]relative, error) {
	pieces, err := r.db.Performances(r.ctx, score.ID)
	var list []relative
	for _, piece := range atMost(mostPerformances, pieces) {
		list = append(list, relative{
			Entry:      answer.NewEntry(piece),
			Why:        "a performance, at " + answer.Clock(piece.Sound.Start) + " of " + cmp.Or(piece.File, "its tape"),
			Link:       r.tuneLink(piece),
			Clip:       &clip{Link: soundLink(piece.ID), To: hundredth(piece.Sound.Seconds)},
			Comparison: compareAddress(r, "/compare", score, piece),
		})
	}
	return list, err
}

// withOthers adds to a list those of another that it lacks.
func withOthers(list, others []relative) []relative {
	for _, other := range others {
		if !slices.ContainsFunc(list, func(listed relative) bool { return listed.ID == other.ID }) {
			list = append(list, other)
		}
	}
	return list
}

// A relativesKey is all that a list of relatives depends on.
type relativesKey struct {
	revision db.Revision
	tune     int64
	kind     string
	inJianpu bool // which its links keep
}

// relativesOfKind remembers its lists, since a tune's page is loaded again for
// each change of key or chords, and comparing recordings takes most of its time.
func relativesOfKind(ctx context.Context, r *request, t melody.Tune, kind string) ([]relative, error) {
	revision, err := r.db.Revision(ctx)
	if err != nil {
		return nil, err
	}
	key := relativesKey{revision: revision, tune: t.ID, kind: kind, inJianpu: r.InJianpu()}
	return r.knownRelatives.get(key, func() ([]relative, error) { return searchRelatives(ctx, r, t, kind) })
}

func searchRelatives(ctx context.Context, r *request, t melody.Tune, kind string) ([]relative, error) {
	matches, err := r.searcher.Versions(ctx, t.ID, search.ByAll, search.Options{Limit: relativesOnPage, Filter: db.Filter{Kind: kind}})
	if err != nil {
		return nil, err
	}
	var list []relative
	for _, match := range matches {
		if match.Weak { // it may well be chance
			continue
		}
		other := relative{
			Entry:      answer.NewEntry(match.Tune),
			Why:        fmt.Sprintf("likeness %.2f", match.Score),
			Link:       r.tuneLink(match.Tune),
			Clip:       newClip(match.Tune, match.First, match.Last),
			Comparison: compareAddress(r, "/compare", t, match.Tune),
		}
		if other.Clip != nil {
			other.Link = passageLink(r, match)
			other.Clip.To = hundredth(match.Tune.Sound.Seconds) // it plays on from the match
		}
		list = append(list, other)
	}
	return list, nil
}
