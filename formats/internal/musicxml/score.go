package musicxml

import (
	"context"
	"slices"

	"github.com/folkdb/folkdb/formats/internal/xmltree"
	"github.com/folkdb/folkdb/melody"
)

const (
	mostParts    = 1000
	mostSigns    = 20 * melody.MaxNotes // notes and measures of all parts together
	mostWarnings = 10
)

// A score is a file taken apart, with nothing chosen or played yet.
type score struct {
	header
	parts    []*part
	roadmap  []signs // for each measure, from all parts: most programs write them in the first alone
	count    int     // see mostSigns
	warnings []melody.Warning
}

// A part is what one player or singer has.
type part struct {
	id, name string
	measures []measure
	struck   map[string]int // how many notes each voice strikes
	// graceWords are syllables that wait for the next full note.
	graceWords []syllable
	graces     *notations // which wait too
	graceVoice string
	lyricRows  map[string]int // by name; see unnumberedVerse

	// These hold until an <attributes> changes them.
	divisions     float64 // of a quarter note
	metre         melody.Metre
	hasMetre      bool
	writtenKey    key
	transposition map[string]transposition // by staff; "" for all
	hiddenStaves  map[string]bool          // likewise
	simile        simile
}

func (p *part) hasNotes() bool { return slices.ContainsFunc(p.measures, measure.hasNotes) }

func (m measure) hasNotes() bool {
	return slices.ContainsFunc(m.notes, func(n note) bool { return n.pitch != rest })
}

func (s *score) warn(line int, text string) {
	told := slices.ContainsFunc(s.warnings, func(w melody.Warning) bool { return w.Text == text })
	if !told && len(s.warnings) < mostWarnings {
		s.warnings = append(s.warnings, melody.Warning{Line: line, Text: text})
	}
}

// read takes a text apart. A part-wise score has measures inside parts, and a
// time-wise one has parts inside measures.
func (s *score) read(ctx context.Context, text string) error {
	in := xmltree.NewScanner(ctx, text)
	root, err := in.Root()
	if err != nil {
		return err
	}
	if root.Name != "score-partwise" && root.Name != "score-timewise" {
		return root.Fault("the XML is a <%.40s>, not a MusicXML score", root.Name)
	}
	if in.HasEntities() {
		s.warn(root.Line, "the file defines entities, which are not expanded")
	}
	parts := 0
	measures := 0
	return in.Each(func(e *xmltree.Element) error {
		switch e.Name {
		case "part":
			parts++
			return s.readPart(in, e, parts-1)
		case "measure":
			measures++
			return s.readAllParts(in, e, measures-1)
		}
		if err := in.Fill(e); err != nil {
			return err
		}
		if e.Name == "part-list" {
			return s.readPartList(e)
		}
		return s.header.read(e)
	})
}

func (s *score) readPartList(list *xmltree.Element) error {
	for e := range list.Children("score-part") {
		p, err := s.addPart(e)
		if err != nil {
			return err
		}
		p.name = e.Child("part-name").Words()
	}
	return nil
}

func (s *score) addPart(e *xmltree.Element) (*part, error) {
	if len(s.parts) == mostParts {
		return nil, e.Fault("the score passes the limit of 1,000 parts")
	}
	p := &part{
		id: e.Attribute("id"), struck: map[string]int{}, lyricRows: map[string]int{},
		transposition: map[string]transposition{}, hiddenStaves: map[string]bool{},
	}
	s.parts = append(s.parts, p)
	return p, nil
}

// partFor finds the part whose music a <part> has, from the given measure on: by
// its id or, if it has none, by its place among its siblings.
func (s *score) partFor(e *xmltree.Element, place, measure int) (*part, error) {
	id := e.Attribute("id")
	fits := func(p *part) bool { return len(p.measures) <= measure && (p.id == id || id == "") }
	if place < len(s.parts) && fits(s.parts[place]) {
		return s.parts[place], nil
	}
	if i := slices.IndexFunc(s.parts, fits); i >= 0 {
		return s.parts[i], nil
	}
	return s.addPart(e)
}

// readPart reads a <part> of a part-wise score.
func (s *score) readPart(in *xmltree.Scanner, e *xmltree.Element, place int) error {
	p, err := s.partFor(e, place, 0)
	if err != nil {
		return err
	}
	return in.Each(func(tag *xmltree.Element) error {
		if tag.Name != "measure" {
			return in.Fill(tag)
		}
		return s.readMeasure(in, p, tag)
	})
}

// readAllParts reads a <measure> of a time-wise score.
func (s *score) readAllParts(in *xmltree.Scanner, tag *xmltree.Element, index int) error {
	place := -1
	return in.Each(func(e *xmltree.Element) error {
		if e.Name != "part" {
			return in.Fill(e)
		}
		place++
		p, err := s.partFor(e, place, index)
		if err != nil {
			return err
		}
		for len(p.measures) < index { // it was left out of the measures before
			if err := s.addMeasure(p, tag); err != nil {
				return err
			}
		}
		return s.readMeasure(in, p, tag)
	})
}

// addMeasure gives a part an empty measure.
func (s *score) addMeasure(p *part, tag *xmltree.Element) error {
	if len(p.measures) > melody.MaxNotes {
		return tag.Fault("the score passes the limit of 100,000 bars")
	}
	p.measures = append(p.measures, measure{metre: p.metre})
	if len(s.roadmap) < len(p.measures) {
		s.roadmap = append(s.roadmap, signs{line: tag.Line, number: tag.Attribute("number"), implicit: tag.Attribute("implicit") == "yes"})
	}
	return s.countSign(tag)
}

func (s *score) countSign(e *xmltree.Element) error {
	s.count++
	if s.count > mostSigns {
		return e.Fault("the score passes the limit of 2,000,000 notes and bars in all its parts")
	}
	return nil
}
