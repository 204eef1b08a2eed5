package track

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/folkdb/folkdb/internal/table"
	"github.com/folkdb/folkdb/melody"
)

// A note is one row of a list of notes. Its times are in the file's unit.
type note struct {
	start, end float64 // end is NaN if the note lasts until the next
	pitch      float64 // a MIDI number with its fraction, or 0 for a rest
}

// ParseNotes gives the pitch curve of a list of notes, in the form that Parse
// does. A note has a pitch, and a start, an end or a length, in any order:
//
//	0.30,196.0,0.46      Tony: start, hertz, length
//	55   0.30  0.76      aubio: MIDI number, start, end
//	0.30 0.76  G3        Audacity: start, end, name
//
// Without a heading, the columns are told by their values. It gives ErrOther for
// rows of onset, whole MIDI number and duration, which are a score in quarter notes.
func ParseNotes(text string) (step float64, pitch []float32, err error) {
	s, err := open(text)
	if err != nil {
		return 0, nil, err
	}
	if !s.headed {
		if !table.IsMeasurements(text) {
			return 0, nil, ErrOther
		}
		s.columns = guessColumns(s.sample)
	}
	if !s.columns.isEnough() || s.isScore() {
		return 0, nil, ErrOther
	}
	if s.columns.unit == unstated {
		s.columns.unit = unitOf(values(s.sample, s.columns.pitch))
	}
	notes, err := s.notes()
	if err != nil {
		return 0, nil, err
	}
	return noteStep, curveOf(notes), nil
}

// isScore reports whether the rows are those that an import reads.
func (s source) isScore() bool {
	pitches := values(s.sample, s.columns.pitch)
	isWhole := !slices.ContainsFunc(pitches, func(pitch float64) bool { return pitch != math.Round(pitch) || pitch > highestMIDI })
	if len(pitches) == 0 || !isWhole {
		return false
	}
	if s.headed {
		return table.Column(s.heading, "onset") >= 0 && table.Column(s.heading, "pitch") >= 0 && table.Column(s.heading, "duration") >= 0
	}
	return s.columns.time == 0 && s.columns.pitch == 1 && len(s.sample[0].Filled()) == 3 && s.columns.end == noColumn
}

// guessColumns tells the columns of notes by their values: starts and ends rise,
// pitches move as a melody does, and lengths about fill the time between starts.
func guessColumns(sample []table.Row) layout {
	width := table.UsualWidth(sample)
	rows := slices.DeleteFunc(slices.Clone(sample), isAside)
	columns := make([][]float64, width)
	var rising []int
	for i := range columns {
		columns[i] = values(rows, i)
		if 2*len(columns[i]) > len(rows) && isRising(columns[i]) {
			rising = append(rising, i)
		}
	}
	if len(rising) > 1 && isCount(columns[rising[0]]) && width > 3 {
		rising = rising[1:]
	}
	l := emptyLayout
	if len(rising) > 0 { // a rising scale starts higher than its times do
		l.time = slices.MinFunc(rising, func(a, b int) int { return cmp.Compare(columns[a][0], columns[b][0]) })
	}
	for _, i := range rising {
		if i != l.time && l.end == noColumn && fillsTime(columns[l.time], differences(columns[i], columns[l.time])) {
			l.end = i
		}
	}
	l.pitch = guessPitchColumn(rows, columns, l)
	for i, lengths := range columns {
		const longestValue = 16 // in beats or seconds
		switch {
		case i == l.time || i == l.pitch || l.hasLengths() || len(lengths) == 0:
		case l.time != noColumn && fillsTime(columns[l.time], lengths),
			l.time == noColumn && width == 2 && slices.Min(lengths) > 0 && slices.Max(lengths) <= longestValue:
			l.duration = i
		}
	}
	return l
}

// guessPitchColumn takes names before MIDI numbers, and those before hertz.
// Of two alike it takes the first, since programs put loudness after pitch.
func guessPitchColumn(rows []table.Row, columns [][]float64, l layout) int {
	best, bestUnit := noColumn, unstated
	for i, pitches := range columns {
		named := slices.DeleteFunc(slices.Clone(rows), func(r table.Row) bool {
			_, ok := namedPitch(r.Cell(i))
			return !ok
		})
		if 2*len(named) > len(rows) {
			return i
		}
		unit := unitOf(pitches)
		if i == l.time || i == l.end || 2*len(pitches) <= len(rows) || !isMelody(pitches, unit) {
			continue
		}
		// Round numbers in the range of hertz may be lengths in milliseconds.
		isRound := best != noColumn && !slices.ContainsFunc(columns[best], func(v float64) bool { return math.Mod(v, 5) != 0 })
		if best == noColumn || unit == midi && bestUnit == hertz && isRound {
			best, bestUnit = i, unit
		}
	}
	return best
}

// unitOf tells MIDI numbers from hertz. Few voices stay below 96 Hz, and few
// melodies rise above that MIDI number unless they are given in whole ones.
func unitOf(pitches []float64) pitchUnit {
	for _, pitch := range pitches {
		if pitch > highestMIDI || pitch > doubtBelow && pitch != math.Round(pitch) {
			return hertz
		}
	}
	return midi
}

// isMelody reports whether values lie where melodies do, and move mostly by steps that can be sung.
func isMelody(values []float64, unit pitchUnit) bool {
	const lowest, highest, octave = 28, 108, 12.5
	var pitches []float64
	for _, value := range values {
		if value > 0 {
			pitches = append(pitches, unit.toMIDI(value))
		}
	}
	if len(pitches) < 2 || slices.Min(pitches) == slices.Max(pitches) || quantile(pitches, 0.1) < lowest || quantile(pitches, 0.9) > highest {
		return false
	}
	steps := differences(pitches[1:], pitches)
	for i := range steps {
		steps[i] = math.Abs(steps[i])
	}
	return quantile(steps, 0.75) < octave
}

// fillsTime reports whether most lengths end their notes before the next, or a little after.
func fillsTime(starts, lengths []float64) bool {
	var shares []float64
	for i := range min(len(starts)-1, len(lengths)) {
		shares = append(shares, lengths[i]/max(starts[i+1]-starts[i], math.SmallestNonzeroFloat64))
	}
	return len(shares) > 0 && quantile(shares, 0.25) > 0.1 && quantile(shares, 0.5) < 1.5
}

func differences(from, less []float64) []float64 {
	all := make([]float64, min(len(from), len(less)))
	for i := range all {
		all[i] = from[i] - less[i]
	}
	return all
}

// notes reads the first notes, as many as a query may have, in order of time.
func (s source) notes() ([]note, error) {
	var notes []note
	next := 0.0 // where a note starts if only lengths are given
	for r := range s.rows {
		if isAside(r) {
			continue
		}
		n, err := s.columns.readNote(r, next)
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", r.Line, err)
		}
		next = n.end
		notes = append(notes, n)
		if len(notes) == melody.MaxQueryNotes {
			break
		}
	}
	slices.SortStableFunc(notes, func(a, b note) int { return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(b.pitch, a.pitch)) })
	notes = slices.CompactFunc(notes, func(a, b note) bool { return a.start == b.start }) // of a chord, the top
	if len(notes) < 2 {
		return nil, fmt.Errorf("line %d: the list has only one note", s.sample[0].Line)
	}
	return notes, nil
}

// isAside reports whether a row is no note. aubio writes a time alone where a
// silence starts, and Audacity a backslash before the frequencies of a label.
func isAside(r table.Row) bool { return len(r.Filled()) < 2 && r.IsNumbers() || r.Cell(0) == `\` }

// restNames are what people label a silence with.
var restNames = []string{"rest", "r", "sil", "silence", "pause", "sp"}

func (l layout) readNote(r table.Row, start float64) (note, error) {
	var fault error
	time := func(column int) float64 {
		const latest = 1e12
		value, ok := table.Number(r.Cell(column))
		if !ok || !(math.Abs(value) < latest) {
			fault = fmt.Errorf("%.40q is not a time in a list of notes", r.Cell(column))
		}
		return value * l.timeUnit
	}
	n := note{start: start, end: math.NaN()}
	if l.time != noColumn {
		n.start = time(l.time)
	}
	if l.end != noColumn && l.time != noColumn {
		n.end = time(l.end)
	} else if l.duration != noColumn {
		n.end = n.start + time(l.duration)
	}
	cell := r.Cell(l.pitch)
	value, isNumber := table.Number(cell)
	named, isName := namedPitch(cell)
	switch {
	case fault != nil:
		return n, fault
	case n.end < n.start:
		return n, fmt.Errorf("the note ends at %g, before it starts", n.end)
	case isName:
		n.pitch = named
	case value > 0:
		n.pitch = l.unit.toMIDI(value)
	case isNumber || slices.Contains(restNames, strings.ToLower(cell)):
		return n, nil
	}
	if n.pitch < lowestMIDI || n.pitch > highestMIDI {
		return n, fmt.Errorf("%.40q is not a pitch; give a MIDI number, hertz or a name such as C4", cell)
	}
	return n, nil
}

// noteStep is the seconds between the values of a curve that is made from notes.
const noteStep = 0.008

// curveOf plays notes. Where their times cannot be seconds, and so are ticks,
// samples or the like, it takes a usual tempo.
func curveOf(notes []note) []float32 {
	const (
		fastest, usual, slowest = 0.08, 1.0 / 3, 1.5 // seconds from one note to the next
		silentSteps             = 3                  // tell a repeated note from a held one
		longestSteps            = 500                // 4 s; a longer note or rest tells nothing more
	)
	spans := make([]float64, len(notes))
	for i := range len(notes) - 1 {
		spans[i] = notes[i+1].start - notes[i].start
	}
	last := len(notes) - 1
	usualSpan := quantile(spans[:last], 0.5)
	spans[last] = usualSpan
	if notes[last].end > notes[last].start {
		spans[last] = notes[last].end - notes[last].start
	}
	stepsPerUnit := 1 / noteStep
	if usualSpan < fastest || usualSpan > slowest {
		stepsPerUnit *= usual / max(usualSpan, 1e-9)
	}
	var curve []float32
	for i, n := range notes {
		steps := int(math.Round(min(longestSteps, spans[i]*stepsPerUnit)))
		sounding := max(0, steps-silentSteps)
		if n.end > n.start {
			sounding = int(math.Round(min(float64(sounding), (n.end-n.start)*stepsPerUnit)))
		}
		curve = append(curve, slices.Repeat([]float32{float32(n.pitch)}, sounding)...)
		curve = append(curve, make([]float32, steps-sounding)...)
	}
	return curve
}
