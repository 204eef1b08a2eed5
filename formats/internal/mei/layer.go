package mei

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/folkdb/folkdb/formats/internal/xmltree"
	"github.com/folkdb/folkdb/melody"
)

// A layer is one voice of a staff in one bar, while it is being read.
type layer struct {
	score       *score
	staff       *staff
	isLine      bool // its notes are kept
	shows       bool // it has a note or a rest
	at          melody.Ticks
	lag         float64 // what rounding has taken from at
	accidentals map[int]int
	inGraces    bool
	inTuplet    bool
	spans       map[string]tupletSpan
	span        tupletSpan // that is open
}

// A tupletSpan is a tuplet that is written apart from its notes.
type tupletSpan struct {
	last  string // the id of its last note
	ratio float64
}

// tupletSpans gives a measure's spans by the ids of their first notes.
func tupletSpans(children []*xmltree.Element) map[string]tupletSpan {
	spans := map[string]tupletSpan{}
	for _, e := range children {
		if e.Name != "tupletSpan" {
			continue
		}
		span := tupletSpan{target(e, "endid"), tupletRatio(e)}
		from := target(e, "startid")
		if ids := strings.Fields(strings.ReplaceAll(e.Attribute("plist"), "#", "")); len(ids) > 0 {
			from, span.last = cmp.Or(from, ids[0]), cmp.Or(span.last, ids[len(ids)-1])
		}
		if from != "" {
			spans[from] = span
		}
	}
	return spans
}

// tupletRatio is how long a tuplet's notes are against their written values.
func tupletRatio(e *xmltree.Element) float64 {
	count, err := strconv.ParseUint(cmp.Or(e.Attribute("num"), "3"), 10, 8)
	if err != nil || count == 0 {
		return 1
	}
	base, err := strconv.ParseUint(e.Attribute("numbase"), 10, 8)
	switch {
	case err == nil && base > 0:
	case count == 2 || count == 4:
		base = 3
	default: // the next lower power of two
		base = 1 << int(math.Log2(float64(count)))
	}
	return float64(base) / float64(count)
}

// read takes what a layer or a group in it holds. Lengths are multiplied by ratio.
func (l *layer) read(group *xmltree.Element, ratio float64) error {
	for e := range readings(group) {
		var err error
		bar := l.staff.metre.Bar()
		switch e.Name {
		case "note", "chord", "rest", "space":
			err = l.readEvent(e, ratio)
		case "beam", "bTrem", "ligature":
			err = l.read(e, ratio)
		case "fTrem": // each of its two notes is written as long as both
			err = l.read(e, ratio/2)
		case "tuplet":
			l.inTuplet = true
			err = l.read(e, ratio*tupletRatio(e))
			l.inTuplet = false
		case "graceGrp":
			l.inGraces = true
			err = l.read(e, ratio)
			l.inGraces = false
		case "mRest", "multiRest":
			bars, _ := strconv.ParseUint(e.Attribute("num"), 10, 16)
			l.mark(e, true)
			l.shows = true
			l.at += bar * melody.Ticks(max(1, bars))
		case "mRpt":
			err = l.repeat(e, bar)
		case "halfmRpt":
			err = l.repeat(e, bar/2)
		case "beatRpt":
			err = l.repeat(e, l.staff.metre.Beat())
		case "keySig", "meterSig", "meterSigGrp":
			l.staff.readSign(e)
		case "syllable", "neume", "tabGrp":
			err = e.Fault("<%s> is not of common notation, which is all that folkdb reads of MEI", e.Name)
		case "mRpt2", "multiRpt":
			l.score.warn(e.Line, "a repeat of several bars is read as a rest")
		case "barLine":
			clear(l.accidentals)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// repeat plays again the stretch that has just passed.
func (l *layer) repeat(e *xmltree.Element, length melody.Ticks) error {
	copied := 0
	if l.isLine {
		copied = l.staff.repeat(l.at-length, l.at, l.at)
	}
	l.at += length
	l.shows = true
	return l.score.count(e, 1+copied)
}

// repeat copies the notes of a stretch to a later time, and counts them.
func (st *staff) repeat(from, to, at melody.Ticks) int {
	stretch := st.events[st.eventAt(from):st.eventAt(to)]
	for _, e := range stretch {
		e.onset += at - from
		e.syllables = nil
		st.events = append(st.events, e)
	}
	st.notes += len(stretch)
	return len(stretch)
}

// eventAt gives the index of the first event from a time on.
func (st *staff) eventAt(at melody.Ticks) int {
	return sort.Search(len(st.events), func(i int) bool { return st.events[i].onset >= at })
}

// mark keeps the place of an element that others may point at.
func (l *layer) mark(e *xmltree.Element, isTop bool) {
	if id := e.Attribute("id"); id != "" {
		l.score.places[id] = place{l.at, l.staff, isTop && l.isLine}
	}
}

func (l *layer) readEvent(e *xmltree.Element, ratio float64) error {
	notes := []*xmltree.Element{e}
	if e.Name != "note" {
		notes = slices.DeleteFunc(slices.Collect(readings(e)), func(child *xmltree.Element) bool { return child.Name != "note" })
	}
	top, topHead, err := l.readHeads(notes)
	if err != nil {
		return err
	}
	either := func(attribute string) string { return cmp.Or(e.Attribute(attribute), top.Attribute(attribute)) }
	value, err := l.value(e, either("dur"), either("dots"))
	if err != nil {
		return err
	}
	v := event{head: topHead, onset: l.at, length: melody.Ticks(value), isGrace: l.inGraces || either("grace") != ""}
	for _, n := range notes {
		l.mark(n, n == top && !v.isGrace)
	}
	l.mark(e, !v.isGrace)
	l.shows = l.shows || e.Name != "space"
	if !v.isGrace {
		exact := value*ratio*l.spanRatio(e, notes) + l.lag
		v.length = melody.Ticks(math.Round(min(exact, float64(melody.MaxLength))))
		l.lag = exact - float64(v.length)
		l.at += v.length
	}
	if l.at > melody.MaxLength {
		return e.Fault("the tune passes the limit of 100,000 whole notes")
	}
	if top != nil && l.isLine && v.length > 0 {
		v.slashed = either("grace") == "unacc" || strings.HasSuffix(either("stem.mod"), "slash")
		v.tiedOn = strings.ContainsAny(either("tie"), "im")
		v.slur = either("slur")
		v.readSigns(e)
		if top != e {
			v.readSigns(top)
		}
		l.staff.events = append(l.staff.events, v)
		l.staff.notes += len(notes)
	}
	return l.score.count(e, 1+len(notes)+len(v.syllables))
}

// spanRatio is that of the tuplet span that an event lies in, if any.
func (l *layer) spanRatio(e *xmltree.Element, notes []*xmltree.Element) float64 {
	ends := false
	for _, part := range append(notes, e) {
		id := part.Attribute("id")
		if span, starts := l.spans[id]; starts {
			l.span = span
		}
		ends = ends || id != "" && id == l.span.last
	}
	ratio := l.span.ratio
	if ends {
		l.span = tupletSpan{}
	}
	switch {
	case l.inTuplet:
		return 1
	case ratio == 0 && e.Attribute("tuplet") != "": // with no number anywhere
		return 2.0 / 3
	}
	return cmp.Or(ratio, 1)
}

// value gives a written length in ticks. An event that has none takes the last one's.
func (l *layer) value(e *xmltree.Element, name, dots string) (float64, error) {
	name = cmp.Or(name, l.staff.value, "4")
	l.staff.value = name
	wholes := map[string]float64{"breve": 2, "long": 4, "maxima": 8}[name]
	if parts, err := strconv.ParseUint(name, 10, 12); err == nil && parts > 0 {
		wholes = 1 / float64(parts)
	}
	if wholes == 0 {
		return 0, e.Fault("%.20q is not a length of common notation, such as 4 or 8", name)
	}
	count, _ := strconv.ParseUint(dots, 10, 3)
	if dots == "" && e.Has("dot") {
		count = 1
	}
	return wholes * float64(melody.Whole) * (2 - math.Exp2(-float64(count))), nil
}
