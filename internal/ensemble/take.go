package ensemble

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/sound"
)

// A Take is strengths of any length, cut into clips. It is not safe for concurrent use.
type Take struct {
	strengths sound.Strengths
	clips     []placedClip // the one with most melody first
	ceiling   float64
}

type placedClip struct {
	*clip
	first int // frame
}

const (
	// mostClips, about a minute, tell any two tunes apart.
	mostClips = 4
	// leastMelody is in frames: a second and a half, which no search could use less than.
	leastMelody = 48
)

// NewTake gives nil for strengths that have no melody. It uses the first minute from
// where one starts.
func NewTake(s sound.Strengths) *Take {
	first := slices.IndexFunc(s, func(m sound.Moment) bool { return m != sound.Moment{} })
	if first < 0 {
		return nil
	}
	frames := min(len(s)-first, mostClips*mostFrames)
	clips := (frames + mostFrames - 1) / mostFrames
	t := &Take{strengths: s}
	for i := range clips {
		from, to := first+i*frames/clips, first+(i+1)*frames/clips
		if clip := newClip(s[from:to]); clip.melodyIn(0, clip.frames) >= leastMelody {
			t.clips = append(t.clips, placedClip{clip, from})
			t.ceiling += clip.ceiling()
		}
	}
	if len(t.clips) == 0 {
		return nil
	}
	slices.SortStableFunc(t.clips, func(a, b placedClip) int { return cmp.Compare(b.ceiling(), a.ceiling()) })
	return t
}

// A Found tune is one that has been aligned with all of a take.
type Found struct {
	ID   int64
	Gain float64
	// Evidence is the log of how many unrelated tunes it takes for one to gain as much.
	Evidence float64
	// Share is of what any notes could gain, from 0 to 1.
	Share float64
	Passage

	score score
	fits  []fit // with each clip
}

const (
	// usualLeads are aligned finely among 10,000 tunes, and more as the cube root of that.
	usualLeads = 100
	// A part of a tune is often a fifth away from the whole, so the first round tries
	// firstScales. The second goes on to allScales.
	firstScales, allScales = 3, 5
	// sureShare of the ceiling is more than chance gives any tune.
	sureShare    = 0.6
	glimpseNotes = 40
)

// Search gives the tunes that it has aligned, the best first. They are at least limit,
// if there are so many; for a limit of 0, the likeliest 20,000.
//
// A first round scans a glimpse of the take in its likeliest scales. Only if no tune
// then explains most of it does a second scan more. Either may miss a tune that is
// played in a far scale, or at a pace that the onsets do not show.
func (t *Take) Search(ctx context.Context, c Collection, limit int) ([]Found, error) {
	const mostLeads = 20_000
	leads := mostLeads
	if limit > 0 {
		growth := math.Cbrt(max(1, float64(c.Size)/10_000))
		leads = max(int(usualLeads*growth), firstScales*min(limit, c.Size))
	}
	scales := t.clips[0].likelyScales()
	found := map[int64]Found{}
	glimpse := t.glimpse()
	if err := t.round(ctx, c, found, glimpse, scales[:firstScales], leads); err != nil {
		return nil, err
	}
	if sorted := bestFirst(found); len(sorted) > 0 && sorted[0].Gain < sureShare*t.ceiling {
		clip, more := t.clips[min(1, len(t.clips)-1)].clip, scales[:allScales]
		if clip == glimpse {
			more = more[firstScales:]
		}
		if err := t.round(ctx, c, found, clip, more, 2*leads); err != nil {
			return nil, err
		}
	}
	if limit == 0 {
		limit = len(found)
	}
	best := t.finalists(ctx, found, c.Sketches, limit)
	return best, cmp.Or(t.judge(ctx, best, c), ctx.Err())
}

// finalists places the notes of at least the n best tunes, and sorts those again.
func (t *Take) finalists(ctx context.Context, found map[int64]Found, sketches Sketches, n int) []Found {
	const fewest = 24 // some more than chanceRank
	best := bestFirst(found)
	best = best[:min(len(best), max(n, fewest))]
	for i := 0; i < len(best) && ctx.Err() == nil; i++ {
		t.place(&best[i], sketches.Sketch(best[i].ID))
	}
	slices.SortFunc(best, byGain)
	return best
}

// glimpse gives the stretch of some forty notes that has the clearest melody. More
// would slow the scan of a fast tune, which needs no more.
func (t *Take) glimpse() *clip {
	whole := t.clips[0]
	frames := int(glimpseNotes * whole.pace)
	if frames >= whole.frames {
		return whole.clip
	}
	first := 0
	gained := func(first int) float32 { return whole.ceilings[first+frames] - whole.ceilings[first] }
	for start := range whole.frames - frames {
		if gained(start) > gained(first) {
			first = start
		}
	}
	return newClip(t.strengths[whole.first+first:][:frames])
}

// round scans a clip, and aligns the leads with all of the take.
func (t *Take) round(ctx context.Context, c Collection, found map[int64]Found, clip *clip, scales []int, n int) error {
	leads, err := c.scan(ctx, clip, scales, n)
	if err != nil {
		return err
	}
	ids := make([]int64, len(leads))
	for i, l := range leads {
		ids[i] = l.id
	}
	if err := c.Sketches.Load(ctx, ids); err != nil {
		return err
	}
	for _, l := range leads {
		if ctx.Err() != nil {
			break
		}
		tune := c.Sketches.Sketch(l.id)
		if tune.Len() == 0 {
			return index.ErrDamaged
		}
		f := Found{ID: l.id, score: newScore(tune)}
		for _, clip := range t.clips {
			fit := clip.alignNear(f.score, l.scale, l.tempo)
			f.fits = append(f.fits, fit)
			f.Gain += fit.gain
		}
		if before, again := found[l.id]; !again || f.Gain > before.Gain {
			found[l.id] = f
		}
	}
	return ctx.Err()
}

// SearchInFull aligns every one of some tunes in every key and at every tempo. It is
// what Search is measured against.
func (t *Take) SearchInFull(tunes []index.Sketch) []Found {
	found := map[int64]Found{}
	for id, tune := range tunes {
		f := Found{ID: int64(id), score: newScore(tune)}
		for _, clip := range t.clips {
			fit := clip.alignInFull(f.score)
			f.fits = append(f.fits, fit)
			f.Gain += fit.gain
		}
		found[f.ID] = f
	}
	return t.finalists(context.Background(), found, sketchList(tunes), 0)
}

func bestFirst(found map[int64]Found) []Found {
	return slices.SortedFunc(maps.Values(found), byGain)
}

func byGain(a, b Found) int { return cmp.Or(cmp.Compare(b.Gain, a.Gain), cmp.Compare(a.ID, b.ID)) }
