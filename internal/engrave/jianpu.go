package engrave

import (
	"strconv"

	"github.com/folkdb/folkdb/melody"
)

// numbered draws Jianpu, with the digits' baseline at y = 0.
type numbered struct {
	tonic   melody.Tonic
	beat    melody.Ticks    // what a bare digit stands for
	altered map[[2]int]bool // by step and octave, in the bar that is being measured
}

const (
	digitSize = 19.0
	digitTop  = -14.0
	dashRoom  = 19.0
	linePitch = 3.2 // from one underline to the next
	dotPitch  = 4.5 // from one octave dot to the next
)

// newNumbered counts in quarters, as Jianpu does, unless the tune moves in
// longer notes and would be mostly dashes.
func newNumbered(t melody.Tune, items []item) *numbered {
	n := &numbered{tonic: t.Tonic, beat: melody.Quarter, altered: map[[2]int]bool{}}
	usual := usualLength(items)
	countsLongNotes := t.Metres.First().Unit <= 2
	for countsLongNotes && n.beat < melody.Whole && 2*n.beat <= usual {
		n.beat *= 2
	}
	return n
}

// beats is how many places an item fills: one, and one more for each dash.
func (n *numbered) beats(it *item) int {
	if it.Dotted && it.Value > n.beat {
		return int(it.Value * 3 / 2 / n.beat)
	}
	return max(1, int(it.Value/n.beat))
}

func (n *numbered) indent() float64 { return 2 }

func (n *numbered) measure(it *item) {
	if it.StartsBar {
		clear(n.altered)
	}
	for i := range it.graces {
		it.graces[i].marked = n.needsSign(it.graces[i].Degree)
	}
	it.marked = !it.Tied && n.needsSign(it.Degree)
	it.changes = it.metreRoom()
	it.before = it.digitRoom() + it.gracesRoom()
	it.least = 8 + dashRoom*float64(n.beats(it)-1)
	if it.Dotted && it.Value <= n.beat {
		it.least += 8
	}
}

// needsSign reports whether the next note has an accidental. Every altered one has.
// Readers also take it to hold through the bar, so a plain note after it needs a natural.
func (n *numbered) needsSign(degree melody.Degree) bool {
	place := [2]int{degree.Step, degree.Octave}
	needs := degree.Alter != 0 || n.altered[place]
	n.altered[place] = degree.Alter != 0
	return needs
}

// digitRoom is the room before the centre of an item's digit, for that and its accidental.
func (it *item) digitRoom() float64 {
	if it.marked {
		return 13
	}
	return 7
}

func (n *numbered) draw(d *drawing, l line) {
	d.reach(digitTop-7, 10)
	for _, group := range runs(l.items, sameBeat) {
		n.underline(d, group)
	}
	for i := range l.items {
		it := &l.items[i]
		if it.newMetre {
			x := it.metreAt()
			d.text(strconv.Itoa(it.bar.Metre.Beats), x, -9, 12, ` text-anchor="middle"`)
			d.rect(x-5, -7.5, 10, 1)
			d.text(strconv.Itoa(it.bar.Metre.Unit), x, 4, 12, ` text-anchor="middle"`)
		}
		if len(it.graces) > 0 {
			drawNumberedGraces(d, it, it.x-it.digitRoom())
		}
		it.top = above(it) + 2
		if it.Triplet {
			it.top -= 11
		}
		it.open(d)
		n.drawItem(d, it)
		d.put("</g>")
		if y := above(it); it.tiesOn && i+1 < len(l.items) {
			d.arc(it.x+1, l.items[i+1].x-1, y, -7)
		} else if it.tiesOn {
			d.arc(it.x+1, l.width, y, -7)
		}
		barPen{d, digitTop - 5, 27}.draw(l, i)
	}
	for _, group := range triplets(l.items) {
		y := 0.0
		for i := range group {
			y = min(y, above(&group[i]))
		}
		bracket(d, group[0].x-5, group[len(group)-1].x+5, y-7)
	}
}

// caption says what the digits stand for.
func (n *numbered) caption() string {
	if n.tonic == "" {
		return ""
	}
	caption := "1 = " + string(n.tonic)
	switch n.beat {
	case 2 * melody.Quarter:
		caption += ", a digit is a half note"
	case melody.Whole:
		caption += ", a digit is a whole note"
	}
	return caption
}

// above is the height that clears an item and its octave dots.
func above(it *item) float64 { return digitTop - 3 - dotPitch*float64(max(it.Octave, 0)) }

func (n *numbered) drawItem(d *drawing, it *item) {
	d.text(strconv.Itoa(it.Step), it.x, 0, digitSize, ` text-anchor="middle"`)
	if it.marked {
		drawAccidental(d, it.Alter, it.x-9, digitTop+4, smallSize)
	}
	for i := range it.Octave {
		d.dot(it.x, digitTop-4-dotPitch*float64(i), 1.6)
	}
	for i := range -it.Octave {
		d.dot(it.x, 4.5+linePitch*float64(halvings(it.Value, n.beat))+dotPitch*float64(i), 1.6)
	}
	if it.Dotted && it.Value <= n.beat {
		d.dot(it.x+10, -6, 1.7)
	}
	room := it.ideal + 7 - it.closingRoom()
	for i := 1; i < n.beats(it); i++ {
		if x := it.x + room*float64(i)/float64(n.beats(it)); it.Note < 0 {
			d.text("0", x, 0, digitSize, ` text-anchor="middle"`)
		} else {
			d.rect(x-5, -7.5, 10, 1.7)
		}
	}
}

// beamLine draws an underline, which does the job of a beam and so has its class.
func (d *drawing) beamLine(x, y, width float64) {
	const thickness = 1.1
	d.put(`<path class="beam" d="M% %h%v%h%z"/>`, x, y, width, thickness, -width)
	d.reach(y, y+thickness)
}

// underline halves the notes of one beat, with a line for each halving that
// runs on under neighbours that share it.
func (n *numbered) underline(d *drawing, group []item) {
	for i := range group {
		for level := range halvings(group[i].Value, n.beat) {
			to := group[i].x + 5.5
			if i+1 < len(group) && halvings(group[i+1].Value, n.beat) > level {
				to = group[i+1].x - 5
			}
			d.beamLine(group[i].x-5.5, 2.5+linePitch*float64(level), to-group[i].x+5.5)
		}
	}
}
