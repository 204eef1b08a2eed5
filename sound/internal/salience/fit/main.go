// Fit teaches the networks of package salience, in some four minutes of one core.
//
// For any music it renders scenes of five seconds with fluidsynth: dances by several players, hymns
// in four parts, and airs with an accompaniment, all from Essen's tunes. In others a
// real singer from the field clips is mixed with a rendered band. Each is then put in a
// room, some with talk. No recording of an ensemble is used, so all of those can measure it.
//
// For one voice it mixes real singers with talk, in such rooms.
package main

import (
	"encoding/binary"

	"github.com/folkdb/folkdb/internal/study"
)

// Half the scenes and a third of the steps find some 3 in 100 fewer hymns. Thrice the steps find no more.
const scenes, steps = 2400, 5000

// One voice is sooner learnt.
const voiceScenes, voiceSteps = 1600, 3000

func main() {
	study.Fit("sound/internal/salience/weights.bin", func() ([]byte, error) {
		sources, err := readSources()
		if err != nil {
			return nil, err
		}
		examples, err := sources.rendered(scenes)
		if err != nil {
			return nil, err
		}
		music, voice := train(examples, steps), train(sources.amidTalk(voiceScenes), voiceSteps)
		return binary.Append(nil, binary.LittleEndian, append(music.All, voice.All...))
	})
}
