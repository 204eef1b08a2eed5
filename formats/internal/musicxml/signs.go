package musicxml

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"

	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/formats/internal/xmltree"
)

// signs are what one measure says of the order of playing.
type signs struct {
	repeats.Signs
	line     int
	number   string
	implicit bool // it is not counted, as an upbeat or the second half of a split bar

	opensBareEnding bool // with or without numbers
	doubleBar       bool
	finalBar        bool
	jumpWords       string // as repeats.ParseJump gives them
	oddJump         bool   // words that start as a jump does, but cannot be followed
	silentJump      bool   // the file says that its words are not to be played
	rehearsal       string
	tempo           float64
	opening
	// Some programs put the signs for the start of a measure at the end of the one before.
	nextOpensRepeat     bool
	nextSegno, nextCoda string
}

func (c *cursor) readBarline(e *xmltree.Element) {
	location := cmp.Or(e.Attribute("location"), "right")
	repeat := e.Child("repeat")
	if repeat != nil && location == "middle" {
		c.warn(e.Line, "a repeat sign inside a measure is taken to stand at its nearest bar line outside the repeat")
	}
	switch repeat.Attribute("direction") {
	case "forward":
		if location == "right" && c.now > 0 {
			c.signs.nextOpensRepeat = true
		} else {
			c.signs.OpensRepeat = true
		}
	case "backward":
		c.closeRepeat(repeat, location)
	}
	if ending := e.Child("ending"); ending.Attribute("type") == "start" {
		c.signs.OpensEnding = cmp.Or(repeats.ParsePasses(ending.Attribute("number")), repeats.ParsePasses(ending.Text()))
		c.signs.opensBareEnding = true
	} else if ending != nil {
		c.signs.ClosesEnding = true
	}
	if location == "right" && strings.Contains(e.Child("bar-style").Text(), "-") { // light-light, light-heavy, …
		c.signs.doubleBar = true
		c.signs.finalBar = e.Child("bar-style").Text() == "light-heavy"
	}
	c.mark(e.Attribute("segno"), e.Attribute("coda"))
}

func (c *cursor) closeRepeat(repeat *xmltree.Element, location string) {
	at := c.signs
	if index := len(c.part.measures) - 1; location == "left" && index > 0 {
		at = &c.roadmap[index-1]
	}
	times, err := strconv.Atoi(repeat.Attribute("times"))
	if err != nil {
		times = 2
	}
	at.Times = max(times, 1)
	at.RepeatAfterJump = repeat.Attribute("after-jump") == "yes"
}

func (c *cursor) readDirection(e *xmltree.Element) {
	if e.Has("sound") {
		c.readSound(e.Child("sound"))
	}
	for kind := range e.Children("direction-type") {
		c.readTempo(e.Child("sound"), kind.Child("metronome"))
		if label := kind.Child("rehearsal").Words(); label != "" && len(label) <= longestLabel {
			c.signs.rehearsal = label
		}
		for words := range kind.Children("words") {
			c.readWords(words)
		}
		if kind.Has("segno") && e.Child("sound").Attribute("segno") == "" && e.Child("sound").Attribute("dalsegno") == "" {
			c.mark(repeats.Unnamed, "")
		}
		if kind.Has("coda") && e.Child("sound").Attribute("coda") == "" && e.Child("sound").Attribute("tocoda") == "" {
			c.mark("", repeats.Unnamed)
		}
	}
}

// longestLabel, in bytes, is room for a rehearsal mark such as "Chorus".
const longestLabel = 40

// readWords looks in a direction's text for a jump, its target or a heading.
func (c *cursor) readWords(e *xmltree.Element) {
	s := c.signs
	text := e.Words()
	size, _ := strconv.ParseFloat(e.Attribute("font-size"), 64)
	switch jump := repeats.ParseJump(text); {
	case jump != "":
		if !s.wordsJump() {
			s.jumpWords = jump
		}
	case namesJump(text):
		s.oddJump = true
	case strings.EqualFold(text, "segno"), text == "𝄋":
		c.mark(repeats.Unnamed, "")
	case strings.EqualFold(strings.Trim(text, "𝄌 ."), "coda"), text == "𝄌":
		c.mark("", repeats.Unnamed)
	case size >= headingSize && c.now == 0 && s.heading == "" && strings.ContainsFunc(text, unicode.IsLetter):
		s.heading = text
	}
}

// wordsJump reports whether a measure has a da capo or dal segno in words.
func (s signs) wordsJump() bool {
	return strings.HasPrefix(s.jumpWords, repeats.DaCapo) || strings.HasPrefix(s.jumpWords, repeats.DalSegno)
}

func (s signs) callsForJump() bool { return s.Jumps() || s.wordsJump() }

func (c *cursor) readSound(e *xmltree.Element) {
	s := c.signs
	c.mark(e.Attribute("segno"), e.Attribute("coda"))
	s.DalSegno = cmp.Or(s.DalSegno, e.Attribute("dalsegno"))
	s.ToCoda = cmp.Or(s.ToCoda, e.Attribute("tocoda"))
	s.DaCapo = s.DaCapo || e.Attribute("dacapo") == "yes"
	s.silentJump = s.silentJump || e.Attribute("dacapo") == "no"
	s.Fine = s.Fine || e.Attribute("fine") != ""
	s.OpensRepeat = s.OpensRepeat || e.Attribute("forward-repeat") == "yes"
}

// mark notes a segno or a coda. One after a full measure belongs to the next.
func (c *cursor) mark(segno, coda string) {
	s := c.signs
	if full := c.measure.metre.Bar(); full > 0 && ticks(c.now) >= full {
		s.nextSegno = cmp.Or(s.nextSegno, segno)
		s.nextCoda = cmp.Or(s.nextCoda, coda)
		return
	}
	if segno != "" && s.Segno == "" {
		c.segnoAt = ticks(c.now)
	}
	s.Segno = cmp.Or(s.Segno, segno)
	s.Coda = cmp.Or(s.Coda, coda)
}

// placeSegno settles a segno that came after some notes, once the measure is read.
func (c *cursor) placeSegno() {
	s := c.signs
	switch {
	case c.segnoAt == 0:
	case c.segnoAt >= c.measure.length: // as after an upbeat
		s.nextSegno = s.Segno
		s.Segno = ""
	default:
		c.warn(s.line, "a segno inside a measure is taken to stand at its start")
	}
}

// moveLateSigns gives each measure the signs that the one before holds for it.
func moveLateSigns(roadmap []signs) {
	for i := 1; i < len(roadmap); i++ {
		before := roadmap[i-1]
		roadmap[i].OpensRepeat = roadmap[i].OpensRepeat || before.nextOpensRepeat
		roadmap[i].Segno = cmp.Or(roadmap[i].Segno, before.nextSegno)
		roadmap[i].Coda = cmp.Or(roadmap[i].Coda, before.nextCoda)
	}
}
