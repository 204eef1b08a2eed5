package formats

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"

	"github.com/folkdb/folkdb/melody"
	"github.com/folkdb/folkdb/sound"
)

// readTape gives the record of a tape, and then those of its pieces.
func (l Listening) readTape(f file, opener sound.Opener, described melody.SoundFile) ([]melody.Record, error) {
	listeners() <- struct{}{}
	defer func() { <-listeners() }()
	var opened []io.Closer
	defer func() {
		for i := range opened {
			opened[len(opened)-1-i].Close()
		}
	}()
	open := func() (*sound.Stream, error) {
		in, err := f.open()
		if err != nil {
			return nil, err
		}
		opened = append(opened, in)
		stream, err := opener.Open(l.context(), in)
		if err == nil {
			opened = append(opened, stream)
		}
		return stream, err
	}
	stretches, err := l.Split(described, open)
	if err != nil {
		return nil, err
	}
	stream, err := open()
	if err != nil {
		return nil, err
	}
	pieces, seconds, err := l.analysePieces(stream.Resampled(sound.TrackerRate), stretches)
	if err != nil {
		return nil, err
	}
	described.Format = stream.Format
	described.SoundHash = stream.Checksum()
	described.Seconds = seconds
	tape := &melody.Tape{File: described, Title: cmp.Or(stream.Tags["title"], stem(f.origin)), Stretches: stretches}
	header := melody.Record{Tape: tape, Format: "sound", Warnings: warningsOf(stream)}
	var records []melody.Record
	for i, piece := range pieces {
		switch {
		case piece.Tune.Sound != nil:
			describePiece(&piece.Tune, tape, stretches[i], stream.Tags)
			records = append(records, piece)
		case stretches[i].Kind.IsMusic():
			text := fmt.Sprintf("no melody was heard in the piece at %s, so there is nothing to find it by; passed over", clock(stretches[i].Start))
			header.Warnings = append(header.Warnings, melody.Warning{Text: text})
		}
	}
	if len(records) == 0 {
		header.Warnings = append(header.Warnings, melody.Warning{Text: "there is no piece of music on this tape to store"})
	}
	return append([]melody.Record{header}, records...), nil
}

// analysePieces reads a stream to its end. It gives a record for each stretch,
// which is empty unless that is music, and the seconds of the whole.
func (l Listening) analysePieces(stream *sound.Stream, stretches []melody.Stretch) (pieces []melody.Record, at float64, err error) {
	pieces = make([]melody.Record, len(stretches))
	for i, stretch := range stretches {
		if !stretch.Kind.IsMusic() || stretch.End <= stretch.Start {
			continue
		}
		passed, err := passOverSound(stream, stretch.Start-at)
		if err != nil {
			return nil, 0, err
		}
		at += passed
		counting := l
		counting.Heard = func(more float64) {
			at += more
			if l.Heard != nil {
				l.Heard(more)
			}
		}
		if pieces[i], err = counting.analyse(stream, stretch.End-stretch.Start); err != nil {
			return nil, 0, err
		}
	}
	passed, err := passOverSound(stream, sound.MaxSeconds+1) // tags may follow the sound
	return pieces, at + passed, err
}

// passOverSound reads so many seconds, or up to the end, and says how many there were.
func passOverSound(stream *sound.Stream, seconds float64) (float64, error) {
	block := make([]float32, stream.Rate)
	wanted := int(math.Round(seconds * float64(stream.Rate)))
	passed := 0
	for passed < wanted {
		n, err := stream.Read(block[:min(len(block), wanted-passed)])
		if err == io.EOF {
			break
		}
		if err != nil {
			return 0, err
		}
		passed += n
	}
	return float64(passed) / float64(stream.Rate), nil
}

// describePiece gives a piece its place on the tape, and the tape's tags. One
// with no name is called after that place.
func describePiece(t *melody.Tune, tape *melody.Tape, stretch melody.Stretch, tags map[string]string) {
	file := tape.File
	file.Start = stretch.Start
	file.End = stretch.End
	file.Seconds = stretch.End - stretch.Start
	t.Sound = &file
	tags = maps.Clone(tags)
	delete(tags, "lyrics") // they would be those of one piece at most
	tags["tape"] = tape.Title
	tags["title"] = cmp.Or(stretch.Title, tape.Title+" at "+clock(stretch.Start))
	t.Fields = fieldsOf(tags)
}

func clock(seconds float64) string { return fmt.Sprintf("%d:%02d", int(seconds)/60, int(seconds)%60) }
