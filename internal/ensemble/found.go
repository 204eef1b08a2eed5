package ensemble

import (
	"cmp"
	"maps"
	"slices"
)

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

// findings keeps the best of each tune as written, and the best of it as varied.
// Which is the better is not known until their notes are placed.
type findings map[setting]Found

type setting struct {
	id     int64
	varied bool
}

func (all findings) keep(f Found) {
	key := setting{f.ID, f.fits[0].varied}
	if before, again := all[key]; !again || f.Gain > before.Gain {
		all[key] = f
	}
}

func (all findings) bestFirst() []Found { return slices.SortedFunc(maps.Values(all), byGain) }

func byGain(a, b Found) int { return cmp.Or(cmp.Compare(b.Gain, a.Gain), cmp.Compare(a.ID, b.ID)) }

// eachTuneOnce deletes all but the first of each id.
func eachTuneOnce(found []Found) []Found {
	seen := map[int64]bool{}
	return slices.DeleteFunc(found, func(f Found) bool {
		again := seen[f.ID]
		seen[f.ID] = true
		return again
	})
}
