package musicxml

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/notation"
	"github.com/folkdb/folkdb/formats/internal/xmltree"
	"github.com/folkdb/folkdb/melody"
)

// A key is a key signature, and the mode if the score names one.
type key struct {
	given  bool
	sharps int
	mode   string
}

// A transposition leads from a written note to the one that sounds.
type transposition struct{ semitones, steps int }

// transposed gives the key that sounds.
func (k key) transposed(by transposition) key {
	if melody.Class(by.semitones) == 0 {
		return k
	}
	// A fifth is seven semitones and four steps, and adds a sharp.
	k.sharps += 7*by.semitones - 12*by.steps
	if k.sharps < -7 || k.sharps > 7 {
		k.sharps = melody.Class(k.sharps+6) - 6
	}
	return k
}

func (c *cursor) readAttributes(e *xmltree.Element) error {
	if e.Has("divisions") {
		divisions, err := e.Child("divisions").Number()
		if err != nil {
			return err
		}
		if divisions < 1/xmltree.LargestNumber {
			return e.Fault("<divisions> must be above 0")
		}
		c.part.divisions = divisions
	}
	if k := e.Child("key"); k != nil && isForTopStaff(k) {
		sharps, err := strconv.Atoi(k.Child("fifths").Text())
		c.part.writtenKey = key{given: err == nil && sharps >= -7 && sharps <= 7, sharps: sharps, mode: strings.ToLower(k.Child("mode").Text())}
	}
	if time := e.Child("time"); time != nil && isForTopStaff(time) {
		c.readTime(time)
	}
	for style := range e.Children("measure-style") {
		c.readMeasureStyle(style)
	}
	for staff := range e.Children("staff-details") {
		if printed := staff.Attribute("print-object"); printed != "" && len(c.part.hiddenStaves) < mostParts {
			c.part.hiddenStaves[staff.Attribute("number")] = printed == "no"
		}
	}
	for t := range e.Children("transpose") {
		if err := c.readTranspose(t); err != nil {
			return err
		}
	}
	return nil
}

func (p *part) shift(staff string) transposition {
	if own, ok := p.transposition[staff]; ok {
		return own
	}
	return p.transposition[""]
}

// firstKey is the key at a part's first note.
func (p *part) firstKey() key {
	if i := slices.IndexFunc(p.measures, measure.hasNotes); i >= 0 {
		return p.measures[i].key
	}
	return key{}
}

func isForTopStaff(e *xmltree.Element) bool { return cmp.Or(e.Attribute("number"), "1") == "1" }

func (c *cursor) readTime(e *xmltree.Element) {
	metre, err := sumOfMetres(e)
	if err != nil {
		c.warn(e.Line, fmt.Sprintf("%v; taken as free time", err))
	}
	c.part.metre = metre
	c.part.hasMetre = true
	if c.now == 0 { // otherwise it announces the next measure's
		c.measure.metre = metre
	}
}

// sumOfMetres reads a time signature, which may be a sum such as 2/4 + 3/8.
// One with no beats, as <senza-misura> is, is free time.
func sumOfMetres(time *xmltree.Element) (melody.Metre, error) {
	var bar melody.Ticks
	unit := 0
	beats := ""
	for e := range time.Children("") {
		switch e.Name {
		case "beats":
			beats = strings.ReplaceAll(e.Text(), " ", "")
		case "beat-type":
			m, err := melody.ParseMetre(beats + "/" + e.Text())
			if err != nil {
				return melody.Metre{}, fmt.Errorf("%.20q is no metre", beats+"/"+e.Text())
			}
			bar += m.Bar()
			unit = max(unit, m.Unit)
		}
	}
	if unit == 0 {
		return melody.Metre{}, nil
	}
	return melody.ParseMetre(fmt.Sprintf("%d/%d", bar*melody.Ticks(unit)/melody.Whole, unit))
}

func (c *cursor) readTranspose(e *xmltree.Element) error {
	semitones, badSemitones := e.Child("chromatic").Number()
	steps, badSteps := e.Child("diatonic").Number()
	octaves, badOctaves := e.Child("octave-change").Number()
	if err := cmp.Or(badSemitones, badSteps, badOctaves); err != nil {
		return err
	}
	if !e.Has("diatonic") {
		steps = semitones * 7 / 12
	}
	staff := e.Attribute("number")
	if staff == "" {
		clear(c.part.transposition)
	}
	c.part.transposition[staff] = transposition{
		semitones: int(math.Round(semitones + 12*octaves)),
		steps:     int(math.Round(steps + 7*octaves)),
	}
	return nil
}

// Sharps that a mode has more than the major on its tonic.
const (
	major = 0
	minor = -3
)

// fewNotes is too short a tune for its last note to tell its key.
const fewNotes = 16

// settle gives a tune its tonic and mode, or leaves them to be estimated. Most
// programs write no mode, or "major" whatever the music, so the last note has a say.
func (k key) settle(t *melody.Tune) {
	if !k.given || k.mode == "none" {
		return
	}
	endsOnTonic := func(mode int) bool {
		return melody.Class(t.Notes[len(t.Notes)-1].Pitch-melody.MajorTonic(k.sharps-mode).Pitch()) == 0
	}
	telling := len(t.Notes) >= fewNotes
	mode, named := notation.ModeSharps(k.mode)
	switch {
	case named && (mode != major || !telling || !endsOnTonic(minor)):
		t.Tonic = melody.MajorTonic(k.sharps - mode)
		t.SetMode(mode)
	case named:
	case endsOnTonic(major) || !telling && !endsOnTonic(minor):
		t.Tonic = melody.MajorTonic(k.sharps)
		t.Estimated.Tonic = true
	case endsOnTonic(minor):
		t.Tonic = melody.MajorTonic(k.sharps - minor)
		t.Estimated.Tonic = true
	}
}
