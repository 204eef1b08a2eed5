package main

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/folkdb/folkdb/sound/internal/salience"
)

// soundFonts are those of Debian's packages fluid-soundfont-gm and timgm6mb-soundfont.
var soundFonts = []string{"/usr/share/sounds/sf2/FluidR3_GM.sf2", "/usr/share/sounds/sf2/TimGM6mb.sf2"}

// An event is a MIDI message at a second of a scene.
type event struct {
	at      float64
	message []byte
}

const (
	drumChannel                         = 9
	noteOn, control, program, pitchBend = 0x90, 0xb0, 0xc0, 0xe0
	allSoundOff                         = 120
)

// join gives a new player's channel.
func (b *band) join(instrument int) int {
	channel := b.channels
	if channel >= drumChannel {
		channel++
	}
	b.channels++
	b.events = append(b.events, event{0, []byte{byte(program + channel), byte(instrument)}})
	b.bend(channel, 0, 0)
	return channel
}

func (b *band) play(channel, pitch int, loudness, start, end float64) {
	if start >= sceneSeconds || pitch < 0 || pitch > 127 {
		return
	}
	velocity := byte(max(1, min(127, loudness*b.between(0.88, 1.12))))
	b.events = append(b.events,
		event{max(0, start), []byte{byte(noteOn + channel), byte(pitch), velocity}},
		event{min(sceneSeconds, max(0.01, end-0.002)), []byte{byte(noteOn + channel), byte(pitch), 0}})
}

func (b *band) bend(channel int, at, semitones float64) {
	const middle, perSemitone = 8192, 4096
	value := middle + int(perSemitone*semitones)
	b.events = append(b.events, event{at, []byte{byte(pitchBend + channel), byte(value & 0x7f), byte(value >> 7)}})
}

// slotSamples is a scene and a short silence.
const slotSamples = sceneSamples + salience.Rate/10

// midiFile plays scenes one after the other. A tick is a millisecond.
func midiFile(bands []*band) []byte {
	var track []byte
	now := 0
	for slot, b := range bands {
		events := slices.Clone(b.events)
		for channel := range 16 {
			events = append(events, event{sceneSeconds + 0.01, []byte{byte(control + channel), allSoundOff, 0}})
		}
		slices.SortStableFunc(events, func(x, y event) int { return cmp.Compare(x.at, y.at) })
		for _, e := range events {
			wait := slot*slotSamples*1000/salience.Rate + int(1000*e.at) - now
			now += wait
			track = append(track, byte(wait>>7)|0x80, byte(wait)&0x7f)
			track = append(track, e.message...)
		}
	}
	track = append(track, 0x7f, 0xff, 0x2f, 0)
	const ticksPerQuarter = 500 // at MIDI's own 120 a minute
	head := binary.BigEndian.AppendUint16([]byte("MThd\x00\x00\x00\x06\x00\x00\x00\x01"), ticksPerQuarter)
	head = binary.BigEndian.AppendUint32(append(head, "MTrk"...), uint32(len(track)))
	return append(head, track...)
}

// render gives the sound of each band, from fluidsynth.
func render(bands []*band, font string) ([][]float32, error) {
	folder, err := os.MkdirTemp("", "scenes")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	score, raw := filepath.Join(folder, "scenes.mid"), filepath.Join(folder, "scenes.raw")
	if err := os.WriteFile(score, midiFile(bands), 0o666); err != nil {
		return nil, err
	}
	synth := exec.Command("fluidsynth", "-niq", "-R0", "-C0", "-g0.3", "-r", fmt.Sprint(salience.Rate),
		"-Traw", "-Os16", "-Elittle", "-F", raw, font, score)
	if said, err := synth.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("fluidsynth: %w\n%s", err, said)
	}
	stereo, err := os.ReadFile(raw)
	if err != nil {
		return nil, err
	}
	if len(stereo) < 4*((len(bands)-1)*slotSamples+sceneSamples) {
		return nil, fmt.Errorf("fluidsynth gave too little sound with %s", font)
	}
	sounds := make([][]float32, len(bands))
	for slot := range sounds {
		sounds[slot] = make([]float32, sceneSamples)
		for i := range sounds[slot] {
			pair := stereo[4*(slot*slotSamples+i):]
			sounds[slot][i] = (float32(int16(binary.LittleEndian.Uint16(pair))) + float32(int16(binary.LittleEndian.Uint16(pair[2:])))) / (1 << 16)
		}
	}
	return sounds, nil
}
