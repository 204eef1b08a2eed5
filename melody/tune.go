package melody

import "strings"

// A Tune is a melody with what a catalogue knows of it.
type Tune struct {
	ID         int64 // given by the database; 0 before it is stored
	Signature  string
	Collection string
	Fields     []Field
	Tonic      Tonic
	Metres     Metres
	Grouping   string // of the beats, as EsAC writes it: "%3+2%"
	Unit       Ticks  // the length of a bare digit in Jianpu
	Jianpu     string // the melody in EsAC's notation, a phrase to a line
	Estimated  Estimated
	Melody
}

// Estimated tells which parts of a tune are folkdb's guess and not its source's.
type Estimated struct {
	Tonic, Bars, Phrases bool
}

// Names lists the estimated parts: "tonic", "bars" and "phrases".
func (e Estimated) Names() []string {
	var names []string
	for i, is := range []bool{e.Tonic, e.Bars, e.Phrases} {
		if is {
			names = append(names, []string{"tonic", "bars", "phrases"}[i])
		}
	}
	return names
}

// EstimatedIn finds the words of Estimated.Names in a text.
func EstimatedIn(text string) Estimated {
	return Estimated{strings.Contains(text, "tonic"), strings.Contains(text, "bars"), strings.Contains(text, "phrases")}
}

// A Field is a text under a tag. Readers of every format use EsAC's tags where
// one fits: CUT for the title, REG for the region, TXT for the words.
type Field struct {
	Tag  string `json:"tag"`
	Text string `json:"text"`
}

// Label names a field in English, or gives its tag where that is not known.
func (f Field) Label() string {
	switch f.Tag {
	case "CUT":
		return "Title"
	case "CNR", "TXT":
		return "Words"
	case "REG":
		return "Region"
	case "SRC", "TRD":
		return "Source"
	case "FCT", "FKT":
		return "Function"
	case "CMT", "BEM":
		return "Comment"
	case "SIG":
		return "Long signature"
	case "COM":
		return "Composer"
	case "ALT":
		return "Other title"
	}
	return f.Tag
}

// Field gives the text of the first field with the tag, or "".
func (t Tune) Field(tag string) string {
	for _, f := range t.Fields {
		if f.Tag == tag {
			return f.Text
		}
	}
	return ""
}

// Title is the first line of the CUT field.
func (t Tune) Title() string {
	title, _, _ := strings.Cut(t.Field("CUT"), "\n")
	return title
}

// Region is the REG field on one line.
func (t Tune) Region() string { return strings.ReplaceAll(t.Field("REG"), "\n", " ") }

// Mode is Minor if the minor third above the tonic sounds for longer than the
// major third, and Major otherwise.
func (t Tune) Mode() Mode {
	var time [12]Ticks
	tonic := t.Tonic.Pitch()
	for _, n := range t.Notes {
		time[Class(n.Pitch-tonic)] += n.Duration
	}
	if time[3] > time[4] {
		return Minor
	}
	return Major
}

// Sharps is the key signature to write the tune with; flats count as negative.
func (t Tune) Sharps() int {
	sharps := t.Tonic.Sharps()
	if t.Mode() == Minor {
		sharps -= 3
	}
	return max(-7, min(7, sharps))
}

// HasUpbeat reports whether the first bar is shorter than a full one.
func (t Tune) HasUpbeat() bool {
	if len(t.Bars) == 0 {
		return false
	}
	if len(t.Metres) == 1 && t.Metres[0].Bar() > 0 {
		return t.Bars[0] < t.Metres[0].Bar()
	}
	_, full := t.Metres.Fitting(t.Bars[0])
	start, end := t.Bar(1)
	return !full && t.Bars[0] < end-start
}

// BarNumber is the number that a musician gives the bar holding time at: 1 for
// the first full bar, and 0 for an upbeat.
func (t Tune) BarNumber(at Ticks) int {
	if t.HasUpbeat() {
		return t.BarAt(at)
	}
	return t.BarAt(at) + 1
}

// BarMetres gives the metre in force in each bar. Where the tune lists several,
// a bar's length tells which; a bar that fits none keeps the metre before it.
func (t Tune) BarMetres() []Metre {
	metres := make([]Metre, len(t.Bars)+1)
	current := t.Metres.First()
	for i := range metres {
		start, end := t.Bar(i)
		shortEnd := i > 0 && i == len(t.Bars) && end-start < current.Bar()
		if m, ok := t.Metres.Fitting(end - start); ok && current.Bar() != end-start && !shortEnd {
			current = m
		}
		metres[i] = current
	}
	if t.HasUpbeat() {
		metres[0] = metres[1]
	}
	return metres
}
