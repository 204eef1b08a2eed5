package variant

import (
	"context"
	"math"
	"slices"

	"github.com/folkdb/folkdb/internal/index"
)

// A tune made of stock phrases is fairly like hundreds of others, and an odd one
// is like none. So a score counts only by what it has over the tune's chance: its
// mean likeness to the neighbours at ranks that few families reach.
const (
	firstChanceRank, lastChanceRank = 25, 45

	// In a small collection those ranks say little, so chance leans on a usual
	// figure, which weighs as much as a collection of priorTunes.
	priorChance = 0.35
	priorTunes  = 1000

	// Without a floor any two odd tunes would be a family. Without a ceiling a very
	// large family would be taken for chance.
	leastChance, mostChance = 0.25, 0.45

	// A jig or a reel has no rhythm of its own, and comes back to the same few figures,
	// so one stock figure may match a quarter of another tune. Its variants keep
	// closer to it than a song's do. So chance is put higher by this for a dance tune.
	stockMargin = 0.1
)

// chance is the likeness that the tune may have to an unrelated one in a collection
// of so many tunes. scoreAt gives that of each of its neighbours, the nearest first.
func (t Tune) chance(neighbours int, scoreAt func(rank int) float32, tunes int) float32 {
	margin := stockMargin * t.dance
	if neighbours <= firstChanceRank {
		return priorChance + margin
	}
	end := min(neighbours, lastChanceRank)
	var measured float32
	for rank := firstChanceRank; rank < end; rank++ {
		measured += scoreAt(rank) / float32(end-firstChanceRank)
	}
	trust := float32(tunes) / float32(tunes+priorTunes)
	return min(trust*measured+(1-trust)*priorChance, mostChance) + margin
}

// danceOf tells a dance tune by its many notes, most of which have one length.
func danceOf(s index.Sketch) float32 {
	const (
		songNotes, danceNotes = 65, 85 // sixteen bars of a jig have 90
		songEven, danceEven   = 0.55, 0.7
	)
	var counts [256]int
	for _, span := range s.Span {
		counts[span]++
	}
	even := float32(slices.Max(counts[:])) / float32(s.Len())
	ramp := func(x, low, high float32) float32 { return max(0, min(1, (x-low)/(high-low))) }
	return ramp(float32(s.Len()), songNotes, danceNotes) * ramp(even, songEven, danceEven)
}

// A candidate is as likely a variant as not when its score is so far on the way from
// chance to 1. A song has more variants, which raise each other's scores. The odds
// grow e-fold with each further oddsScale. The folder "study" checks all three.
const (
	songEvenOdds, danceEvenOdds = 0.4, 0.2
	oddsScale                   = 0.09
)

// Rank sorts the likeliest variants of a tune in a collection of so many, and
// sets their scores and confidences.
func Rank(ctx context.Context, wanted Tune, candidates []Candidate, tunes int) {
	SortCandidates(candidates)
	scoreAt := func(rank int) float32 { return float32(candidates[rank].Score) }
	chance := float64(max(leastChance, wanted.chance(len(candidates), scoreAt, tunes)))
	// The tunes that chance brings near a dance tune are also like each other.
	expansion := UsualExpansion
	expansion.Baseline += float64(wanted.dance) * (chance - expansion.Baseline)
	expansion.Rank(ctx, candidates)
	evenOdds := songEvenOdds + float64(wanted.dance)*(danceEvenOdds-songEvenOdds)
	for i, c := range candidates {
		aboveChance := (c.Score - chance) / (1 - chance)
		candidates[i].Confidence = 1 / (1 + math.Exp((evenOdds-aboveChance)/oddsScale))
	}
}
