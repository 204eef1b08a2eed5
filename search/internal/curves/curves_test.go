package curves

import (
	"context"
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/folkdb/folkdb/internal/curveindex"
	"github.com/folkdb/folkdb/internal/index"
	"github.com/folkdb/folkdb/internal/reference"
	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

// sing gives some notes of a tune as an untrained singer might: in a key and a
// tempo of their own, sinking, with narrow leaps, slides and uneven notes.
func sing(t melody.Tune, first, notes int, seed uint64) sound.Curve {
	random := rand.New(rand.NewPCG(seed, 1))
	c := sound.Curve{Step: 0.02, Pitch: make([]float32, 30)}
	key, seconds := 48+14*random.Float64(), 0.25+0.25*random.Float64()
	for i := first; i < min(first+notes, len(t.Notes)); i++ {
		pitch := key + 0.92*float64(t.Notes[i].Pitch-t.Notes[first].Pitch) + 0.25*random.NormFloat64()
		lasts := seconds * float64(t.Span(i)) / float64(t.UsualSpan()) * math.Exp(0.12*random.NormFloat64())
		for step := range int(lasts / c.Step) {
			c.Pitch = append(c.Pitch, float32(pitch-1.5*math.Exp(-float64(step)/2)+0.15*math.Sin(0.7*float64(step))))
		}
		c.Pitch = append(c.Pitch, make([]float32, 2*random.IntN(2))...)
		key -= 0.04
	}
	return c
}

func inMemory(tunes []melody.Tune) Collection { return InMemory(index.SketchAll(tunes)) }

func search(take *Take, c Collection) []Fit {
	fits, _ := take.Search(context.Background(), c, 10) // memory cannot fail
	return fits
}

func pagesOf(c Collection) []curveindex.Page {
	var pages []curveindex.Page
	c.Outlines.All().Each(context.Background(), 1, func(_ int, some []curveindex.Page) { pages = append(pages, some...) })
	return pages
}

func TestThereIsAWeightForEachFeature(t *testing.T) {
	var stored struct {
		Weights []float64
		Net     struct {
			Hidden  int
			Weights []float32
		}
	}
	err := json.Unmarshal([]byte(weightsJSON), &stored)
	if net := stored.Net; err != nil || len(stored.Weights) != features || net.Hidden == 0 || len(net.Weights) != (Clues+2)*net.Hidden {
		t.Errorf("the stored weights do not suit the features (%v); run the fitter", err)
	}
}

func TestSungStretchesAreFoundAndPlaced(t *testing.T) {
	const takes, notes = 60, 18
	tunes := slices.DeleteFunc(reference.Generated(2000), func(t melody.Tune) bool { return len(t.Notes) < notes+10 })
	c, found, placed := inMemory(tunes), 0, 0
	for n := range takes {
		id, first := n*23, n%10
		curve := sing(tunes[id], first, notes, uint64(n))
		fits := search(NewTake(curve, false), c)
		rank := slices.IndexFunc(fits, func(f Fit) bool { return f.ID == int64(id) })
		if rank < 0 || rank > 1 { // a variant may come first
			continue
		}
		found++
		f := fits[rank]
		if len(f.Times) != f.Last-f.First+2 || !slices.IsSorted(f.Times) || f.Times[len(f.Times)-1] > curve.Seconds() {
			t.Errorf("take %d: notes %d to %d at %v", n, f.First, f.Last, f.Times)
		}
		shift := float64(tunes[id].Notes[first].Pitch) - float64(curve.Pitch[36])
		if max(f.First-first, first-f.First) <= 2 && math.Abs(f.Transposition-shift) < 2 {
			placed++
		}
	}
	// A stretch that a tune has twice may be placed at either.
	if found < takes*95/100 || placed < takes*80/100 {
		t.Errorf("of %d takes, %d are found and %d placed", takes, found, placed)
	}
}

func TestOnlyOpeningsMatchWhenAsked(t *testing.T) {
	tunes := reference.Generated(200)
	c := inMemory(tunes)
	for _, f := range search(NewTake(sing(tunes[7], 9, 16, 1), true), c) {
		if f.First > mostUpbeat {
			t.Errorf("tune %d matches from note %d", f.ID, f.First)
		}
	}
	if best := search(NewTake(sing(tunes[7], 0, 16, 1), true), c)[0]; best.ID != 7 {
		t.Errorf("the opening of tune 7 finds tune %d", best.ID)
	}
}

func TestAnyCurveGivesSoundFits(t *testing.T) {
	c := inMemory(append(reference.Generated(20), melody.Tune{Melody: melody.Melody{Notes: []melody.Note{{Pitch: 127, Duration: 1}}, Length: 1}}))
	odd := []float32{0, -1, 0.01, 60, 61, 127.9, 1e9, float32(math.NaN()), float32(math.Inf(1))}
	rapid.Check(t, func(t *rapid.T) {
		curve := sound.Curve{Step: rapid.SampledFrom([]float64{0.001, 0.016, 0.05, 1}).Draw(t, "step")}
		for range rapid.IntRange(0, 40).Draw(t, "stretches") {
			pitch := rapid.OneOf(rapid.SampledFrom(odd), rapid.Float32Range(30, 90)).Draw(t, "pitch")
			curve.Pitch = append(curve.Pitch, slices.Repeat([]float32{pitch}, rapid.IntRange(1, 30).Draw(t, "steps"))...)
		}
		take := NewTake(curve, rapid.Bool().Draw(t, "opening"))
		if take == nil {
			return
		}
		for _, f := range search(take, c) {
			if !(f.Score >= 0 && f.Score <= 1) || math.IsNaN(f.Evidence) || f.First > f.Last || f.Last >= c.Sketches.Sketch(f.ID).Len() || len(f.Times) != f.Last-f.First+2 {
				t.Fatalf("%+v", f)
			}
		}
	})
}

// With GODEBUG=cpu.avx2=off this tests SSE2.
func TestTheKernelEqualsItsTwin(t *testing.T) {
	tunes := reference.Generated(40)
	outlines := pagesOf(inMemory(tunes))[0].Columns
	rapid.Check(t, func(t *rapid.T) {
		seed := rapid.Uint64().Draw(t, "seed")
		p := &NewTake(sing(tunes[seed%40], 0, 20, seed), seed%7 == 0).rough[0].program
		columns := make([]byte, rapid.IntRange(0, 60).Draw(t, "columns")*curveindex.ColumnSize)
		rand.NewChaCha8([32]byte{byte(seed), byte(seed >> 8)}).Read(columns) // also what no index holds
		if rapid.Bool().Draw(t, "real") {
			columns = outlines
		}
		count := len(columns) / curveindex.ColumnSize
		states, ends := newStates(nil, p), make([]vector, count)
		twinStates, twinEnds := newStates(nil, p), make([]vector, count)
		warp(p, states, columns, ends)
		warpPortable(p, twinStates, columns, twinEnds)
		if !slices.Equal(ends, twinEnds) || !slices.Equal(states, twinStates) {
			t.Fatal("they differ")
		}
		if part := rapid.IntRange(0, count).Draw(t, "part"); part > 0 {
			sheets := []sheet{{columns, make([]vector, part)}, {columns, make([]vector, count)}}
			warpAll(p, nil, sheets)
			if !slices.Equal(sheets[0].ends, twinEnds[:part]) || !slices.Equal(sheets[1].ends, twinEnds) {
				t.Fatal("two at once differ")
			}
		}
	})
}

func BenchmarkKernel(b *testing.B) {
	tunes := reference.Generated(512)
	columns := pagesOf(inMemory(tunes))[0].Columns
	p := &NewTake(sing(tunes[0], 0, 20, 1), false).rough[0].program
	ends := make([]vector, len(columns)/curveindex.ColumnSize)
	for name, kernel := range map[string]func(*program, []state, []byte, []vector){"vector": warp, "baseline-portable": warpPortable} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				kernel(p, newStates(nil, p), columns, ends)
			}
		})
	}
}

// Fitting counts the scan's features apart from the kernel, so the two must agree.
func TestTheScansFeaturesAddUpToItsCost(t *testing.T) {
	tunes := reference.Generated(16) // a lane each, so that no match runs on into another tune
	c := inMemory(tunes)
	take := NewTake(sing(tunes[3], 2, 18, 1), false)
	leads, err := take.Scan(t.Context(), c.Outlines.All(), c.Wanted, len(tunes))
	if err != nil || len(leads) != len(tunes) {
		t.Fatalf("%d leads (%v)", len(leads), err)
	}
	for _, lead := range leads {
		sum := take.model.tally()
		take.rough[0].countBestPath(&sum, curveindex.NewEntry(c.Sketches.Sketch(lead.ID)), int(lead.ends[0]))
		// The kernel rounds each note's costs, and the weight of the start.
		if cost := float64(lead.cost) / perNat; math.Abs(sum.cost-cost) > 2 {
			t.Errorf("tune %d costs %.2f, but its features add up to %.2f", lead.ID, cost, sum.cost)
		}
	}
}

// The same take of the same tune is about as much evidence in any collection.
func TestEvidenceTellsATuneFromChance(t *testing.T) {
	tunes := reference.Generated(1100)
	for _, size := range []int{1, 30, 1000} {
		c, chance := inMemory(tunes[:size]), math.Log(float64(size))
		var present, absent float64
		const takes = 10
		for n := range takes {
			present += search(NewTake(sing(tunes[0], 0, 18, uint64(n)), false), c)[0].Evidence / takes
			absent += search(NewTake(sing(tunes[1000+7*n], 0, 18, 1), false), c)[0].Evidence / takes
		}
		t.Logf("among %d: %.1f nats for the tune, and %.1f for the best by chance", size, present, absent)
		if present < 13 || math.Abs(absent-chance) > 3 {
			t.Errorf("among %d, chance should give about %.1f, and the tune much more", size, chance)
		}
	}
}
