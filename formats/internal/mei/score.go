package mei

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/formats/internal/xmltree"
	"github.com/folkdb/folkdb/melody"
)

// These bound the memory that a score takes.
const (
	mostStaves   = 200
	mostSigns    = 10 * melody.MaxNotes // notes, rests and other signs in all staves
	mostWarnings = 20
)

// A score is one movement as it is written.
type score struct {
	in       *xmltree.Scanner
	staves   []*staff
	setting  setting // of a staff that has not been met yet
	bars     []melody.WrittenBar
	lines    []int // of the bars
	controls []control
	places   map[string]place // of the notes, chords and rests, by id
	barByID  map[string]int
	signs    int

	ending        []int // of the bars being read
	repeatNext    bool  // the last bar line starts a repeat
	firstNumber   string
	stated        key // by the header
	tempo         float64
	pageTitle     string
	remarks       []string // directions of several lines, which are mostly further verses
	expansionLine int      // of an <expansion> that plays something twice
	warnings      []melody.Warning
}

// A staff has one line of melody.
type staff struct {
	number, label string
	setting
	opening   setting // in its first bar
	keyShifts []int   // as in melody.WrittenBar, by bar
	events    []event
	notes     int // with those of chords
}

// A place is where an element with an id stands.
type place struct {
	at    melody.Ticks
	staff *staff
	isTop bool // it is part of the staff's line
}

func newScore(in *xmltree.Scanner, warnings []melody.Warning) *score {
	return &score{in: in, warnings: warnings, places: map[string]place{}, barByID: map[string]int{}}
}

func (s *score) warn(line int, format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	isKnown := slices.ContainsFunc(s.warnings, func(w melody.Warning) bool { return w.Text == text })
	if !isKnown && len(s.warnings) < mostWarnings {
		s.warnings = append(s.warnings, melody.Warning{Line: line, Text: text})
	}
}

// count refuses a score once it has too many signs.
func (s *score) count(e *xmltree.Element, signs int) error {
	if s.signs += signs; s.signs > mostSigns {
		return e.Fault("the score passes the limit of 1,000,000 notes and signs in all its staves")
	}
	return nil
}

// end is the time at which the next bar starts.
func (s *score) end() melody.Ticks {
	if len(s.bars) == 0 {
		return 0
	}
	return s.bars[len(s.bars)-1].End
}

// staffOf gives the staff that an element names or, failing that, the one at a place from 1.
func (s *score) staffOf(e *xmltree.Element, position int) (*staff, error) {
	number := cmp.Or(e.Attribute("n"), strconv.Itoa(position))
	if i := slices.IndexFunc(s.staves, func(st *staff) bool { return st.number == number }); i >= 0 {
		return s.staves[i], nil
	}
	if len(s.staves) == mostStaves {
		return nil, e.Fault("the score passes the limit of %d staves", mostStaves)
	}
	s.staves = append(s.staves, &staff{number: number, setting: s.setting})
	return s.staves[len(s.staves)-1], nil
}

// define reads a <scoreDef> or a <staffDef>.
func (s *score) define(e *xmltree.Element) error {
	definitions := []*xmltree.Element{e}
	if e.Name == "scoreDef" {
		s.setting.read(e)
		for _, st := range s.staves {
			st.read(e)
		}
		s.pageTitle = cmp.Or(s.pageTitle, meant(oneLine(first(e.Child("pgHead"), "rend"))))
		definitions = slices.Collect(inside(e, "staffDef"))
	}
	for i, definition := range definitions {
		st, err := s.staffOf(definition, i+1)
		if err != nil {
			return err
		}
		if kind, _, _ := strings.Cut(definition.Attribute("notationtype"), "."); kind != "" && kind != "cmn" {
			return definition.Fault("the notation is %.20q; folkdb reads only MEI's common notation", kind)
		}
		st.read(definition)
		st.label = cmp.Or(definition.Attribute("label"), oneLine(definition.Child("label")), st.label)
	}
	s.readTempo(e)
	return nil
}

// readMeasure reads a <measure>, or a <staff> of music that has no bars.
func (s *score) readMeasure(e *xmltree.Element) error {
	children := []*xmltree.Element{e}
	if e.Name == "measure" {
		children = slices.Collect(readings(e))
	}
	if len(s.bars) == 0 {
		s.firstNumber = e.Attribute("n")
	}
	bar := melody.WrittenBar{Start: s.end(), End: s.end(), Ending: s.ending}
	spans := tupletSpans(children)
	position := 0
	for _, child := range children {
		var err error
		switch child.Name {
		case "scoreDef", "staffDef":
			err = s.define(child)
		case "staff":
			position++
			err = s.readStaff(child, position, spans, &bar)
		}
		if err != nil {
			return err
		}
	}
	if original, known := s.barByID[target(e, "copyof")]; known && position == 0 {
		if err := s.copyBar(e, s.bars[original], &bar); err != nil {
			return err
		}
	}
	if len(s.staves) > 0 {
		bar.Metre = s.staves[0].metre
	}
	if bar.End == bar.Start {
		bar.End += bar.Metre.Bar()
	}
	if bar.End == bar.Start {
		return nil
	}
	if len(s.bars) == melody.MaxNotes || bar.End > melody.MaxLength {
		return e.Fault("%v", repeats.ErrTooLong)
	}
	s.addBar(e, bar)
	for _, child := range children {
		s.readControl(child)
	}
	return s.count(e, len(children)+len(s.staves))
}

func (s *score) copyBar(e *xmltree.Element, original melody.WrittenBar, bar *melody.WrittenBar) error {
	bar.End += original.End - original.Start
	for _, st := range s.staves {
		if err := s.count(e, st.repeat(original.Start, original.End, bar.Start)); err != nil {
			return err
		}
	}
	return nil
}

// addBar gives a bar the lines at its ends, and appends it.
func (s *score) addBar(e *xmltree.Element, bar melody.WrittenBar) {
	left, right := e.Attribute("left"), e.Attribute("right")
	if (left == "rptend" || left == "rptboth") && len(s.bars) > 0 {
		s.bars[len(s.bars)-1].RepeatTimes = 2
	}
	bar.RepeatStart = s.repeatNext || left == "rptstart" || left == "rptboth"
	s.repeatNext = right == "rptstart" || right == "rptboth"
	if right == "rptend" || right == "rptboth" {
		bar.RepeatTimes = 2
	}
	bar.DoubleBar = right == "dbl"
	if id := e.Attribute("id"); id != "" {
		s.barByID[id] = len(s.bars)
	}
	s.bars = append(s.bars, bar)
	s.lines = append(s.lines, e.Line)
	for _, st := range s.staves {
		if len(st.keyShifts) == 0 {
			st.opening = st.setting
			st.keyShifts = make([]int, len(s.bars)-1)
		}
		st.keyShifts = append(st.keyShifts, st.sharps-st.opening.sharps)
	}
}

// readStaff reads a staff's layers in one bar. The first that shows anything is its line.
func (s *score) readStaff(e *xmltree.Element, position int, spans map[string]tupletSpan, bar *melody.WrittenBar) error {
	st, err := s.staffOf(e, position)
	if err != nil {
		return err
	}
	hasLine := false
	for child := range readings(e) {
		if child.Name == "staffDef" {
			st.read(child)
		}
		if child.Name != "layer" {
			continue
		}
		l := layer{score: s, staff: st, at: bar.Start, spans: spans, isLine: !hasLine, accidentals: map[int]int{}}
		if err := l.read(child, 1); err != nil {
			return err
		}
		if !hasLine {
			bar.End = max(bar.End, l.at)
		}
		hasLine = hasLine || l.shows
	}
	if len(st.events) > melody.MaxNotes {
		return e.Fault("the tune passes the limit of 100,000 notes")
	}
	return nil
}
