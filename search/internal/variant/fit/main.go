// Fit fits the rewards with which whole tunes are aligned. It makes Essen's versions
// of one song as likely as can be among the tunes that share runs of notes with them,
// by coordinate descent.
package main

import (
	"context"
	"encoding/json"
	"math"
	"runtime"
	"slices"

	"github.com/folkdb/folkdb/internal/cores"
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/search/internal/variant"
)

func main() { study.Fit("search/internal/variant/rewards.json", fit) }

func fit() ([]byte, error) {
	essen, err := study.Essen()
	if err != nil {
		return nil, err
	}
	set := trainingSet{songs: study.Songs(essen)}
	var sketches []index.Sketch
	for _, t := range essen {
		sketch := index.NewSketch(t.Melody, t.Tonic)
		sketches = append(sketches, sketch)
		set.tunes = append(set.tunes, variant.New(sketch))
	}
	for tune, others := range variant.Proposals(context.Background(), sketches, candidates) {
		if slices.ContainsFunc(others, func(other int32) bool { return set.songs.Related(tune, int(other)) }) {
			set.queries = append(set.queries, query{tune, others})
		}
	}
	data, err := json.MarshalIndent(set.descend(), "", "\t")
	return append(data, '\n'), err
}

const (
	// candidates is how many tunes each is ranked against; later ones are seldom close.
	candidates = 40
	// temperature is the likeness that makes a tune e times likelier to be the version.
	temperature = 0.04
	// outlierChance keeps versions that have only the words in common from pulling at the rewards.
	outlierChance = 0.03
	// Rewards that rank alike may give higher or lower scores. Users know what a score
	// means, so the mean for unrelated candidates is held near what it has been.
	usualLikeness, likenessSlack = 0.267, 0.003
	// leastGain, in nats, is what a step must gain to be more than luck, by a
	// likelihood-ratio test at 95%.
	leastGain = 1.92
)

type trainingSet struct {
	tunes   []variant.Tune
	songs   study.Labels
	queries []query
}

// A query is a tune, and candidates of which at least one is a version of its song.
type query struct {
	tune       int
	candidates []int32
}

// descend moves each reward by whole steps for as long as that lowers the loss.
func (s *trainingSet) descend() variant.Rewards {
	// The loss has many shallow hollows. From rewards that are all alike, whole steps
	// stop in a higher one than they do from these.
	r := variant.Rewards{
		Pitch: 7, Octave: 5, StressedPitch: 4, Third: 3, Downbeats: 5, Upbeats: 4, Role: 3, PhraseEnd: 7,
		Approach: 2, Direction: 1, Rhythm: 2, InPhrase: 4, InTune: 2, PhraseSize: 3, Gap: [...]int{4, 5, 7, 9},
	}
	coordinates := []*int{
		&r.Pitch, &r.Octave, &r.StressedPitch, &r.Third, &r.Downbeats, &r.Upbeats, &r.Role, &r.PhraseEnd, &r.Approach,
		&r.Direction, &r.Rhythm, &r.InPhrase, &r.InTune, &r.PhraseSize, &r.Gap[0], &r.Gap[1], &r.Gap[2], &r.Gap[3],
	}
	least := s.loss(r)
	improves := func(reward *int, step int) bool {
		*reward += step
		if *reward >= 0 && r.Valid() {
			if loss := s.loss(r); loss < least-leastGain {
				least = loss
				return true
			}
		}
		*reward -= step
		return false
	}
	for moved := true; moved; {
		moved = false
		for _, reward := range coordinates {
			if improves(reward, 1) || improves(reward, -1) {
				moved = true
			}
		}
	}
	return r
}

// loss is the negative log likelihood of the versions under a softmax of likenesses.
func (s *trainingSet) loss(r variant.Rewards) (total float64) {
	model := variant.NewModel(r)
	for i, tune := range s.tunes {
		s.tunes[i] = tune.Under(model)
	}
	losses, unrelated := make([]float64, len(s.queries)), make([]float64, len(s.queries))
	matchers := make([]variant.Matcher, runtime.GOMAXPROCS(0))
	cores.Each(context.Background(), len(matchers), len(s.queries), func(worker, i int) error {
		q, matcher := s.queries[i], &matchers[worker]
		matcher.Reset(s.tunes[q.tune])
		var right, all, wrongSum, wrongCount float64
		for _, other := range q.candidates {
			likeness := matcher.Likeness(s.tunes[other])
			odds := math.Exp(likeness / temperature)
			all += odds
			if s.songs.Related(q.tune, int(other)) {
				right += odds
			} else {
				wrongSum += likeness
				wrongCount++
			}
		}
		losses[i] = -math.Log(right/all + outlierChance)
		unrelated[i] = wrongSum / wrongCount
		return nil
	})
	meanUnrelated := 0.0
	for i, loss := range losses {
		total += loss
		meanUnrelated += unrelated[i] / float64(len(losses))
	}
	drift := (meanUnrelated - usualLikeness) / likenessSlack
	return total + drift*drift/2
}
