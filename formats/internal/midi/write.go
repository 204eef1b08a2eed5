package midi

import (
	"cmp"
	"encoding/binary"
	"encoding/json"
	"math/bits"
	"slices"

	"github.com/folkdb/folkdb/melody"
)

type timedEvent struct {
	at   melody.Ticks
	data []byte
}

func metaEvent(at melody.Ticks, kind byte, data ...byte) timedEvent {
	return timedEvent{at, append(appendQuantity([]byte{statusMeta, kind}, len(data)), data...)}
}

func appendQuantity(b []byte, n int) []byte {
	for shift := (bits.Len(uint(n)) - 1) / 7 * 7; shift > 0; shift -= 7 {
		b = append(b, byte(n>>shift)|0x80)
	}
	return append(b, byte(n)&0x7f)
}

// Format writes a tune with a valid melody as a file of format 0. Parse returns
// the same notes, bars, phrases and fields.
func Format(t melody.Tune) ([]byte, error) {
	own, err := json.Marshal(label{t.Signature, t.Collection, string(t.Tonic), t.Metres.String(), t.Fields, t.Estimated, t.Tempo()})
	if err != nil {
		return nil, err
	}
	tempo := 60_000_000 / t.UsualTempo() // microseconds to a quarter note
	events := []timedEvent{
		metaEvent(0, metaName, []byte(t.Title())...),
		metaEvent(0, metaText, append([]byte(labelMark), own...)...),
		metaEvent(0, metaTempo, byte(tempo>>16), byte(tempo>>8), byte(tempo)),
		metaEvent(0, metaKey, byte(t.Sharps()), byte(t.Mode())),
	}
	events = append(events, signatures(t)...)
	events = append(events, lyricEvents(t)...)
	for _, at := range t.Phrases {
		events = append(events, metaEvent(at, metaMarker, []byte(phraseMark)...))
	}
	for _, n := range t.Notes {
		const mezzoForte, plainRelease = 80, 64
		events = append(events,
			timedEvent{n.Onset, []byte{statusNoteOn, byte(n.Pitch), mezzoForte}},
			timedEvent{n.End(), []byte{statusNoteOff, byte(n.Pitch), plainRelease}})
	}
	events = append(events, metaEvent(t.Length, metaEnd))
	slices.SortStableFunc(events, func(a, b timedEvent) int { return cmp.Compare(a.at, b.at) })

	tick := melody.Quarter / 480 // the usual division, if it is fine enough
	if t.Grid()%tick != 0 {
		tick = 1
	}
	const longestWait = 1<<28 - 1
	var track []byte
	var now melody.Ticks
	for _, e := range events {
		for ; (e.at-now)/tick > longestWait; now += longestWait * tick {
			track = append(appendQuantity(track, longestWait), statusMeta, metaText, 0)
		}
		track = append(appendQuantity(track, int((e.at-now)/tick)), e.data...)
		now = e.at
	}
	const oneTrackHeader = "MThd\x00\x00\x00\x06\x00\x00\x00\x01"
	data := binary.BigEndian.AppendUint16([]byte(oneTrackHeader), uint16(melody.Quarter/tick))
	data = append(data, "MTrk"...)
	data = binary.BigEndian.AppendUint32(data, uint32(len(track)))
	return append(data, track...), nil
}

// signatures gives a time signature wherever the one in force would put a bar
// line wrongly. An upbeat gets its own, as notation programs expect.
func signatures(t melody.Tune) []timedEvent {
	var events []timedEvent
	var inForce melody.Metre
	fits := false // the bar before was as long as inForce says
	for i, metre := range t.BarMetres() {
		start, end := t.Bar(i)
		if length := end - start; length > metre.Bar() || length < metre.Bar() && i < len(t.Bars) {
			metre = holding(length, max(metre.Unit, 4))
		}
		if metre != inForce || !fits {
			const clocksPerClick, thirtySecondsPerQuarter = 24, 8
			events = append(events, metaEvent(start, metaMetre, byte(metre.Beats), byte(bits.TrailingZeros(uint(metre.Unit))), clocksPerClick, thirtySecondsPerQuarter))
		}
		inForce = metre
		fits = end-start == metre.Bar()
	}
	return events
}

// holding gives a time signature whose bar has a length or, where none has just
// that, a little more. It counts in the given unit if it can.
func holding(length melody.Ticks, unit int) melody.Metre {
	beats := func() int { return int((length*melody.Ticks(unit) + melody.Whole - 1) / melody.Whole) }
	for unit < 64 && length*melody.Ticks(unit)%melody.Whole != 0 {
		unit *= 2
	}
	for unit > 1 && beats() > 255 {
		unit /= 2
	}
	return melody.Metre{Beats: min(beats(), 255), Unit: unit}
}
