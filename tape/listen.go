package tape

import (
	"context"
	"errors"
	"io"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

// A span is some steps of a tape: from one sound.Impression up to another.
type span struct {
	from, to int
}

func (s span) steps() int { return s.to - s.from }

// overlap counts the steps that two spans share.
func (s span) overlap(other span) int { return max(0, min(s.to, other.to)-max(s.from, other.from)) }

// middle gives so many seconds from the middle of a span, or all of a shorter one.
func (s span) middle(seconds float64) span {
	from := max(s.from, (s.from+s.to-stepsIn(seconds))/2)
	return span{from, min(s.to, from+stepsIn(seconds))}
}

func secondsAt(step int) float64 { return math.Round(float64(step)*sound.ImpressionStep*1000) / 1000 }

func stepsIn(seconds float64) int { return int(math.Round(seconds / sound.ImpressionStep)) }

// A hearing is what is kept of a tape's sound.
type hearing struct {
	seconds     float64
	impressions []sound.Impression // at least one
	strengths   sound.Strengths    // empty if nothing is to be searched for
	curve       sound.Curve        // likewise; silent where nobody sings
}

func (h *hearing) during(s span) []sound.Impression { return h.impressions[s.from:s.to] }

// spanOf gives at least one step.
func (h *hearing) spanOf(s melody.Stretch) span {
	from := min(stepsIn(s.Start), len(h.impressions)-1)
	return span{from, min(max(stepsIn(s.End), from+1), len(h.impressions))}
}

// A tape is heard in chunks, one on each core. Their lengths, in samples, are whole
// numbers of the steps of every feature.
const (
	chunkUnit    = sound.TrackerRate * 8 / 10
	chunkSamples = 80 * chunkUnit // 64 s
	// marginSamples, at either end, are heard only for the sake of what lies between.
	marginSamples = 3 * chunkUnit
	// mostChunks bounds the memory, at some 15 MB each, on a machine with many cores.
	mostChunks = 12
)

var errEmpty = errors.New("there is no sound in it")

// listen reads a stream to its end. The melody is needed only to search.
func listen(ctx context.Context, s *sound.Stream, withMelody bool, o Options) (*hearing, error) {
	s = s.Resampled(sound.TrackerRate)
	var chunks []*hearing
	var working sync.WaitGroup
	defer working.Wait()
	room := make(chan struct{}, min(runtime.GOMAXPROCS(0), mostChunks))
	var kept []float32 // the end of the chunk before
	lead, total := 0, 0
	for last := false; !last; {
		wanted := lead + chunkSamples + marginSamples
		samples, err := fill(ctx, s, kept, wanted)
		if err != nil {
			return nil, err
		}
		total += len(samples) - len(kept)
		last = len(samples) < wanted
		chunk, own := new(hearing), [2]int{lead, len(samples)}
		if !last {
			own[1] -= marginSamples
			kept, lead = samples[wanted-2*marginSamples:], marginSamples
		}
		chunks = append(chunks, chunk)
		room <- struct{}{}
		working.Go(func() {
			chunk.hear(samples, withMelody, o.HeldOut)
			chunk.keep(own[0], own[1], last)
			<-room
		})
		o.report("Listening", total/sound.TrackerRate, int(s.Seconds))
	}
	working.Wait()
	h := join(chunks)
	h.seconds = math.Round(float64(total)/sound.TrackerRate*1000) / 1000
	if len(h.impressions) == 0 {
		return nil, errEmpty
	}
	return h, nil
}

// fill gives a copy of some samples with more after them: so many in all, or fewer at the end.
func fill(ctx context.Context, s *sound.Stream, start []float32, wanted int) ([]float32, error) {
	samples := append(make([]float32, 0, wanted), start...)
	for len(samples) < wanted && ctx.Err() == nil {
		n, err := s.Read(samples[len(samples):wanted])
		if err == io.EOF {
			break
		}
		if err != nil {
			return nil, err
		}
		samples = samples[:len(samples)+n]
	}
	return samples, ctx.Err()
}

func (h *hearing) hear(samples []float32, withMelody bool, heldOut int) {
	h.impressions = sound.Impressions(samples, heldOut)
	if !withMelody {
		return
	}
	meter, tracker := sound.NewStrengthMeter(), sound.NewTracker()
	sung := hasSinging(h.impressions)
	for block := range slices.Chunk(samples, sound.TrackerRate) {
		meter.Write(block)
		if sung {
			tracker.Write(block)
		}
	}
	h.strengths = meter.Strengths()
	h.curve = tracker.Curve()
}

// hasSinging reports whether there are four seconds or more in which voices are the likeliest sound.
func hasSinging(impressions []sound.Impression) bool {
	sung := 0
	for i := range impressions {
		if chanceOf(melody.Solo, impressions[i:i+1])+chanceOf(melody.Choir, impressions[i:i+1]) > 0.5 {
			sung++
		}
	}
	return sung >= stepsIn(4)
}

// keep drops all but the features of the samples from one up to another.
func (h *hearing) keep(from, to int, last bool) {
	start, end := float64(from)/sound.TrackerRate, float64(to)/sound.TrackerRate
	if last { // a part of a step counts, as nothing follows
		h.impressions = h.impressions[min(stepsIn(start), len(h.impressions)):]
	} else {
		h.impressions = between(h.impressions, sound.ImpressionStep, start, end)
	}
	if h.strengths != nil {
		h.strengths = between(h.strengths, sound.StrengthStep, start, end)
		h.curve.Pitch = between(h.curve.Pitch, h.curve.Step, start, end)
	}
}

// between gives a copy of the values from one second to another, with zeros for any that are lacking.
func between[S ~[]E, E any](values S, step, start, end float64) S {
	from, to := int(math.Round(start/step)), int(math.Round(end/step))
	part := make(S, to-from)
	copy(part, values[min(from, len(values)):])
	return part
}

func join(chunks []*hearing) *hearing {
	first, n := chunks[0], len(chunks)+1 // the last may be the longest
	h := &hearing{
		impressions: make([]sound.Impression, 0, n*len(first.impressions)),
		strengths:   make(sound.Strengths, 0, n*len(first.strengths)),
		curve:       sound.Curve{Step: first.curve.Step},
	}
	for _, chunk := range chunks {
		h.impressions = append(h.impressions, chunk.impressions...)
		h.strengths = append(h.strengths, chunk.strengths...)
		h.curve.Pitch = append(h.curve.Pitch, chunk.curve.Pitch...)
	}
	return h
}
