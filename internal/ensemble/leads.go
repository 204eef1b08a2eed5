package ensemble

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"github.com/folkdb/folkdb/internal/cores"
)

// A lead is a tune that the scan finds worth aligning, near one manner.
type lead struct {
	id   int64
	gain int
	manner
}

// bestLeads keeps the n with the highest gains, in twice that room.
type bestLeads struct {
	n     int
	leads []lead
	least int // a lower gain has no chance
}

func (b *bestLeads) offer(l lead) {
	if l.gain < b.least {
		return
	}
	b.leads = append(b.leads, l)
	if len(b.leads) >= 2*b.n {
		b.least = b.sorted()[b.n-1].gain
	}
}

func (b *bestLeads) sorted() []lead {
	slices.SortFunc(b.leads, func(x, y lead) int {
		return cmp.Or(cmp.Compare(y.gain, x.gain), cmp.Compare(x.id, y.id), cmp.Compare(x.scale, y.scale))
	})
	b.leads = b.leads[:min(b.n, len(b.leads))]
	return b.leads
}

// A sweep is one scan of a collection.
type sweep struct {
	clip   *clip
	scales []int
	varied bool // other settings of the tunes are sought too
	// So many leads are aligned with care, and so many further ones only quickly.
	leads, further int
}

// scan warps every wanted outline, on all cores, and gives the best leads.
func (c Collection) scan(ctx context.Context, sw sweep) ([]lead, error) {
	fidelity := asWritten
	if sw.varied {
		fidelity = variedDownbeat // which lies between the other two
	}
	s, scales, n := newScanner(sw.clip, fidelity), sw.scales, sw.leads+sw.further
	keys := make([]*key, len(scales))
	for i, scale := range scales {
		keys[i] = s.key(scale)
	}
	best := slices.Repeat([]bestLeads{{n: n}}, runtime.GOMAXPROCS(0))
	err := cores.Each(ctx, len(best), len(c.Shelves), func(core, i int) error {
		shelf, rows, own := c.Shelves[i], s.newRows(), best[core]
		for k, key := range keys {
			outlines := shelf.outlines
			for place, size := range shelf.sizes {
				if id := shelf.firstID + int64(place); size > 0 && c.Wanted(id) {
					gain, tempo := s.gain(outlines[:size], key, rows)
					own.offer(lead{id, gain, manner{scales[k], tempo, false}})
				}
				outlines = outlines[size:]
			}
		}
		best[core] = own
		return nil
	})
	all := bestLeads{n: n}
	for _, b := range best {
		all.leads = append(all.leads, b.leads...)
	}
	return all.sorted(), err
}
