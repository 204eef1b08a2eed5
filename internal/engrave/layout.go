package engrave

import (
	"cmp"
	"math"
	"slices"

	"github.com/folkdb/folkdb/melody"
)

// A line is the items that stand side by side, with their x set.
type line struct {
	items []item
	width float64
}

// A note of the usual length ideally has usualRoom after it. As in printed music,
// one twice as long has only about half as much again, up to longestSpaced. To
// get a strain onto fewer lines, that room may shrink to tightest of itself.
const (
	usualRoom     = 17.0
	roomExponent  = 0.62
	longestSpaced = 6 // usual lengths
	tightest      = 0.65
)

// measure sets the room of each item. The exponent says how much its length counts.
func measure(items []item, s style, exponent float64) {
	usual := usualLength(items)
	for i := range items {
		it := &items[i]
		s.measure(it)
		it.makeRoomForSyllables()
		length := min(float64(it.Length)/float64(usual), longestSpaced)
		it.ideal = max(it.least, usualRoom*math.Pow(length, exponent))
		it.least = max(it.least, tightest*it.ideal)
		it.ideal += it.closingRoom()
		it.least += it.closingRoom()
		it.before += it.changes + it.openingRoom()
	}
}

// metreRoom is the room for the time signature before an item, if it has one.
func (it *item) metreRoom() float64 {
	switch {
	case !it.newMetre:
		return 0
	case max(it.bar.Metre.Beats, it.bar.Metre.Unit) > 9:
		return 32
	}
	return 20
}

// metreAt is the middle of that time signature, which is the last of the changes.
func (it *item) metreAt() float64 { return it.x - it.before + it.changes - it.metreRoom()/2 - 2 }

// room is the width that some items would like.
func room(items []item) (total float64) {
	for i := range items {
		total += items[i].before + items[i].ideal
	}
	return total
}

// A breaking says where a line may end.
type breaking int

const (
	atBarLines    breaking = iota
	atEveryPhrase          // and inside one only if it is too long
	atSomePhrases          // as many share a line as fit
)

// What a line break costs, beside the square of the share of the width that a
// line lacks. Players expect a strain to start a line, and lines of four bars.
const (
	breakAtStrain    = -0.08
	breakInStrain    = 0.06
	breakAtOddBar    = 0.04 // once if the bars before it are not in fours, and again if not in twos
	breakInEnding    = 0.15
	breakAfterUpbeat = 0.6
	breakInPhrase    = 0.6
	breakInBar       = 1.5
	breakInBeat      = 3
	crowding         = 2 // how much worse it is for a line to be too full than too empty
)

// breakCost is the cost of starting a line with an item, after another.
func breakCost(before, it *item, how breaking) float64 {
	cost := 0.0
	if how != atBarLines {
		if it.StartsPhrase {
			return 0
		}
		cost = breakInPhrase
	}
	switch {
	case !it.StartsBar && (it.inBar%it.bar.Metre.Beat() != 0 || before.Triplet && !before.EndsTriplet):
		return cost + breakInBeat
	case !it.StartsBar:
		return cost + breakInBar
	case before.bar.upbeat:
		return cost + breakAfterUpbeat
	case it.bar.opensStrain:
		return cost + breakAtStrain
	case len(it.bar.Ending) > 0 && len(before.bar.Ending) > 0:
		cost += breakInEnding
	}
	return cost + breakInStrain + breakAtOddBar*float64(min(it.bar.inStrain%4, 1)+it.bar.inStrain%2)
}

// breakLines deals items into the lines whose costs sum least, as Knuth and Plass
// do a paragraph. Only a single item can make a line wider than the room.
func breakLines(items []item, room float64, how breaking) [][]item {
	costs := make([]float64, len(items)+1) // of the best lines that end before each item
	starts := make([]int, len(items)+1)    // of the last of those lines
	for end := 1; end <= len(items); end++ {
		costs[end] = math.Inf(1)
		var least, ideal float64
		for start := end - 1; start >= 0; start-- {
			it := &items[start]
			least += it.before + it.least
			ideal += it.before + it.ideal
			if least > room && start+1 < end {
				break
			}
			lack := 1 - ideal/room
			cost := costs[start] + lack*lack
			if lack < 0 {
				cost = costs[start] + crowding*lack*lack
			}
			if cost < costs[end] {
				costs[end], starts[end] = cost, start
			}
			if it.StartsPhrase && how == atEveryPhrase {
				break
			}
		}
		if end < len(items) {
			costs[end] += breakCost(&items[end-1], &items[end], how)
		}
	}
	var lines [][]item
	for end := len(items); end > 0; end = starts[end] {
		lines = append(lines, items[starts[end]:end])
	}
	slices.Reverse(lines)
	return lines
}

// A lone line, or a column of phrases, is spread by airiness. A tune of short
// phrases would still be a thin column, so it is spread up to twice, towards fairWidth.
const (
	airiness  = 1.35
	fairWidth = 500.0
)

// layOut deals measured items into lines, and stretches them to one width, which it gives.
func layOut(items []item, indent float64, how breaking, o Options) (lines []line, width float64) {
	full := o.Width - 2*margin
	for _, own := range breakLines(items, full-indent, how) {
		lines = append(lines, line{own, indent + room(own)})
		width = max(width, lines[len(lines)-1].width)
	}
	switch {
	case o.Excerpt:
		width *= airiness
	case len(lines) == 1 || how == atEveryPhrase:
		width = max(airiness*width, min(2*width, fairWidth))
	default:
		width = full
	}
	wanted := min(width, full)
	width = 0
	for i := range lines {
		lines[i].justify(indent, wanted)
		width = max(width, lines[i].width)
	}
	return lines, width
}

// mostStretch keeps a very short line from being spread thin.
const mostStretch = 6

// justify stretches or shrinks the room after each item, for the line to have a width.
func (l *line) justify(indent, width float64) {
	var ideal, spare float64
	for i := range l.items {
		ideal += l.items[i].ideal
		spare += l.items[i].ideal - l.items[i].least
	}
	lack := width - l.width
	x := indent
	for i := range l.items {
		it := &l.items[i]
		if lack >= 0 {
			it.ideal *= min(1+lack/ideal, mostStretch)
		} else if spare > 0 {
			it.ideal -= (it.ideal - it.least) * min(-lack/spare, 1)
		}
		it.x = x + it.before
		x = it.x + it.ideal
	}
	l.width = x
}

// xAt is the place of a time at which an item sounds.
func (it *item) xAt(at melody.Ticks) float64 {
	return it.x + (it.ideal-it.closingRoom())*float64(max(0, at-it.Onset))/float64(it.Length)
}

// opening gives as many whole bars as fit some room, or else as many items.
func opening(items []item, room float64) []item {
	fitting, inWholeBars := 1, 0
	for i := range items {
		if room -= items[i].before + items[i].least; room < 0 {
			break
		}
		fitting = i + 1
		if items[i].last || items[i].endsBar && !items[i].bar.upbeat {
			inWholeBars = fitting
		}
	}
	return items[:cmp.Or(inWholeBars, fitting)]
}
