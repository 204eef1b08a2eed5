package chords

import "github.com/folkdb/folkdb/melody"

// keyTemplates weighs each pitch class above the tonic, by mode: 10 in the
// scale, -10 outside it, 4 more on the tonic and 2 more on the fifth.
var keyTemplates = func() (templates [4]Profile) {
	for mode := range templates {
		for class := range 12 {
			templates[mode][class] = -10
		}
		for _, class := range melody.Mode(mode).Scale() {
			templates[mode][class] = 10
		}
		templates[mode][0] += 4
		templates[mode][7] += 2
	}
	return templates
}()

// DetectKey gives the key whose template has the greatest inner product with
// the notes' profile. Of equal keys it takes the first tonic upwards from the
// last note, and then the first mode, so transposing never changes the choice.
func DetectKey(notes []melody.Note) melody.Key {
	if len(notes) == 0 {
		return melody.Key{}
	}
	profile := ProfileOf(notes)
	var best melody.Key
	var most melody.Ticks
	for step := range 12 {
		tonic := melody.Class(notes[len(notes)-1].Pitch + step)
		above := profile.from(tonic)
		for mode := range keyTemplates {
			var score melody.Ticks
			for class, weight := range &keyTemplates[mode] {
				score += weight * above[class]
			}
			if score > most || step+mode == 0 {
				best, most = melody.Key{Class: tonic, Mode: melody.Mode(mode)}, score
			}
		}
	}
	return best
}
