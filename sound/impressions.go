package sound

import (
	"math"
	"slices"

	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound/internal/kinds"
	"github.com/folkdb/folkdb/sound/internal/resample"
)

// ImpressionStep is the seconds from one Impression to the next.
const ImpressionStep = kinds.Step

// Kinds lists the kinds of sound in the order of Impression.Chances.
func Kinds() []melody.SoundKind {
	return []melody.SoundKind{melody.Speech, melody.Solo, melody.Choir, melody.Instruments, melody.OtherSound}
}

// An Impression is what a moment of a tape sounds like.
type Impression struct {
	// Chances has that of each of the Kinds, judged from the four seconds around.
	Chances [kinds.Count]float32
	// Decibels is the level, which is about 0 for the loudest that a file holds.
	Decibels float32
	// Chroma has the strengths of the pitch classes from C, for each sixth of the
	// moment, scaled to a length of 1.
	Chroma [kinds.ChromaPerStep][12]float32
}

// Impressions describes samples at TrackerRate. It takes them all at once, so give
// it a long recording by minutes, with two seconds to spare at either end.
//
// heldOut is 0 except in experiments. There it is the number, from 1, of a clip
// that the model was fitted on, and only the part of the model is asked that has
// heard neither that clip nor its neighbours.
func Impressions(samples []float32, heldOut int) []Impression {
	converter := resample.New(TrackerRate, kinds.Rate)
	frames := kinds.Describe(append(slices.Clone(converter.Convert(samples)), converter.Flush()...))
	model := kinds.Shipped()
	if heldOut > 0 {
		model = model[kinds.FoldOf(heldOut-1):][:1]
	}
	var impressions []Impression
	for step, chances := range model.Judge(frames) {
		power, chroma := kinds.Sum(frames, step)
		impressions = append(impressions, Impression{Chances: chances, Decibels: float32(10 * math.Log10(power)), Chroma: chroma})
	}
	return impressions
}
