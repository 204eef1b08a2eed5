package harmony

import (
	"math"
	"sort"

	"github.com/folkdb/folkdb/analysis/internal/keys"
	"github.com/folkdb/folkdb/melody"
)

// A sheet is a tune with what the features need to know of it.
type sheet struct {
	melody.Tune
	slots  []slot
	triads []triad
	// Tunebooks often give only a key signature, such as G for a tune in E minor,
	// so the key that is heard counts beside the one that is stated.
	stated, heard melody.Key
	sharps        int         // of the key signature
	bars          int         // full ones
	sums          []profile   // of what sounds in all slots before each
	restsOn       map[int]int // for each bar, the pitch class at its middle
}

func newSheet(t melody.Tune) *sheet {
	s := &sheet{
		Tune: t, sharps: t.Sharps(), slots: cutSlots(t), restsOn: map[int]int{},
		stated: melody.Key{Class: melody.Class(t.Tonic.Pitch()), Mode: t.Mode()}, heard: keys.Shipped().Key(t.Melody),
	}
	s.triads = triadsFor(t, s.heard.Class)
	s.bars = s.slots[len(s.slots)-1].bar + 1
	s.sums = make([]profile, len(s.slots)+1)
	for i, own := range s.slots {
		for class, share := range own.sounding {
			s.sums[i+1][class] = s.sums[i][class] + share
		}
		if !own.upbeat && own.part <= own.parts/2 && own.first != silent {
			s.restsOn[own.bar] = own.first
		}
	}
	return s
}

var silentSlot = slot{first: silent, second: silent, last: silent, lowest: silent, highest: silent}

// at gives a slot, or a silent one outside the tune.
func (s *sheet) at(i int) *slot {
	if i < 0 || i >= len(s.slots) {
		return &silentSlot
	}
	return &s.slots[i]
}

// between gives the square roots of the classes' shares in some slots, so that rare notes count too.
func (s *sheet) between(from, to int) (p profile) {
	from, to = max(from, 0), min(to, len(s.slots))
	for class := range p {
		p[class] = float32(math.Sqrt(float64(max(0, s.sums[to][class]-s.sums[from][class])) / float64(to-from)))
	}
	return p
}

// A place tells where a slot lies in its bar, its phrase and its strain.
type place struct {
	*slot
	inBar                int // 0 on the downbeat, 2 at the bar's last slot, and else 1
	inStrain             int // which bar of eight, or -1 if the tune is not built of fours
	barsLeft             int
	sinceStart, untilEnd int // in slots, of the phrase
	phraseEnd, strainEnd int // the pitch classes on which those end
}

const strainBars = 8

func (s *sheet) placeOf(i int) place {
	own := &s.slots[i]
	p := place{slot: own, inStrain: -1, strainEnd: silent, barsLeft: s.bars - 1 - own.bar}
	if own.part > 0 {
		p.inBar = 1 + index(own.part+1 == own.parts)
	}
	if s.bars%4 == 0 && own.bar >= 0 {
		p.inStrain = own.bar % strainBars
		if class, ok := s.restsOn[min(own.bar-p.inStrain+strainBars, s.bars)-1]; ok {
			p.strainEnd = class
		}
	}
	start, end := melody.Ticks(0), s.Length
	next := sort.Search(len(s.Phrases), func(k int) bool { return s.Phrases[k] > own.start })
	if next > 0 {
		start = s.Phrases[next-1]
	}
	if next < len(s.Phrases) {
		end = s.Phrases[next]
	}
	after := sort.Search(len(s.Notes), func(k int) bool { return s.Notes[k].Onset >= end })
	last := s.Notes[max(0, after-1)]
	p.phraseEnd = melody.Class(last.Pitch)
	p.sinceStart = int((own.start - start) / (own.end - own.start))
	p.untilEnd = int(max(0, last.Onset-own.start) / (own.end - own.start))
	return p
}
