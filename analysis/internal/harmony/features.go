package harmony

import (
	"github.com/folkdb/folkdb/internal/neural"
	"github.com/folkdb/folkdb/melody"
)

// Where the features of each kind of candidate start. Those of a slot's place,
// which changes and triads share, come first.
const (
	stepFeatures   = 61
	changeFeatures = stepFeatures + 146
	triadFeatures  = changeFeatures + 33
	featureCount   = triadFeatures + 393
)

// A describer writes one candidate's features, block after block.
type describer struct {
	batch *neural.Batch
	next  int // the index of the next block
}

func (d *describer) value(x float32) {
	if x != 0 {
		d.batch.Set(d.next, x)
	}
	d.next++
}

func (d *describer) flag(is bool) { d.value(neural.Flag(is)) }

// oneHot marks one of some cases, or none if which is outside them.
func (d *describer) oneHot(cases, which int) {
	if which >= 0 && which < cases {
		d.batch.Set(d.next+which, 1)
	}
	d.next += cases
}

// roles writes a profile by the role that each class has in a triad.
func (d *describer) roles(c triad, p *profile) {
	for class, weight := range p {
		if weight != 0 {
			d.batch.Set(d.next+c.role(class), weight)
		}
	}
	d.next += len(p)
}

// relation marks a triad by its root above some pitch class, by its own third,
// and by the third of the key or triad on that class.
func (d *describer) relation(c triad, class int, minor bool) {
	d.oneHot(48, melody.Class(c.root-class)+12*index(c.minor)+24*index(minor))
}

func (d *describer) degree(c triad, k melody.Key) { d.relation(c, k.Class, k.Mode == melody.Minor) }

func index(is bool) int { return int(neural.Flag(is)) }

// describeSteps describes the step from each triad to each, inside a bar and then at a bar line.
func (s *sheet) describeSteps(batch *neural.Batch) {
	for atBarLine := range 2 {
		for _, from := range s.triads {
			for _, to := range s.triads {
				d := describer{batch, stepFeatures}
				d.oneHot(2, atBarLine)
				d.degree(from, s.heard)
				d.degree(to, s.heard)
				d.relation(to, from.root, from.minor)
				batch.End()
			}
		}
	}
}

// nearBars on each side of a slot show the scale that holds there.
const nearBars = 3

// describeSlot describes a change of triad at a slot, and then each triad in it.
func (s *sheet) describeSlot(batch *neural.Batch, i int) {
	p := s.placeOf(i)
	p.describe(&describer{batch, 0})
	s.describeChange(&describer{batch, changeFeatures}, i)
	batch.End()

	near := s.between(i-nearBars*p.parts, i+nearBars*p.parts+1)
	whole := s.between(0, len(s.slots))
	var bestShare float32
	for _, c := range s.triads {
		bestShare = max(bestShare, c.share(&p.sounding))
	}
	for _, c := range s.triads {
		p.describe(&describer{batch, 0})
		d := describer{batch, triadFeatures}
		describeFit(&d, c, p.slot, bestShare)
		s.describeNeighbours(&d, c, i)
		s.describeKey(&d, c, p, &near)
		describeScale(&d, c, &near, &whole)
		batch.End()
	}
}

// describeScale sets a triad against the notes of the bars around, and of the whole tune.
func describeScale(d *describer, c triad, near, whole *profile) {
	d.roles(c, near)
	d.value(c.share(whole))
	own, other := c.thirds()
	d.value(2 * whole[own])
	d.value(2 * whole[other])
}

func (p place) describe(d *describer) {
	d.oneHot(12, p.inBar+3*index(p.compound)+6*index(p.parts == 3))
	d.oneHot(3*strainBars, 3*p.inStrain+p.inBar)
	d.oneHot(6, 3*p.barsLeft+p.inBar) // the last two bars
	d.oneHot(6, 3*p.bar+p.inBar)      // and the first two
	d.oneHot(2, p.sinceStart)
	d.oneHot(4, p.untilEnd)
	d.oneHot(5, min(p.notes, 4))
	d.flag(!p.struck)
	d.flag(p.upbeat)
}

// describeChange tells how much the melody itself changes at a slot.
func (s *sheet) describeChange(d *describer, i int) {
	own, before := s.at(i), s.at(i-1)
	d.value(1)
	d.value(overlap(&own.sounding, &before.sounding))
	d.value(overlap(&own.sounding, &s.at(i+1).sounding))
	d.value(overlap(&before.sounding, &s.at(i-2).sounding))
	for _, from := range [...]int{before.first, before.last} {
		interval := silent
		if from != silent && own.first != silent {
			interval = melody.Class(own.first - from)
		}
		d.oneHot(12, interval)
	}
	d.oneHot(5, min(before.notes, 4))
}

// overlap is the weight that two profiles have in common.
func overlap(a, b *profile) (common float32) {
	for class := range a {
		common += min(a[class], b[class])
	}
	return common
}

// describeFit sets a triad against the notes of its own slot, and against the
// share of them that the best triad has.
func describeFit(d *describer, c triad, own *slot, bestShare float32) {
	d.roles(c, &own.sounding)
	d.roles(c, &own.leaping)
	for _, class := range [...]int{own.first, own.second, own.last, own.lowest, own.highest} {
		d.oneHot(12, c.role(class))
	}
	share := c.share(&own.sounding)
	d.value(2 * share)
	d.value(2 * (bestShare - share))
	d.flag(share > 0.99)
}

// describeNeighbours sets a triad against the slots around, and against the same
// place in the bars where a figure tends to return.
func (s *sheet) describeNeighbours(d *describer, c triad, i int) {
	own, before, after := s.at(i), s.at(i-1), s.at(i+1)
	sameBar := after
	if own.part > 0 {
		sameBar = before
	}
	for _, other := range [...]*slot{before, after, sameBar} {
		d.roles(c, &other.sounding)
		d.value(c.share(&other.sounding))
	}
	for _, class := range [...]int{s.at(i - 2).first, before.first, before.last, after.first, after.second, s.at(i + 2).first} {
		d.oneHot(12, c.role(class))
	}
	for _, away := range [...]int{2, 3, 2 * own.parts, 4 * own.parts, 8 * own.parts} {
		d.value(c.share(&s.at(i - away).sounding))
		d.value(c.share(&s.at(i + away).sounding))
	}
}

// describeKey sets a triad against the key, and against the notes on which the
// phrase, the strain and the tune end.
func (s *sheet) describeKey(d *describer, c triad, p place, near *profile) {
	d.oneHot(2, index(c.minor))
	d.degree(c, inModeOf(s.stated, near))
	d.degree(c, inModeOf(s.heard, near))
	for _, class := range [...]int{p.phraseEnd, p.strainEnd, melody.Class(s.Notes[len(s.Notes)-1].Pitch)} {
		d.oneHot(24, c.role(class)+12*index(c.minor && class != silent))
	}
}

// inModeOf gives a key the mode of a passage that has only one of its thirds, as
// where a tune in C has a strain in C minor.
func inModeOf(k melody.Key, passage *profile) melody.Key {
	major, minor := triad{root: k.Class}.thirds()
	switch {
	case passage[major] > 0 && passage[minor] == 0:
		k.Mode = melody.Major
	case passage[minor] > 0 && passage[major] == 0:
		k.Mode = melody.Minor
	}
	return k
}
