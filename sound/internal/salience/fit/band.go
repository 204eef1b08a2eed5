package main

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/folkdb/folkdb/melody"
)

// A note is timed in seconds from the start of its scene.
type note struct {
	start, end float64
	pitch      int
}

// A band arranges one scene. Instruments are General MIDI programs from 0.
type band struct {
	*rand.Rand
	beat     float64 // seconds
	tune     []note
	scale    int // the class of the major scale that the harmony is in
	events   []event
	channels int
}

var (
	// Pianos, mallets, organs, accordions, guitars, strings, harp, voices, brass, reeds,
	// flutes, whistles, banjo, bagpipe and fiddle.
	leads    = []int{0, 1, 6, 11, 15, 19, 20, 21, 21, 22, 23, 23, 24, 25, 26, 27, 40, 40, 41, 42, 46, 52, 53, 54, 56, 57, 64, 65, 66, 68, 69, 71, 72, 73, 73, 74, 75, 78, 79, 85, 105, 105, 109, 110, 110, 111}
	choirs   = []int{0, 0, 0, 0, 0, 0, 1, 1, 2, 4, 6, 16, 19, 19, 20, 21, 24, 46, 48, 52, 52, 53, 61, 71}
	backings = []int{0, 0, 1, 4, 16, 21, 24, 24, 25, 25, 25, 25, 26, 27, 27, 29, 30, 46, 48, 105}
	basses   = []int{0, 25, 32, 33, 34, 43, 58}
	voices   = []int{52, 53, 54, 85, 65, 66, 57, 42}
)

func (b *band) between(low, high float64) float64 { return low + (high-low)*b.Float64() }
func (b *band) chance(p float64) bool             { return b.Float64() < p }
func (b *band) oneOf(choices []int) int           { return choices[b.IntN(len(choices))] }

// takeTune plays a tune from any of its notes, round and round, about a middle pitch.
// With running, its long notes are filled with neighbours, as in a dance.
func (b *band) takeTune(t melody.Tune, usualSeconds float64, middle int, running bool) {
	sum := 0
	for _, n := range t.Notes {
		sum += n.Pitch
	}
	shift := middle - sum/len(t.Notes)
	perTick := usualSeconds / float64(t.UsualSpan())
	b.beat = usualSeconds
	for b.beat < 0.35 {
		b.beat *= 2
	}
	now := 0.0
	for i := b.IntN(len(t.Notes)); now < sceneSeconds; i = (i + 1) % len(t.Notes) {
		n := t.Notes[i]
		span := min(2, float64(t.Span(i))*perTick)
		parts := 1
		if running && b.chance(0.7) {
			parts = max(1, int(span/usualSeconds+0.5))
		}
		for part := range parts {
			pitch := n.Pitch
			if part%2 == 1 || running && b.chance(0.2) {
				pitch = t.Notes[b.IntN(len(t.Notes))].Pitch
			}
			length := min(span, float64(n.Duration)*perTick) / float64(parts)
			start := now + float64(part)*span/float64(parts)
			b.tune = append(b.tune, note{start, start + length, pitch + shift})
		}
		now += span
	}
	b.findScale()
}

var majorScale = []int{0, 2, 4, 5, 7, 9, 11}

func (b *band) findScale() {
	var fits [12]float64
	for scale := range fits {
		fits[scale] = 0.01 * b.Float64()
		for _, n := range b.tune {
			if slices.Contains(majorScale, melody.Class(n.pitch-scale)) {
				fits[scale] += n.end - n.start
			}
		}
	}
	b.scale = slices.Index(fits[:], slices.Max(fits[:]))
}

// triad chooses one that fits the tune for a time, with much chance in it.
func (b *band) triad(from, to float64) (best [3]int) {
	most := 0.0
	for root := range 6 {
		var triad [3]int
		for i := range triad {
			triad[i] = (b.scale + majorScale[(root+2*i)%7]) % 12
		}
		fit := 0.5 * b.Float64()
		for _, n := range b.tune {
			if slices.Contains(triad[:], n.pitch%12) {
				fit += max(0, min(to, n.end)-max(from, n.start)) / (to - from)
			}
		}
		if fit > most {
			best, most = triad, fit
		}
	}
	return best
}

// playLead has one more player take the tune: unevenly, a little out of tune, with
// cuts, and now and then a note of his own.
func (b *band) playLead(program, octaves int, loudness float64) {
	channel := b.join(program)
	b.bend(channel, 0, 0.1*b.NormFloat64())
	if b.chance(0.4) {
		b.vibrato(channel, b.between(0.1, 0.7))
	}
	unevenness, held, ornaments := b.between(0.004, 0.02), b.between(0.7, 1.05), b.between(0, 0.2)
	for _, n := range b.tune {
		start, pitch := n.start+unevenness*b.NormFloat64(), n.pitch+12*octaves
		if b.channels > 1 && b.chance(0.06) {
			pitch += b.oneOf([]int{-5, -3, -2, 2, 3, 4})
		}
		if b.chance(ornaments) {
			const cut = 0.03
			b.play(channel, pitch+b.oneOf([]int{-2, 2, 3, 5}), loudness, start, start+cut)
			start += cut
		}
		b.play(channel, pitch, loudness, start, start+held*(n.end-n.start))
	}
}

// playParts sets the tune in four parts, with the tune on top and mostly no louder.
func (b *band) playParts() {
	channel, loudness := b.join(b.oneOf(choirs)), b.between(55, 95)
	top, held := loudness*b.between(0.9, 1.2), b.between(0.85, 1.1)
	moving, doubled := b.between(0.45, 1), b.chance(0.3)
	busy, pulse := b.Float64(), b.beat
	if b.beat > 0.55 && b.chance(0.6) {
		pulse /= 2
	}
	for i, n := range b.tune {
		end := n.start + held*(n.end-n.start)
		b.play(channel, n.pitch, top, n.start, end)
		if n.end-n.start < 0.7*b.beat && i%2 == 1 && b.chance(0.7) {
			continue // a passing note
		}
		chords := 1
		if b.chance(busy) { // the other parts move under a held note
			chords = max(1, int((n.end-n.start)/pulse+0.3))
		}
		length := max(end-n.start, b.beat*held) / float64(chords)
		for c := range chords {
			start := n.start + float64(c)*length
			triad, pitch := b.triad(n.start, n.end), n.pitch
			for range 2 {
				pitch = chordToneBelow(triad, pitch-1-b.IntN(5))
				if b.chance(moving) {
					b.play(channel, pitch, loudness, start, start+length)
				}
			}
			bass := pitch - 3 - melody.Class(pitch-3-triad[b.IntN(4)/3])
			if c > 0 && b.chance(0.4) {
				continue
			}
			b.play(channel, bass, loudness, start, start+length)
			if doubled {
				b.play(channel, bass-12, loudness, start, start+length)
			}
		}
	}
}

func chordToneBelow(triad [3]int, pitch int) int {
	for !slices.Contains(triad[:], melody.Class(pitch)) {
		pitch--
	}
	return pitch
}

// accompany adds chords that are held, strummed or broken, and maybe a bass and drums.
func (b *band) accompany(loudness float64) {
	const held, strummed, broken, offBeat = 0, 1, 2, 3
	type player struct{ channel, style, top int }
	var players []player
	for range 1 + b.IntN(2) {
		players = append(players, player{b.join(b.oneOf(backings)), b.oneOf([]int{held, strummed, strummed, broken, offBeat}), 60 + b.IntN(16)})
	}
	bass, hasBass, hasDrums := b.join(b.oneOf(basses)), b.chance(0.6), b.chance(0.4)
	beats := 2 + b.IntN(3)
	bar, half := float64(beats)*b.beat, b.beat/2
	for start := 0.0; start < sceneSeconds; start += bar {
		triad := b.triad(start, start+bar)
		for count := range 2 * beats {
			at := start + float64(count)*half
			for _, p := range players {
				pitch := p.top
				for i := range 5 {
					pitch = chordToneBelow(triad, pitch-1)
					switch roll := at + 0.006*float64(i); {
					case p.style == held && count == 0:
						b.play(p.channel, pitch, 0.85*loudness, roll, at+bar)
					case p.style == strummed && (count%2 == 0 || i < 3):
						b.play(p.channel, pitch, loudness, roll, at+half)
					case p.style == broken && b.chance(0.25):
						b.play(p.channel, pitch, 1.1*loudness, at, at+3*half)
					case p.style == offBeat && count%2 == 1 && i < 3:
						b.play(p.channel, pitch, loudness, roll, at+0.7*half)
					}
				}
			}
			if hasBass && count%2 == 0 && b.chance(0.8) {
				b.play(bass, 33+melody.Class(triad[count/2%2*2]-33), 1.2*loudness, at, at+b.beat)
			}
			if hasDrums {
				const kick, snare, hiHat = 36, 38, 42
				b.play(drumChannel, []int{kick, hiHat, snare, hiHat}[count%4], 1.2*loudness, at, at+half)
			}
		}
	}
}

func (b *band) drone(loudness float64) {
	channel, pitch := b.join(b.oneOf([]int{19, 21, 42, 109})), 45+melody.Class(b.scale+b.oneOf([]int{0, 2, 7})-45)
	b.play(channel, pitch, loudness, 0, sceneSeconds)
	b.play(channel, pitch+b.oneOf([]int{7, 12}), loudness, 0, sceneSeconds)
}

func (b *band) vibrato(channel int, semitones float64) {
	hertz := b.between(4.5, 7)
	for at := 0.0; at < sceneSeconds; at += 0.02 {
		b.bend(channel, at, semitones*math.Sin(2*math.Pi*hertz*at))
	}
}
