package musicxml

import (
	"slices"
	"strconv"

	"github.com/folkdb/folkdb/formats/internal/xmltree"
)

// The standard asks that the notes under a sign such as % be written again, but
// many programs leave rests there. They are filled in here.

// A simile is a sign that is in force on one staff or, for "", on all.
type simile struct {
	staff    string
	measures int  // how far back a measure repeat looks; 0 for none
	beats    bool // a beat repeat
}

func (c *cursor) readMeasureStyle(e *xmltree.Element) {
	s := &c.part.simile
	if sign := e.Child("measure-repeat"); sign != nil {
		s.staff = e.Attribute("number")
		s.measures = 0
		if sign.Attribute("type") == "start" {
			count, _ := strconv.Atoi(sign.Text())
			s.measures = max(count, 1)
		}
	}
	if sign := e.Child("beat-repeat"); sign != nil {
		s.staff = e.Attribute("number")
		s.beats = sign.Attribute("type") == "start"
	}
}

func (s simile) covers(n note) bool { return s.staff == "" || s.staff == n.staff }

// repeatMeasure fills a measure that stands under a measure repeat and has no notes.
func (c *cursor) repeatMeasure(tag *xmltree.Element) error {
	s := c.part.simile
	from := len(c.part.measures) - 1 - s.measures
	isPlayed := func(n note) bool { return s.covers(n) && n.pitch != rest }
	if s.measures == 0 || from < 0 || slices.ContainsFunc(c.measure.notes, isPlayed) {
		return nil
	}
	model := c.part.measures[from]
	c.measure.notes = slices.DeleteFunc(c.measure.notes, s.covers)
	c.measure.length = model.length
	c.measure.key = model.key
	for _, n := range model.notes {
		if s.covers(n) {
			n.syllables = nil
			if err := c.add(tag, n); err != nil {
				return err
			}
		}
	}
	return nil
}

// repeatBeat stands in for a rest under a beat repeat: it plays again what its
// voice had for as long before it.
func (c *cursor) repeatBeat(e *xmltree.Element, gap note) error {
	const farthest = 64 // notes back
	model := c.measure
	end := gap.onset
	if index := len(c.part.measures) - 1; end == 0 && index > 0 {
		model = &c.part.measures[index-1]
		end = model.length
	}
	for _, n := range model.notes[max(0, len(model.notes)-farthest):] {
		if n.voice == gap.voice && n.onset >= end-gap.length && n.onset+n.length <= end {
			n.onset += gap.onset + gap.length - end
			n.syllables = nil
			if err := c.add(e, n); err != nil {
				return err
			}
		}
	}
	return nil
}
