package search

import (
	"math"
	"slices"
)

// An effort is how many tunes the index lists, and how many of them are aligned.
type effort struct {
	listed, aligned int
	// chained is how many of those listed are kept by skimming, to be judged by their chains; 0 for all.
	chained int
	// byRhythm lists tunes by the n-grams with rhythm above all. Those with the most
	// in common overall have by then been tried, and wrong pitches spare more of these.
	byRhythm bool
	// enough is the evidence, in nats beyond picking one tune out, that ends the search.
	enough float64
}

// The usual effort suits a collection of usualTunes, and grows as a root of its size.
const (
	usualTunes   = 6000
	usualListed  = 300
	usualAligned = 26
	mostAligned  = 20_000 // for a search without a limit
)

// The effort also depends on the query's notes.
const (
	indexedQuery   = 4  // a shorter one has no n-gram of intervals
	sturdyQuery    = 10 // in a shorter one, a single fault breaks most n-grams
	frailQuery     = 12 // up to which three faults may break nearly all
	usualQuery     = 16
	longQuery      = 24 // for a longer one the index is sure
	fewestListed   = 32
	listedPerMatch = 8
)

func usualEffort(readings []*reading, tunes int) effort {
	growth := max(1, float64(tunes)/usualTunes)
	e := effort{listed: int(usualListed * math.Sqrt(growth)), aligned: int(usualAligned * math.Cbrt(growth))}
	shortest := slices.MinFunc(readings, func(a, b *reading) int { return a.Len() - b.Len() })
	switch n := shortest.Len(); {
	case n < indexedQuery:
		e.listed = mostAligned
	case n < sturdyQuery:
		e = effort{listed: e.listed * 3 / 2, aligned: e.aligned * 2}
	case n > longQuery:
		e = effort{listed: max(e.listed*usualQuery/n, fewestListed), aligned: e.aligned / 2}
	}
	return e
}

// In a large collection, thousands of tunes share more n-grams by chance than
// a tune with two faults does. Yet most queries have their tune near the top
// of the list. So a search starts with a short list, and lengthens it only while
// it has no match that stands out.
const (
	largeCollection = 4 * usualTunes
	deepening       = 4   // how many times shorter the first list is than the usual one
	longestList     = 5.5 // and how many times longer the last
	// Of a list that is skimmed, one in so many is kept. With three faults in twelve
	// notes that loses as few tunes as a list a third longer wins back.
	skimmedPerChained = 12
	// hugeCollection is where the longest list costs so much, above all to read from
	// disk, that a shorter one is worth trying first.
	hugeCollection = 30 * usualTunes
	// spareEvidence is what a query must tell, in nats, beyond picking one tune out,
	// for a match with a fault to stand out: that fault, the place and the key.
	spareEvidence = 10
	// Tunes that share phrases by chance reach a nat or two. Doubt costs little after
	// the first round, and much after the second.
	enoughAtFirst = 2
	enoughLater   = 1
)

// efforts lists the rounds of a search among so many tunes, of which it makes as few as it can.
func efforts(readings []*reading, tunes, limit int) []effort {
	if limit == 0 {
		return []effort{{listed: mostAligned, aligned: mostAligned}}
	}
	usual := usualEffort(readings, tunes)
	rounds := []effort{usual}
	if tunes >= largeCollection && -readings[0].ByChance > math.Log(float64(tunes))+spareEvidence {
		short := max(usual.listed/deepening, min(usual.listed, usualListed))
		// Faults leave a longer query more n-grams, and its tune nearer the top.
		frailty := min(1, float64(frailQuery)/float64(readings[0].Len()))
		longest := max(usual.listed, int(longestList*frailty*frailty*float64(usual.listed)))
		rounds = []effort{
			{listed: short, aligned: usual.aligned * 2 / 3, enough: enoughAtFirst},
			{listed: usual.listed, chained: usual.listed / deepening, aligned: usual.aligned / 2, enough: enoughLater},
			{listed: longest, chained: max(longest/skimmedPerChained, 2*usual.aligned), aligned: usual.aligned * 2 / 3, byRhythm: true},
		}
		if tunes < hugeCollection {
			rounds = slices.Delete(rounds, 1, 2)
		}
	}
	// Skimming sees only the first notes of a long query, and all of a tune.
	maySkim := readings[0].Len() <= longQuery && !readings[0].Start
	limit = min(limit, tunes)
	for i := range rounds {
		rounds[i].listed = max(rounds[i].listed, listedPerMatch*limit)
		if maySkim && rounds[i].chained > 0 {
			rounds[i].chained = max(rounds[i].chained, listedPerMatch*limit)
		} else {
			rounds[i].chained = 0
		}
		rounds[i].aligned = max(rounds[i].aligned, limit+limit/2)
	}
	return rounds
}
