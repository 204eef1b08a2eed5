package engrave

import (
	"slices"

	"github.com/folkdb/folkdb/melody"
)

// A staff draws on five lines under a treble clef. The top line is at y = 0.
type staff struct {
	tonic  melody.Tonic
	sharps int         // of its first key signature
	widest int         // the most signs in one of its key signatures
	octave int         // by which the clef's 8 or 15 moves the notes
	inBar  map[int]int // the accidentals in force, by place
}

// Places on the staff, counted from middle C.
const bottomLine, middleLine, topLine = 2, 6, 10

func yOf(place int) float64 { return float64(topLine-place) * space / 2 }

// A tune that needs more than two ledger lines is written an octave away, if
// the middle of its range also lies off to that side.
const (
	lowestPlain  = 55 // G3
	highestPlain = 86 // D6
	middleC      = 60
	lowMiddle    = 64 // E4, the bottom line
	highMiddle   = 79 // G5, above the top line
)

func newStaff(t melody.Tune, items []item) *staff {
	s := &staff{tonic: t.Tonic, sharps: t.Sharps(), octave: clefOctave(t.Notes), inBar: map[int]int{}}
	for _, group := range beamGroups(items) {
		for i := range group {
			group[i].beamed = len(group) > 1
		}
	}
	for i := range items {
		s.widest = max(s.widest, items[i].bar.sharps, -items[i].bar.sharps)
	}
	return s
}

// clefOctave gives the octaves by which the clef moves the notes. The median
// speaks first, since a transcription may have stray notes far from the rest.
func clefOctave(notes []melody.Note) int {
	pitches := make([]int, len(notes))
	for i, n := range notes {
		pitches[i] = n.Pitch
	}
	slices.Sort(pitches)
	lowest, median, highest := pitches[0], pitches[len(pitches)/2], pitches[len(pitches)-1]
	switch {
	case median < middleC-12:
		return -2
	case median <= lowestPlain, lowest < lowestPlain && lowest+highest < 2*lowMiddle:
		return -1
	case median >= highestPlain, highest > highestPlain && lowest+highest > 2*highMiddle:
		return 1
	}
	return 0
}

const (
	clefRoom      = 28.0
	signatureRoom = 8.0
	smallSize     = 0.6 // of the 8 on a clef, the 3 of a triplet and accidentals in Jianpu
)

func (s *staff) caption() string { return "" }

func (s *staff) indent() float64 {
	return clefRoom + signatureRoom*float64(s.widest) + 7
}

func (s *staff) measure(it *item) {
	if it.StartsBar {
		clear(s.inBar)
	}
	if it.StartsPhrase { // on a new line, the bar's earlier accidentals are out of sight
		for place := range s.inBar {
			s.inBar[place] = unseen
		}
	}
	it.Dotted = it.Dotted && !it.restsAllBar()
	it.changes = it.metreRoom()
	if signs := len(signatureSigns(it.oldSharps, it.bar.sharps)); it.oldSharps != it.bar.sharps {
		it.changes += signatureRoom*float64(signs) + 6
	}
	for i := range it.graces {
		g := &it.graces[i]
		g.head = s.spell(g.Degree, it.bar.sharps)
		if g.marked { // readers differ on whether it holds for the rest of the bar
			s.inBar[g.place] = unseen
		}
	}
	it.before = halfWidth(it) + 1 + it.gracesRoom()
	it.least = halfWidth(it) + 4
	if it.Dotted {
		it.least += 6
	}
	if it.Note < 0 {
		return
	}
	it.head = s.spell(it.Degree, it.bar.sharps)
	it.marked = it.marked && !it.Tied
	if it.Value < melody.Quarter && !it.beamed && it.place < middleLine {
		it.least += 4 // for a flag
	}
	if it.marked {
		s.inBar[it.place] = it.accidental
		it.before += it.accidentalRoom()
	}
}

// spell puts a degree on the staff, under a key signature and the bar's accidentals so far.
func (s *staff) spell(degree melody.Degree, signature int) head {
	place, sharps := s.tonic.Staff(degree)
	h := head{place: place - 7*s.octave, accidental: sharps}
	inForce, ok := s.inBar[h.place]
	if !ok {
		inForce = melody.Signature(signature, (place%7+7)%7)
	}
	h.marked = sharps != inForce
	return h
}

func (h head) accidentalRoom() float64 {
	if !h.marked {
		return 0
	}
	return 9 + 6*float64(max(0, -h.accidental-1))
}

// restsAllBar reports whether an item is drawn as a whole rest in the middle of
// its bar, as is any silent bar shorter than a breve.
func (it *item) restsAllBar() bool {
	return it.Note < 0 && it.opensBar && (it.endsBar || it.last) && it.Length == it.bar.Metre.Bar() && it.Length < 2*melody.Whole
}

// unseen stands for an accidental that must be written again whatever it is.
const unseen = 99

func halfWidth(it *item) float64 {
	switch {
	case it.Note >= 0 && it.Value > melody.Whole:
		return 1.25 * space
	case it.Note >= 0 && it.Value == melody.Whole:
		return 0.86 * space
	}
	return 0.6 * space
}

func (s *staff) draw(d *drawing, l line) {
	d.put(`<path class="lines" stroke="currentColor" stroke-width=".8" d="M0 0H%M0 8H%M0 16H%M0 24H%M0 32H%"/>`, l.width, l.width, l.width, l.width, l.width)
	s.drawClef(d)
	if len(l.items) == 0 { // in a stack, a tune may have ended
		drawSignature(d, 0, s.sharps, clefRoom)
	} else if first := &l.items[0]; first.oldSharps == first.bar.sharps {
		drawSignature(d, 0, first.bar.sharps, clefRoom)
	}
	var stems []stem
	for _, group := range beamGroups(l.items) {
		own := stemsOf(group)
		drawBeams(d, group, own)
		stems = append(stems, own...)
	}
	for i := range l.items {
		it := &l.items[i]
		if it.oldSharps != it.bar.sharps {
			drawSignature(d, it.oldSharps, it.bar.sharps, it.x-it.before)
		}
		if it.newMetre {
			x := it.metreAt()
			d.number(it.bar.Metre.Beats, x, 0, 1)
			d.number(it.bar.Metre.Unit, x, 2*space, 1)
		}
		if len(it.graces) > 0 {
			drawGraces(d, it, it.x-halfWidth(it)-1-it.accidentalRoom())
		}
		it.open(d)
		if it.Note < 0 {
			drawRest(d, it)
			it.top, it.bottom = space/2, 3.5*space
		} else {
			drawNote(d, it, stems[i])
		}
		d.put("</g>")
		drawTies(d, l, i, stems[i])
		barPen{d, 0, 4 * space}.draw(l, i)
	}
	drawTriplets(d, l.items, stems)
}

func (s *staff) drawClef(d *drawing) {
	d.glyph(clef, 3, yOf(4))
	d.reach(-1.5*space, 5.7*space)
	switch s.octave {
	case -2:
		d.number(15, 14, 5.75*space, smallSize)
	case -1:
		d.number(8, 14, 5.75*space, smallSize)
	case 1:
		d.number(8, 16, -2.7*space, smallSize)
	}
}

// A signatureSign is a sharp, flat or natural of a key signature.
type signatureSign struct {
	glyph glyph
	place int
}

// signatureSigns gives the signs that change one key signature to another:
// naturals for what no longer holds, and then the new one.
func signatureSigns(from, to int) []signatureSign {
	signsOf := func(sharps int) (signs []signatureSign) {
		for _, place := range []int{10, 7, 11, 8, 5, 9, 6}[:max(sharps, 0)] {
			signs = append(signs, signatureSign{sharp, place})
		}
		for _, place := range []int{6, 9, 5, 8, 4, 7, 3}[:max(-sharps, 0)] {
			signs = append(signs, signatureSign{flat, place})
		}
		return signs
	}
	var naturals []signatureSign
	signs := signsOf(to)
	for _, old := range signsOf(from) {
		if !slices.Contains(signs, old) {
			naturals = append(naturals, signatureSign{natural, old.place})
		}
	}
	return append(naturals, signs...)
}

func drawSignature(d *drawing, from, to int, x float64) {
	for i, sign := range signatureSigns(from, to) {
		d.glyph(sign.glyph, x+4+signatureRoom*float64(i), yOf(sign.place))
		d.reach(yOf(sign.place)-1.5*space, 0)
	}
}

// drawLedgerLines draws those that a place needs, so far to each side of x.
func drawLedgerLines(d *drawing, x float64, place int, half float64) {
	for line := bottomLine - 2; line >= place; line -= 2 {
		d.rect(x-half, yOf(line)-0.5, 2*half, 1)
	}
	for line := topLine + 2; line <= place; line += 2 {
		d.rect(x-half, yOf(line)-0.5, 2*half, 1)
	}
}

func drawNote(d *drawing, it *item, s stem) {
	y := yOf(it.place)
	half := halfWidth(it)
	drawLedgerLines(d, it.x, it.place, half+2.5)
	if it.marked {
		drawAccidental(d, it.accidental, it.x-half-6.5, y, 1)
	}
	d.glyph(blackHead+glyph(min(3, halvings(melody.Quarter, it.Value))), it.x, y)
	d.reach(y-space/2, y+space/2)
	if it.Dotted {
		x := it.x + half + 4.5
		if s.up && s.flags > 0 && it.place%2 == 0 {
			x += 5
		}
		d.dot(x, yOf(it.place|1), 1.7)
	}
	s.draw(d, y)
	it.top, it.bottom, it.stemUp = y-space/2, y+space/2, s.up
	if s.drawn {
		it.top, it.bottom = min(it.top, s.tip), max(it.bottom, s.tip)
	}
	drawArticulation(d, it)
}

// drawArticulation draws staccato and tenuto, which stand by the head, away from
// the stem and in a space. It takes them from the item's ornaments.
func drawArticulation(d *drawing, it *item) {
	step := 1
	if it.stemUp {
		step = -1
	}
	place := it.place
	it.ornaments = slices.DeleteFunc(it.ornaments, func(kind melody.OrnamentKind) bool {
		if kind != melody.Staccato && kind != melody.Tenuto {
			return false
		}
		place += 2 * step
		if place%2 == 0 && place >= bottomLine && place <= topLine {
			place += step
		}
		y := yOf(place)
		if kind == melody.Staccato {
			d.dot(it.x, y, 1.5)
		} else {
			d.glyph(tenuto, it.x, y)
		}
		it.top, it.bottom = min(it.top, y-2), max(it.bottom, y+2)
		d.reach(it.top, it.bottom)
		return true
	})
}

// drawAccidental draws so many sharps, or flats if negative, ending at x.
func drawAccidental(d *drawing, sharps int, x, y, size float64) {
	sign := [...]glyph{flat, flat, natural, sharp, doubleSharp}[max(-2, min(2, sharps))+2]
	for i := range max(1, -sharps) {
		d.scaled(sign, x-6.5*size*float64(i), y, size, size)
	}
	d.reach(y-1.8*space*size, y+1.4*space*size)
}

func drawRest(d *drawing, it *item) {
	switch hooks := halvings(it.Value, melody.Quarter); {
	case it.restsAllBar():
		d.rect(it.x+(it.ideal-it.closingRoom())/2-7, space, 10, space/2)
	case it.Value > melody.Whole:
		d.rect(it.x-2.5, space, 5, space*float64(it.Value/melody.Whole)/2)
	case it.Value == melody.Whole:
		d.rect(it.x-5, space, 10, space/2)
	case it.Value > melody.Quarter:
		d.rect(it.x-5, 1.5*space, 10, space/2)
	case hooks == 0:
		d.glyph(quarterRest, it.x, 2*space)
	default:
		const lean = 0.28 // of the stem
		x := it.x + 3 + float64(hooks)
		y := 1.35*space - space*float64((hooks-1)/2)
		length := space * (0.7 + float64(hooks))
		d.line(x, y, x-lean*length, y+length)
		for i := range hooks {
			d.glyph(restHook, x-lean*space*float64(i), y+space*float64(i))
		}
	}
	if it.Dotted {
		d.dot(it.x+9, 1.5*space, 1.7)
	}
}

// drawTies draws the tie from item i, and half of one that comes from the line before.
func drawTies(d *drawing, l line, i int, s stem) {
	it := &l.items[i]
	side := -s.away() // opposite the stem
	y := yOf(it.place) + 5*side
	bulge := 6 * side
	if it.Tied && i == 0 {
		d.arc(it.x-16, it.x-2, y, bulge*0.8)
	}
	if it.tiesOn && i+1 < len(l.items) {
		d.arc(it.x+2, l.items[i+1].x-2, y, bulge)
	} else if it.tiesOn {
		d.arc(it.x+2, l.width, y, bulge)
	}
}
