package musicxml

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/xmltree"
	"github.com/folkdb/folkdb/melody"
)

// notations are what is drawn at a note, and does not change the played melody.
type notations struct {
	graces       []grace
	ornaments    []melody.OrnamentKind
	opens, stops []string // the numbers of slurs
}

// A grace has its letter in place of an Alter, which waits for the tonic.
type grace struct {
	melody.Grace
	letter int
}

// with joins the notations of two notes that count as one. Either may be nil.
func (n *notations) with(more *notations) *notations {
	const most = 64 // of each kind
	if n == nil || more == nil || len(n.graces)+len(n.ornaments)+len(n.opens)+len(n.stops) > most {
		return cmp.Or(n, more)
	}
	return &notations{
		slices.Concat(n.graces, more.graces), slices.Concat(n.ornaments, more.ornaments),
		slices.Concat(n.opens, more.opens), slices.Concat(n.stops, more.stops),
	}
}

// An ornamentElement is where a kind of ornament stands inside <notations>.
type ornamentElement struct {
	kind        melody.OrnamentKind
	group, name string
}

// ornamentElements has first the element that a kind is written as.
var ornamentElements = []ornamentElement{
	{melody.Trill, "ornaments", "trill-mark"},
	{melody.Trill, "ornaments", "shake"},
	{melody.Mordent, "ornaments", "mordent"},
	{melody.UpperMordent, "ornaments", "inverted-mordent"},
	{melody.Turn, "ornaments", "turn"},
	{melody.Turn, "ornaments", "delayed-turn"},
	{melody.Turn, "ornaments", "inverted-turn"},
	{melody.Staccato, "articulations", "staccato"},
	{melody.Staccato, "articulations", "staccatissimo"},
	{melody.Accent, "articulations", "accent"},
	{melody.Accent, "articulations", "strong-accent"},
	{melody.Tenuto, "articulations", "tenuto"},
	{melody.UpBow, "technical", "up-bow"},
	{melody.DownBow, "technical", "down-bow"},
}

// readNotations gives nil for a note that has none.
func readNotations(e *xmltree.Element) *notations {
	if !e.Has("notations") {
		return nil
	}
	n := new(notations)
	for group := range e.Children("notations") {
		for sign := range group.Children("") {
			n.read(sign)
		}
	}
	return n
}

func (n *notations) read(sign *xmltree.Element) {
	const mostSlurs = 16 // as many as the standard has numbers for
	add := func(kind melody.OrnamentKind) {
		if !slices.Contains(n.ornaments, kind) {
			n.ornaments = append(n.ornaments, kind)
		}
	}
	switch {
	case sign.Name == "slur" && len(n.opens)+len(n.stops) < mostSlurs:
		switch number := cmp.Or(sign.Attribute("number"), "1"); sign.Attribute("type") {
		case "start":
			n.opens = append(n.opens, number)
		case "stop":
			n.stops = append(n.stops, number)
		}
	case sign.Name == "fermata":
		add(melody.Fermata)
	case sign.Child("other-ornament").Text() == string(melody.Roll):
		add(melody.Roll) // which is drawn as the turn beside it
	}
	for _, o := range ornamentElements {
		if sign.Name == o.group && sign.Has(o.name) && (o.kind != melody.Turn || !slices.Contains(n.ornaments, melody.Roll)) {
			add(o.kind)
		}
	}
}

// keepGrace saves a grace note, with its syllables and slurs, for the note that it leads to.
func (c *cursor) keepGrace(e *xmltree.Element) {
	const mostSyllables = 100
	p := c.part
	if len(p.graceWords) < mostSyllables {
		p.graceWords = append(p.graceWords, p.readSyllables(e)...)
	}
	pitch, letter, err := c.pitchOf(e.Child("pitch"), cmp.Or(e.Child("staff").Text(), "1"))
	if err != nil || e.Has("chord") || e.Attribute("print-object") == "no" {
		return
	}
	value := melody.Quarter / 2
	if halvings := slices.Index(noteTypes, e.Child("type").Text()); halvings >= 0 {
		value = maxima >> halvings
	}
	own := cmp.Or(readNotations(e), new(notations))
	own.ornaments = nil
	own.graces = []grace{{melody.Grace{Note: melody.Note{Pitch: pitch, Duration: value}, Slashed: e.Child("grace").Attribute("slash") == "yes"}, letter}}
	p.graces = p.takeGraces(e).with(own)
	p.graceVoice = e.Child("voice").Text()
}

// takeGraces gives the grace notes that wait for a note, unless they are another voice's.
func (p *part) takeGraces(e *xmltree.Element) *notations {
	graces := p.graces
	p.graces = nil
	if graces == nil || p.graceVoice != e.Child("voice").Text() {
		return nil
	}
	return graces
}

// readTempo takes the first tempo of a measure: that to play, or else that printed.
func (c *cursor) readTempo(sound, metronome *xmltree.Element) {
	if c.signs.tempo > 0 {
		return
	}
	c.signs.tempo, _ = strconv.ParseFloat(sound.Attribute("tempo"), 64)
	halvings := slices.Index(noteTypes, metronome.Child("beat-unit").Text())
	if c.signs.tempo > 0 || halvings < 0 {
		return
	}
	beat := (maxima >> halvings).Quarters()
	if metronome.Has("beat-unit-dot") {
		beat *= 1.5
	}
	// The count may be "c. 108" or "108-112".
	if counts := strings.FieldsFunc(metronome.Child("per-minute").Text(), func(r rune) bool { return r < '0' || r > '9' }); len(counts) > 0 {
		count, _ := strconv.Atoi(counts[0])
		c.signs.tempo = beat * float64(count)
	}
}
