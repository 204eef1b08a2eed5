package search

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/formats"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/melody"
)

// accuracy gives top 1 and top 10 on a suite.
func accuracy(trials []trial, find func(melody.Excerpt) []Match) (top1, top10 float64) {
	ranks := make([]int, len(trials))
	var wg sync.WaitGroup
	for half := range 2 {
		wg.Go(func() {
			for i := half; i < len(trials); i += 2 {
				ranks[i] = slices.IndexFunc(find(trials[i].Excerpt), func(m Match) bool { return m.Tune.Signature == trials[i].wanted })
			}
		})
	}
	wg.Wait()
	for _, rank := range ranks {
		if rank == 0 {
			top1++
		}
		if rank >= 0 {
			top10++
		}
	}
	return top1 / float64(len(trials)), top10 / float64(len(trials))
}

func ranked(t testing.TB, s *Searcher, e melody.Excerpt, o Options) []Match {
	matches, err := s.Ranked(ctx, e, o)
	if err != nil {
		t.Error(err)
	}
	return matches
}

func TestAccuracy(t *testing.T) {
	s, _ := essen(t)
	floors := map[string][2]float64{"clean": {.91, .995}, "faults": {.90, .99}, "digits": {.89, .99}, "short": {.77, .97}}
	table := "suite\ttop1\ttop10\n"
	for _, name := range suites {
		top1, top10 := accuracy(suite(t, name), func(e melody.Excerpt) []Match { return ranked(t, s, e, Options{Limit: 10}) })
		if top1 < floors[name][0] || top10 < floors[name][1] {
			t.Errorf("%s falls below its floor", name)
		}
		table += fmt.Sprintf("%s\t%.4f\t%.4f\n", name, top1, top10)
	}
	reference.Golden(t, "testdata/accuracy.tsv", table)
}

func TestEachKindOfFault(t *testing.T) {
	s := New(starterTunes(t))
	for query, want := range map[string]string{ // of -5_ 1_. 1 1_ 3_ 2_. 1 2_ 3_ 1_.
		"-5_ 1_. 1 1_ 3_ 2_. 1 2_ 3_ 1_.":            "1.00 0-9 [] +0",
		"2__ 5__. 5_ 5__ 7__ 6__. 5_ 6__ 7__ 5__.":   "1.00 0-9 [] +0",
		"5 1 1 1 3 2 1 2 3 1":                        "1.00 0-9 [] +0",
		"5_ 1_. 1 1_ 3_ 2_. 1 2_ 3_ 1_.":             "1.00 0-9 [] +0",
		"-5_ 1_. 1 1_ 4_ 2_. 1 2_ 3_ 1_.":            "0.90 0-9 [4] +0",
		"-5_ 1_. 1 1_ +3_ 2_. 1 2_ 3_ 1_.":           "0.95 0-9 [4] +0",
		"-5_ 1_. 1 1_ 3__ 2_. 1 2_ 3_ 1_.":           "0.95 0-9 [4] +0",
		"-5_ 1_. 1 1_ 2_. 1 2_ 3_ 1_.":               "0.89 0-9 [4] +0",
		"-5_ 1_. 1 1_ 3_ 4_ 2_. 1 2_ 3_ 1_.":         "0.91 0-9 [] +1",
		"-5_ 1_. 1 1_ 3 3 2_. 1 2_ 3_ 1_.":           "0.95 0-9 [4] +0",
		"-5_ 1_. 1 1_ 3_ 2__ 2_ 3_ 1_. 1 3_ 5_ 6__.": "0.96 0-13 [6] +0",
	} {
		matches := ranked(t, s, excerpt(t, query), Options{Limit: 1})
		if len(matches) == 0 || matches[0].Tune.Title() != "Auld Lang Syne" {
			t.Errorf("%s: not found", query)
		} else if m := matches[0]; fmt.Sprintf("%.2f %d-%d %v +%d", m.Score, m.First, m.Last, m.Differing, m.Added) != want {
			t.Errorf("%s: %.2f %d-%d %v +%d, want %s", query, m.Score, m.First, m.Last, m.Differing, m.Added, want)
		}
	}
}

func TestShortAndWholeQueries(t *testing.T) {
	s, tunes := essen(t)
	for i := 0; i < len(tunes); i += 29 {
		for _, notes := range []int{1, 2, 4, len(tunes[i].Notes)}[min(i, 2):] {
			e := melody.Excerpt{Melody: tunes[i].Slice(0, tunes[i].Notes[notes-1].End())}
			if matches := ranked(t, s, e, Options{Limit: 10, Start: i%2 == 1}); len(matches) == 0 || matches[0].Score != 1 {
				t.Errorf("the first %d notes of %s are not found", notes, tunes[i].Signature)
			}
		}
	}
}

func TestNoiseIsNoMatch(t *testing.T) {
	s, _ := essen(t)
	random := rand.New(rand.NewPCG(1, 2))
	offered, trusted := 0, 0
	for range 200 {
		query := ""
		for range 14 {
			query += fmt.Sprint(1+random.IntN(7)) + []string{"", "", "_", "_."}[random.IntN(4)]
		}
		for _, m := range ranked(t, s, excerpt(t, query), Options{Limit: 1}) {
			offered++
			if !m.Weak {
				trusted++
			}
		}
	}
	if offered > 10 || trusted > 2 {
		t.Errorf("%d of 200 random melodies were matched, %d of them without a warning", offered, trusted)
	}
}

func TestFiltersComeBeforeTheLimit(t *testing.T) {
	s, _ := essen(t)
	matches := ranked(t, s, excerpt(t, "1 2 3 4 5"), Options{Limit: 10, Start: true, Filter: db.Filter{Collection: "ballade", Metre: "4/4"}})
	for _, m := range matches {
		if m.Tune.Collection != "BALLADE" || !strings.Contains(m.Tune.Metres.String(), "4/4") || m.First > 1 {
			t.Errorf("%s from note %d", m.Tune.Signature, m.First)
		}
	}
	if len(matches) != 10 {
		t.Errorf("%d matches", len(matches))
	}
}

func TestASearcherSeesChanges(t *testing.T) {
	d := starterTunes(t)
	s, e := New(d), excerpt(t, "1 1 5 5 6 6 5 4 4 3 3")
	twinkle := ranked(t, s, e, Options{Limit: 1})[0].Tune
	if err := d.Remove(ctx, twinkle.ID); err != nil {
		t.Fatal(err)
	}
	if slices.ContainsFunc(ranked(t, s, e, Options{}), func(m Match) bool { return m.Score == 1 }) {
		t.Error("a removed tune is found")
	}
	store(t, d, []melody.Tune{twinkle})
	if got := ranked(t, s, e, Options{Limit: 1})[0].Tune; got.Title() != twinkle.Title() || got.ID == twinkle.ID {
		t.Errorf("found %d %s", got.ID, got.Title())
	}
}

func TestTheLongestQueryInTheLongestTune(t *testing.T) {
	random, long := rand.New(rand.NewPCG(3, 4)), melody.Melody{}
	for range melody.MaxNotes {
		long.Notes = append(long.Notes, melody.Note{Onset: long.Length, Pitch: 60 + random.IntN(12), Duration: melody.Quarter})
		long.Length += melody.Quarter
	}
	e := melody.Excerpt{Melody: long.Slice(70_000*melody.Quarter, 72_000*melody.Quarter)}
	for i := 5; i < len(e.Notes); i += 10 {
		e.Notes[i].Pitch++
	}
	matches := ranked(t, New(inMemory(t, []melody.Tune{{Melody: long}})), e, Options{Limit: 1})
	if len(matches) != 1 || matches[0].First != 70_000 || len(matches[0].Differing) != 200 {
		t.Errorf("%d matches", len(matches))
	}
}

func BenchmarkRanked(b *testing.B) {
	s, _ := essen(b)
	for _, name := range suites {
		trials := suite(b, name)
		alignAll(b, s, trials[0].Excerpt, 10) // reads the sketches
		b.Run(name+"/indexed", func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				ranked(b, s, trials[i%len(trials)].Excerpt, Options{Limit: 10})
			}
		})
		b.Run(name+"/baseline-align-all", func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				alignAll(b, s, trials[i%len(trials)].Excerpt, 10)
			}
		})
	}
}

// Each note is played early or late, too long or too short, and the tempo drifts.
func TestAQueryPlayedByHand(t *testing.T) {
	s, tunes := essen(t)
	random, found := rand.New(rand.NewPCG(5, 6)), 0
	const queries = 200
	for range queries {
		tune := tunes[random.IntN(len(tunes))]
		var track []byte
		type event struct{ at, pitch, velocity int }
		var events []event
		now, tempo := 100.0, 200+200*random.Float64()
		for i := range min(14, len(tune.Notes)) {
			span := float64(tune.Span(i)) / float64(tune.Span(0)) * tempo * math.Exp(0.1*random.NormFloat64())
			pitch := tune.Notes[i].Pitch + 3
			events = append(events, event{int(now), pitch, 80}, event{int(now + span*(0.6+0.7*random.Float64())), pitch, 0})
			now, tempo = now+span, tempo*1.01
		}
		slices.SortStableFunc(events, func(a, b event) int { return a.at - b.at })
		for i, e := range events {
			wait := e.at - events[max(i-1, 0)].at
			track = append(track, byte(wait>>14|0x80), byte(wait>>7|0x80), byte(wait&0x7f), 0x90, byte(e.pitch), byte(e.velocity))
		}
		file := append([]byte("MThd\x00\x00\x00\x06\x00\x00\x00\x01\x01\xe0MTrk\x00\x00\x00"), byte(len(track)))
		reader := formats.Reader{Stdin: bytes.NewReader(append(file, track...)), AsPlayed: true}
		played, _, _ := reader.First("-")
		if slices.ContainsFunc(ranked(t, s, melody.Excerpt{Melody: played.Tune.Melody}, Options{Limit: 3}), func(m Match) bool { return m.Tune.Signature == tune.Signature }) {
			found++
		}
	}
	t.Logf("%d of %d are among the first three", found, queries)
	if found < queries*95/100 {
		t.Fail()
	}
}
