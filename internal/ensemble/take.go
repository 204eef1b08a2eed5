package ensemble

import (
	"cmp"
	"slices"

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

// glimpseNotes are enough to find a fast tune. More would only slow its scan.
const glimpseNotes = 40

// glimpse gives the stretch of so many notes that has the clearest melody.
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

// explain aligns a tune with each clip.
func (t *Take) explain(id int64, s score, align func(*clip) fit) Found {
	f := Found{ID: id, score: s}
	for _, clip := range t.clips {
		fit := align(clip.clip)
		f.fits = append(f.fits, fit)
		f.Gain += fit.gain
	}
	return f
}
