package curves

import "math"

// The cost of an alignment is a sum of weights, each times the amount of its
// feature that the alignment has. The scan and the fine alignment have a set of
// features each. weights.json lists the weights in the order of these constants.

// The scan's features that have one weight each.
const (
	scanStray = iota // see span
	scanScoop
	scanFall
	scanGaps
	scanOnset            // a silence comes before the span
	scanUnmatchedSeconds // of sound before or after the match
	scanUnmatchedPart
	scanSkip         // a step of the tune is left out
	scanSkipLength   // its doublings beyond a short step
	scanStart        // nats; see curveindex.Starts
	scanTempo        // doublings from the usual tempo, at the first note
	scanLength       // doublings by which a length is off
	scanEarlyLength  // the same, while the tempo is unsure
	scanLastLength   // the same, for the note at which the take stops
	scanBreathLength // the same, for a note with a breath after it
	scanEarlyPitch   // semitones by which a pitch is off, while the key is unsure
	scanSingles
)

// The scan's features that are curves over a span's steady seconds, of knots weights each.
const (
	scanSpan  = scanSingles + iota*knots // a span is taken as a note
	scanPitch                            // semitones by which its pitch is off
	scanFeatures
)

// The fine alignment's features that have one weight each.
const (
	// Of any stretch of sound; see span.
	spanStray = scanFeatures + iota
	spanScoop
	spanFall
	// Of a span that is taken as one note.
	spanGaps
	spanOnset
	// Of the group of notes that it stands for; see group.
	hiddenRepeat
	heardRepeat // a hidden one for which the span has a gap
	droppedNote
	droppedShare
	droppedLeap
	// Of the cut at which a group starts.
	repeatStart // it has the pitch of the note before
	repeatOnset // and there is a silence to part them
	breathAtPhrase
	breathAtLong
	// Of sound that stands for no note: within the match, or before or after it.
	addedPart
	addedSeconds
	unmatchedPart
	unmatchedSeconds
	// Of the whole alignment; see countWhole for the scatters.
	jump
	startCost
	lateStart // the take does not start at the tune's opening
	wrongWay  // a move goes up for down, or down for up
	widthOff  // squared doublings by which all intervals are too wide or too narrow
	tempoOff
	scanCost
	pitchScatter
	regressionScatter
	memoryScatter
	lengthScatter
	beatScatter
	pulseScatter
	tempoScatter
	singles
)

// The fine alignment's features that are curves, of knots weights each.
const (
	spanSteady = singles + iota*knots // over a span's steady seconds
	// Over the semitones by which a note overshoots, by how the tune came to it.
	samePitchOff
	stepPitchOff
	leapPitchOff
	// Over the doublings by which a note is too long.
	lengthOff
	longLengthOff
	earlyLengthOff
	lastLengthOff
	features
)

// knots is the weights of a curve, between which it runs straight.
const knots = 11

// A scale places a curve's knots, closest where values are commonest.
type scale [knots]float64

var (
	steadyScale = scale{0, 0.03, 0.06, 0.1, 0.15, 0.22, 0.32, 0.5, 0.8, 1.3, 3}
	pitchScale  = scale{-mostPitchOff, -3, -1.7, -0.9, -0.4, 0, 0.4, 0.9, 1.7, 3, mostPitchOff}
	lengthScale = scale{-mostLengthOff, -1.7, -1, -0.55, -0.25, 0, 0.25, 0.55, 1, 1.7, mostLengthOff}
)

// A note that is further off is no more wrong.
const (
	mostPitchOff  = 6.0
	mostLengthOff = 3.0
)

// trust is how much a span's pitch tells, by its steady seconds: 1 for a usual
// note, and no more for a very long one than for a long one.
func trust(steady float64) float64 {
	const usual, long = 0.25, 0.8
	return math.Sqrt(min(steady, long) / usual)
}
