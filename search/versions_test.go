package search

import (
	"context"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/folkdb/folkdb/db"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

// wanderingTake makes the fingerprint of 24 random notes, without making their sound.
func wanderingTake(seed uint64, key float64, vectorsPerNote int) sound.Fingerprint {
	random := rand.New(rand.NewPCG(seed, 0))
	f := sound.Fingerprint{Curve: sound.Curve{Step: sound.ChromaStep}}
	for range 24 {
		pitch := key + []float64{0, 2, 4, 5, 7, 9, 11}[random.IntN(7)]
		var vector [sound.ChromaBins]float32
		for bin := range vector {
			off := math.Remainder(float64(bin)-pitch*sound.ChromaBins/12, sound.ChromaBins)
			vector[bin] = float32(math.Exp(-off*off/8) / 2)
		}
		for range vectorsPerNote {
			f.Curve.Pitch = append(f.Curve.Pitch, float32(pitch))
			f.Chroma = append(f.Chroma, vector)
		}
	}
	return f
}

func TestVersionsAreFoundAmongMoreThanAreAligned(t *testing.T) {
	ctx := context.Background()
	d, err := db.InMemory(ctx)
	if err != nil {
		t.Fatal(err)
	}
	defer d.Close()
	var records []melody.Record
	for seed := range 3 * lookedUp {
		f := wanderingTake(uint64(seed+1), 60, 15)
		file := &melody.SoundFile{Hash: strconv.Itoa(seed), Seconds: f.Chroma.Seconds()}
		records = append(records, melody.Record{Tune: melody.Tune{Sound: file, Melody: sound.Transcribe(f.Curve)}, Features: new(f.Pack())})
	}
	if _, err := d.Import(ctx, slices.Values(records), db.ImportOptions{}); err != nil {
		t.Fatal(err)
	}
	const wanted = 50
	s := New(d)
	slower := wanderingTake(wanted, 52.5, 17)
	for _, method := range VersionMethods() {
		bySound, err := s.VersionsOfSound(ctx, slower, method, Options{Limit: 2})
		if err != nil || len(bySound) != 2 || bySound[0].Tune.ID != wanted || bySound[0].Score < 0.6 {
			t.Errorf("%s, by sound: %v, %v", method, bySound, err)
		}
		byNotes, err := s.VersionsOfTune(ctx, melody.Tune{Melody: sound.Transcribe(slower.Curve)}, method, Options{Limit: 1})
		if err != nil || len(byNotes) != 1 || byNotes[0].Tune.ID != wanted {
			t.Errorf("%s, by notes: %v, %v", method, byNotes, err)
		}
	}

	// A collection too large to scan is searched by its bands and its notes.
	narrowed, err := s.run(ctx, func(v *snapshot) ([]Match, error) {
		recordings, err := v.recordingsIn(ctx, scope{})
		if err != nil {
			return nil, err
		}
		recordings[1] = scannedSquareSeconds
		search := versionSearch{snapshot: v, song: songOfSound(slower), recordings: recordings, method: ByAll, options: Options{Limit: 1}}
		matches, err := search.find(ctx, nil)
		return limited(matches, 1), err
	})
	if err != nil || len(narrowed) != 1 || narrowed[0].Tune.ID != wanted {
		t.Errorf("without a scan: %v, %v", narrowed, err)
	}
}

// BenchmarkLookup seeks a sung take a round, by its bands and by aligning every
// recording, and compares their times and how often a take of its song is first.
func BenchmarkLookup(b *testing.B) {
	var names []string
	for _, row := range rowsOf(b, "sound/sung.tsv") {
		names = append(names, "sound/"+row.Query)
	}
	d := imported(b, names...)
	singerAndSong := regexp.MustCompile(`^\d\d-(\d+)\.wav$`)
	songOf := func(t melody.Tune) string { return singerAndSong.ReplaceAllString(t.File, "$1") }
	var takes []melody.Tune
	for t := range d.All(ctx) {
		if singerAndSong.MatchString(t.File) {
			takes = append(takes, t)
		}
	}
	order := rand.New(rand.NewPCG(1, 1)).Perm(len(takes))
	s := New(d)
	var spent [2]time.Duration
	var right [2]float64
	for round := 0; b.Loop(); round++ {
		take := takes[order[round%len(takes)]]
		for way, limit := range []int{10, 0} {
			start := time.Now()
			matches, err := s.Versions(ctx, take.ID, ByIntervalgram, Options{Limit: limit})
			spent[way] += time.Since(start)
			if err != nil {
				b.Fatal(err)
			}
			if len(matches) > 0 && songOf(matches[0].Tune) == songOf(take) {
				right[way]++
			}
		}
	}
	for way, name := range []string{"lookup", "all"} {
		b.ReportMetric(1000*spent[way].Seconds()/float64(b.N), name+"-ms")
		b.ReportMetric(right[way]/float64(b.N), name+"-top1")
	}
}
