package engrave

import (
	"slices"
	"sort"

	"github.com/folkdb/folkdb/jianpu"
	"github.com/folkdb/folkdb/melody"
)

// An item is a symbol with what engraving needs to know of its surroundings.
type item struct {
	jianpu.Symbol
	bar              *bar
	inBar            melody.Ticks // since its bar's first beat, which an upbeat lacks
	opensBar         bool         // StartsBar, or the first of the tune
	endsBar, last    bool         // a bar line follows; the tune's last
	newMetre         bool
	oldSharps        int // the key signature before it
	tiesOn, beamed   bool
	played           []int // the indexes that its note has in the played melody
	matches, differs bool

	graces    []grace
	ornaments []melody.OrnamentKind
	slurs     []int // for each that starts here, how many items later it ends
	syllables []melody.Syllable
	chords    []chord

	head // its own, if it is a note

	// Before its centre there is room for the signs that open a bar (changes,
	// and then a repeat sign), and for its graces, accidental and syllables.
	changes, before float64
	least, ideal    float64 // the room after its centre
	x               float64
	top, bottom     float64 // how far it reaches, once it is drawn
	stemUp          bool
}

// A head is how a style writes a pitch.
type head struct {
	place, accidental int  // on the staff; see staff.spell
	marked            bool // it has an accidental
}

// A grace is a grace note, ready to be drawn.
type grace struct {
	melody.Degree
	head
	value   melody.Ticks
	slashed bool
}

// A bar is a written bar with its place among the others.
type bar struct {
	melody.WrittenBar
	index    int
	sharps   int  // of its key signature
	upbeat   bool // it is short, and leads to the next
	inStrain int  // the full bars before it since its strain began
	// It begins a strain, or the bracket of an ending; it ends such a bracket.
	opensStrain, opensEnding, closesEnding bool
}

// barsOf describes the bars of a tune that AsWritten gave.
func barsOf(t melody.Tune) []bar {
	written := t.Written.Bars
	bars := make([]bar, len(written))
	sharps := t.Sharps()
	for i, w := range written {
		b := bar{WrittenBar: w, index: i, sharps: max(-7, min(7, sharps+w.KeyShift)), opensStrain: i == 0, opensEnding: len(w.Ending) > 0}
		if i > 0 {
			before := &bars[i-1]
			b.follow(before)
			before.closesEnding = len(before.Ending) > 0 && (b.opensEnding || len(w.Ending) == 0)
		}
		short := w.End-w.Start < w.Metre.Bar() || i == 0 && t.HasUpbeat()
		b.upbeat = short && b.opensStrain && !b.closesStrain() && i+1 < len(written)
		b.closesEnding = len(w.Ending) > 0
		bars[i] = b
	}
	return bars
}

// follow places a bar in its strain and its ending, by the bar before it.
func (b *bar) follow(before *bar) {
	b.opensEnding = b.opensEnding && (before.RepeatTimes > 0 || !slices.Equal(before.Ending, b.Ending))
	switch {
	case b.opensEnding:
	case before.upbeat:
		return
	case before.closesStrain() || b.RepeatStart || b.Part != "" || b.Segno || b.Coda:
		b.opensStrain = true
		return
	}
	b.inStrain = before.inStrain + 1
}

func (b *bar) closesStrain() bool { return b.RepeatTimes > 0 || b.DoubleBar }

// firstBeat is the time of the bar's first beat, which an upbeat lacks.
func (b *bar) firstBeat() melody.Ticks {
	if !b.upbeat {
		return b.Start
	}
	// Counting back in sixes of beats keeps the beams of 3/8 and of 4/4 right.
	sixBeats := 6 * b.Metre.Beat()
	return b.End - ((b.End-b.Start)/sixBeats+1)*sixBeats
}

// rounding is the most by which jianpu.Score moves a time that it cannot write.
const rounding = melody.Quarter / 192

// itemsOf gives the items of a tune as it is written, with all of its signs but the chords.
func itemsOf(t melody.Tune) []item {
	w := t.AsWritten()
	// A phrase gets no line of its own if it starts inside a triplet, or just before
	// a repeat sign as the upbeat to the repeat.
	w.Phrases = slices.DeleteFunc(slices.Clone(w.Phrases), func(at melody.Ticks) bool {
		b := w.Written.Bars[w.BarAt(at)]
		return (at-b.Start)%(melody.Quarter/64) != 0 || at > b.Start && b.RepeatTimes > 0
	})
	played := make([][]int, len(w.Notes))
	for index, written := range t.WrittenNotes() {
		played[written] = append(played[written], index)
	}
	symbols := jianpu.Score(w)
	bars := barsOf(w)
	items := make([]item, len(symbols))
	own := &bars[0]
	for i, y := range symbols {
		before := own
		if y.StartsBar {
			own = &bars[w.BarAt(y.Onset+rounding)]
		}
		it := item{Symbol: y, bar: own, inBar: y.Onset - own.firstBeat(), opensBar: y.StartsBar || i == 0, last: i+1 == len(symbols)}
		it.newMetre = (i == 0 || own.Metre != before.Metre) && own.Metre.Bar() > 0
		it.oldSharps = before.sharps
		if !it.last {
			it.endsBar = symbols[i+1].StartsBar
			it.tiesOn = symbols[i+1].Tied
		}
		if y.Note >= 0 {
			it.played = played[y.Note]
		}
		items[i] = it
	}
	addSigns(items, w)
	return items
}

// asPlayed gives a tune without its written form, so that its repeats are drawn out in full.
func asPlayed(t melody.Tune) melody.Tune {
	t.Written = nil
	return t
}

// itemAt finds the item that sounds at a written time.
func itemAt(items []item, at melody.Ticks) int {
	return max(0, sort.Search(len(items), func(i int) bool { return items[i].Onset > at+rounding })-1)
}

// No more of these than can be read are drawn at one note.
const (
	mostGraces = 16
	mostSlurs  = 3
)

func addSigns(items []item, t melody.Tune) {
	for _, g := range t.Written.Graces {
		if it := &items[itemAt(items, g.Onset)]; len(it.graces) < mostGraces {
			it.graces = append(it.graces, grace{Degree: t.Tonic.Degree(g.Note), value: g.Duration, slashed: g.Slashed})
		}
	}
	for _, o := range t.Written.Ornaments {
		if it := &items[itemAt(items, o.At)]; !slices.Contains(it.ornaments, o.Kind) {
			it.ornaments = append(it.ornaments, o.Kind)
		}
	}
	for _, s := range t.Written.Slurs {
		from, to := itemAt(items, s.From), itemAt(items, s.To)
		if it := &items[from]; to > from && len(it.slurs) < mostSlurs {
			it.slurs = append(it.slurs, to-from)
		}
	}
	for _, s := range t.Written.Syllables {
		items[itemAt(items, s.At)].addSyllable(s)
	}
}

// mark sets which items a passage of the played melody has. A note that is in it
// twice differs if it does either time.
func mark(items []item, p *Passage) {
	for i := range items {
		it := &items[i]
		from, _ := slices.BinarySearch(it.played, p.First)
		for _, note := range it.played[from:] {
			if note > p.Last {
				break
			}
			_, differs := slices.BinarySearch(p.Differing, note)
			it.differs = it.differs || differs
			it.matches = !it.differs
		}
	}
}

// excerpt keeps the items from the first that is marked to the last.
func excerpt(items []item) []item {
	inside := func(it item) bool { return it.matches || it.differs }
	items = items[max(0, slices.IndexFunc(items, inside)):]
	for len(items) > 1 && !inside(items[len(items)-1]) {
		items = items[:len(items)-1]
	}
	items[0].newMetre = items[0].bar.Metre.Bar() > 0
	return items
}

// runs cuts items into the longest runs in which each joins the one before.
func runs(items []item, joins func(a, b *item) bool) [][]item {
	var all [][]item
	start := 0
	for i := 1; i <= len(items); i++ {
		if i == len(items) || !joins(&items[i-1], &items[i]) {
			all = append(all, items[start:i])
			start = i
		}
	}
	return all
}

// sameBeat reports whether two neighbours may share a beam or an underline.
func sameBeat(a, b *item) bool {
	beat := a.bar.Metre.Beat()
	if a.bar.Metre.Unit >= 8 && beat < melody.Quarter {
		beat = melody.Quarter
		if a.bar.Metre.Beats == 3 {
			beat = a.bar.Metre.Bar()
		}
	}
	return !b.StartsBar && a.Triplet == b.Triplet && !a.EndsTriplet && (a.Triplet || a.inBar/beat == b.inBar/beat)
}

// triplets gives the triplet groups among items.
func triplets(items []item) [][]item {
	groups := runs(items, func(a, b *item) bool { return a.Triplet && !a.EndsTriplet })
	return slices.DeleteFunc(groups, func(group []item) bool { return !group[0].Triplet })
}

// halvings is how many times a value is half of another: its flags, if that is a quarter.
func halvings(value, of melody.Ticks) (n int) {
	for ; value < of; value *= 2 {
		n++
	}
	return n
}

// usualLength is the median length of the items.
func usualLength(items []item) melody.Ticks {
	lengths := make([]melody.Ticks, len(items))
	for i, it := range items {
		lengths[i] = it.Length
	}
	slices.Sort(lengths)
	return lengths[(len(lengths)-1)/2]
}
