package ensemble

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/index"
)

const (
	// usualLeads are aligned finely among 10,000 tunes, and more as the cube root of that.
	// The first wideLeads are tried at more tempi.
	usualLeads, wideLeads = 100, 24
	// The scan knows no downbeats, and may rank another setting of a tune low. So
	// furtherLeads are tried as varied, at one tempo each.
	furtherLeads = 800
	// A part of a tune is often a fifth away from the whole, so the first sweep tries
	// firstScales. The second goes on to allScales.
	firstScales, allScales = 3, 6
	// sureShare of the ceiling is more than chance, or another setting, gives any tune.
	sureShare = 0.6
	// dancePace is in frames. Reels and jigs are quicker, and songs and hymns slower.
	// Those are not varied much, and seeking other settings of them finds wrong tunes.
	dancePace = 7
)

// Search gives the tunes that it has aligned, the best first. They are at least limit,
// if there are so many; for a limit of 0, the likeliest 20,000. It may miss a tune that
// is played in a far scale, or at a pace that the onsets do not show.
func (t *Take) Search(ctx context.Context, c Collection, limit int) ([]Found, error) {
	best, err := t.align(ctx, c, limit)
	if err != nil {
		return nil, err
	}
	return best, cmp.Or(t.judge(ctx, best, c), ctx.Err())
}

// align first scans a glimpse of the take in its likeliest scales. Only if no tune
// then explains most of it does a second sweep scan more of both.
func (t *Take) align(ctx context.Context, c Collection, limit int) ([]Found, error) {
	const mostLeads = 20_000
	leads := mostLeads
	if limit > 0 {
		growth := math.Cbrt(max(1, float64(c.Size)/10_000))
		leads = max(int(usualLeads*growth), firstScales*min(limit, c.Size))
	}
	found, scales := findings{}, t.clips[0].likelyScales()
	if err := t.sweep(ctx, c, found, sweep{clip: t.glimpse(), scales: scales[:firstScales], leads: leads}); err != nil {
		return nil, err
	}
	if sorted := found.bestFirst(); len(sorted) > 0 && sorted[0].Gain < sureShare*t.ceiling {
		clip := t.clips[min(1, len(t.clips)-1)].clip
		more := sweep{clip: clip, scales: scales[:allScales], leads: 2 * leads}
		if clip.pace < dancePace {
			more.varied, more.further = true, furtherLeads
		}
		if err := t.sweep(ctx, c, found, more); err != nil {
			return nil, err
		}
	}
	return t.finalists(ctx, found, c.Sketches, cmp.Or(limit, len(found))), nil
}

// sweep aligns the leads of a scan with all of the take.
func (t *Take) sweep(ctx context.Context, c Collection, found findings, sw sweep) error {
	leads, err := c.scan(ctx, sw)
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
	var pulse float64 // the tempo of the best so far
	for rank := 0; rank < len(leads) && ctx.Err() == nil; rank++ {
		l := leads[rank]
		tune := c.Sketches.Sketch(l.id)
		if tune.Len() == 0 {
			return index.ErrDamaged
		}
		s := newScore(tune)
		align := func(c *clip) fit { return c.alignNear(s, l.manner) }
		switch {
		case rank < wideLeads:
			align = func(c *clip) fit { return c.alignWidely(s, l.manner) }
		case rank >= sw.leads:
			if pulse == 0 {
				pulse = found.bestFirst()[0].fits[0].tempo
			}
			align = func(c *clip) fit { return c.alignToPulse(s, l.manner, pulse) }
		}
		if rank < sw.leads {
			found.keep(t.explain(l.id, s, align))
		}
		if sw.varied {
			l.varied = true
			found.keep(t.explain(l.id, s, align))
		}
	}
	return ctx.Err()
}

// finalists looks closer at the n best tunes at least, and sorts those again.
func (t *Take) finalists(ctx context.Context, found findings, sketches index.Sketches, n int) []Found {
	const fewest = 24 // some more than chanceRank
	best := found.bestFirst()
	if tunes := eachTuneOnce(slices.Clone(best)); len(tunes) > max(n, fewest) {
		least := tunes[max(n, fewest)-1].Gain
		best = slices.DeleteFunc(best, func(f Found) bool { return f.Gain < least })
	}
	for i := 0; i < len(best) && ctx.Err() == nil; i++ {
		f := &best[i]
		f.Gain = 0
		for k, clip := range t.clips {
			f.fits[k] = clip.polish(f.score, f.fits[k])
			f.Gain += f.fits[k].gain - clip.scaleCost(f.fits[k].manner)
		}
		t.place(f, sketches.Sketch(f.ID))
	}
	slices.SortFunc(best, byGain)
	return eachTuneOnce(best)
}

// SearchInFull aligns every one of some tunes in every key and at every tempo. It is
// what Search is measured against.
func (t *Take) SearchInFull(tunes index.SketchList, limit int) []Found {
	found := findings{}
	for id, tune := range tunes {
		s := newScore(tune)
		found.keep(t.explain(int64(id), s, func(c *clip) fit { return c.alignInFull(s, false) }))
		if t.clips[0].pace < dancePace {
			found.keep(t.explain(int64(id), s, func(c *clip) fit { return c.alignInFull(s, true) }))
		}
	}
	return t.finalists(context.Background(), found, tunes, limit)
}
