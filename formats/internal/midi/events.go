// Package midi reads and writes melodies as Standard MIDI Files.
//
// A file is a header chunk and track chunks of timed events:
//
//	"MThd" 00000006 format tracks division
//	"MTrk" size  (delta-time event)...
//
// It reads formats 0 and 1, running status (also after meta events), notes,
// time and key signatures, the first tempo, names and lyrics. Times are in beats, so a change of
// tempo changes nothing. It leaves out drums, pedals and pitch bends, takes one
// part, and reduces that to its top line.
package midi

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/folkdb/folkdb/melody"
)

// Kinds of meta event.
const (
	metaText   = 0x01
	metaName   = 0x03
	metaLyric  = 0x05
	metaMarker = 0x06
	metaEnd    = 0x2f
	metaTempo  = 0x51
	metaMetre  = 0x58
	metaKey    = 0x59
)

// Status bytes. Those below statusSysex have a channel in their low four bits.
const (
	statusNoteOff  = 0x80
	statusNoteOn   = 0x90
	statusProgram  = 0xc0
	statusPressure = 0xd0
	statusSysex    = 0xf0
	statusEscape   = 0xf7
	statusMeta     = 0xff
)

const drums = 9 // channel 10

type meta struct {
	at    melody.Ticks
	track int
	kind  byte
	data  []byte
}

// A part is the notes of one channel in one track, by onset. They may overlap.
type part struct {
	track   int // from 1
	notes   []melody.Note
	accents []melody.Ticks // where its loudest notes start
	end     melody.Ticks   // of the track
}

// A file is a MIDI file taken apart.
type file struct {
	division float64 // MIDI ticks to a quarter note
	tracks   int
	parts    []part
	metas    []meta
	events   int
}

// mostEvents bounds the notes and meta events of all tracks together.
const mostEvents = 20 * melody.MaxNotes

// Is reports whether data starts as a MIDI file does, bare or in a RIFF wrapper.
func Is(data []byte) bool {
	return bytes.HasPrefix(data, []byte("MThd")) || len(data) > 24 && string(data[:4]) == "RIFF" && string(data[8:12]) == "RMID"
}

func parseFile(data []byte) (*file, error) {
	const longestWrapper, headerSize = 64, 14
	at := bytes.Index(data[:min(len(data), longestWrapper)], []byte("MThd"))
	if at < 0 || len(data) < at+headerSize {
		return nil, errors.New("the MIDI header is missing or cut short")
	}
	format := binary.BigEndian.Uint16(data[at+8:])
	tracks := binary.BigEndian.Uint16(data[at+10:])
	division, inSeconds := ticksPerQuarter(binary.BigEndian.Uint16(data[at+12:]))
	f := &file{division: division}
	switch {
	case format > 1:
		return nil, fmt.Errorf("MIDI format %d is not read; save it as format 0 or 1", format)
	case f.division == 0:
		return nil, errors.New("the MIDI header gives no ticks to a beat")
	}
	for f.tracks < int(tracks) {
		if len(data)-at < 8 || int64(binary.BigEndian.Uint32(data[at+4:])) > int64(len(data)-at-8) {
			return nil, fmt.Errorf("the file is cut short in track %d of %d", f.tracks+1, tracks)
		}
		chunk := data[at+8:][:binary.BigEndian.Uint32(data[at+4:])]
		if string(data[at:at+4]) == "MTrk" {
			f.tracks++
			r := trackReader{file: f, data: chunk}
			if err := r.run(); err != nil {
				return nil, fmt.Errorf("track %d, byte %d: %w", f.tracks, at+8+r.at, err)
			}
		}
		at += 8 + len(chunk)
	}
	slices.SortStableFunc(f.metas, func(a, b meta) int { return cmp.Compare(a.at, b.at) })
	if inSeconds {
		return f, f.followTempo()
	}
	return f, nil
}

type trackReader struct {
	*file
	data    []byte
	at      int
	ticks   int64
	now     melody.Ticks
	notes   [16][]melody.Note
	accents [16][]melody.Ticks
	loudest [16]byte
	struck  [16]int          // notes, a chord counting as one
	keys    map[[2]byte]*key // by channel and pitch
}

// A key is what happens to one pitch of one channel.
type key struct {
	strikes  []int // indexes in notes
	releases []melody.Ticks
}

// release gives each strike of a key its length. Strikes and releases pair off
// in order; but if a release is missing, that would hold every later note too
// long, so then each note ends at the first release after it.
func (k *key) release(notes []melody.Note, end melody.Ticks) {
	releases := k.releases
	paired := len(k.releases) == len(k.strikes)
	for _, i := range k.strikes {
		n := &notes[i]
		for !paired && len(releases) > 0 && releases[0] <= n.Onset {
			releases = releases[1:]
		}
		if len(releases) == 0 {
			n.Duration = min(end-n.Onset, melody.Quarter)
			continue
		}
		n.Duration = releases[0] - n.Onset
		if paired {
			releases = releases[1:]
		}
	}
	for i := 1; i < len(k.strikes) && !paired; i++ {
		before := &notes[k.strikes[i-1]]
		n := notes[k.strikes[i]]
		if before.Onset < n.Onset && before.End() > n.Onset {
			before.Duration = min(n.Onset-before.Onset, melody.Quarter)
		}
	}
}

var errCutShort = errors.New("an event is cut short")

func (r *trackReader) take(n int) ([]byte, error) {
	if n > len(r.data)-r.at {
		return nil, errCutShort
	}
	r.at += n
	return r.data[r.at-n : r.at], nil
}

// quantity reads a number of up to four bytes, seven bits in each.
func (r *trackReader) quantity() (int, error) {
	n := 0
	for range 4 {
		b, err := r.take(1)
		if err != nil {
			return 0, err
		}
		n = n<<7 | int(b[0]&0x7f)
		if b[0] < 0x80 {
			return n, nil
		}
	}
	return 0, errors.New("a number is longer than four bytes")
}

func (r *trackReader) run() error {
	r.keys = map[[2]byte]*key{}
	var running byte
	for ended := false; r.at < len(r.data) && !ended; {
		delta, err := r.quantity()
		if err != nil || r.at == len(r.data) {
			return errCutShort
		}
		r.ticks += int64(delta)
		r.now = melody.Ticks(math.Round(float64(r.ticks) * float64(melody.Quarter) / r.division))
		if r.now > melody.MaxLength || r.events > mostEvents {
			return errors.New("the file passes the limit of 100,000 whole notes in length or 2,000,000 events")
		}
		status := running
		if r.data[r.at] >= statusNoteOff {
			status = r.data[r.at]
			r.at++
		}
		switch {
		case status == statusMeta || status == statusSysex || status == statusEscape:
			ended, err = r.longEvent(status)
		case status < statusNoteOff || status > statusSysex:
			err = errors.New("an event has no known status")
		default:
			running = status
			err = r.channelEvent(status)
		}
		if err != nil {
			return err
		}
	}
	for name, k := range r.keys {
		k.release(r.notes[name[0]], r.now)
	}
	for channel, notes := range r.notes {
		if len(notes) > 0 && channel != drums {
			r.parts = append(r.parts, part{r.tracks, notes, r.accents[channel], r.now})
		}
	}
	return nil
}

// longEvent reads a meta or system-exclusive event, and tells if it ends the track.
func (r *trackReader) longEvent(status byte) (ended bool, err error) {
	kind := []byte{0}
	if status == statusMeta {
		kind, err = r.take(1)
		if err != nil {
			return false, err
		}
	}
	size, err := r.quantity()
	if err != nil {
		return false, err
	}
	data, err := r.take(size)
	if len(data) > 0 && status == statusMeta {
		r.metas = append(r.metas, meta{r.now, r.tracks, kind[0], data})
		r.events++
	}
	return kind[0] == metaEnd, err
}

func (r *trackReader) channelEvent(status byte) error {
	kind := status & 0xf0
	channel := status & 0x0f
	size := 2
	if kind == statusProgram || kind == statusPressure {
		size = 1
	}
	data, err := r.take(size)
	if err != nil || kind > statusNoteOn {
		return err
	}
	pitch := data[0]
	velocity := data[1]
	if pitch > 127 {
		return errors.New("a note has a pitch above 127")
	}
	name := [2]byte{channel, pitch}
	k := r.keys[name]
	if kind == statusNoteOn && velocity > 0 {
		if k == nil {
			k = new(key)
			r.keys[name] = k
		}
		if before := r.notes[channel]; len(before) == 0 || before[len(before)-1].Onset < r.now {
			r.struck[channel]++
		}
		if r.struck[channel] > melody.MaxNotes {
			return errors.New("a part passes the limit of 100,000 notes")
		}
		k.strikes = append(k.strikes, len(r.notes[channel]))
		r.events++
		r.notes[channel] = append(r.notes[channel], melody.Note{Onset: r.now, Pitch: int(pitch)})
		if velocity > r.loudest[channel] {
			r.loudest[channel] = velocity
			r.accents[channel] = nil
		}
		if velocity == r.loudest[channel] {
			r.accents[channel] = append(r.accents[channel], r.now)
		}
	} else if k != nil && len(k.releases) < len(k.strikes) {
		k.releases = append(k.releases, r.now)
	}
	return nil
}
