// Fit makes the nets that tell the kinds of sound apart, and prints how each does
// on the clips that it has not heard.
//
// They learn from the SeFiRe field recordings (Marolt, Bohak, Kavčič and Pesek,
// 2019), from some of the queries of real singers and players, and from made-up
// noise. Each clip is heard as it is, and as if in other rooms.
package main

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/folkdb/folkdb/internal/cores"
	"github.com/folkdb/folkdb/internal/study"
	"github.com/folkdb/folkdb/sound/internal/kinds"
)

func main() { study.Fit("sound/internal/kinds/weights.bin", fit) }

func fit() ([]byte, error) {
	clips, err := readClips()
	if err != nil {
		return nil, err
	}
	hear(clips)
	examples := examplesOf(clips)
	scaling := scalingOf(examples)
	model := make(kinds.Model, kinds.Folds)
	cores.All(context.Background(), kinds.Folds, func(fold int) error {
		taught := slices.DeleteFunc(slices.Clone(examples), func(e example) bool { return e.fold == fold })
		model[fold] = train(taught, scaling, rand.New(rand.NewPCG(1, uint64(fold))))
		return nil
	})
	report(model, clips)
	return model.Stored(), nil
}

// rooms is how many times each clip is heard besides as it is. More gain little,
// and describing sound is most of the work.
const rooms = 2

// hear describes each clip, as it is and elsewhere.
func hear(clips []clip) {
	var talk [kinds.Folds][][]float32
	for _, c := range clips {
		if c.kind == kinds.Speech {
			talk[c.fold] = append(talk[c.fold], c.samples)
		}
	}
	cores.All(context.Background(), len(clips), func(i int) error {
		c := &clips[i]
		random := rand.New(rand.NewPCG(2, uint64(i)))
		c.heard = append(c.heard, kinds.Describe(c.samples))
		for range rooms {
			var over []float32
			if c.kind != kinds.Speech && c.kind != kinds.Other {
				over = talk[c.fold][random.IntN(len(talk[c.fold]))]
			}
			c.heard = append(c.heard, kinds.Describe(elsewhere(c.samples, over, random)))
		}
		return nil
	})
}

// An example is a summary with the share that each kind has of its sound.
type example struct {
	summary []float32
	shares  [kinds.Count]float32
	fold    int
}

// examplesOf takes from each hearing two windows and a shorter stretch. From some
// it also takes a window in which another clip follows, so that on a tape the
// judgement changes just where the sound does.
func examplesOf(clips []clip) []example {
	ofClip := make([][]example, len(clips))
	cores.All(context.Background(), len(clips), func(i int) error {
		c := clips[i]
		random := rand.New(rand.NewPCG(3, uint64(i)))
		crop := func(frames []kinds.Frame, length int) []kinds.Frame {
			length = min(length, len(frames))
			return frames[random.IntN(len(frames)-length+1):][:length]
		}
		add := func(first, second []kinds.Frame, secondKind int) {
			e := example{summary: kinds.Summarise(slices.Concat(first, second)), fold: c.fold}
			e.shares[c.kind] = float32(len(first)) / float32(len(first)+len(second))
			e.shares[secondKind] += 1 - e.shares[c.kind]
			ofClip[i] = append(ofClip[i], e)
		}
		for _, frames := range c.heard {
			for _, length := range []int{kinds.WindowFrames, kinds.WindowFrames, kinds.WindowFrames/3 + random.IntN(kinds.WindowFrames/2)} {
				add(crop(frames, length), nil, c.kind)
			}
			// Other sound is left out, as a pause makes talk or song no less so.
			if next := clips[random.IntN(len(clips))]; next.fold == c.fold && next.kind != kinds.Other && c.kind != kinds.Other {
				length := 1 + random.IntN(kinds.WindowFrames-1)
				add(crop(frames, length), crop(next.heard[0], kinds.WindowFrames-length), next.kind)
			}
		}
		return nil
	})
	return slices.Concat(ofClip...)
}

// report judges each clip by the net that has not heard its fold.
func report(model kinds.Model, clips []clip) {
	type tally struct{ clips, right, speechRight float64 }
	tallies := map[string]tally{}
	for _, c := range clips {
		for room, frames := range c.heard[:2] {
			var sums [kinds.Count]float32
			for _, chances := range model[c.fold : c.fold+1].Judge(frames) {
				for kind, chance := range chances {
					sums[kind] += chance
				}
			}
			judged := slices.Index(sums[:], slices.Max(sums[:]))
			name := c.source + []string{"", ", elsewhere"}[room]
			t := tallies[name]
			t.clips++
			if judged == c.kind {
				t.right++
			}
			if (judged == kinds.Speech) == (c.kind == kinds.Speech) {
				t.speechRight++
			}
			tallies[name] = t
		}
	}
	for _, name := range slices.Sorted(maps.Keys(tallies)) {
		t := tallies[name]
		fmt.Printf("%-30s %4.0f clips held out: kind %.3f, speech or not %.3f\n", name, t.clips, t.right/t.clips, t.speechRight/t.clips)
	}
}
