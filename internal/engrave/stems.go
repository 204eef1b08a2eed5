package engrave

import (
	"slices"

	"github.com/folkdb/folkdb/melody"
)

// A stem belongs to one item. A rest or a whole note has one that is not drawn,
// which still says on which side a tie goes.
type stem struct {
	drawn, up, beamed bool
	x, tip            float64
	flags             int
}

const (
	stemLength = 3.4 * space
	stemWidth  = 1.0
	beamWidth  = 3.8
	beamPitch  = 6.0
)

// away is the direction from a head to its stem's tip.
func (s stem) away() float64 {
	if s.up {
		return -1
	}
	return 1
}

// beamGroups cuts items into those that share a beam, and those that stand alone.
// A beam holds a beat or, in common time, the four eighths of half a bar.
func beamGroups(items []item) [][]item {
	inFours := map[*item]bool{} // the third of each four eighths
	for i := 0; i+4 <= len(items); i++ {
		first := &items[i]
		if first.bar.Metre != (melody.Metre{Beats: 4, Unit: 4}) || first.inBar%(melody.Whole/2) != 0 {
			continue
		}
		inFours[&items[i+2]] = !slices.ContainsFunc(items[i:i+4], func(it item) bool {
			return it.Note < 0 || it.Length != melody.Quarter/2 || it.bar != first.bar
		})
	}
	return runs(items, func(a, b *item) bool {
		return a.Note >= 0 && b.Note >= 0 && max(a.Value, b.Value) < melody.Quarter && (sameBeat(a, b) || inFours[b])
	})
}

// stemsOf gives the stems of a single item, or of those under one beam. They
// point away from the note that is farthest from the middle line.
func stemsOf(group []item) []stem {
	lowest, highest := group[0].place, group[0].place
	beams := 0
	for _, it := range group {
		lowest = min(lowest, it.place)
		highest = max(highest, it.place)
		beams = max(beams, halvings(it.Value, melody.Quarter))
	}
	stems := make([]stem, len(group))
	for i := range group {
		it := &group[i]
		s := stem{drawn: it.Note >= 0 && (it.Value < melody.Whole || it.Value > 2*melody.Whole), up: lowest+highest < 2*middleLine, beamed: len(group) > 1}
		s.x = it.x - s.away()*(halfWidth(it)-stemWidth/2)
		s.tip = yOf(it.place) + s.away()*(stemLength+beamPitch*float64(max(0, beams-2)))
		if s.beamed {
			s.tip -= s.away() * 3 * float64(2-min(beams, 2))
		} else {
			s.flags = beams
		}
		if middle := yOf(middleLine); s.away()*(s.tip-middle) < 0 {
			s.tip = middle
		}
		stems[i] = s
	}
	if len(group) > 1 {
		alignTips(stems)
	}
	return stems
}

// alignTips puts the tips on one gentle slope that shortens no stem. The beam is
// level if an inner note reaches farther than the outer ones.
func alignTips(stems []stem) {
	first, last := stems[0], stems[len(stems)-1]
	away := first.away()
	slope := max(-space, min(space, (last.tip-first.tip)/2)) / (last.x - first.x)
	for _, s := range stems {
		if away*s.tip > max(away*first.tip, away*last.tip) {
			slope = 0
		}
	}
	start := first.tip
	for _, s := range stems {
		start = away * max(away*start, away*(s.tip-slope*(s.x-first.x)))
	}
	for i := range stems {
		stems[i].tip = start + slope*(stems[i].x-first.x)
	}
}

func (s stem) draw(d *drawing, head float64) {
	if !s.drawn {
		return
	}
	foot := head + s.away()*1.3
	d.rect(s.x-stemWidth/2, foot, stemWidth, s.tip-foot)
	for i := range s.flags {
		d.scaled(flag, s.x, s.tip-s.away()*5.5*float64(i), 1, -s.away()*(0.9-0.1*float64(min(s.flags, 2)-1)))
	}
}

func drawBeams(d *drawing, group []item, stems []stem) {
	if len(group) < 2 {
		return
	}
	first, last := stems[0], stems[len(stems)-1]
	inward := -first.away()
	slope := (last.tip - first.tip) / (last.x - first.x)
	has := func(i, level int) bool {
		return i >= 0 && i < len(group) && halvings(group[i].Value, melody.Quarter) > level
	}
	for i := range group {
		for level := 0; has(i, level); level++ {
			if has(i-1, level) {
				continue // drawn from where it started
			}
			end := i
			for has(end+1, level) {
				end++
			}
			from, to := stems[i].x-stemWidth/2, stems[end].x+stemWidth/2
			// A lone short note's hook points to the dotted note that it completes.
			if end == i && (i+1 == len(group) || i > 0 && group[i-1].Dotted) {
				from -= space
			} else if end == i {
				to += space
			}
			y := first.tip + inward*beamPitch*float64(level) + slope*(from-first.x)
			d.put(`<path class="beam" d="M% %l% %v%l% %z"/>`, from, y, to-from, slope*(to-from), inward*beamWidth, from-to, slope*(from-to))
		}
	}
}

// drawTriplets puts a 3 at the beam of each group, or over it in a bracket.
func drawTriplets(d *drawing, items []item, stems []stem) {
	at := 0
	for _, group := range triplets(items) {
		for items[at].x < group[0].x {
			at++
		}
		own := stems[at : at+len(group)]
		top := 0.0
		beamed := len(group) > 1
		for i, s := range own {
			beamed = beamed && s.beamed && s.up == own[0].up
			if group[i].Note >= 0 {
				top = min(top, yOf(group[i].place)-space/2, s.tip)
			}
		}
		first, last := own[0], own[len(own)-1]
		middle := (first.x + last.x) / 2
		tip := (first.tip + last.tip) / 2
		switch {
		case beamed && first.up:
			drawThree(d, middle, min(tip, 0)-13)
		case beamed:
			drawThree(d, middle, max(tip, 4*space)+4)
		default:
			bracket(d, group[0].x-6, group[len(group)-1].x+6, top-9)
		}
	}
}

func drawThree(d *drawing, x, y float64) {
	d.put(`<g class="triplet">`)
	d.number(3, x, y, smallSize)
	d.put(`</g>`)
}

func bracket(d *drawing, from, to, y float64) {
	d.put(`<g class="triplet">`)
	defer d.put(`</g>`)
	middle := (from + to) / 2
	d.number(3, middle, y-5, smallSize)
	const narrowest = 20 // that leaves room beside the 3
	if to-from > narrowest {
		d.line(from, y+4, from, y, middle-6, y)
		d.line(middle+6, y, to, y, to, y+4)
	}
}
