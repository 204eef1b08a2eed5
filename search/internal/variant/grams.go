package variant

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/folkdb/folkdb/internal/index"
)

// A gramIndex is a prefilter, which proposes the tunes that a tune is first
// compared with. It may propose any tune. It misses a variant that shares few
// rare runs of notes with the tune in the same part of tune and phrase; those
// are left to be found as neighbours of neighbours.
//
// Unlike the stored index, it knows where a run stands, and a look-up takes the
// same time in a collection of any size.
type gramIndex struct {
	grams  [][]uint32 // of each tune, each once
	starts []int32    // of each gram's list in tunes
	tunes  []int32
	scales []float32 // for each tune, so that long ones are not favoured
}

// mostPostings is how many entries of the index a look-up reads, those of the
// rarest grams first. More finds hardly more variants.
const mostPostings = 6000

func newGramIndex(sketches []index.Sketch) *gramIndex {
	notes := 0
	for _, s := range sketches {
		notes += s.Len()
	}
	hashBits := min(26, bits.Len(uint(notes))+2) // several times the number of distinct grams
	x := &gramIndex{starts: make([]int32, 1<<hashBits+1)}
	for _, s := range sketches {
		grams := gramsOf(s, hashBits)
		x.grams = append(x.grams, grams)
		for _, gram := range grams {
			x.starts[gram]++
		}
	}
	// Each count becomes the end of its list, and filling moves it to the start.
	for gram := 1; gram < len(x.starts); gram++ {
		x.starts[gram] += x.starts[gram-1]
	}
	x.tunes = make([]int32, x.starts[len(x.starts)-1])
	for tune, grams := range slices.Backward(x.grams) {
		for _, gram := range grams {
			x.starts[gram]--
			x.tunes[x.starts[gram]] = int32(tune)
		}
	}
	for _, grams := range x.grams {
		total := 1.0
		for _, gram := range grams {
			total += x.rarity(gram)
		}
		x.scales = append(x.scales, float32(1/math.Sqrt(total)))
	}
	return x
}

func (x *gramIndex) having(gram uint32) []int32 { return x.tunes[x.starts[gram]:x.starts[gram+1]] }

func (x *gramIndex) rarity(gram uint32) float64 {
	return math.Log(1 + float64(len(x.grams))/float64(len(x.having(gram))))
}

// gramsOf hashes four kinds of run, each with the quarter of the tune in which it
// starts. Two rest on the tonic and two do not, as it may have been misjudged.
func gramsOf(s index.Sketch, hashBits int) []uint32 {
	var grams []uint32
	add := func(parts ...int) {
		var hash uint64
		for _, part := range parts {
			hash = (hash ^ hash>>29 + uint64(part) + 1) * 0x9e3779b97f4a7c15
		}
		grams = append(grams, uint32(hash>>(64-hashBits)))
	}
	const threeSteps, degreeAndStep, degreeAndSteps, threeDownbeats = 1, 2, 3, 4
	interval := func(from, to int) int { return int(s.Pitch[to]) - int(s.Pitch[from]) }
	var downbeats []int
	for i, at := range contextsOf(s) {
		quarter := int(4 * at.inTune)
		place := 8*quarter + 2*(at.inPhrase/4) + count(at.stress == onDownbeat)
		degree := (int(s.Pitch[i]) + 12 - int(s.Tonic)) % 12
		add(degreeAndStep, place, degree, at.to)
		if i+2 < s.Len() {
			add(degreeAndSteps, place, degree, at.to, interval(i+1, i+2))
		}
		if i+3 < s.Len() {
			add(threeSteps, place, at.to, interval(i+1, i+2), interval(i+2, i+3))
		}
		if at.stress != onDownbeat {
			continue
		}
		if n := len(downbeats); n >= 2 {
			add(threeDownbeats, quarter, interval(downbeats[n-2], downbeats[n-1]), interval(downbeats[n-1], i))
		}
		downbeats = append(downbeats, i)
	}
	slices.Sort(grams)
	return slices.Clone(slices.Compact(grams))
}

// propose gives the n other tunes that share most with a tune. tally is scratch
// with a zero for each tune, and is left so.
func (x *gramIndex) propose(tune int32, n int, tally []float32) []int32 {
	grams := slices.Clone(x.grams[tune])
	slices.SortStableFunc(grams, func(a, b uint32) int { return cmp.Compare(len(x.having(a)), len(x.having(b))) })
	var sharing []int32
	left := mostPostings
	for _, gram := range grams {
		having := x.having(gram)
		if len(having) > left && len(sharing) > n {
			break
		}
		having = having[:min(len(having), mostPostings)]
		left -= len(having)
		rarity := float32(x.rarity(gram))
		for _, other := range having {
			if tally[other] == 0 {
				sharing = append(sharing, other)
			}
			tally[other] += rarity
		}
	}
	var best []neighbour
	for _, other := range sharing {
		if other != tune {
			best = keepNearest(best, neighbour{other, tally[other] * x.scales[other]}, n)
		}
		tally[other] = 0
	}
	proposed := make([]int32, len(best))
	for i, b := range best {
		proposed[i] = b.tune
	}
	return proposed
}
