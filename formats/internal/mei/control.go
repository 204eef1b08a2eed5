package mei

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/repeats"
	"github.com/folkdb/folkdb/formats/internal/xmltree"
	"github.com/folkdb/folkdb/melody"
)

// A control is a sign that stands apart from its notes, and points at them.
type control struct {
	name     string // of its element
	line     int
	staves   []string // that it is for; none for all
	from, to anchor
	ornament melody.OrnamentKind
	chord    melody.ChordSymbol
}

// An anchor is the id of a note or, failing that, a time in a bar.
type anchor struct {
	id     string
	bar    int // -1 if there is no time
	offset melody.Ticks
}

// anchorOf reads an id and a time stamp: a beat from 1, perhaps some bars later, as in "1m+2.5".
func (s *score) anchorOf(id, stamp string) anchor {
	a := anchor{id: id, bar: -1}
	bars, beat, isLater := strings.Cut(stamp, "m+")
	if !isLater {
		bars, beat = "0", stamp
	}
	later, _ := strconv.ParseUint(strings.TrimSpace(bars), 10, 16)
	const mostBeats = 1000
	if beats, err := strconv.ParseFloat(strings.TrimSpace(beat), 64); err == nil && beats >= 0 && beats < mostBeats && len(s.staves) > 0 {
		// Time stamps are rounded decimals, and no note is finer than this.
		const grain = melody.Quarter / 48
		a.bar = len(s.bars) - 1 + int(later)
		a.offset = grain * melody.Ticks(math.Round(max(0, beats-1)*float64(s.staves[0].beat())/float64(grain)))
	}
	return a
}

// placeOf resolves an anchor for the staff that has the melody.
func (s *score) placeOf(a anchor, st *staff) (p place, found bool) {
	if p, found = s.places[a.id]; found {
		return p, true
	}
	if a.bar < 0 || a.bar >= len(s.bars) {
		return p, false
	}
	bar := s.bars[a.bar]
	return place{min(bar.Start+a.offset, bar.End-1), st, true}, true
}

// readControl takes a sign of the last bar, and passes over any other element.
func (s *score) readControl(e *xmltree.Element) {
	c := control{name: e.Name, line: e.Line}
	switch e.Name {
	case "tie", "slur", "phrase":
	case "fermata":
		c.ornament = melody.Fermata
	case "trill":
		c.ornament = melody.Trill
	case "turn":
		c.ornament = melody.Turn
	case "mordent":
		c.ornament = melody.Mordent
		if form := e.Attribute("form"); form == "upper" || form == "inv" {
			c.ornament = melody.UpperMordent
		}
	case "harm":
		var isChord bool
		if c.chord, isChord = melody.ParseChordSymbol(strings.NewReplacer("♭", "b", "♯", "#", " ", "").Replace(oneLine(e))); !isChord {
			return
		}
	case "tempo":
		s.readTempo(e)
		return
	case "dir", "repeatMark":
		s.readDirection(e)
		return
	default:
		return
	}
	c.staves = strings.Fields(e.Attribute("staff"))
	c.from = s.anchorOf(target(e, "startid"), e.Attribute("tstamp"))
	c.to = s.anchorOf(target(e, "endid"), e.Attribute("tstamp2"))
	if len(s.controls) < mostSigns {
		s.controls = append(s.controls, c)
	}
}

// readTempo takes the first tempo, if it comes in the first full bar or before.
func (s *score) readTempo(e *xmltree.Element) {
	if s.tempo > 0 || len(s.bars) > 2 {
		return
	}
	beats, _ := strconv.ParseFloat(e.Attribute("mm"), 64)
	unit, _ := strconv.ParseFloat(e.Attribute("mm.unit"), 64)
	dots, _ := strconv.ParseFloat(e.Attribute("mm.dots"), 64)
	if beats > 0 && unit > 0 {
		s.tempo = beats * 4 / unit * (2 - math.Exp2(-dots))
		return
	}
	s.tempo, _ = strconv.ParseFloat(cmp.Or(e.Attribute("midi.bpm"), e.Attribute("mm")), 64)
}

// jumps gives the words for the types of direction that programs write.
var jumps = map[string]string{"dacapo": repeats.DaCapo, "dalsegno": repeats.DalSegno, "fine": repeats.Fine, "tocoda": repeats.ToCoda}

func (s *score) readDirection(e *xmltree.Element) {
	bar := &s.bars[len(s.bars)-1]
	kind := strings.ToLower(cmp.Or(e.Attribute("func"), e.Attribute("type")))
	words := oneLine(e)
	const mostRemarks = 50
	switch jump := cmp.Or(repeats.ParseJump(words), jumps[kind]); {
	case jump != "":
		bar.Jump = jump
	case kind == "segno" || words == "𝄋":
		bar.Segno = true
	case kind == "coda" || words == "𝄌":
		bar.Coda = true
	case first(e, "lb") != nil && words != "" && len(s.remarks) < mostRemarks:
		s.remarks = append(s.remarks, words)
	}
}

// isFor reports whether a control belongs to a staff.
func (c control) isFor(st *staff) bool {
	return len(c.staves) == 0 || slices.Contains(c.staves, st.number)
}
